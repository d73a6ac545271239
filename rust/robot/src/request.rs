//! What the editor says with each question.

use std::path::PathBuf;

use ferrite_workspace::FolderPatterns;
use ferrite_workspace::index::Buffer;
use serde::Deserialize;

/// The caret, and the settings. Paths that do not exist count as unset.
#[derive(Debug, Default, Deserialize)]
pub struct Request {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// In their place, if it exists.
    pub workspace: PathBuf,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// With their dots.
    pub extensions: Vec<String>,
    /// The program.
    pub python: String,
    /// The user has let this project's own libraries be imported.
    pub is_trusted: bool,
    /// The project has a Python of its own, which is not used for want of consent.
    pub awaits_own_python: bool,
    /// Of `robot.toml`. With none, its `default-profiles` count.
    pub profiles: Vec<String>,
    /// For resources and libraries.
    pub search_path: Vec<PathBuf>,
    /// Of libdoc files.
    pub xml_folder: PathBuf,
    /// With their sigils and braces.
    pub builtin_variables: Vec<String>,
    /// Beside Given, When, Then, And and But.
    pub prefixes: Vec<String>,
    /// A completion's arguments follow on its own line.
    pub arguments_inline: bool,
}
