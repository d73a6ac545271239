//! What calls give, and what parameters get.

use super::{Contents, Inference, Inferred, Type};
use crate::hints;
use crate::library::Entry;
use crate::outline::{Call, Node, NodeId, Passed, Scope, ScopeId};
use crate::source::{Expression, Source};

/// Where a parameter's type is looked for.
const MOST_CALLING_FILES: usize = 12;
const MOST_CALLERS: usize = 8;
/// A caller's argument is often a parameter too.
const MOST_SEARCHES: usize = 3;

/// Methods of arrays, maps and sets that give one item, that give some of the items, and that hand each to a function.
const GIVE_ITEM: [&str; 6] = ["at", "find", "findLast", "get", "pop", "shift"];
const KEEP_ITEMS: [&str; 9] =
    ["concat", "filter", "reverse", "slice", "sort", "splice", "toReversed", "toSorted", "values"];
const VISIT_ITEMS: [&str; 11] =
    ["every", "filter", "find", "findIndex", "findLast", "flatMap", "forEach", "map", "some", "sort", "then"];

/// A call, in its file.
#[derive(Clone, Copy)]
struct Site<'a> {
    source: &'a Source,
    call: &'a Call,
}

impl<'a> Site<'a> {
    fn callee(self) -> Expression<'a> {
        self.source.expression(self.call.callee)
    }

    fn argument(self, position: usize) -> Expression<'a> {
        self.source.expression(self.call.arguments.get(position).map_or(NodeId::UNKNOWN, |argument| argument.value))
    }

    fn receiver(self) -> Expression<'a> {
        self.source.expression(if let Node::Member { of, .. } = self.callee().node() { of } else { NodeId::UNKNOWN })
    }

    fn name(self) -> &'a str {
        self.source.outline.last_name(self.call.callee).unwrap_or_default()
    }
}

