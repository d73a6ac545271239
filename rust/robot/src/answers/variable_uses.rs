//! The occurrences that are one variable.
//!
//! A test's or a keyword's own variable is its alone, unless the block shares it, a keyword that it calls may
//! overwrite it, or it is assigned only in a branch so that an outer one may show through.
//! Outer variables of one name are the same wherever one suite sees both.

use std::ops::Range;

use ferrite_language::{Error, Places};
use ferrite_workspace::{Cancelled, parallel};
use foldhash::HashSet;

use super::horizon::{Horizon, Outer};
use super::session::Session;
use crate::sight::FileId;
use crate::syntax::document::{Block, Document, Statement};
use crate::syntax::names::Key;
use crate::syntax::occurrences::{Occurrence, Role, occurrences};

pub struct Use {
    pub file: FileId,
    /// Of the name.
    pub range: Range<usize>,
    pub role: Role,
    /// It is the first to give it a value.
    pub is_definition: bool,
    /// `$name`, which cannot hold a space.
    pub is_bare: bool,
    /// Where its test or keyword starts.
    pub block: usize,
}

pub struct Uses {
    /// As it is defined.
    pub name: String,
    pub all: Vec<Use>,
    /// The files that can see it. There are none if it is one block's.
    pub files: Vec<FileId>,
}

impl Session<'_> {
    pub(super) fn variable_references(&self, occurrence: &Occurrence) -> Result<Places, Error> {
        let uses = self.uses_of(&Horizon::of(self, self.current)?, occurrence)?;
        let spots = uses.all.iter().filter(|it| !it.is_definition).map(|it| self.spot(it.file, it.range.clone(), ""));
        let all = self.places(spots.collect());
        Ok(Places { name: format!("${{{}}}", uses.name), all, caveat: self.project.snapshot.warning() })
    }

    pub(super) fn uses_of(&self, horizon: &Horizon, occurrence: &Occurrence) -> Result<Uses, Error> {
        let outer = horizon.outer(occurrence);
        let name = match (&occurrence.local, &outer) {
            (Some(definition), _) => &self.text[definition.clone()],
            (None, Some((_, Outer::Defined { variable, .. }))) => &variable.name,
            (None, Some((name, Outer::BuiltIn))) => name.text,
            (None, None) => {
                occurrence.readings().last().ok_or_else(|| Error::unsure("its name is made while running"))?.text
            }
        };
        let key = Key::of(name);
        if let Some(block) = self.block().filter(|_| occurrence.local.is_some()) {
            let all = occurrences(block);
            let is_overwritten = spans_a_call(block, &all, key) && horizon.is_set_by_a_step(name);
            if !is_overwritten && !is_tied(&all, key, matches!(outer, Some((_, Outer::Defined { .. })))) {
                let own =
                    all.iter().filter(|it| it.local.is_some()).filter_map(|it| use_of(it, key, self.current, block));
                return Ok(Uses { name: name.into(), all: own.collect(), files: Vec::new() });
            }
        }
        Ok(self.outer_uses(name)?)
    }

    fn outer_uses(&self, name: &str) -> Result<Uses, Cancelled> {
        let (key, graph) = (Key::of(name), self.graph()?);
        let sets_it =
            |file: &FileId| self.project.owner(*file).data.variables_named(name, key).any(|it| it.spread.is_some());
        let is_set_by_a_step = graph.files().iter().any(sets_it);
        let in_file = |&file: &FileId| {
            let text = self.project.text(file);
            let mut uses = Vec::new();
            for block in &Document::parse(&text).blocks {
                let all = occurrences(block);
                let is_tied = is_tied(&all, key, true) || (is_set_by_a_step && spans_a_call(block, &all, key));
                uses.extend(
                    all.iter().filter(|it| is_tied || it.local.is_none()).filter_map(|it| use_of(it, key, file, block)),
                );
            }
            uses
        };
        let mut by_file = parallel::map(&graph.files(), self.project.task, in_file)?;
        let has_it = |file: &FileId| by_file.get(file.0).is_some_and(|uses| !uses.is_empty());

        let mut holders = vec![self.current];
        let mut files = graph.files();
        while self.file_with_global(key).is_none() {
            let mut roots = graph.above(&holders);
            roots.extend(self.folder_kin(&roots, &has_it));
            files = graph.below(&roots);
            let more: HashSet<_> = files.iter().copied().filter(has_it).chain(holders.iter().copied()).collect();
            if more.len() == holders.len() {
                break;
            }
            holders = more.into_iter().collect();
        }
        let all = files.iter().filter_map(|file| by_file.get_mut(file.0).map(std::mem::take)).flatten().collect();
        Ok(Uses { name: name.into(), all, files })
    }

    /// A folder's `Test Setup` reads the variables of the suites below it, so those go together.
    fn folder_kin(&self, roots: &[FileId], has_it: &dyn Fn(&FileId) -> bool) -> Vec<FileId> {
        let mut kin = Vec::new();
        for init in self.project.indexed_files().into_iter().filter(has_it) {
            let owner = self.project.owner(init);
            let family = if owner.sets_up_a_folder() {
                [vec![init], self.project.suites_under(&owner)].concat()
            } else {
                continue;
            };
            if family.iter().any(|file| roots.contains(file)) {
                kin.extend(family);
            }
        }
        kin
    }
}

/// Whether a block's own variable of that name cannot be told from the outer one.
fn is_tied(all: &[Occurrence], key: Key, has_outer: bool) -> bool {
    let named = || all.iter().filter(|it| it.reading(key).is_some());
    let first = named().find(|it| it.role.defines_local());
    let may_show_through = |first: &Occurrence| {
        // A loop's variable is gone after the loop, and one that a branch assigns may never be.
        let leaks = |later: &Occurrence| later.whole.at > first.whole.at && !later.role.defines();
        match first.role {
            Role::Assigned => {
                first.is_conditional && named().any(|it| leaks(it) || it.is_in_loop && it.local.is_none())
            }
            Role::Bound => named().any(|it| leaks(it) && !it.is_conditional),
            _ => false,
        }
    };
    first.is_some_and(|first| named().any(|it| it.role == Role::Shared) || (has_outer && may_show_through(first)))
}

/// Whether a keyword runs while a block's own variable holds a value that is read later. `Set Test Variable` and its
/// kin overwrite the variables of all their callers.
fn spans_a_call(block: &Block, all: &[Occurrence], key: Key) -> bool {
    let named = || all.iter().filter(|it| it.reading(key).is_some());
    let Some(first) = named().find(|it| it.role.defines_local()) else { return false };
    let last_read =
        named().filter(|it| !it.role.defines()).map(|it| if it.is_in_loop { usize::MAX } else { it.whole.at });
    let held = first.whole.at..last_read.max().unwrap_or(0);
    let runs_code = |statement: &&Statement| statement.calls.iter().any(|call| call.special().is_none());
    block.statements.iter().filter(runs_code).any(|it| held.start < it.span().start && it.span().end <= held.end)
}

fn use_of(occurrence: &Occurrence, key: Key, file: FileId, block: &Block) -> Option<Use> {
    let range = occurrence.reading(key)?.range();
    Some(Use {
        file,
        is_definition: occurrence.role == Role::Declared || occurrence.local.as_ref() == Some(&range),
        range,
        role: occurrence.role,
        is_bare: !occurrence.whole.text.ends_with('}'),
        block: block.span.start,
    })
}
