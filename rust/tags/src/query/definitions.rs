use std::cell::{LazyCell, RefCell};
use std::path::{Path, PathBuf};

use ferrite_text::{Position, UserRegex};
use ferrite_workspace::Task;
use serde::Deserialize;

use super::caret::{Caret, language_at};
use super::filter::Sieve;
use super::hits::{Hit, gather};
use super::rank::{self, Ranker};
use super::readings::{self, Demand, Matching, Reading};
use super::{Filter, Hits, MAX_DEFINITIONS, Warnings};
use crate::error::Fault;
use crate::language::Language;
use crate::read::{Effort, TagsFile};
use crate::search::Found;
use crate::tag::Tag;
use crate::{Error, Search, Store};

/// The most tags of one name that are ranked, for each tags file.
const MOST_RANKED: usize = 200_000;
/// The most tags of another name that ranking looks at.
const MOST_CONSULTED: usize = 500;

/// A request for the definitions of one name.
#[derive(Debug, Default, Deserialize)]
pub struct DefinitionQuery {
    /// The selection, the editor's word at the caret, or what was typed at a prompt.
    pub name: String,
    /// Where the name stands; `None` when it was typed.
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
    /// Whether every tags file answers, and imports are listed too.
    #[serde(default)]
    pub all: bool,
    /// Words that a hit's name, class or file must contain.
    pub narrow: String,
}

impl Store {
    /// The definitions of a name, best first.
    pub fn definitions(&self, search: &Search, query: &DefinitionQuery, task: &Task) -> Result<Hits, Error> {
        let warnings = Warnings::about(search);
        let filters = [("filters", &query.filters[..]), ("definition_filters", &query.definition_filters)];
        let language = language_at(query.caret.as_ref().map_or("", |caret| &caret.scope), search.file.as_deref());
        let readings = match &query.caret {
            None => readings::of_typed(&query.name),
            Some(caret) if caret.is_selection => readings::of_selected(&query.name, caret.offset(), language),
            Some(caret) => readings::at_caret(&caret.text, caret.offset(), &query.name, language),
        };
        let sieve = Sieve::new(&filters, &query.narrow, &warnings);
        let lookup =
            Lookup { store: self, search, query, language, sieve, warnings: &warnings, task, gone: None.into() };

        let mut files = search.tags_files();
        let mut found = lookup.first_found(&readings, &files)?;
        if found.is_none() {
            // The user may have built tags for a folder that the project's own leave out.
            let ignored = self.ignored(search);
            let folders = ignored.iter().flat_map(|build| build.folders.iter().map(|folder| build.root.join(folder)));
            let paths = folders.map(|folder| search.tag_file_in(&folder)).filter(|path| path.is_file());
            let more: Vec<_> = paths.map(|path| Found { path, is_projects: true }).collect();
            found = lookup.first_found(&readings, &more)?;
            files.extend(more);
        }
        let Some((reading, hits)) = found else {
            let plain = readings.iter().find(|reading| reading.demand == Demand::Nothing);
            let mut none = Hits::new(Vec::new(), &files, warnings.take());
            (none.name, none.gone) =
                (plain.map(|reading| reading.name.clone()).unwrap_or_default(), lookup.gone.take());
            return Ok(none);
        };
        let mut hits = lookup.ranked(reading, hits, &files)?;
        let is_cut = hits.len() > MAX_DEFINITIONS;
        hits.truncate(MAX_DEFINITIONS);
        let mut hits = Hits::new(hits, &files, warnings.take());
        hits.name = if query.caret.is_some() { &reading.name } else { &query.name }.clone();
        (hits.is_cut, hits.are_suggestions) = (is_cut, reading.matching == Matching::Prefix);
        Ok(hits)
    }
}

struct Lookup<'a> {
    store: &'a Store,
    search: &'a Search,
    query: &'a DefinitionQuery,
    language: &'static Language,
    sieve: Sieve<'a>,
    warnings: &'a Warnings,
    task: &'a Task,
    gone: RefCell<Option<PathBuf>>,
}

