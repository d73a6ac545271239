//! One file, read far enough to tell what any place in it means.

use foldhash::HashMap;

use super::declarations::{Class, Outline};
use super::names::Names;
use super::tokens::Tokens;

pub struct Document {
    pub tokens: Tokens,
    pub outline: Outline,
    /// One for each namespace, in order, after one for the start of the file.
    pub(super) namespaces: Vec<Names>,
    /// By the bracket of its body, a class's place in the outline.
    pub(super) class_bodies: HashMap<usize, usize>,
    /// By the bracket of their parameters, and by that of their bodies.
    pub(super) routines: HashMap<usize, Routine>,
}

/// The tokens of a function, a method or a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine {
    pub keyword: usize,
    pub parameters: usize,
    pub body: Option<usize>,
}

impl Document {
    pub fn names_at(&self, token: usize) -> &Names {
        &self.namespaces[self.namespaces.partition_point(|names| names.keyword <= token) - 1]
    }

    /// The class whose body a bracket opens.
    pub fn class_of_body(&self, bracket: usize) -> Option<&Class> {
        self.class_bodies.get(&bracket).map(|&number| &self.outline.classes[number])
    }

    /// The bracket of the class in which what follows a token stands.
    pub fn class_body_after(&self, token: usize) -> Option<usize> {
        let mut brackets = std::iter::once(token).chain(self.tokens.ancestors(token));
        brackets.find(|bracket| self.class_bodies.contains_key(bracket))
    }

    pub fn class_after(&self, token: usize) -> Option<&Class> {
        self.class_of_body(self.class_body_after(token)?)
    }

    pub fn body_of(&self, class: &Class) -> Option<usize> {
        let is_it = |number: usize| self.outline.classes[number].declared.at == class.declared.at;
        self.class_bodies.iter().find(|&(_, &number)| is_it(number)).map(|(&bracket, _)| bracket)
    }

    /// The routine whose parameters or body a bracket opens.
    pub fn routine_of(&self, bracket: usize) -> Option<Routine> {
        self.routines.get(&bracket).copied()
    }

    /// The innermost. Arrow functions share the variables around them, so they do not count.
    pub fn routine_around(&self, token: usize) -> Option<Routine> {
        self.tokens.ancestors(token).find_map(|bracket| self.routine_of(bracket))
    }
}
