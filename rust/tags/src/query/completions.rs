use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use ferrite_workspace::Task;

use super::hits::source_line;
use super::{MAX_ROWS, Warnings};
use crate::tag::Tag;
use crate::{Error, Kind, Search, Store};

/// A name to offer, described by its first definition.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    /// The text to insert.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// The name with its `signature` field, else the definition's line, else nothing.
    pub signature: String,
}

/// The names that start with a prefix.
#[derive(Debug)]
pub struct Completions {
    /// In byte order.
    pub items: Vec<Completion>,
    /// Whether there were more than [`MAX_ROWS`], so that a longer prefix will find others.
    pub is_cut: bool,
    /// Files that had to be left out, and why.
    pub warnings: Vec<String>,
}

impl Store {
    /// Each distinct name, in any of the tags files, that starts with `prefix` in any letter case.
    pub fn completions(&self, search: &Search, prefix: &str, task: &Task) -> Result<Completions, Error> {
        let (warnings, mut names) = (Warnings::default(), Names::new(prefix));
        for tags in search.tags_files() {
            let found = self.read_or_warn(&tags, &warnings, task, |tags| {
                let mut found = Names::new(prefix);
                tags.starting_with(prefix, MAX_ROWS + 1, |tag| found.add(&tag))?;
                Ok(found)
            })?;
            names.absorb(found.unwrap_or_else(|| Names::new(prefix)));
        }
        let is_cut = names.found.len() > MAX_ROWS;
        let mut items: Vec<_> = names
            .found
            .into_iter()
            .take(MAX_ROWS)
            .map(|((_, name), (kind, signature))| Completion { name, kind, signature })
            .collect();
        items.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Completions { items, is_cut, warnings: warnings.take() })
    }
}

/// One more name than will be offered, at most. Those in the letter case that was typed are the last to go.
struct Names<'a> {
    prefix: &'a str,
    found: BTreeMap<(bool, String), (Kind, String)>,
}

impl<'a> Names<'a> {
    fn new(prefix: &'a str) -> Self {
        Self { prefix, found: BTreeMap::new() }
    }

    fn add(&mut self, tag: &Tag) {
        let name = tag.name_text();
        let key = (!name.starts_with(self.prefix), name.to_string());
        if self.found.len() > MAX_ROWS && self.found.last_key_value().is_some_and(|(last, _)| key >= *last) {
            return;
        }
        if let Entry::Vacant(entry) = self.found.entry(key) {
            let details = tag.details();
            let source = source_line(&details).unwrap_or_default();
            let kind = Kind::of(&details, &source);
            entry.insert((kind, details.field("signature").map_or(source, |signature| format!("{name}{signature}"))));
            self.trim();
        }
    }

    /// Adds the names of a later tags file; a name that is here already keeps its description.
    fn absorb(&mut self, mut later: Self) {
        later.found.append(&mut self.found);
        self.found = later.found;
        self.trim();
    }

    fn trim(&mut self) {
        while self.found.len() > MAX_ROWS + 1 {
            self.found.pop_last();
        }
    }
}
