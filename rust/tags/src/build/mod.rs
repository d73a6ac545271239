//! Running `ctags`: on whole folders when asked, and on one file when it is saved.

mod arguments;
mod ctags;
mod pinpoint;
mod rebuild;
mod retag;

use std::path::PathBuf;

use ferrite_workspace::FolderPatterns;
pub use pinpoint::pinpoint;
pub use rebuild::Built;
use serde::{Deserialize, Serialize};

/// The settings that shape a build.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Recipe {
    /// The `command` setting: a program, perhaps with arguments. Empty means `ctags`.
    pub command: String,
    /// The `opts` setting. Each item is split into words as a shell would.
    pub opts: Vec<String>,
    /// The `ctags_command` setting, which a shell runs in place of all the rest.
    pub shell_line: Option<String>,
    /// Whether `shell_line` comes from a project, so that saving a file must not run the program that it names.
    pub shell_line_is_projects: bool,
    /// The `recursive` setting.
    pub recursive: bool,
    /// Whether to leave out what ignore files and `excludes` name.
    pub skip_ignored: bool,
    /// The exclude patterns of each open folder. One with an empty root applies outside them all.
    pub excludes: Vec<FolderPatterns>,
}

/// What saving a file needs to know of the last build.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Target {
    recipe: Recipe,
    folder: PathBuf,
    /// The only files to tag, from `folder`; `None` for all.
    files: Option<Vec<PathBuf>>,
}