impl Lookup<'_> {
    fn first_found<'r>(
        &self,
        readings: &'r [Reading],
        files: &[Found],
    ) -> Result<Option<(&'r Reading, Vec<Hit>)>, Error> {
        for reading in readings {
            let hits_in = |path: &Path| {
                let hits =
                    self.store.read_or_warn(path, self.warnings, self.task, |tags| self.hits_in(tags, reading))?;
                Ok::<_, Error>(self.in_range(hits.unwrap_or_default(), reading))
            };
            let hits = gather(files, self.query.all, hits_in)?;
            if !hits.is_empty() {
                return Ok(Some((reading, hits)));
            }
            if self.gone.borrow().is_some() {
                break;
            }
        }
        Ok(None)
    }

    fn hits_in(&self, tags: &TagsFile, reading: &Reading) -> Result<Vec<Hit>, Fault> {
        let mut hits = Vec::new();
        let most = if reading.matching == Matching::Prefix { MAX_DEFINITIONS + 1 } else { MOST_RANKED };
        let mut add = |tag: Tag| {
            if hits.len() < most && reading.accepts(&tag, self.language) && self.sieve.keeps(&tag, tags.keys) {
                hits.push(Hit::new(tag.line, tags.keys));
            }
            hits.len() < most
        };
        match reading.matching {
            Matching::Exact => {
                let effort = if reading.demand == Demand::Nothing { Effort::Full } else { Effort::Fair };
                if let Some(gone) = tags.named(&reading.name, effort, |tag| _ = add(tag))? {
                    self.gone.replace(Some(gone));
                }
            }
            Matching::AnyCase => {
                let length = reading.name.chars().count();
                tags.starting_with(&reading.name, |tag| tag.name_text().chars().count() == length && add(tag))?;
            }
            Matching::Prefix => tags.starting_with(&reading.name, add)?,
        }
        Ok(hits)
    }

    /// A tag with a range counts only inside it, where it hides the others unless there is a receiver.
    fn in_range(&self, hits: Vec<Hit>, reading: &Reading) -> Vec<Hit> {
        let Some(caret) = &self.query.caret else { return hits };
        // Few tags have one, and compiling the pattern would take longer than the lookup.
        let ranges = LazyCell::new(|| RangeReader::new(&self.query.scope_re, self.warnings));
        let has_field = memchr::memmem::Finder::new("\tscope:");
        let range_of = |hit: &Hit| {
            has_field.find(&hit.line)?;
            let scope = hit.tag().details().field("scope")?;
            ranges.read(&scope)
        };
        let at = Position { row: caret.row, column: caret.column };
        let (mut kept, mut locals) = (Vec::new(), Vec::new());
        for hit in hits {
            match range_of(&hit) {
                None => kept.push(hit),
                Some((begin, end)) if (begin..=end).contains(&at) && hit.is_in(self.search.file.as_deref()) => {
                    locals.push(hit.clone());
                    kept.push(hit);
                }
                Some(_) => {}
            }
        }
        let setting = &self.query.language_syntax;
        if locals.is_empty() || rank::has_receiver(caret, reading, setting, self.warnings) { kept } else { locals }
    }

    fn ranked(&self, reading: &Reading, hits: Vec<Hit>, files: &[Found]) -> Result<Vec<Hit>, Error> {
        if hits.len() < 2 || reading.matching == Matching::Prefix {
            return Ok(hits);
        }
        let named = |name: &str| {
            let mut all = Vec::new();
            for file in files {
                let found = self.store.read(&file.path, self.task, |tags| {
                    let mut found = Vec::new();
                    let add =
                        |tag: Tag| found.extend((found.len() < MOST_CONSULTED).then(|| Hit::new(tag.line, tags.keys)));
                    tags.named(name, Effort::Least, add)?;
                    Ok(found)
                });
                all.extend(found.into_iter().flatten());
            }
            all
        };
        let place = rank::Place { file: self.search.file.as_deref(), caret: self.query.caret.as_ref(), reading };
        let settings = rank::Settings {
            language_syntax: &self.query.language_syntax,
            current_first: self.query.current_first,
            keeps_imports: self.query.all,
        };
        Ok(Ranker::new(place, self.language, settings, &named, self.warnings).rank(hits, self.task)?)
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
