//! What one file says, as far as types and definitions follow from it. CoffeeScript and JavaScript both become this.
//!
//! Offsets are bytes. Expressions are [`Node`]s that name each other by number, so no nesting makes anything recursive.

use std::hash::BuildHasher;
use std::ops::Range;

/// Longer chains are not compared, which keeps the cost of that linear.
const LONGEST_PATH: usize = 12;

/// Bytes of an outline's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Both ends count, as they do for a caret.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    pub const UNKNOWN: Self = Self(0);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScopeId(pub u32);

impl ScopeId {
    pub const FILE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Boolean,
    Number,
    RegExp,
    String,
}

/// An expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Unknown,
    Literal(Primitive),
    /// A string with no interpolation, without its quotes.
    Text(Span),
    Name {
        name: Span,
        scope: ScopeId,
    },
    This(ScopeId),
    Super(ScopeId),
    Member {
        of: NodeId,
        name: Span,
    },
    /// `of::`, which stands for any instance.
    Prototype(NodeId),
    /// `of[key]`, or what a loop over it gives.
    Item(NodeId),
    /// A place in [`Outline::calls`].
    Call(u32),
    /// What a function gives, as a getter's or a module's factory does.
    Result(NodeId),
    Await(NodeId),
    Function(ScopeId),
    Class {
        name: Span,
        parent: NodeId,
    },
    /// Its functions' `this` may also be `host`, into which it is mixed.
    Object {
        host: NodeId,
    },
    /// Of that item.
    Array(NodeId),
    /// Any of a run of [`Outline::choices`].
    Any {
        first: u32,
        count: u32,
    },
    Sum(NodeId, NodeId),
    Require(Span),
    Parameter {
        scope: ScopeId,
        position: u32,
    },
}

#[derive(Debug)]
pub struct Call {
    pub callee: NodeId,
    pub arguments: Box<[Argument]>,
    pub is_new: bool,
    /// Where a caret is among its arguments.
    pub inside: Span,
    pub scope: ScopeId,
}

#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub value: NodeId,
    /// A caret after this offset is in a later argument.
    pub until: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScopeKind {
    #[default]
    File,
    ClassBody,
    Function,
    /// `=>`, which keeps the `this` around it.
    BoundFunction,
}

/// A file, a class body or a function.
#[derive(Debug, Default)]
pub struct Scope {
    pub kind: ScopeKind,
    pub parent: ScopeId,
    /// Up to the end of its last token.
    pub span: Span,
    /// The start of the next token, and the indentation beyond which a blank line before that is still inside.
    pub next: u32,
    pub indent: u32,
    /// The function or the class.
    pub node: NodeId,
    pub this: NodeId,
    pub parameters: Vec<Parameter>,
    pub result: NodeId,
    pub is_async: bool,
    pub passed: Option<Passed>,
}

/// A function is an argument of a call, or the very thing that is called.
#[derive(Clone, Copy, Debug)]
pub struct Passed {
    pub call: u32,
    pub position: Option<usize>,
}

#[derive(Debug, Default)]
pub struct Parameter {
    /// Empty for a pattern.
    pub name: Span,
    /// With its `@`, dots or default.
    pub written: Span,
    pub default: NodeId,
    pub is_rest: bool,
}

/// One value that a variable gets.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: Span,
    /// Whose variable it is.
    pub home: ScopeId,
    /// Where it stands.
    pub scope: ScopeId,
    pub value: NodeId,
    /// From where it takes effect to the end of its block.
    pub reach: Span,
    pub kind: BindingKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Assigned,
    /// By `?=` and its kin, which may leave the old value.
    Defaulted,
    /// A parameter, a loop variable, or a part of a pattern.
    Received,
    /// By `instanceof`, which says what it may be, and defines nothing.
    Tested,
}

/// Something is put into an object: by a key, a class body, an assignment or a mixin.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub target: NodeId,
    pub holder: Holder,
    pub key: Key,
    pub value: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// In a class body or a literal.
    Declared(Span),
    Assigned(Span),
    /// `target[k] = value`, or `target.push value`.
    Item,
    /// All of the value's members.
    Mixin,
    /// `module.exports = value`.
    Whole(Span),
}

impl Key {
    pub fn name(self) -> Option<Span> {
        match self {
            Self::Declared(name) | Self::Assigned(name) => Some(name),
            _ => None,
        }
    }
}

/// What the file alone tells of a write's target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Unknown,
    Itself(NodeId),
    InstanceOf(NodeId),
    Exports,
    Global,
    /// Something whose last name has this [`hash`], or an instance of it.
    Named(u32),
}

/// A name that a literal, a function or a class is given.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub node: NodeId,
    pub name: Span,
    /// Other files may know it by this name.
    pub is_shared: bool,
}

/// Where a member's name may be typed: after a `.`, a `::` or an `@` that none follows, or in a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub at: Span,
    pub receiver: NodeId,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub text: String,
    pub nodes: Vec<Node>,
    pub choices: Vec<NodeId>,
    pub calls: Vec<Call>,
    pub scopes: Vec<Scope>,
    /// By home and name, then in the order of the text.
    pub bindings: Vec<Binding>,
    /// By holder, then in the order of the text.
    pub writes: Vec<Write>,
    /// By node.
    pub labels: Vec<Label>,
    pub gaps: Vec<Gap>,
    /// In order, as are the strings, regular expressions and numbers.
    pub comments: Vec<Span>,
    pub literals: Vec<Span>,
    /// It imports or exports, so its variables are its own.
    pub is_module: bool,
}

pub fn hash(name: &str) -> u32 {
    foldhash::fast::FixedState::default().hash_one(name) as u32
}

