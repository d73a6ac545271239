use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::io;
use std::path::Path;

use ferrite_paths::System;
use serde::Deserialize;

use super::aliases::{Expander, Expansion, InputError};
use super::braces;

/// What gives a typed path its meaning.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Input {
    /// Where a relative one starts.
    pub base: String,
    /// The open folders, for `1>name`.
    pub folders: Vec<String>,
    /// What follows such a number. If it is empty, there are none.
    pub index_separator: String,
    /// The user's and the project's.
    pub aliases: HashMap<String, String>,
    /// The window's.
    pub variables: HashMap<String, String>,
    /// Whether braces make several paths.
    pub expands_braces: bool,
    /// For a name that has none, with its dot.
    pub extension: String,
    /// Whether there are no aliases at all, so that `$` and `~` are letters like any other.
    pub is_literal: bool,
}

/// What becomes of a typed `$name` that is neither an alias nor a variable. `${name}` is always dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// It is part of the name, as in a route called `users.$id.tsx`.
    Kept,
    /// It is an empty alias.
    Dropped,
}

/// A name in a folder.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    /// With a final `/` for a folder.
    pub name: String,
    /// Or a link to one.
    pub is_folder: bool,
}

/// A way to finish an input.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    /// The whole input, finished.
    pub text: String,
    /// Its last name. An alias counts as a folder.
    pub entry: Entry,
}

impl Input {
    /// The absolute paths, in the system's spelling. Each ends with a separator if it was typed with one.
    pub fn paths(&self, typed: &str, unknown: Unknown, system: &System) -> Result<Vec<String>, InputError> {
        let (base, rest) = self.split_index(typed)?;
        let text = self.expand(rest, unknown, system)?.text;
        if text.is_empty() && !rest.is_empty() {
            return Err(InputError::Blank);
        }
        let texts = match self.expands_braces {
            true => braces::expand(&text).ok_or(InputError::TooMany)?,
            false => vec![braces::literal(&text)],
        };
        // `{,a}/b` is as relative as it looks.
        let is_relative = text.starts_with(braces::OPEN);
        let path = |text: String| {
            let path = system.platform.join(base, if is_relative { text.trim_start_matches('/') } else { &text });
            if !system.platform.takes_as_written(&path) {
                return Err(InputError::NotOnWindows(text));
            }
            let name = text.rsplit('/').next().unwrap_or_default();
            let path = if text.ends_with('/') {
                format!("{}/", path.trim_end_matches('/'))
            } else if self.extension.is_empty() || name.is_empty() || name.contains('.') || Path::new(&path).exists() {
                path
            } else {
                path + &self.extension
            };
            Ok(system.platform.native(&path))
        };
        texts.into_iter().map(path).collect::<Result<Vec<_>, _>>().map(unique)
    }

    /// Each `$name` in an input that [`Unknown`] is about, once.
    pub fn unknown_names(&self, typed: &str, system: &System) -> Vec<String> {
        self.expand(typed, Unknown::Kept, system).map_or(Vec::new(), |expansion| unique(expansion.unknown))
    }

    /// What to type to mean a text literally.
    pub fn typed_form(&self, text: &str) -> String {
        if self.is_literal { text.to_owned() } else { text.replace('$', "$$") }
    }

    fn expand(&self, text: &str, unknown: Unknown, system: &System) -> Result<Expansion, InputError> {
        if self.is_literal {
            return Ok(Expansion { text: system.platform.with_slashes(text).into_owned(), unknown: Vec::new() });
        }
        Expander { aliases: &self.aliases, variables: &self.variables, system, unknown }.expand(text)
    }

    /// What the input could become by finishing its last name, which may be an alias.
    pub fn completions(&self, typed: &str, case_sensitive: bool, system: &System) -> Result<Vec<Completion>, String> {
        let start = typed.len() - self.split_index(typed).map_err(|error| error.to_string())?.1.len();
        let (lead, begun) = typed.split_at(typed.rfind(['/', '\\']).map_or(start, |at| at + 1));
        let fold = |text: &str| if case_sensitive { text.to_owned() } else { text.to_lowercase() };
        let fits = |name: &str| fold(name).starts_with(&fold(begun));
        let completion = |typed: &str, entry: Entry| Completion { text: format!("{lead}{typed}"), entry };

        let mut aliases = Vec::new();
        if !self.is_literal && begun.starts_with('$') && !begun.starts_with("$$") {
            aliases = unique(self.aliases.keys().chain(self.variables.keys()).map(|name| format!("${name}")));
            aliases.retain(|alias| fits(alias));
            aliases.sort();
        }
        if !aliases.is_empty() {
            let alias = |name: &String| completion(name, Entry { name: name.clone(), is_folder: true });
            return Ok(aliases.iter().map(alias).collect());
        }
        let folder = self.paths(lead, Unknown::Kept, system).map_err(|error| error.to_string())?.swap_remove(0);
        let entries = list(Path::new(&folder)).map_err(|error| format!("could not read {folder}: {error}"))?;
        let fitting = entries.into_iter().filter(|entry| fits(&entry.name) || fits(&self.typed_form(&entry.name)));
        Ok(fitting.map(|entry| completion(&self.typed_form(&entry.name), entry)).collect())
    }

    fn split_index<'a>(&'a self, typed: &'a str) -> Result<(&'a str, &'a str), InputError> {
        let split = typed.split_once(&self.index_separator).filter(|_| !self.index_separator.is_empty());
        let Some((index, rest)) = split.and_then(|(index, rest)| Some((index.parse::<isize>().ok()?, rest))) else {
            return Ok((&self.base, typed));
        };
        let place = if index < 0 { self.folders.len().checked_add_signed(index) } else { Some(index.unsigned_abs()) };
        Ok((place.and_then(|it| self.folders.get(it)).ok_or(InputError::NoFolder(index, self.folders.len()))?, rest))
    }
}

/// In alphabetical order, whatever their case.
pub fn list(folder: &Path) -> io::Result<Vec<Entry>> {
    let entry = |it: std::fs::DirEntry| {
        let is_folder = it.file_type().is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && it.path().is_dir()));
        Some(Entry { name: it.file_name().into_string().ok()? + if is_folder { "/" } else { "" }, is_folder })
    };
    let mut entries: Vec<_> = folder.read_dir()?.flatten().filter_map(entry).collect();
    entries.sort_by_cached_key(|entry| entry.name.trim_end_matches('/').to_lowercase());
    Ok(entries)
}

fn unique<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}
