use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

/// One request as it is written, and its surroundings.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Source {
    /// From [`chosen`](crate::chosen).
    pub block: String,
    /// The whole buffer, for its variables.
    pub document: String,
    /// How many lines stand above the block. Without it, the block is looked for in the document.
    pub row: Option<usize>,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// The open folders.
    pub folders: Vec<PathBuf>,
    /// Tells apart buffers that have neither a file nor a folder.
    pub window: u64,
    /// The editor's name for the buffer's encoding.
    pub encoding: String,
    /// The one that the user chose.
    pub environment: Option<String>,
    /// Values that come before those of any file.
    pub variables: BTreeMap<String, String>,
    /// Values that count only for a request whose own `@prompt` asks for them.
    pub answers: BTreeMap<String, String>,
}

/// Whom cookies and captured values belong to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Folders(Vec<PathBuf>),
    Window(u64),
}

impl Source {
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.as_ref().and_then(|path| path.parent()).or(self.folders.first().map(|it| &**it))
    }

    /// Its project: the open folders, or for a file that is in none of them, its own folder.
    pub(crate) fn roots(&self) -> Vec<PathBuf> {
        let own = self.folder().filter(|own| !self.folders.iter().any(|open| own.starts_with(open)));
        own.map_or_else(|| self.folders.clone(), |own| vec![own.to_owned()])
    }

    pub(crate) fn owner(&self) -> Owner {
        let roots = self.roots();
        if roots.is_empty() { Owner::Window(self.window) } else { Owner::Folders(roots) }
    }

    /// The line, from 1, on which a slice of the block starts.
    pub(crate) fn line_of(&self, slice: &str) -> usize {
        let breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let offset = slice.as_ptr().addr() - self.block.as_ptr().addr();
        let in_document = || {
            let at = self.document.find(&self.block).map(|start| start + offset).or_else(|| self.document.find(slice));
            at.map_or(0, |at| breaks(&self.document[..at]))
        };
        1 + self.row.map_or_else(in_document, |row| row + breaks(&self.block[..offset]))
    }
}
