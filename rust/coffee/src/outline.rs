//! What one file defines. Offsets are bytes, and every list is in the order of the text.

use std::ops::Range;

pub type Span = Range<u32>;

#[derive(Debug, Default)]
pub struct Outline {
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    pub bindings: Vec<Binding>,
}

/// A class, or an object literal that is assigned to something.
#[derive(Debug)]
pub struct Class {
    /// `App.Views.List`. Empty for an object, and for a class that is neither named nor assigned.
    pub path: Box<str>,
    pub is_object: bool,
    /// Of its last name.
    pub at: u32,
    pub span: Span,
    pub parent: Value,
    /// A property that is assigned in several places is here once for each.
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub struct Member {
    pub name: Box<str>,
    pub at: u32,
    pub is_static: bool,
    pub value: Value,
}

#[derive(Debug)]
pub struct Function {
    /// From its parameters to the end of its body.
    pub span: Span,
    /// Names only.
    pub parameters: Box<[Box<str>]>,
    /// From an `@return` hint.
    pub returns: Option<Box<str>>,
}

/// An assignment, a parameter, a loop variable or an import.
#[derive(Debug)]
pub struct Binding {
    /// `name`, `@field` or `a.b`. What is exported is `exports`, or a member of that.
    pub target: Box<str>,
    /// Of its last name.
    pub at: u32,
    /// From where it takes effect to the end of its block.
    pub reach: Span,
    pub value: Value,
}

/// An expression, as far as its type may follow from it.
#[derive(Clone, Debug, Default)]
pub struct Value {
    pub head: Head,
    pub steps: Box<[Step]>,
}

#[derive(Clone, Debug, Default)]
pub enum Head {
    #[default]
    Unknown,
    /// A literal or a hint: an instance of the type of this name.
    Typed(Box<str>),
    /// With its offset, as are the next two.
    Name(Box<str>, u32),
    This(u32),
    Super(u32),
    Require(Box<str>),
    /// The start of its span, as is the next.
    Function(u32),
    Class(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Member(Box<str>),
    Call,
    /// `new`, or `::`.
    Instance,
}

impl From<Head> for Value {
    fn from(head: Head) -> Self {
        Self { head, steps: Box::default() }
    }
}

impl Value {
    pub fn then(&self, step: Step) -> Self {
        Self { head: self.head.clone(), steps: self.steps.iter().cloned().chain([step]).collect() }
    }
}

impl Outline {
    pub fn function(&self, value: &Value) -> Option<&Function> {
        let (Head::Function(start), []) = (&value.head, &*value.steps) else { return None };
        self.functions.binary_search_by_key(start, |it| it.span.start).ok().map(|at| &self.functions[at])
    }

    pub fn class_at(&self, start: u32) -> Option<usize> {
        self.classes.binary_search_by_key(&start, |it| it.span.start).ok()
    }

    /// The innermost class around an offset, else the innermost object.
    pub fn class_around(&self, at: u32) -> Option<usize> {
        let last = |is_object| self.classes.iter().rposition(|it| it.is_object == is_object && it.span.contains(&at));
        last(false).or_else(|| last(true))
    }

    /// The method of a class in whose text an offset lies.
    pub fn method_around(&self, class: usize, at: u32) -> Option<&Member> {
        self.classes[class].members.iter().find(|it| self.function(&it.value).is_some_and(|it| it.span.contains(&at)))
    }

    /// Those of enclosing blocks, the nearest first; then the earlier ones of enclosing functions; then all others.
    pub fn bindings_for<'a>(&'a self, target: &str, at: u32) -> Vec<&'a Binding> {
        let mut found: Vec<_> = self.bindings.iter().filter(|it| *it.target == *target).collect();
        let outermost = self.functions.iter().find(|it| it.span.contains(&at)).map_or(0, |it| it.span.start);
        found.sort_by_key(|it| match it.reach.start {
            start if it.reach.contains(&at) => (0, at - start),
            start if (outermost..=at).contains(&start) => (1, at - start),
            start => (2, start),
        });
        found
    }
}

pub fn last_name(path: &str) -> &str {
    path.rsplit(['.', '@', ':']).next().unwrap_or(path)
}
