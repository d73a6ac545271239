//! The type of an expression, from what is declared, documented, assigned and constructed.

mod conventions;
mod variables;

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;

use foldhash::HashMap;

use crate::php::{Base, Class, ClassKind, Declaration, Document, Kind, MemberKind, Tokens, Type};
use crate::project::{Found, Owned, Project};

/// How many expressions may wait for each other, which bounds the stack.
const MOST_DEPTH: usize = 48;
/// How many expressions one question may look at.
const MOST_STEPS: usize = 2000;
/// After these, a bracket is no call.
const KEYWORDS: [&str; 15] = [
    "return", "echo", "print", "yield", "throw", "clone", "else", "and", "or", "case", "if", "elseif", "while", "new",
    "foreach",
];
/// PHP's own, by what they make of their first argument.
const GIVE_AN_ELEMENT: [&str; 8] =
    ["reset", "end", "current", "next", "array_shift", "array_pop", "array_first", "array_last"];
const GIVE_THE_ARRAY: [&str; 9] = [
    "array_filter",
    "array_values",
    "array_reverse",
    "array_slice",
    "array_merge",
    "array_unique",
    "array_diff_key",
    "array_intersect_key",
    "iterator_to_array",
];

/// What one question may still spend. Files that it leads to share it.
#[derive(Default)]
pub struct Budget {
    depth: Cell<usize>,
    steps: Cell<usize>,
}

pub struct Inference<'i, 'a> {
    pub project: &'i Project<'a>,
    pub document: &'i Document,
    pub tokens: &'i Tokens,
    budget: &'i Budget,
    uses: OnceCell<variables::Uses>,
    /// By the token of a variable.
    known: RefCell<HashMap<usize, Type>>,
}

impl<'i, 'a> Inference<'i, 'a> {
    pub fn new(project: &'i Project<'a>, document: &'i Document, budget: &'i Budget) -> Self {
        let (uses, known) = Default::default();
        Self { project, document, tokens: &document.tokens, budget, uses, known }
    }

    /// Of what stands before a `->` or a `::`.
    pub fn receiver(&self, accessor: usize) -> Type {
        self.budget.steps.set(0);
        self.chain(self.chain_start(accessor - 1)..accessor)
    }

    /// The full name of the class that a token names.
    pub fn class_named(&self, at: usize) -> Option<String> {
        let own = || self.document.class_after(at);
        match &*self.tokens.text(at).to_ascii_lowercase() {
            "self" | "static" | "$this" => own().map(|class| class.name().into()),
            "parent" => own()?.parent.as_deref().map(String::from),
            _ => (self.tokens.kind(at) == Kind::Name).then(|| self.document.names_at(at).class(self.tokens.text(at))),
        }
    }

