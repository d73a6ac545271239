//! Types, as far as finding members needs them.

use std::rc::Rc;

/// Where a variable or a member is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub file: usize,
    pub at: u32,
}

/// A file, and what the type parameters in it stand for.
#[derive(Clone, Debug)]
pub struct Scope {
    pub file: usize,
    pub bound: Option<Rc<Binding>>,
}

#[derive(Debug)]
pub struct Binding {
    parameter: u32,
    ty: Ty,
    outer: Option<Rc<Binding>>,
}

#[derive(Clone, Debug)]
pub enum Ty {
    Unknown,
    Plain,
    Module(usize),
    /// Numbers are places in the typing of the scope's file.
    Object(Scope, u32),
    Statics(Scope, u32),
    Function(Scope, u32),
    /// A value of a type that is declared outside the project.
    Library(Rc<Library>),
    /// A function or any other value that is.
    Outside(Rc<Outside>),
    Union(Rc<[Ty]>),
}

#[derive(Debug)]
pub struct Library {
    pub name: Box<str>,
    pub arguments: Vec<Ty>,
}

#[derive(Debug)]
pub struct Outside {
    pub name: Box<str>,
    /// What it is a member of.
    pub owner: Ty,
}

/// Beyond so many, the rest of a union is not known.
const MOST_PARTS: usize = 48;

impl Scope {
    pub fn of(file: usize) -> Self {
        Self { file, bound: None }
    }

    pub fn bind(&mut self, parameter: u32, ty: Ty) {
        if !matches!(ty, Ty::Unknown) {
            self.bound = Some(Rc::new(Binding { parameter, ty, outer: self.bound.take() }));
        }
    }

    pub fn get(&self, parameter: u32) -> Option<&Ty> {
        let mut all = std::iter::successors(self.bound.as_deref(), |binding| binding.outer.as_deref());
        all.find(|binding| binding.parameter == parameter).map(|binding| &binding.ty)
    }
}

impl Ty {
    pub fn library(name: &str, arguments: Vec<Self>) -> Self {
        Self::Library(Rc::new(Library { name: name.into(), arguments }))
    }

    pub fn outside(name: &str, owner: Self) -> Self {
        Self::Outside(Rc::new(Outside { name: name.into(), owner }))
    }

    pub fn any_of(all: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = Vec::new();
        for ty in all {
            for part in ty.parts() {
                let part = if parts.len() < MOST_PARTS { part } else { &Self::Unknown };
                if !parts.iter().any(|known| known.is_like(part)) {
                    parts.push(part.clone());
                }
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::Union(parts.into()) }
    }

    /// Itself, unless it is a union.
    pub fn parts(&self) -> &[Self] {
        if let Self::Union(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn map(&self, each: impl FnMut(&Self) -> Self) -> Self {
        Self::any_of(self.parts().iter().map(each))
    }

    /// Whether it is certain to hold nothing of the project's.
    pub fn is_foreign(&self) -> bool {
        match self {
            Self::Plain => true,
            Self::Library(library) => {
                library.arguments.iter().all(|it| it.parts().iter().all(|it| matches!(it, Self::Plain)))
            }
            Self::Outside(outside) => outside.owner.is_foreign(),
            _ => false,
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unknown, Self::Unknown) | (Self::Plain, Self::Plain) => true,
            (Self::Object(a, first), Self::Object(b, second)) | (Self::Statics(a, first), Self::Statics(b, second)) => {
                a.file == b.file && first == second && a.bound.is_none() && b.bound.is_none()
            }
            _ => false,
        }
    }
}

impl Library {
    pub fn argument(&self, place: usize) -> Ty {
        self.arguments.get(place).cloned().unwrap_or(Ty::Unknown)
    }
}
