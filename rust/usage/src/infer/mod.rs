//! Follows the types that are written or constructed, far enough to tell whose member a name is.
//!
//! It checks nothing and narrows nothing. Where it cannot go on, the answer is "unknown", never a guess.

mod calls;
mod library;
mod members;
mod names;
mod ty;

use std::cell::{Cell, RefCell};

use foldhash::HashMap;
pub use ty::{Scope, Site, Ty};

use crate::graph::Graph;
use crate::index;
use crate::terms::{Id, Term, Typing};

/// These bound the stack and the time that one question takes, however the types refer to each other.
const MOST_DEPTH: usize = 100;
const MOST_STEPS: usize = 20_000;

/// For one thread.
pub struct Inference<'a> {
    graph: &'a Graph<'a>,
    /// By file and term, where no type parameter is bound.
    known: RefCell<HashMap<(usize, Id), Ty>>,
    globals: RefCell<HashMap<Box<str>, Vec<Site>>>,
    depth: Cell<usize>,
    steps: Cell<usize>,
}

impl<'a> Inference<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, known: RefCell::default(), globals: RefCell::default(), depth: Cell::new(0), steps: Cell::new(0) }
    }

    pub fn typing(&self, file: usize) -> Option<&'a Typing> {
        index::typing(&self.graph.snapshot.files()[file])
    }

    /// `None` once a limit is reached.
    fn deeper<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        self.steps.set(if depth == 0 { 0 } else { self.steps.get() + 1 });
        if depth > MOST_DEPTH || self.steps.get() > MOST_STEPS {
            return None;
        }
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        Some(result)
    }

    fn term(&self, file: usize, id: Id) -> &'a Term {
        self.typing(file).map_or(&Term::Unknown, |typing| &typing.terms[id as usize])
    }

    pub fn of(&self, scope: &Scope, id: Id) -> Ty {
        let (key, term) = ((scope.file, id), self.term(scope.file, id));
        if scope.bound.is_some() {
            return self.deeper(|| self.work_out(scope, term)).unwrap_or(Ty::Unknown);
        } else if let Some(known) = self.known.borrow().get(&key) {
            return known.clone();
        }
        let work_out = || {
            // A term that leads back to itself learns nothing that way.
            self.known.borrow_mut().insert(key, Ty::Unknown);
            let ty = self.work_out(scope, term);
            self.known.borrow_mut().insert(key, ty.clone());
            ty
        };
        self.deeper(work_out).unwrap_or(Ty::Unknown)
    }

    fn all(&self, scope: &Scope, ids: &[Id]) -> Vec<Ty> {
        ids.iter().map(|&id| self.of(scope, id)).collect()
    }

    /// Of a variable or a member, which is not known if nothing is assigned to it.
    fn assigned(&self, scope: &Scope, ids: &[Id]) -> Ty {
        Some(Ty::any_of(self.all(scope, ids))).filter(|ty| !ty.parts().is_empty()).unwrap_or(Ty::Unknown)
    }

    fn work_out(&self, scope: &Scope, term: &'a Term) -> Ty {
        match term {
            Term::Unknown => Ty::Unknown,
            Term::Plain => Ty::Plain,
            Term::Symbol(at) => self.value_at(scope, Site { file: scope.file, at: *at }),
            Term::Global(name) => self.global_value(name),
            Term::Import { path, name } => self.value_of(scope, &self.import(scope.file, path, name)),
            Term::Member(owner, name) => self.member(&self.of(scope, *owner), name),
            Term::Named(name, arguments) => self.named(scope, *name, self.all(scope, arguments)),
            Term::Library(name, arguments) => Ty::library(name, self.all(scope, arguments)),
            Term::Call(call) => self.call(scope, call),
            Term::Awaited(promise) => library::awaited(&self.of(scope, *promise)),
            Term::Element(list) => self.element(&self.of(scope, *list)),
            Term::Item(list, place) => self.item(&self.of(scope, *list), *place as usize),
            Term::Union(parts) => Ty::any_of(self.all(scope, parts)),
            Term::Object(shape) => Ty::Object(scope.clone(), *shape),
            Term::Statics(shape) => Ty::Statics(scope.clone(), *shape),
            Term::Function(signature) => Ty::Function(scope.clone(), *signature),
            Term::Parameter(function, place) => self.parameter(&self.of(scope, *function), *place as usize),
            Term::Returned(function) => self.result(&self.of(scope, *function)),
            Term::Argument(call, place) => match self.term(scope.file, *call) {
                Term::Call(call) => self.expected(scope, call, *place as usize),
                _ => Ty::Unknown,
            },
        }
    }
}
