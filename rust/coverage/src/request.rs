//! What the editor asks about.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

/// A source file, and the settings that apply to it.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Request {
    /// Absolute.
    pub file: PathBuf,
    /// The window's open folders.
    pub folders: Vec<PathBuf>,
    /// Each is joined to the folders above the file in turn, and may have wildcards. Without any, the usual ones count.
    pub report_paths: Option<Vec<PathBuf>>,
    /// Prefixes in the reports, and the local folders that they stand for.
    pub path_mappings: BTreeMap<String, String>,
    /// Whether a file that is not the one that was tested gets marks all the same.
    pub marks_outdated_files: bool,
}
