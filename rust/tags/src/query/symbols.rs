use std::path::Path;

use ferrite_workspace::Task;
use serde::Deserialize;

use super::best::Best;
use super::filter::Sieve;
use super::hits::{Hit, gather};
use super::{Filter, Hits, MAX_NAMES, Warnings};
use crate::error::Fault;
use crate::read::TagsFile;
use crate::rows::Rows;
use crate::tag::Tag;
use crate::{Error, Search, Store};

/// Whose symbols to list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Symbols {
    /// Those of the file that asks.
    File,
    /// Those of the files with its extension.
    Language,
    /// Every one.
    #[default]
    All,
}

/// A request for a list of symbols.
#[derive(Debug, Default, Deserialize)]
pub struct SymbolQuery {
    /// Whose.
    pub of: Symbols,
    /// The entries of the `filters` setting that apply at the caret.
    pub filters: Vec<Filter>,
    /// The text of the file that asks, if its own symbols are wanted in the order in which it has them.
    #[serde(default)]
    pub source: Option<String>,
    /// Words that a symbol's name, class or file must contain.
    pub narrow: String,
}

impl Store {
    /// The symbols of the project, by file, class and name.
    pub fn symbols(&self, search: &Search, query: &SymbolQuery, task: &Task) -> Result<Hits, Error> {
        let warnings = Warnings::about(search);
        let sieve = Sieve::new(&[("filters", &query.filters)], &query.narrow, &warnings);
        let (files, mut is_cut, mut answers) = (search.tags_files(), false, 0);
        let mut hits = gather(&files, false, |path| {
            let listed = self.read_or_warn(path, &warnings, task, |tags| list(tags, search, query, &sieve))?;
            let (hits, has_more) = listed.unwrap_or_default();
            is_cut |= has_more;
            answers += usize::from(!hits.is_empty());
            Ok::<_, Error>(hits)
        })?;
        if let Some(rows) = query.source.as_deref().filter(|_| query.of == Symbols::File).map(Rows::new) {
            hits.sort_by_cached_key(|hit| rows.of(&hit.tag()).unwrap_or(usize::MAX));
        } else if answers > 1 {
            hits.sort_by_cached_key(|hit| (hit.path(), place_in_file(&hit.tag())));
        }
        is_cut |= hits.len() > MAX_NAMES;
        hits.truncate(MAX_NAMES);
        let mut hits = Hits::new(hits, &files, warnings.take());
        hits.is_cut = is_cut;
        Ok(hits)
    }
}

/// The first symbols of one tags file, and whether there are more.
fn list(tags: &TagsFile, search: &Search, query: &SymbolQuery, sieve: &Sieve) -> Result<(Vec<Hit>, bool), Fault> {
    let keys = tags.keys;
    let current = search.file.as_ref().map(|file| keys.key_of_path(file)).unwrap_or_default();
    let wanted = |file: &str| match query.of {
        Symbols::File => keys.same(file, &current),
        Symbols::Language => keys.same(language_of(file), language_of(&current)),
        Symbols::All => true,
    };
    let mut best = Best::<(String, String)>::new(MAX_NAMES);
    let mut offer = |tag: Tag| {
        let file = keys.key(tag.file);
        if best.cutoff().is_none_or(|(last_file, _)| *file <= **last_file) && sieve.keeps(&tag, keys) {
            best.offer((file.into_owned(), place_in_file(&tag)), tag.line);
        }
        !best.is_full()
    };
    if query.narrow.is_empty() {
        tags.in_files(wanted, offer)?;
    } else {
        // Few tags will match, and reading all in order beats fetching all one by one.
        tags.all(|tag| {
            if wanted(&keys.key(tag.file)) {
                offer(tag);
            }
        })?;
    }
    let (lines, is_cut) = best.finish();
    Ok((lines.into_iter().map(|line| Hit { line, keys: keys.clone() }).collect(), is_cut))
}

/// The extension, or the whole name of a file such as `Makefile`.
fn language_of(file: &str) -> &str {
    let path = Path::new(file);
    path.extension().or(path.file_name()).and_then(|part| part.to_str()).unwrap_or_default()
}

/// Sorts a class directly before its members.
fn place_in_file(tag: &Tag) -> String {
    match tag.details().owner() {
        Some((_, owner)) => format!("{}\0{}", owner.replace("::", "\0").replace('.', "\0"), tag.name_text()),
        None => tag.name_text().into_owned(),
    }
}