impl<'a> Inference<'a> {
    pub(super) fn type_of_call(&self, expression: Expression<'a>, call: &'a Call) -> Inferred<'a> {
        let site = Site { source: expression.source, call };
        if call.is_new {
            return self.instances(&self.type_of(site.callee())).then(|made| match made {
                Type::Library(kind) if matches!(&*kind.name, "Array" | "Map" | "Set" | "WeakMap") => {
                    Inferred::of([Type::Container(kind, Contents::Own(expression))])
                }
                other => Inferred::of([other]),
            });
        }
        if let Some(configured) = self.project.request.return_types.get(site.name()) {
            return self.instance_named(site.source, configured);
        }
        let callee = self.called(site.callee());
        let overload =
            callee.types.iter().filter_map(|&it| if let Type::Method(entry) = it { Some(entry) } else { None });
        let fits = |entry: &&Entry| entry.arguments.as_ref().is_some_and(|all| all.len() == call.arguments.len());
        let overload = overload.clone().find(fits).or(overload.clone().next_back());
        callee.then(|function| match function {
            Type::Value(function) => self.result_of(function, Some(site)),
            Type::Method(entry) if overload == Some(entry) => self.result_of_entry(entry, site),
            Type::Static(kind) if self.types.configured(&kind.name).is_some() => Inferred::of([Type::Library(kind)]),
            _ => Inferred::default(),
        })
    }

    /// What is run when an expression is called. For `super`, that is the parent's method.
    pub fn called(&self, callee: Expression<'a>) -> Inferred<'a> {
        let Node::Super(scope) = callee.node() else { return self.type_of(callee) };
        let overridden = self.overridden(callee, scope);
        overridden.into_iter().map(|definition| self.type_of(definition.value)).collect()
    }

    /// What the method around a `super` takes the place of.
    pub fn overridden(&self, keyword: Expression<'a>, from: ScopeId) -> Vec<super::Definition<'a>> {
        let outline = keyword.outline();
        let method = outline.outwards(from).map(|scope| outline.scope(scope)).find(|it| it.this != NodeId::UNKNOWN);
        let Some(label) = method.and_then(|method| outline.labels_of(method.node).first()) else { return Vec::new() };
        let first = |parent| match *self.members_named(parent, outline.at(label.name)).first()? {
            super::Member::Written(written) => Some(written.definition()),
            super::Member::Described(_) => None,
        };
        self.type_of(keyword).types.into_iter().filter_map(first).collect()
    }

    pub(super) fn results(&self, of: &Inferred<'a>) -> Inferred<'a> {
        of.then(
            |function| {
                if let Type::Value(function) = function { self.result_of(function, None) } else { Inferred::default() }
            },
        )
    }

    fn result_of(&self, function: Expression<'a>, site: Option<Site<'a>>) -> Inferred<'a> {
        let outline = function.outline();
        let Node::Function(id) = function.node() else { return Inferred::default() };
        let scope = outline.scope(id);
        let hint = hints::return_hint(outline.comment_above(scope.span.start));
        // These say less than the code does.
        let hinted = self.hinted(function.source, hint.filter(|hint| !matches!(hint.path, "Function" | "Object")));
        if !hinted.is_empty() {
            return hinted;
        } else if scope.is_async {
            return self.container("Promise", Contents::Of(function.beside(scope.result)));
        }
        let choices = outline.choices_of(scope.result);
        let choices = if choices.is_empty() { std::slice::from_ref(&scope.result) } else { choices };
        // What is only handed back has the type of this call's own argument or receiver.
        let handed_back = |result| match (outline.node(result), site?) {
            (Node::This(from), site) if from == id => Some(self.type_of(site.receiver())).filter(|it| !it.is_opaque()),
            (Node::Name { name, scope: from }, site) => match outline.variable(outline.at(name), from) {
                [only] => match outline.node(only.value) {
                    Node::Parameter { scope, position } if scope == id => {
                        Some(self.type_of(site.argument(position as usize)))
                    }
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        };
        choices
            .iter()
            .map(|&result| handed_back(result).unwrap_or_else(|| self.type_of(function.beside(result))))
            .collect()
    }

    fn result_of_entry(&self, entry: &'a Entry, site: Site<'a>) -> Inferred<'a> {
        let receiver = self.type_of(site.receiver());
        let first = || self.type_of(site.argument(0));
        let is_container = receiver.types.iter().any(|it| matches!(it, Type::Container(..)));
        let by_meaning = match (&*entry.name, site.source.outline.last_name(site.receiver().id)) {
            ("call" | "apply", _) => self.results(&receiver),
            ("bind", _) if receiver.types.iter().any(|it| matches!(it, Type::Value(_))) => receiver.clone(),
            (name, _) if is_container && GIVE_ITEM.contains(&name) => self.items(&receiver),
            (name, _) if is_container && KEEP_ITEMS.contains(&name) => receiver.clone(),
            ("map", _) if is_container => self.container("Array", Contents::Results(site.argument(0))),
            ("then", _) => self.container("Promise", Contents::Results(site.argument(0))),
            ("resolve", Some("Promise")) => self.container("Promise", Contents::Of(site.argument(0))),
            ("split" | "match" | "exec", _) | ("keys", Some("Object"))
                if entry.type_name.as_deref() == Some("Array") =>
            {
                self.described_as("String[]")
            }
            _ => Inferred::default(),
        };
        by_meaning.or_else(|| self.by_table(entry.type_name.as_deref().unwrap_or_default(), site, &receiver, first))
    }

    fn by_table(
        &self,
        name: &'a str,
        site: Site<'a>,
        receiver: &Inferred<'a>,
        first: impl Fn() -> Inferred<'a>,
    ) -> Inferred<'a> {
        let word = if let Node::Text(word) = site.argument(0).node() { site.source.outline.at(word) } else { "" };
        match name {
            "" => Inferred::default(),
            "this" => receiver.clone(),
            "first" => first(),
            "item" => self.items(&first()),
            _ => self.described_as(name).then(|found| match found {
                Type::Library(base) if !word.is_empty() => Inferred::of([Type::Library(self.types.chosen(base, word))]),
                other => Inferred::of([other]),
            }),
        }
    }

    pub(super) fn type_of_parameter(&self, source: &'a Source, id: ScopeId, position: usize) -> Inferred<'a> {
        let outline = &source.outline;
        let function = outline.scope(id);
        let Some(parameter) = function.parameters.get(position) else { return Inferred::default() };
        let names: Vec<_> = function.parameters.iter().map(|it| outline.at(it.name)).collect();
        let comment = if parameter.name.is_empty() { "" } else { outline.comment_above(function.span.start) };
        let hinted = self.hinted(source, hints::parameter_hint(comment, names[position], &names));
        if !hinted.is_empty() {
            return hinted;
        } else if parameter.is_rest {
            return self.built_in("Array");
        }
        let default = self.type_of(source.expression(parameter.default));
        // `options = {}` says little.
        let is_telling = !default.is_empty() && !matches!(outline.node(parameter.default), Node::Object { .. });
        if is_telling || self.searches.get() >= MOST_SEARCHES {
            return default;
        }
        self.searches.set(self.searches.get() + 1);
        let given = match function.passed {
            Some(passed) => self.given_to_callback(source, passed, position),
            None => self.given_by_callers(source, function, position),
        };
        self.searches.set(self.searches.get() - 1);
        [default, given].into_iter().collect()
    }

    fn given_to_callback(&self, source: &'a Source, passed: Passed, position: usize) -> Inferred<'a> {
        let site = Site { source, call: &source.outline.calls[passed.call as usize] };
        let Some(slot) = passed.position else { return self.type_of(site.argument(position)) };
        let receiver = self.type_of(site.receiver());
        if VISIT_ITEMS.contains(&site.name()) && (position == 0 || site.name() == "sort") {
            let items = self.items(&receiver);
            if !items.is_empty() {
                return items;
            }
        }
        let from_entry = |entry: &'a Entry| {
            // Optional arguments may come before the function.
            let callback = entry.arguments.iter().flatten().rfind(|argument| !argument.receives.is_empty());
            let name = callback.and_then(|callback| callback.receives.get(position)).copied().unwrap_or_default();
            self.by_table(name, site, &receiver, || self.type_of(site.argument(0)))
        };
        self.type_of(site.callee()).then(|callee| match callee {
            Type::Method(entry) => from_entry(entry),
            Type::Static(class) => class.entries().constructors.iter().map(from_entry).collect(),
            Type::Value(function) => self.given_to_parameter(function, slot, position),
            _ => Inferred::default(),
        })
    }

    /// What a function passes when it calls its own parameter number `slot`.
    fn given_to_parameter(&self, function: Expression<'a>, slot: usize, position: usize) -> Inferred<'a> {
        let (source, outline) = (function.source, function.outline());
        let Node::Function(home) = function.node() else { return Inferred::default() };
        let Some(parameter) = outline.scope(home).parameters.get(slot) else { return Inferred::default() };
        let is_the_parameter = |call: &&Call| match outline.node(call.callee) {
            Node::Name { name, scope } if outline.at(name) == outline.at(parameter.name) => {
                outline.variable(outline.at(name), scope).first().is_some_and(|binding| binding.home == home)
            }
            _ => false,
        };
        let calls = outline.calls.iter().filter(is_the_parameter).take(MOST_CALLERS);
        calls.map(|call| self.type_of(Site { source, call }.argument(position))).collect()
    }

    fn given_by_callers(&self, source: &'a Source, scope: &Scope, position: usize) -> Inferred<'a> {
        let outline = &source.outline;
        let function = source.expression(scope.node);
        let is_constructor = matches!(function.name(), "constructor" | "initialize");
        let wanted = match outline.node(scope.this) {
            Node::Prototype(class) if is_constructor => source.expression(class),
            _ => function,
        };
        let Some(label) = outline.labels_of(wanted.id).first() else { return Inferred::default() };
        let name = outline.at(label.name);
        let in_file = |source: &'a Source| -> Inferred<'a> {
            let sites = source.outline.calls.iter().map(|call| Site { source, call });
            let named = sites.filter(|site| site.call.arguments.len() > position && site.name() == name);
            let given = named.take(MOST_CALLERS).filter_map(|site| {
                let callee = self.type_of(site.callee());
                let is_sure = callee.types.contains(&Type::Value(wanted)) && !callee.is_guess;
                let may_be =
                    callee.is_opaque() && site.receiver().id != NodeId::UNKNOWN && scope.this != NodeId::UNKNOWN;
                let given = (is_sure || may_be).then(|| self.type_of(site.argument(position)))?;
                Some(if is_sure { given } else { given.guessed() })
            });
            given.collect()
        };
        let near = in_file(source);
        let is_private = !label.is_shared && scope.this == NodeId::UNKNOWN;
        if is_private || (!near.is_empty() && !near.is_guess) {
            return near;
        }
        let others = self.project.mentioning(&[name], source, MOST_CALLING_FILES);
        others.into_iter().filter(|&other| other != source).map(in_file).chain([near]).collect()
    }
}