    /// The declarations of the function that a name at a token means.
    pub fn functions_named(&self, name: &str, at: usize) -> Vec<Found<'a, Declaration>> {
        let tried = self.document.names_at(at).function(name);
        tried.iter().map(|name| self.project.functions(name)).find(|all| !all.is_empty()).unwrap_or_default()
    }

    /// What kind of member a token after an accessor names.
    pub fn member_kind(&self, at: usize) -> MemberKind {
        match (self.tokens.behind(at, 1), self.tokens.kind(at)) {
            (_, Kind::Name) if self.tokens.text(at + 1) == "(" => MemberKind::Method,
            ("::", Kind::Name) => MemberKind::Constant,
            _ => MemberKind::Property,
        }
    }

    /// The first token of the accesses, calls and indexes that end with `last`.
    fn chain_start(&self, mut last: usize) -> usize {
        let tokens = self.tokens;
        loop {
            if let Some(opener) = tokens.opener(last) {
                let before = opener - 1;
                let goes_on = match tokens.kind(before) {
                    Kind::Variable => true,
                    Kind::Name => !tokens.is_any(before, &KEYWORDS),
                    // Not the condition of `if ($a) (new A)->b()`.
                    _ => tokens
                        .opener(before)
                        .is_some_and(|it| tokens.text(it) != "{" && !tokens.is_any(it - 1, &KEYWORDS)),
                };
                if !goes_on {
                    return opener;
                }
                last = before;
            } else if last > 2 && tokens.is_accessor(last - 1) {
                last -= 2;
            } else {
                return if last > 1 && tokens.is(last - 1, "new") { last - 1 } else { last };
            }
        }
    }

    fn spending(&self, work: impl FnOnce() -> Type) -> Type {
        let Budget { depth, steps } = self.budget;
        if depth.get() >= MOST_DEPTH || steps.replace(steps.get() + 1) >= MOST_STEPS {
            return Type::default();
        }
        depth.set(depth.get() + 1);
        let found = work();
        depth.set(depth.get() - 1);
        found
    }

    /// Of the expression that begins at a token.
    fn expression_from(&self, first: usize) -> Type {
        self.expression(first..self.tokens.end_of_expression(first))
    }

    /// The union of the branches of `??`, `?:` and `? :`.
    fn expression(&self, indices: Range<usize>) -> Type {
        let (mut all, mut start) = (Type::default(), indices.start);
        for at in self.tokens.siblings(indices.start).take_while(|&at| at < indices.end) {
            match self.tokens.text(at) {
                "?" if self.tokens.text(at + 1) != ":" => {}
                "=" | "??=" => {}
                "?" | ":" | "??" => all = all.or(self.chain(start..at)),
                _ => continue,
            }
            start = at + 1;
        }
        all.or(self.chain(start..indices.end))
    }

    /// Nothing is known of tokens that are more than one chain.
    fn chain(&self, indices: Range<usize>) -> Type {
        self.spending(|| {
            let tokens = self.tokens;
            let mut first = indices.start;
            while tokens.is_any(first, &["clone", "&", "@"]) {
                first += 1;
            }
            if first >= indices.end {
                return Type::default();
            }
            let (mut value, mut at) = self.primary(first);
            while at < indices.end {
                if tokens.text(at) == "[" {
                    value = self.elements(&value, "offsetGet");
                    at = tokens.after(at);
                } else if tokens.is_accessor(at) {
                    value = self.access(&value, at + 1).or(self.narrowed(first..at + 2));
                    at = if tokens.text(at + 2) == "(" { tokens.after(at + 2) } else { at + 2 };
                } else {
                    return Type::default();
                }
            }
            value
        })
    }

    /// The start of a chain, and the token after it.
    fn primary(&self, at: usize) -> (Type, usize) {
        let tokens = self.tokens;
        let class = |at| self.class_named(at).as_deref().map(Type::class).unwrap_or_default();
        match tokens.kind(at) {
            Kind::Variable if tokens.text(at) == "$this" => (class(at).or(self.narrowed(at..at + 1)), at + 1),
            Kind::Variable => (self.variable(at), at + 1),
            Kind::Name if tokens.is(at, "new") && tokens.is(at + 1, "class") => {
                let body = tokens.siblings(at).find(|&next| tokens.text(next) == "{").unwrap_or(at);
                let anonymous = self.document.class_of_body(body).map(|class| Type::class(class.name()));
                (anonymous.unwrap_or_default(), tokens.after(body))
            }
            Kind::Name if tokens.is(at, "new") => {
                (class(at + 1), if tokens.text(at + 2) == "(" { tokens.after(at + 2) } else { at + 2 })
            }
            Kind::Name if tokens.text(at + 1) == "::" => (class(at), at + 1),
            Kind::Name if tokens.text(at + 1) == "(" => (self.function_result(at), tokens.after(at + 1)),
            _ if tokens.text(at) == "(" => (self.expression_from(at + 1), tokens.after(at)),
            _ if tokens.text(at) == "[" => (self.argument(at, 0).in_array(), tokens.after(at)),
            _ => (Type::default(), at + 1),
        }
    }

    /// The class that an argument names or has.
    fn argument(&self, bracket: usize, number: usize) -> Type {
        let Some(item) = self.tokens.items(bracket).into_iter().nth(number) else { return Type::default() };
        match self.tokens.quoted(item.start) {
            Some(name) if item.len() == 1 && name.contains('\\') => {
                Type::class(name.replace("\\\\", "\\").trim_start_matches('\\'))
            }
            _ if item.len() == 3 && self.tokens.text(item.end - 1) == "class" => {
                self.class_named(item.start).as_deref().map(Type::class).unwrap_or_default()
            }
            _ => self.expression(item),
        }
    }

    fn function_result(&self, name: usize) -> Type {
        match self.tokens.text(name).trim_start_matches('\\') {
            plain if GIVE_AN_ELEMENT.contains(&plain) => self.argument(name + 1, 0).elements(),
            plain if GIVE_THE_ARRAY.contains(&plain) => {
                self.elements(&self.argument(name + 1, 0), "current").in_array()
            }
            _ => match self.functions_named(self.tokens.text(name), name).first() {
                Some(function) => self.applied(&function.value, &Type::default(), name + 1),
                None => Type::default(),
            },
        }
    }

    /// A declared type, for one receiver and the arguments in one bracket.
    fn applied(&self, declared: &Type, receiver: &Type, bracket: usize) -> Type {
        declared.replace(|base| match base {
            Base::Receiver => receiver.bases().cloned().map(Type::of).fold(Type::default(), Type::or),
            Base::Argument(number) if self.tokens.text(bracket) == "(" => self.argument(bracket, *number),
            Base::Argument(_) => Type::default(),
            _ => Type::of(base.clone()),
        })
    }

    /// What an array holds, or what a collection's method gives.
    fn elements(&self, of: &Type, method: &str) -> Type {
        let declared = |name| self.declared_value(&self.project.members(of, MemberKind::Method, name));
        let own = declared(method);
        of.elements().or(self.field_item(of)).or(if own.is_empty() {
            declared("getIterator").elements().or(declared("first"))
        } else {
            own
        })
    }

    /// `{@inheritdoc}` leaves the type to what is overridden.
    fn declared_value(&self, overrides: &[Owned]) -> Type {
        let exists = |base: &Base| !matches!(base, Base::Class(name) if self.project.class(name).is_none());
        let says_something = |value: &&Type| {
            !value.replace(|base| if exists(base) { Type::of(base.clone()) } else { Type::default() }).is_empty()
        };
        let mut values = overrides.iter().map(|owned| &owned.member.declared.value);
        values.clone().find(says_something).or_else(|| values.find(|it| !it.is_empty())).cloned().unwrap_or_default()
    }

    fn access(&self, receiver: &Type, at: usize) -> Type {
        let (kind, name) = (self.member_kind(at), self.tokens.text(at));
        if self.tokens.kind(at) == Kind::Variable && self.tokens.behind(at, 1) != "::" {
            return Type::default();
        }
        let name = name.trim_start_matches('$');
        let mut all = if kind == MemberKind::Method { self.by_convention(receiver, at) } else { Type::default() };
        for class in receiver.classes() {
            let overrides = self.project.members(&Type::class(class), kind, name);
            let declared = self.applied(&self.declared_value(&overrides), receiver, at + 1);
            all = all.or(match (kind, overrides.first()) {
                _ if !declared.is_empty() || !all_may_be_inferred(&overrides) => declared,
                (MemberKind::Method, Some(&method)) => self.returned_by(method),
                (MemberKind::Property, None) => {
                    self.field(class, name).unwrap_or_else(|| self.assigned_to(class, name))
                }
                (MemberKind::Property, _) => self.assigned_to(class, name),
                _ => declared,
            });
        }
        all
    }

    /// What the `return` statements of a method without a type give.
    fn returned_by(&self, method: Owned) -> Type {
        let document = self.project.document(method.class.home);
        let there = Inference::new(self.project, &document, self.budget);
        let routine = document.routine_of(there.tokens.before(method.member.declared.name_bytes().end) + 1);
        let Some(body) = routine.and_then(|routine| routine.body) else { return Type::default() };
        let is_return = |&at: &usize| there.tokens.is(at, "return") && document.routine_around(at) == routine;
        let returns = (body..there.tokens.after(body)).filter(is_return);
        returns.map(|at| there.expression_from(at + 1)).find(|value| !value.is_empty()).unwrap_or_default()
    }

    /// What a class or its ancestors put into a property without a type, as `create` does with services.
    fn assigned_to(&self, class: &str, property: &str) -> Type {
        let in_class = |class: Found<Class>| {
            let document = self.project.document(class.home);
            let there = Inference::new(self.project, &document, self.budget);
            let body = document.body_of(&class)?;
            let is_assigned = |&at: &usize| {
                there.tokens.text(at) == property
                    && there.tokens.text(at + 1) == "="
                    && there.tokens.behind(at, 1) == "->"
                    && there.tokens.behind(at, 2).starts_with('$')
            };
            let is_own = |&at: &usize| there.chain(at - 2..at - 1).classes().any(|name| name == class.name());
            let assignments = (body..there.tokens.after(body)).filter(is_assigned).filter(is_own);
            assignments.map(|at| there.expression_from(at + 2)).find(|value| !value.is_empty())
        };
        let lineage = self.project.lineage(&Type::class(class)).into_iter();
        lineage.filter(|class| class.kind != ClassKind::Interface).find_map(in_class).unwrap_or_default()
    }
}

/// Where `array` or `string` is written, the code need not be read.
fn all_may_be_inferred(overrides: &[Owned]) -> bool {
    overrides.iter().all(|owned| matches!(owned.member.declared.written_type(), "" | "mixed" | "object"))
}
