use std::cell::LazyCell;
use std::cmp::Reverse;

use ferrite_text::{Position, UserRegex};
use ferrite_workspace::Task;
use serde::Deserialize;

use super::best::Best;
use super::caret::Caret;
use super::filter::Sieve;
use super::rank::Ranker;
use super::{Filter, Hits, MAX_DEFINITIONS, Warnings};
use crate::tag::Tag;
use crate::{Error, Search, Store};

/// A request for the definitions of one name.
#[derive(Debug, Default, Deserialize)]
pub struct DefinitionQuery {
    /// The name, matched exactly.
    pub name: String,
    /// Where the name stands; `None` when it was typed at a prompt.
    pub caret: Option<Caret>,
    /// The entries of the `filters` setting that apply at the caret.
    pub filters: Vec<Filter>,
    /// The entries of the `definition_filters` setting that apply at the caret.
    pub definition_filters: Vec<Filter>,
    /// The `language_syntax` setting.
    pub language_syntax: serde_json::Value,
    /// The `scope_re` setting.
    pub scope_re: String,
    /// The `definition_current_first` setting.
    pub current_first: bool,
    /// Words that a hit's name, class or file must contain.
    pub narrow: String,
}

impl Store {
    /// The definitions of a name in the first tags file that has any, best first.
    pub fn definitions(&self, search: &Search, query: &DefinitionQuery, task: &Task) -> Result<Hits, Error> {
        let warnings = Warnings::default();
        let filters = [("filters", &query.filters[..]), ("definition_filters", &query.definition_filters)];
        let sieve = Sieve::new(&filters, &query.narrow, &warnings);
        // Most names have one definition and no range, and compiling patterns would take longer than finding it.
        let ranker =
            LazyCell::new(|| Ranker::new(&query.name, query.caret.as_ref(), &query.language_syntax, &warnings));
        let ranges = LazyCell::new(|| RangeReader::new(&query.scope_re, &warnings));

        self.first_hits(search, &warnings, task, |tags| {
            let keys = tags.keys;
            let current = search.file.as_ref().map(|file| keys.key_of_path(file));
            let is_current = |file: &str| current.as_ref().is_some_and(|current| keys.same(current, file));
            let order = |tag: &Tag| {
                let file = keys.key(tag.file);
                let is_current = is_current(&file);
                Reverse((query.current_first && is_current, ranker.score(tag, &file, is_current)))
            };
            let (mut locals, mut others) = (Ranked::new(&order), Ranked::new(&order));
            tags.named(&query.name, |tag| {
                if !sieve.keeps(&tag, keys) {
                    return;
                }
                let local = query.caret.as_ref().and_then(|caret| {
                    let scope = tag.details().field("scope")?;
                    Some((caret, ranges.read(&scope)?))
                });
                let Some((caret, (begin, end))) = local else { return others.add(&tag) };
                let at = Position { row: caret.row, column: caret.column };
                if is_current(&keys.key(tag.file)) && (begin..=end).contains(&at) {
                    // A member of something is not hidden by a local of the same name.
                    if ranker.has_receiver() { others.add(&tag) } else { locals.add(&tag) }
                }
            })?;
            Ok(Hits::new(if locals.first.is_some() { locals } else { others }.finish(), keys))
        })
    }
}

/// Ranks tags, but only once there are two.
struct Ranked<'a, K> {
    order: &'a dyn Fn(&Tag) -> K,
    first: Option<Box<[u8]>>,
    best: Option<Best<K>>,
}

impl<'a, K: Ord> Ranked<'a, K> {
    fn new(order: &'a dyn Fn(&Tag) -> K) -> Self {
        Self { order, first: None, best: None }
    }

    fn add(&mut self, tag: &Tag) {
        let Some(first) = &self.first else { return self.first = Some(tag.line.into()) };
        let waiting = if self.best.is_none() { Tag::parse(first) } else { None };
        let best = self.best.get_or_insert_with(|| Best::new(MAX_DEFINITIONS));
        for tag in waiting.iter().chain([tag]) {
            best.offer((self.order)(tag), tag.line);
        }
    }

    fn finish(self) -> (Vec<Box<[u8]>>, bool) {
        self.best.map_or_else(|| (Vec::from_iter(self.first), false), Best::finish)
    }
}

/// Reads a `scope` field that holds a range, by the `scope_re` setting.
struct RangeReader(Vec<UserRegex>);

impl RangeReader {
    fn new(pattern: &str, warnings: &Warnings) -> Self {
        // The usual pattern ends in a lazy group, which by itself would take one digit of the last number.
        let greedy = UserRegex::new(&format!(r"(?:{pattern})(?!\d)")).ok();
        Self(greedy.into_iter().chain(warnings.regex("scope_re", pattern)).collect())
    }

    fn read(&self, field: &str) -> Option<(Position, Position)> {
        let groups = self.0.iter().find_map(|regex| regex.groups(field))?;
        let number = |group: usize| Some(groups.get(group).copied()??.parse::<usize>().ok()?.saturating_sub(1));
        Some((Position { row: number(0)?, column: number(1)? }, Position { row: number(2)?, column: number(3)? }))
    }
}
