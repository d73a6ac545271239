//! What a rule may ask about the file that imports, and about its surroundings.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use ferrite_paths::{Document, Lookup, System, resolve, unique};
use ferrite_workspace::read_text;
use regex::{Captures, Match, Regex};

use crate::Settings;

/// How far a statement may reach on each side of the caret, in bytes.
const REACH: usize = 16 << 10;

/// The file that imports.
pub struct Site<'a> {
    /// The whole buffer.
    pub text: &'a str,
    /// The file's own. It is empty for a buffer that was never saved.
    pub name: &'a str,
    /// The file's, or for such a buffer the first open one.
    pub folder: &'a Path,
    /// The open folders.
    pub roots: Vec<&'a Path>,
    /// The user's.
    pub settings: &'a Settings,
    /// Where they work.
    pub system: &'a System,
    lookup: &'a Lookup<'a>,
    tried: RefCell<Vec<PathBuf>>,
    problems: RefCell<Vec<String>>,
}

impl<'a> Site<'a> {
    /// For one request.
    pub fn new(document: &'a Document, settings: &'a Settings, system: &'a System, lookup: &'a Lookup<'a>) -> Self {
        Self {
            text: &document.text,
            name: document.path.as_deref().and_then(|path| path.file_name()?.to_str()).unwrap_or_default(),
            folder: document.folder().or(document.roots().next()).unwrap_or(Path::new("")),
            roots: document.roots().collect(),
            settings,
            system,
            lookup,
            tried: RefCell::default(),
            problems: RefCell::default(),
        }
    }

    pub(crate) fn file(&self) -> PathBuf {
        self.folder.join(self.name)
    }

