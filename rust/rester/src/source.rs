use std::path::{Path, PathBuf};

use serde::Deserialize;

/// One request as it is written, and its surroundings.
#[derive(Debug, Default, Deserialize)]
pub struct Source {
    /// From [`chosen`](crate::chosen).
    pub block: String,
    /// The whole buffer, for its variables.
    pub document: String,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// The open folders.
    pub folders: Vec<PathBuf>,
    /// The editor's name for the buffer's encoding.
    pub encoding: String,
    /// The one that the user chose.
    pub environment: Option<String>,
}

impl Source {
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.as_ref().and_then(|path| path.parent()).or(self.folders.first().map(|it| &**it))
    }
}
