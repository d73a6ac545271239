//! Which files are searched, and what is kept of each.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use ferrite_workspace::index::{self, Reader, Scope, Words};
use ferrite_workspace::{FolderPatterns, Platform, lock};
use foldhash::HashMap;
use serde::Deserialize;

use crate::language::family;
use crate::module::{Detail, Module, Source};
use crate::parse;
use crate::terms::Typing;

pub type Snapshot = index::Snapshot<Settings>;
pub type File = index::File<Facts>;

/// The keys of `GotoUsage.sublime-settings`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Settings {
    /// Folders in which to try an import that is not beside its importer.
    pub root: Vec<String>,
    /// Beginnings of imports, and what they stand for.
    pub alias: BTreeMap<String, String>,
    /// With none, every file is searched.
    pub file_extensions: Vec<String>,
    /// Each is matched from the start of a folder's name, and to its end only if it ends with `/`.
    pub excluded_folders: Vec<String>,
    /// Go by the name alone, in every file.
    pub disable_dep_graph: bool,
    /// Where relative values of `root` and `alias` start.
    pub bases: Vec<PathBuf>,
}

impl Settings {
    /// Exclusions are matched inside the open folders, so one that is written as a full path loses its start.
    pub(crate) fn within(&self, folders: &[FolderPatterns]) -> Self {
        let inside = |entry: &String| {
            let root = folders.iter().map(|folder| &folder.root).find(|root| Path::new(entry).starts_with(root));
            let rest = entry.get(root.map_or(0, |root| root.as_os_str().len())..).unwrap_or_default();
            let rest = Platform::HOST.with_slashes(rest);
            Some(rest.trim_start_matches("./").trim_start_matches('/'))
                .filter(|it| !it.is_empty())
                .map(|it| format!("/{it}"))
        };
        Self { excluded_folders: self.excluded_folders.iter().filter_map(inside).collect(), ..self.clone() }
    }

    /// The files that can import the current one are searched, whatever the list says.
    pub(crate) fn with_family_of(mut self, name: &str) -> Self {
        if !self.file_extensions.is_empty() {
            self.file_extensions.extend(family(name).into_iter().map(str::to_owned));
            self.file_extensions.sort();
            self.file_extensions.dedup();
        }
        self
    }

    pub(crate) fn lists(&self, name: &str) -> bool {
        self.file_extensions.is_empty() || self.file_extensions.iter().any(|ending| name.ends_with(ending))
    }
}

impl Scope for Settings {
    fn enters(&self, folder: &str) -> bool {
        let path = ["/", folder, "/"].concat();
        !path.contains("/.") && !self.excluded_folders.iter().any(|entry| path.contains(entry))
    }

    /// Configuration files are not searched. They are here for the names that they give to other files.
    fn takes(&self, _: &str, name: &str) -> bool {
        !name.starts_with('.') && (self.lists(name) || configures(name))
    }
}

/// Whether a file of this name has a say in where imports lead.
pub fn configures(name: &str) -> bool {
    ferrite_modules::is_configuration(name) || ferrite_modules::bundler::is_configuration(name)
}

impl Reader for Settings {
    type Facts = Facts;
    type Derived = Memory;

    fn read(_: &str, text: &str) -> Facts {
        let is_binary = memchr::memchr(0, &text.as_bytes()[..text.len().min(512)]).is_some();
        Facts { words: if is_binary { Words::default() } else { Words::of(text) }, ..Facts::default() }
    }
}

/// What has been worked out for one snapshot.
#[derive(Default)]
pub struct Memory {
    /// For each file, those of its imports that no configuration has a say in.
    pub targets: OnceLock<Vec<OnceLock<Vec<Option<Target>>>>>,
    /// The folders of the packages, by name.
    pub packages: OnceLock<HashMap<String, Vec<PathBuf>>>,
    pub global_files: OnceLock<Vec<usize>>,
    pub components: OnceLock<Vec<usize>>,
}

/// What one import names.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// The file that a bundler would take.
    pub exact: Option<usize>,
    /// The files with its stem, and those in it if it is a folder.
    pub all: [Range<usize>; 2],
}

impl Target {
    pub fn is_empty(&self) -> bool {
        self.all.iter().all(Range::is_empty)
    }
}

/// All but the words is worked out when a request first needs it.
#[derive(Default)]
pub struct Facts {
    pub words: Words,
    sources: OnceLock<Box<[Source]>>,
    module: Mutex<Option<Arc<Module>>>,
    typing: OnceLock<Option<Box<Typing>>>,
}

/// What a file imports. This is several times quicker to find than its [`module`].
pub fn sources(file: &File) -> &[Source] {
    file.facts.sources.get_or_init(|| parse::sources(file.name(), &file.text()))
}

/// `None` for a file that is judged token by token.
pub fn typing(file: &File) -> Option<&Typing> {
    file.facts.typing.get_or_init(|| parse::typing(file.name(), &file.text()).map(Box::new)).as_deref()
}

pub fn module(file: &File, detail: Detail) -> Arc<Module> {
    module_if(file, detail, |_| true).unwrap_or_default()
}

/// A file that has not been parsed yet is left so unless its text passes a test.
pub fn module_if(file: &File, detail: Detail, test: impl Fn(&str) -> bool) -> Option<Arc<Module>> {
    let mut known = lock(&file.facts.module);
    if known.as_ref().is_none_or(|module| module.detail < detail) {
        let text = Some(file.text()).filter(|text| test(text))?;
        let module = parse::module(file.name(), &text, detail);
        file.facts.sources.get_or_init(|| module.sources.clone().into());
        *known = Some(Arc::new(module));
    }
    known.clone()
}
