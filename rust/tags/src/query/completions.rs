use ferrite_workspace::Task;

use super::caret::language_at;
use super::hits::source_line;
use super::readings::{self, Demand};
use super::{MAX_NAMES, Warnings};
use crate::language::{Kinship, Language};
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
    /// Whether there were more than [`MAX_NAMES`], so that a longer prefix will find others.
    pub is_cut: bool,
    /// Files that had to be left out, and why.
    pub warnings: Vec<String>,
}

impl Store {
    /// Each distinct name, in any of the tags files, that starts with `prefix` in any letter case. With the `scope` at the
    /// caret, only those of its language count. Without one, `prefix` is typed at a prompt, and may be `Cart.to`.
    pub fn completions(
        &self,
        search: &Search,
        prefix: &str,
        scope: Option<&str>,
        task: &Task,
    ) -> Result<Completions, Error> {
        let language = scope.map(|scope| language_at(scope, search.file.as_deref()));
        let member = readings::of_typed(prefix).into_iter().find(|it| scope.is_none() && it.demand != Demand::Nothing);
        let prefix = member.as_ref().map_or(prefix, |member| &member.name);
        let is_offered = |tag: &Tag| match (language, &member) {
            (Some(language), _) => language.is_prose || language.kinship(tag.language()) == Kinship::Own,
            (None, member) => member.as_ref().is_none_or(|member| member.accepts(tag, Language::UNKNOWN)),
        };
        let (warnings, mut names) = (Warnings::about(search), Names::new(prefix));
        for tags in search.tags_files() {
            let found = self.read_or_warn(&tags.path, &warnings, task, |tags| {
                let mut found = Names::new(prefix);
                tags.starting_with(prefix, |tag| found.has_just_had(&tag) || !is_offered(&tag) || found.add(&tag))?;
                Ok(found.kept)
            })?;
            names.kept.extend(found.into_iter().flatten());
        }
        names.trim();
        let tags = names.kept.iter().take(MAX_NAMES).filter_map(|name| Tag::parse(&name.line));
        // A byte of Windows-1252 can also be the start of an unrelated character in UTF-8.
        let folded = prefix.to_lowercase();
        let is_meant = |tag: &Tag| prefix.is_ascii() || tag.name_text().to_lowercase().starts_with(&folded);
        let mut items: Vec<_> = tags.filter(is_meant).map(|tag| describe(&tag)).collect();
        // Two encodings of one name meet only here.
        items.sort_by(|a, b| a.name.cmp(&b.name));
        items.dedup_by(|a, b| a.name == b.name);
        Ok(Completions { items, is_cut: names.is_cut, warnings: warnings.take() })
    }
}

fn describe(tag: &Tag) -> Completion {
    let (name, details) = (tag.name_text().into_owned(), tag.details());
    let source = source_line(&details).unwrap_or_default();
    let kind = details.kind_in(tag.language());
    let signature = details.field("signature").map_or(source, |signature| format!("{name}{signature}"));
    Completion { name, kind, signature }
}

/// The first tag of each of the best names, in bounded memory. Those in the case that was typed are the last to go.
struct Names<'a> {
    prefix: &'a [u8],
    kept: Vec<Name>,
    is_cut: bool,
}

struct Name {
    is_other_case: bool,
    length: usize,
    line: Box<[u8]>,
}

impl Name {
    fn key(&self) -> (bool, &[u8]) {
        (self.is_other_case, &self.line[..self.length])
    }
}

impl<'a> Names<'a> {
    fn new(prefix: &'a str) -> Self {
        Self { prefix: prefix.as_bytes(), kept: Vec::new(), is_cut: false }
    }

    fn has_just_had(&self, tag: &Tag) -> bool {
        self.kept.last().is_some_and(|last| last.key().1 == tag.name)
    }

    /// False when it is too late in the order to be offered.
    fn add(&mut self, tag: &Tag) -> bool {
        let is_other_case = !tag.name.starts_with(self.prefix);
        if self.is_cut && (is_other_case, tag.name) > self.kept[MAX_NAMES].key() {
            return false;
        }
        self.kept.push(Name { is_other_case, length: tag.name.len(), line: tag.line.into() });
        if self.kept.len() > MAX_NAMES + MAX_NAMES / 8 {
            self.trim();
        }
        true
    }

    /// Keeps one more than will be offered, as the proof that there are more.
    fn trim(&mut self) {
        self.kept.sort_by(|a, b| a.key().cmp(&b.key()));
        self.kept.dedup_by(|a, b| a.key() == b.key());
        self.kept.truncate(MAX_NAMES + 1);
        self.is_cut = self.kept.len() > MAX_NAMES;
    }
}