/// The names under which scripts know the global object.
pub fn is_global_object(name: &str) -> bool {
    matches!(name, "window" | "global" | "globalThis")
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The run of a sorted list whose key is `wanted`.
fn run_of<T, K: Ord>(all: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    let rest = &all[all.partition_point(|item| key(item) < wanted)..];
    &rest[..rest.partition_point(|item| key(item) == wanted)]
}

impl Outline {
    pub fn at(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.0 as usize]
    }

    pub fn all_nodes(&self) -> impl Iterator<Item = (NodeId, Node)> {
        self.nodes.iter().enumerate().map(|(number, node)| (NodeId(number as u32), *node))
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    pub fn function(&self, id: NodeId) -> Option<&Scope> {
        if let Node::Function(scope) = self.node(id) { Some(self.scope(scope)) } else { None }
    }

    pub fn call(&self, id: NodeId) -> Option<&Call> {
        if let Node::Call(call) = self.node(id) { Some(&self.calls[call as usize]) } else { None }
    }

    /// Empty for any node but [`Node::Any`].
    pub fn choices_of(&self, id: NodeId) -> &[NodeId] {
        let Node::Any { first, count } = self.node(id) else { return &[] };
        &self.choices[first as usize..][..count as usize]
    }

    /// A scope, and those around it.
    pub fn outwards(&self, from: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(from), |&id| (id != ScopeId::FILE).then(|| self.scope(id).parent))
    }

    /// The innermost around a caret.
    pub fn scope_at(&self, offset: u32) -> ScopeId {
        let line_start = self.text[..offset as usize].rfind('\n').map_or(0, |newline| newline + 1) as u32;
        let is_inside = |scope: &Scope| {
            let continues = line_start <= scope.span.end || offset - line_start > scope.indent;
            scope.span.start < offset && (offset <= scope.span.end || (offset < scope.next && continues))
        };
        ScopeId(self.scopes.iter().rposition(is_inside).unwrap_or(0) as u32)
    }

    /// The scope that says what `this` is in another.
    pub fn owner_of_this(&self, from: ScopeId) -> ScopeId {
        let decides = |scope: &Scope| scope.kind != ScopeKind::BoundFunction || scope.this != NodeId::UNKNOWN;
        self.outwards(from).find(|&id| decides(self.scope(id))).unwrap_or_default()
    }

    /// The bindings of the variable that a name means in a scope. There are none for a global.
    pub fn variable(&self, name: &str, from: ScopeId) -> &[Binding] {
        let inside = |home| run_of(&self.bindings, (home, name), |binding| (binding.home, self.at(binding.name)));
        self.outwards(from).map(inside).find(|bindings| !bindings.is_empty()).unwrap_or_default()
    }

    pub fn bindings_in(&self, home: ScopeId) -> &[Binding] {
        run_of(&self.bindings, home, |binding| binding.home)
    }

    pub fn writes_to(&self, holder: Holder) -> &[Write] {
        run_of(&self.writes, holder, |write| write.holder)
    }

    pub fn labels_of(&self, node: NodeId) -> &[Label] {
        run_of(&self.labels, node, |label| label.node)
    }

    /// Of a name or a member.
    pub fn name_span(&self, id: NodeId) -> Option<Span> {
        match self.node(id) {
            Node::Name { name, .. } | Node::Member { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn last_name(&self, id: NodeId) -> Option<&str> {
        self.name_span(id).map(|name| self.at(name))
    }

    /// `App.Views.List`, as far back as it is only names.
    pub fn dotted(&self, last: Span) -> &str {
        let before = &self.text[..last.start as usize];
        let start = before.trim_end_matches(|c| ferrite_lexer::is_name_char(c) || c == '.').len();
        let path = self.text[start..last.end as usize].trim_start_matches('.');
        let prefixes = ["module.exports.", "exports.", "window.", "global.", "this."];
        prefixes.iter().find_map(|prefix| path.strip_prefix(prefix)).unwrap_or(path)
    }

    /// Whether two expressions are spelt alike, arguments and keys aside, and start at the same variable.
    pub fn is_same_path(&self, mut left: NodeId, mut right: NodeId) -> bool {
        for _ in 0..LONGEST_PATH {
            (left, right) = match (self.node(left), self.node(right)) {
                (Node::Name { name: a, scope: from }, Node::Name { name: b, scope: other }) => {
                    let home = |scope| self.variable(self.at(a), scope).first().map(|binding| binding.home);
                    return self.at(a) == self.at(b) && (from == other || home(from) == home(other));
                }
                (Node::This(a), Node::This(b)) => return self.class_around(a) == self.class_around(b),
                (Node::Member { of: a, name }, Node::Member { of: b, name: other })
                    if self.at(name) == self.at(other) =>
                {
                    (a, b)
                }
                (Node::Item(a), Node::Item(b)) | (Node::Prototype(a), Node::Prototype(b)) => (a, b),
                (Node::Call(a), Node::Call(b)) => (self.calls[a as usize].callee, self.calls[b as usize].callee),
                _ => return false,
            };
        }
        false
    }

    pub fn class_around(&self, from: ScopeId) -> Option<ScopeId> {
        self.outwards(from).find(|&id| self.scope(id).kind == ScopeKind::ClassBody)
    }

    pub fn is_in_comment(&self, offset: u32) -> bool {
        is_inside_one(&self.comments, offset)
    }

    pub fn is_in_literal(&self, offset: u32) -> bool {
        is_inside_one(&self.literals, offset)
    }
}

fn is_inside_one(spans: &[Span], offset: u32) -> bool {
    spans.get(spans.partition_point(|span| span.end < offset)).is_some_and(|span| span.start < offset)
}
