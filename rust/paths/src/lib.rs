//! Turns text into places, for Open URL, Open-Include, FileManager and PlainTasks' links.
//!
//! [`mention`] reads the paths in a line with their lines and columns, and [`address`] its addresses. Each package's
//! own order of looking is in its crate.
//!
//! ```
//! let (path, spot) = ferrite_paths::Spot::split("src/a.c(2,3)", false).unwrap();
//! assert_eq!((path, spot.locate("one\ntwo\n")), ("src/a.c", Some((6, 6))));
//! ```

pub mod address;
pub mod caret;
mod expand;
pub mod lookup;
pub mod markdown;
pub mod mention;
mod script;
pub mod spot;
pub mod url;

use std::path::{Path, PathBuf};

pub use expand::System;
use ferrite_text::pattern;
use ferrite_workspace::{FolderPatterns, Platform};
pub use lookup::Lookup;
use script::{is_unspaced_script, is_wide_punctuation};
use serde::Deserialize;
pub use spot::{Spot, Wanted};

/// A view, and where it is.
#[derive(Debug, Default, Deserialize)]
pub struct Document {
    /// All of it.
    pub text: String,
    /// In points, the smaller first.
    pub selections: Vec<(usize, usize)>,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// The window's open folders.
    pub folders: Vec<FolderPatterns>,
}

impl Document {
    /// That of its file.
    pub fn folder(&self) -> Option<&Path> {
        self.path.as_deref().and_then(Path::parent)
    }

    /// The open folders' paths.
    pub fn roots(&self) -> impl Iterator<Item = &Path> {
        self.folders.iter().map(|folder| &*folder.root)
    }
}

/// What a text turned out to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// Several if the name was found in several folders, the nearest first.
    Files(Vec<PathBuf>, Spot),
    /// One that exists.
    Folder(PathBuf),
    /// With its scheme.
    Address(String),
}

/// A text, and what was made of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    /// As it stands in the buffer, less quotes.
    pub text: String,
    /// `None` if it names nothing.
    pub place: Option<Place>,
}

/// Where a path leads from a folder. Without a folder, only an absolute one leads anywhere.
pub fn resolve(folder: Option<&Path>, path: &str) -> Option<PathBuf> {
    let host = Platform::HOST;
    let joined = host.join(&folder.unwrap_or(Path::new("")).to_string_lossy(), path);
    Some(PathBuf::from(host.native(&joined))).filter(|it| it.is_absolute() && host.takes_as_written(&joined))
}

/// The first of each, in order.
pub fn unique<T: Clone + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}
