//! What a file says about types: each expression and annotation, reduced to how its type follows from others.
//!
//! Nothing here looks outside the file, so it holds until the file changes. A variable is known by the offset of its
//! first declaration.

use foldhash::HashMap;

/// A place in [`Typing::terms`].
pub type Id = u32;
pub const UNKNOWN: Id = 0;
pub const PLAIN: Id = 1;
pub const NOTHING: Id = 2;

#[derive(Debug)]
pub enum Term {
    Unknown,
    /// A string, a number or the like.
    Plain,
    Symbol(u32),
    Global(Box<str>),
    Import {
        path: Box<str>,
        name: Box<str>,
    },
    Member(Id, Box<str>),
    /// The type that a name stands for, with its arguments.
    Named(Id, Box<[Id]>),
    /// A type of the language's, with its arguments.
    Library(&'static str, Box<[Id]>),
    Call(Box<Call>),
    Awaited(Id),
    /// Any element of a collection.
    Element(Id),
    /// One element of a tuple.
    Item(Id, u32),
    /// An intersection too. With no parts, it is `null`.
    Union(Box<[Id]>),
    /// A place in [`Typing::shapes`].
    Object(u32),
    /// A class itself.
    Statics(u32),
    /// A place in [`Typing::signatures`].
    Function(u32),
    /// What a function takes at a place.
    Parameter(Id, u32),
    /// What a function gives.
    Returned(Id),
    /// What a call expects at a place.
    Argument(Id, u32),
}

#[derive(Debug)]
pub struct Call {
    pub callee: Id,
    pub arguments: Box<[Id]>,
    pub types: Box<[Id]>,
    pub is_new: bool,
}

#[derive(Debug, Default)]
pub struct Symbol {
    /// Its annotation, or else all that is assigned to it.
    pub value: Assigned,
    /// What it means as a type. For a type parameter, its bound.
    pub meaning: Option<Id>,
    pub type_parameters: Box<[u32]>,
}

#[derive(Debug, Default)]
pub struct Assigned {
    pub terms: Vec<Id>,
    is_annotated: bool,
}

impl Assigned {
    pub fn add(&mut self, term: Id, is_annotated: bool) {
        if is_annotated && !self.is_annotated {
            self.terms.clear();
        }
        self.is_annotated |= is_annotated;
        if is_annotated == self.is_annotated {
            self.terms.push(term);
        }
    }
}

/// A class, an interface, an object or a namespace.
#[derive(Debug, Default)]
pub struct Shape {
    pub members: HashMap<Box<str>, Member>,
    pub statics: HashMap<Box<str>, Member>,
    /// What it extends, implements or is written for.
    pub bases: Vec<Id>,
    pub superclass: Option<Id>,
    pub type_parameters: Box<[u32]>,
    pub constructor: Option<Id>,
    pub call: Option<Id>,
    /// The type of the members that have no declaration.
    pub index: Option<Id>,
    /// It is only a type, so anything with its members may stand for it.
    pub is_abstract: bool,
    /// Its members are its own, and not its instances'.
    pub is_literal: bool,
}

#[derive(Debug, Default)]
pub struct Member {
    /// Of its name, in each declaration and assignment.
    pub places: Vec<u32>,
    pub value: Assigned,
    pub is_optional: bool,
}

#[derive(Debug, Default)]
pub struct Signature {
    pub type_parameters: Box<[u32]>,
    pub parameters: Box<[Id]>,
    pub returns: Id,
    /// Of what it constructs, and its own members.
    pub shape: Option<u32>,
}

/// `owner.name`, in any of its spellings.
#[derive(Debug)]
pub struct Access {
    pub word: u32,
    pub at: u32,
    pub owner: Id,
    /// It is the target of `=`.
    pub is_written: bool,
}

#[derive(Debug, Default)]
pub struct Typing {
    pub terms: Vec<Term>,
    pub symbols: HashMap<u32, Symbol>,
    pub shapes: Vec<Shape>,
    pub signatures: Vec<Signature>,
    /// In the order of the text.
    pub accesses: Vec<Access>,
    /// The symbols that every file sees.
    pub globals: HashMap<Box<str>, u32>,
}
