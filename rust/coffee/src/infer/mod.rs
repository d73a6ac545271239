//! Works out the types of expressions, across files, and only as far as a question needs.

mod calls;
mod guesses;
mod members;
mod names;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ferrite_modules::is_relative;
use foldhash::HashMap;
pub use members::{Member, Written};
pub use names::Definition;

use crate::hints::TypeName;
use crate::library::{Described, Entry, Types};
use crate::outline::{Holder, Key, Node, NodeId, Primitive, ScopeId, ScopeKind};
use crate::project::Project;
use crate::source::{Expression, Source};

/// A question ends quietly, with what it has, when it has looked at this many expressions or is this deep in them.
const MOST_VALUES: usize = 10_000;
const MOST_DEPTH: usize = 60;
/// Of one expression.
const MOST_TYPES: usize = 12;
/// A long table's first rows say enough about it.
const MOST_CHOICES: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Type<'a> {
    /// A class, a function or an object literal itself.
    Value(Expression<'a>),
    /// What `new` makes of a class or a function.
    Instance(Expression<'a>),
    /// A file's named exports.
    Module(&'a Source),
    Static(&'a Described),
    Library(&'a Described),
    /// An array, a map, a set or a promise.
    Container(&'a Described, Contents<'a>),
    Method(&'a Entry),
    /// A namespace that the project may add to, but does not define, by its last name.
    Outside(&'a str),
    /// Anything that comes from a package which cannot be read.
    Package(&'a str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Contents<'a> {
    /// What the literal, or the `new`, has and is given.
    Own(Expression<'a>),
    Of(Expression<'a>),
    /// What a function gives.
    Results(Expression<'a>),
    /// By a hint in a file.
    Hinted(&'a str, &'a Source),
    Described(&'a Described),
    Instances(Expression<'a>),
}

/// What an expression may be.
#[derive(Clone, Default)]
pub struct Inferred<'a> {
    pub types: Vec<Type<'a>>,
    /// It rests on a name, or on how the expression is used.
    pub is_guess: bool,
}

impl<'a> Inferred<'a> {
    pub fn of(types: impl IntoIterator<Item = Type<'a>>) -> Self {
        let mut found = Self::default();
        for new in types {
            if found.types.len() < MOST_TYPES && !found.types.contains(&new) {
                found.types.push(new);
            }
        }
        found
    }

    pub fn is_empty(&self) -> bool {
        self.types.is_empty()
    }

    /// Whether nothing is known of its members but what the project adds.
    pub fn is_opaque(&self) -> bool {
        self.types.iter().all(|it| matches!(it, Type::Outside(_) | Type::Package(_)))
    }

    fn guessed(self) -> Self {
        Self { is_guess: !self.is_empty(), ..self }
    }

    fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_empty() { other() } else { self }
    }

    /// What follows from each of its types.
    fn then(&self, step: impl FnMut(Type<'a>) -> Self) -> Self {
        let found: Self = self.types.iter().copied().map(step).collect();
        if self.is_guess { found.guessed() } else { found }
    }
}

/// Guesses count only where nothing is known.
impl FromIterator<Self> for Inferred<'_> {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let (guessed, known): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.is_guess);
        let joined = |parts: Vec<Self>| Self::of(parts.into_iter().flat_map(|part| part.types));
        joined(known).or_else(|| joined(guessed).guessed())
    }
}

pub struct Inference<'a> {
    pub project: &'a Project<'a>,
    pub types: &'a Types,
    /// The offset of the name in the current buffer that is being typed, which is no evidence of anything.
    pub typed_at: Cell<Option<u32>>,
    /// An expression that is being worked out is here with no type, so it is no answer to itself.
    known: RefCell<HashMap<Expression<'a>, Inferred<'a>>>,
    declaring: RefCell<HashMap<String, Rc<[&'a Source]>>>,
    globals: RefCell<HashMap<String, Rc<[names::Global<'a>]>>>,
    spent: Cell<usize>,
    depth: Cell<usize>,
    /// How many searches for a function's callers are under way.
    searches: Cell<usize>,
}

impl<'a> Inference<'a> {
    pub fn new(project: &'a Project<'a>, types: &'a Types) -> Self {
        Self {
            project,
            types,
            typed_at: Cell::default(),
            known: RefCell::default(),
            declaring: RefCell::default(),
            globals: RefCell::default(),
            spent: Cell::default(),
            depth: Cell::default(),
            searches: Cell::default(),
        }
    }

    /// Each question gets the whole allowance.
    pub fn ask(&self, expression: Expression<'a>) -> Inferred<'a> {
        if self.spent.replace(0) > MOST_VALUES {
            self.known.borrow_mut().clear();
        }
        self.type_of(expression)
    }

    pub fn type_of(&self, expression: Expression<'a>) -> Inferred<'a> {
        match expression.node() {
            Node::Unknown => return Inferred::default(),
            Node::Class { .. } | Node::Function(_) | Node::Object { .. } => {
                return Inferred::of([Type::Value(expression)]);
            }
            _ => {}
        }
        if let Some(known) = self.known.borrow().get(&expression) {
            return known.clone();
        }
        self.deeper(|| {
            self.known.borrow_mut().insert(expression, Inferred::default());
            let found = self.work_out(expression);
            self.known.borrow_mut().insert(expression, found.clone());
            found
        })
    }

    /// Every way in which inference can come back to itself leads through here.
    fn deeper(&self, work: impl FnOnce() -> Inferred<'a>) -> Inferred<'a> {
        let is_spent = self.spent.replace(self.spent.get() + 1) > MOST_VALUES;
        if is_spent || self.depth.get() > MOST_DEPTH || self.project.task.check().is_err() {
            return Inferred::default();
        }
        self.depth.set(self.depth.get() + 1);
        let found = work();
        self.depth.set(self.depth.get() - 1);
        found
    }

    fn work_out(&self, expression: Expression<'a>) -> Inferred<'a> {
        let (source, outline) = (expression.source, expression.outline());
        let type_of = |id| self.type_of(expression.beside(id));
        match expression.node() {
            Node::Unknown | Node::Class { .. } | Node::Function(_) | Node::Object { .. } => type_of(expression.id),
            Node::Literal(Primitive::Boolean) => self.built_in("Boolean"),
            Node::Literal(Primitive::Number) => self.built_in("Number"),
            Node::Literal(Primitive::RegExp) => self.built_in("RegExp"),
            Node::Literal(Primitive::String) | Node::Text(_) => self.built_in("String"),
            Node::Name { name, scope } => self.type_of_name(expression, name, scope),
            Node::This(scope) => self.this(source, scope),
            Node::Super(scope) => self.this(source, scope).then(|this| self.parent(this)),
            Node::Member { of, name } => self.type_of_member(expression, expression.beside(of), outline.at(name)),
            Node::Prototype(of) => self.instances(&type_of(of)),
            Node::Item(of) => self.items(&type_of(of)),
            Node::Call(call) => self.type_of_call(expression, &outline.calls[call as usize]),
            Node::Result(of) => self.results(&type_of(of)),
            Node::Await(of) => self.awaited(&type_of(of)),
            Node::Array(_) => self.container("Array", Contents::Own(expression)),
            Node::Any { .. } => {
                outline.choices_of(expression.id).iter().take(MOST_CHOICES).map(|&choice| type_of(choice)).collect()
            }
            Node::Sum(left, right) => {
                let text = self.built_in("String");
                let sides: Inferred = [type_of(right), type_of(left)].into_iter().collect();
                if sides.types.iter().any(|side| text.types.contains(side)) {
                    return Inferred { is_guess: sides.is_guess, ..text };
                }
                sides.then(|_| self.built_in("Number"))
            }
            Node::Require(path) => self.required(source, outline.at(path)),
            Node::Parameter { scope, position } => self.type_of_parameter(source, scope, position as usize),
        }
    }

    /// An instance of a type of the settings or the tables.
    fn built_in(&self, name: &str) -> Inferred<'a> {
        Inferred::of(self.types.named(name).map(Type::Library))
    }

    fn container(&self, kind: &str, contents: Contents<'a>) -> Inferred<'a> {
        Inferred::of(self.types.named(kind).map(|kind| Type::Container(kind, contents)))
    }

    fn hinted(&self, source: &'a Source, hint: Option<TypeName<'a>>) -> Inferred<'a> {
        match hint {
            Some(TypeName { path, is_list: true }) => self.container("Array", Contents::Hinted(path, source)),
            Some(TypeName { path, .. }) => self.instance_named(source, path),
            None => Inferred::default(),
        }
    }

    pub fn instances(&self, of: &Inferred<'a>) -> Inferred<'a> {
        of.then(|class| match class {
            Type::Value(class) if !matches!(class.node(), Node::Object { .. }) => Inferred::of([Type::Instance(class)]),
            Type::Static(described) => Inferred::of([Type::Library(described)]),
            Type::Package(_) => Inferred::of([class]),
            _ => Inferred::default(),
        })
    }

    /// What a loop or an index gives.
    fn items(&self, of: &Inferred<'a>) -> Inferred<'a> {
        of.then(|holder| match holder {
            Type::Container(_, contents) => self.deeper(|| self.contents(holder, contents)),
            Type::Library(described) if described.name == "String" => Inferred::of([holder]),
            Type::Library(described) if described.name == "$" => self.built_in("HTMLElement"),
            Type::Library(described) => described.item.map(|item| self.built_in(item)).unwrap_or_default(),
            // An object that is used as a table.
            Type::Value(_) => self.put_into(holder).or_else(|| {
                let entries = self.writes_to(holder, |_, write| matches!(write.key, Key::Declared(_)));
                entries.iter().take(3).map(|entry| self.type_of(entry.value())).collect()
            }),
            _ => Inferred::default(),
        })
    }

    fn contents(&self, container: Type<'a>, contents: Contents<'a>) -> Inferred<'a> {
        match contents {
            Contents::Own(origin) => {
                let first = if let Node::Array(item) = origin.node() { item } else { NodeId::UNKNOWN };
                [self.type_of(origin.beside(first)), self.put_into(container)].into_iter().collect()
            }
            Contents::Of(item) => self.type_of(item),
            Contents::Results(function) => self.results(&self.type_of(function)),
            Contents::Hinted(path, source) => self.instance_named(source, path),
            Contents::Instances(class) => Inferred::of([Type::Instance(class)]),
            Contents::Described(item) => Inferred::of([Type::Library(item)]),
        }
    }

    fn put_into(&self, holder: Type<'a>) -> Inferred<'a> {
        let puts = self.writes_to(holder, |_, write| write.key == Key::Item);
        puts.iter().take(MOST_TYPES).map(|put| self.type_of(put.value())).collect()
    }

    fn awaited(&self, of: &Inferred<'a>) -> Inferred<'a> {
        of.then(|value| match value {
            Type::Container(kind, _) | Type::Library(kind) if kind.name.ends_with("Promise") => {
                self.items(&Inferred::of([value]))
            }
            other => Inferred::of([other]),
        })
    }

    fn this(&self, source: &'a Source, from: ScopeId) -> Inferred<'a> {
        let outline = &source.outline;
        let owner = outline.owner_of_this(from);
        let scope = outline.scope(owner);
        let function = source.expression(scope.node);
        if owner == ScopeId::FILE {
            return self.built_in("Window");
        } else if scope.kind != ScopeKind::ClassBody && function.is_class() {
            return Inferred::of([Type::Instance(function)]);
        }
        let this = source.expression(scope.this);
        match this.node() {
            Node::Object { host } => [self.type_of(this.beside(host)), self.type_of(this)].into_iter().collect(),
            // Whoever calls it decides. Within a class, that is mostly the instance again.
            Node::Unknown if outline.class_around(owner).is_some() => self.this(source, scope.parent).guessed(),
            Node::Unknown if scope.passed.is_some_and(|passed| passed.position.is_none()) => {
                self.this(source, scope.parent)
            }
            _ => self.type_of(this),
        }
    }

    /// The enclosing class's, whatever functions lie between.
    fn this_of_method(&self, source: &'a Source, from: ScopeId) -> Inferred<'a> {
        let outline = &source.outline;
        let method = outline.outwards(from).find(|&scope| outline.scope(scope).this != NodeId::UNKNOWN);
        method.map(|method| self.this(source, method)).unwrap_or_default()
    }

    /// The same side of what a class extends.
    fn parent(&self, of: Type<'a>) -> Inferred<'a> {
        let (Type::Value(class) | Type::Instance(class)) = of else { return Inferred::default() };
        let Node::Class { parent, .. } = class.node() else { return Inferred::default() };
        let parent = self.type_of(class.beside(parent));
        if matches!(of, Type::Instance(_)) { self.instances(&parent) } else { parent }
    }

    fn required(&self, from: &'a Source, path: &'a str) -> Inferred<'a> {
        let name = path.trim_start_matches("node:");
        let of_node = self.built_in(&format!("node:{}", if name == "assert/strict" { "assert" } else { name }));
        // A loader may know a file of the project by the name of one of Node's modules.
        let is_by_loader = || {
            let is_define = |callee| matches!(from.outline.node(callee), Node::Name { name, .. } if from.outline.at(name) == "define");
            from.outline.calls.iter().any(|call| is_define(call.callee))
        };
        let module = if of_node.is_empty() || is_by_loader() { self.project.resolve(from, path) } else { None };
        let exported = module.map(|module| self.exports(module)).unwrap_or_default();
        let known_as = match name {
            "events" => "EventEmitter",
            "jquery" | "zepto" => "$",
            "lodash" | "underscore" | "underscore-plus" => "_",
            _ => "",
        };
        let table = Inferred::of(self.types.named(known_as).map(Type::Static));
        let all: Inferred =
            [exported, if module.is_none() { of_node } else { Inferred::default() }, table].into_iter().collect();
        all.or_else(|| Inferred::of((!is_relative(path)).then_some(Type::Package(path))))
    }

    fn exports(&self, module: &'a Source) -> Inferred<'a> {
        let writes = module.outline.writes_to(Holder::Exports);
        let wholes = writes.iter().filter(|write| matches!(write.key, Key::Whole(_)));
        let has_parts = wholes.clone().count() < writes.len();
        let whole: Inferred = wholes.map(|write| self.type_of(module.expression(write.value))).collect();
        let parts = Inferred::of((has_parts || whole.is_empty()).then_some(Type::Module(module)));
        [whole, parts].into_iter().collect()
    }

    fn declaring(&self, name: &str) -> Rc<[&'a Source]> {
        let known = self.declaring.borrow().get(name).cloned();
        known.unwrap_or_else(|| {
            let sources: Rc<[_]> = self.project.declaring(name).into();
            self.declaring.borrow_mut().insert(name.to_owned(), sources.clone());
            sources
        })
    }
}
