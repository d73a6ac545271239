use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::io;
use std::path::Path;

use ferrite_paths::System;
use serde::Deserialize;

use super::aliases::{Error, Expander};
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
}

/// A name in a folder.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    /// With a final `/` for a folder.
    pub name: String,
    /// Or a link to one.
    pub is_folder: bool,
}

impl Input {
    /// The absolute paths, in the system's spelling. Each ends with a separator if it was typed with one.
    pub fn paths(&self, typed: &str, system: &System) -> Result<Vec<String>, Error> {
        let (base, rest) = self.split_index(typed)?;
        let text = Expander { aliases: &self.aliases, variables: &self.variables, system }.expand(rest)?;
        let texts = if self.expands_braces {
            braces::expand(&text).ok_or(Error::TooMany)?
        } else {
            vec![braces::literal(&text)]
        };
        // `{,a}/b` is as relative as it looks.
        let is_relative = text.starts_with(braces::OPEN);
        let path = |text: String| {
            let path = system.platform.join(base, if is_relative { text.trim_start_matches('/') } else { &text });
            let is_bare = !text.is_empty()
                && !text.rsplit('/').next().unwrap_or_default().contains('.')
                && !Path::new(&path).exists();
            let end = if text.ends_with('/') {
                "/"
            } else if is_bare {
                &self.extension
            } else {
                ""
            };
            system.platform.native(&format!("{}{end}", if end == "/" { path.trim_end_matches('/') } else { &path }))
        };
        if text.is_empty() && !rest.is_empty() {
            return Err(Error::Blank);
        }
        Ok(unique(texts.into_iter().map(path)))
    }

    /// What the input could become by finishing its last name, which may be an alias.
    pub fn completions(&self, typed: &str, case_sensitive: bool, system: &System) -> Result<Vec<Entry>, String> {
        let start = typed.len() - self.split_index(typed).map_err(|it| it.to_string())?.1.len();
        let (lead, begun) = typed.split_at(typed.rfind(['/', '\\']).map_or(start, |at| at + 1));
        let fold = |text: &str| if case_sensitive { text.to_owned() } else { text.to_lowercase() };
        let mut entries = if begun.starts_with('$') && !begun.starts_with("$$") {
            let mut names = unique(self.aliases.keys().chain(self.variables.keys()));
            names.sort();
            names.into_iter().map(|name| Entry { name: format!("${name}"), is_folder: true }).collect()
        } else {
            let folder = self.paths(lead, system).map_err(|it| it.to_string())?.swap_remove(0);
            let entries = list(Path::new(&folder)).map_err(|error| format!("could not read {folder}: {error}"))?;
            entries.into_iter().map(|it| Entry { name: it.name.replace('$', "$$"), ..it }).collect::<Vec<_>>()
        };
        entries.retain(|entry| fold(&entry.name).starts_with(&fold(begun)));
        Ok(entries.into_iter().map(|entry| Entry { name: format!("{lead}{}", entry.name), ..entry }).collect())
    }

    fn split_index<'a>(&'a self, typed: &'a str) -> Result<(&'a str, &'a str), Error> {
        let split = typed.split_once(&self.index_separator).filter(|_| !self.index_separator.is_empty());
        let Some((index, rest)) = split.and_then(|(index, rest)| Some((index.parse::<isize>().ok()?, rest))) else {
            return Ok((&self.base, typed));
        };
        let place = if index < 0 { self.folders.len().checked_add_signed(index) } else { Some(index.unsigned_abs()) };
        Ok((place.and_then(|it| self.folders.get(it)).ok_or(Error::NoFolder(index, self.folders.len()))?, rest))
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
