//! All that a suite sees.

use std::path::PathBuf;
use std::sync::Arc;

use super::gap::{Cause, Gap};
use super::owner::{FileId, Owner};
use crate::data::{Data, Variable};
use crate::syntax::names::Key;

#[derive(Clone, Default)]
pub struct Namespace {
    /// In the order in which Robot reads their variables.
    pub members: Vec<Member>,
    pub gaps: Vec<Gap>,
    /// Where the imports of the file that was asked about lead.
    pub targets: Vec<Target>,
    /// Beside Given, When, Then, And and But.
    pub(super) prefixes: Vec<String>,
}

#[derive(Clone)]
pub struct Member {
    pub owner: Arc<Owner>,
    /// It was asked about, so its keywords come first.
    pub is_root: bool,
    pub presence: Presence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    Always,
    /// Once a step has imported it.
    Late,
    /// An import that was not found may mean it.
    Guessed,
}

#[derive(Clone)]
pub struct Target {
    /// The offset of the import's name.
    pub at: usize,
    pub path: PathBuf,
}

#[derive(Clone, Copy)]
pub struct Definition<'n> {
    pub owner: &'n Arc<Owner>,
    pub variable: &'n Variable,
}

impl Namespace {
    pub fn owners(&self) -> impl Iterator<Item = &Arc<Owner>> {
        self.members.iter().map(|member| &member.owner)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.owners().filter_map(|owner| owner.file())
    }

    pub fn wants_consent(&self) -> bool {
        self.gaps.iter().any(|gap| gap.cause == Cause::NeedsConsent)
    }

    /// The first that is declared, or else the first that a step sets.
    pub fn variable(&self, name: &str) -> Option<Definition<'_>> {
        let mut set_by_a_step = None;
        for definition in self.variables_named(name) {
            if definition.variable.spread.is_none() {
                return Some(definition);
            }
            set_by_a_step.get_or_insert(definition);
        }
        set_by_a_step
    }

    pub fn variables_named<'n>(&'n self, name: &str) -> impl Iterator<Item = Definition<'n>> {
        let key = Key::of(name);
        let of = move |owner: &'n Arc<Owner>| {
            owner.data.variables_named(name, key).map(move |variable| Definition { owner, variable })
        };
        self.owners().flat_map(of)
    }

    /// As it would be if one file defined other things.
    pub fn with(&self, file: FileId, data: &Arc<Data>) -> Self {
        let mut changed = self.clone();
        for Member { owner, .. } in changed.members.iter_mut().filter(|member| member.owner.file() == Some(file)) {
            *owner = Arc::new(Owner::new(owner.name.clone(), owner.origin, owner.path.clone(), data.clone()));
        }
        changed
    }
}