    /// The last ending of the file's name, with its dot.
    pub fn ending(&self) -> &'a str {
        self.name.rfind('.').map_or("", |dot| &self.name[dot..])
    }

    /// The match of a pattern that holds an offset. Its own offsets are the buffer's too.
    pub(crate) fn statement(&self, regex: &Regex, at: usize) -> Option<Captures<'a>> {
        let text = &self.text[..self.text.ceil_char_boundary(at + REACH)];
        let mut from = text.floor_char_boundary(at.saturating_sub(REACH));
        let mut holding = None;
        while let Some(found) = regex.captures_at(text, from).filter(|found| found.get_match().start() <= at) {
            let whole = found.get_match();
            from = whole.end();
            holding = (at <= whole.end()).then_some(found);
            if whole.is_empty() {
                break;
            }
        }
        holding
    }

    /// Of the matches of a pattern in a part of a statement, the last that starts by an offset, or else the first.
    pub(crate) fn item(&self, list: Match, regex: &Regex, at: usize) -> Option<Captures<'a>> {
        let text = &self.text[..list.end()];
        let after = |item: &Captures| regex.captures_at(text, item.get_match().end());
        let mut chosen = regex.captures_at(text, list.start())?;
        while let Some(next) = after(&chosen).filter(|next| next.get_match().start() <= at) {
            chosen = next;
        }
        Some(chosen)
    }

    /// The file's folder, then those above it in the project. Outside one, as many as `maximum_folder_up` allows.
    pub(crate) fn above(&self) -> Vec<&'a Path> {
        let outermost =
            self.roots.iter().filter(|root| self.folder.starts_with(root)).min_by_key(|root| root.iter().count());
        let ancestors = self.folder.ancestors().filter(|folder| folder.is_absolute());
        match outermost {
            Some(root) => ancestors.take_while(|folder| folder.starts_with(root)).collect(),
            None => ancestors.take(self.settings.maximum_folder_up.saturating_add(1)).collect(),
        }
    }

    /// Each of some folders, which have spaces between, in each of those above and in each open one.
    pub(crate) fn above_with(&self, names: &str) -> Vec<PathBuf> {
        let parents = self.above().into_iter().chain(self.roots.iter().copied());
        unique(parents.flat_map(|parent| names.split(' ').filter_map(|name| resolve(Some(parent), name))))
    }

    /// The folders that hold a file of some name, from the nearest. Manifests count above the project too.
    pub(crate) fn holding(&self, name: &str) -> impl Iterator<Item = &'a Path> {
        self.folder.ancestors().filter(move |folder| folder.is_absolute() && folder.join(name).is_file())
    }

    /// The `include_folders` setting. A relative one starts at each open folder, or with none at the file's.
    pub fn configured(&self) -> Vec<PathBuf> {
        let starts = if self.roots.is_empty() { vec![self.folder] } else { self.roots.clone() };
        let patterns = self.settings.include_folders.iter().map(|folder| self.system.expand(folder));
        unique(patterns.flat_map(|pattern| starts.iter().flat_map(move |start| matching(start, &pattern))))
    }

    /// The folders in an environment variable such as `PYTHONPATH`.
    pub(crate) fn listed_in(&self, variable: &str) -> Vec<PathBuf> {
        let list = self.system.variables.iter().find(|(name, _)| name.eq_ignore_ascii_case(variable));
        list.iter().flat_map(|(_, list)| std::env::split_paths(list)).filter(|folder| folder.is_absolute()).collect()
    }

    /// The first file that exists. Each folder is tried with all the names before the next.
    pub(crate) fn first(
        &self,
        folders: impl IntoIterator<Item: AsRef<Path>>,
        names: &[impl AsRef<str>],
    ) -> Option<PathBuf> {
        folders.into_iter().find_map(|folder| {
            self.note_tried(folder.as_ref());
            names.iter().filter_map(|name| resolve(Some(folder.as_ref()), name.as_ref())).find(|path| path.is_file())
        })
    }

    /// Whether a file exists in this letter case. To Python and Rust, `Error` is not the module in `error.rs`.
    pub(crate) fn has_exactly(&self, path: &Path) -> bool {
        let is_listed = |path: &Path| {
            let mut entries = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
            entries.any(|entry| Some(&*entry.file_name()) == path.file_name())
        };
        path.exists() && (!self.system.platform.ignores_case() || is_listed(path))
    }

    /// The project's files that end like a path, the nearest first. The caller of the rule sees a cancellation.
    pub(crate) fn anywhere(&self, path: &str) -> Vec<PathBuf> {
        self.lookup.files(&[path.to_owned()], Some(self.folder)).unwrap_or_default()
    }

    /// A manifest's content. One that does not parse is reported.
    pub(crate) fn json<T: serde::de::DeserializeOwned>(&self, path: &Path) -> Option<T> {
        serde_json::from_str(&read_text(path)?).inspect_err(|error| self.report(path, error)).ok()
    }

    /// Tells the user of a file that should have had a say.
    pub(crate) fn report(&self, path: &Path, problem: impl std::fmt::Display) {
        self.problems.borrow_mut().push(format!("{} was not used: {problem}", path.display()));
    }

    pub(crate) fn note_tried(&self, folder: &Path) {
        self.tried.borrow_mut().push(folder.to_owned());
    }

    /// The existing folders that were looked in since the last call.
    pub fn take_tried(&self) -> Vec<PathBuf> {
        unique(self.tried.take()).into_iter().filter(|folder| folder.is_dir()).collect()
    }

    /// Sentences about manifests and settings that could not be used.
    pub fn take_problems(&self) -> Vec<String> {
        unique(self.problems.take())
    }
}

/// What exists of a path from a folder, where a name may hold `*`. Higher version numbers come first.
pub fn matching(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let Some(star) = pattern.find('*') else {
        return Vec::from_iter(resolve(Some(folder), pattern).filter(|path| path.exists()));
    };
    let (fixed, rest) = pattern.split_at(pattern[..star].rfind(['/', '\\']).map_or(0, |slash| slash + 1));
    let (name, rest) = rest.split_once(['/', '\\']).unwrap_or((rest, ""));
    let Ok(glob) = globset::Glob::new(name).map(|glob| glob.compile_matcher()) else { return Vec::new() };
    let entries = resolve(Some(folder), fixed).and_then(|parent| parent.read_dir().ok()).into_iter().flatten();
    let mut found: Vec<_> = entries.flatten().filter(|entry| glob.is_match(entry.file_name())).collect();
    found.sort_by_cached_key(|entry| (std::cmp::Reverse(numbers(&entry.file_name().to_string_lossy())), entry.path()));
    found.iter().flat_map(|entry| matching(&entry.path(), rest)).collect()
}

fn numbers(name: &str) -> Vec<u64> {
    name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// A folder's files whose names pass a test, in order.
pub fn files_in(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let wanted = entries.filter(|entry| entry.file_name().to_str().is_some_and(&is_wanted));
    let mut files: Vec<_> = wanted.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    files
}
