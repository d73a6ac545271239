//! What defines keywords or variables: a file, a library or a variable file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::data::Data;
use crate::library::{Library, STANDARD, stem};
use crate::syntax::names::Key;

/// A file of Robot data, within one request. Those of the index have their numbers there, and the others follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub usize);

#[derive(Debug)]
pub struct Owner {
    /// A library's name or alias, or a file's name without its extension.
    pub name: String,
    pub key: Key,
    pub origin: Origin,
    pub path: Option<PathBuf>,
    pub data: Arc<Data>,
    /// For each import: where it leads, if that is the same from every suite.
    pub(super) links: OnceLock<Box<[Option<Link>]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    File(FileId),
    StandardLibrary,
    Library,
    Variables,
}

/// Where an import leads.
#[derive(Clone, Debug)]
pub enum Link {
    Resource(FileId),
    /// A library or a variable file that is named by its path.
    Path(PathBuf),
    /// Python looks for it. It has a file if it is on the project's search path.
    Module {
        name: String,
        file: Option<PathBuf>,
    },
    /// With the path, in which variables without a known value are left as they are.
    Missing(String),
}

impl Owner {
    pub fn new(name: String, origin: Origin, path: Option<PathBuf>, data: Arc<Data>) -> Self {
        Self { key: Key::of(&name), name, origin, path, data, links: OnceLock::new() }
    }

    pub fn of_file(origin: Origin, path: PathBuf, data: Arc<Data>) -> Self {
        Self::new(stem(&path), origin, Some(path), data)
    }

    pub fn of_library(library: &Library, alias: Option<&str>) -> Self {
        let origin = if STANDARD.contains(&&*library.name) { Origin::StandardLibrary } else { Origin::Library };
        let path = library.source.as_deref().map(Path::to_owned);
        Self::new(alias.unwrap_or(&library.name).into(), origin, path, library.data.clone())
    }

    pub fn file(&self) -> Option<FileId> {
        if let Origin::File(file) = self.origin { Some(file) } else { None }
    }

    pub fn is_library(&self) -> bool {
        matches!(self.origin, Origin::StandardLibrary | Origin::Library)
    }

    pub fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub fn file_name(&self) -> &str {
        self.path.as_deref().and_then(Path::file_name).and_then(|name| name.to_str()).unwrap_or(&self.name)
    }

    /// `__init__.robot`.
    pub fn sets_up_a_folder(&self) -> bool {
        self.file_name().starts_with("__init__.")
    }

    /// Robot runs it, and nothing imports it.
    pub fn is_suite(&self) -> bool {
        !self.data.tests.is_empty() || self.sets_up_a_folder()
    }
}
