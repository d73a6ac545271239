use std::path::{Path, PathBuf};

use ferrite_workspace::{FolderPatterns, Stamp};
use serde::{Deserialize, Serialize};

/// The settings that shape a build.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    /// The folders to tag although they are ignored: absolute, or from the folder of the build.
    pub included: Vec<String>,
    /// The exclude patterns of each open folder. One with an empty root applies outside them all.
    pub excludes: Vec<FolderPatterns>,
}

impl Recipe {
    /// The patterns of the innermost open folder that holds a folder.
    pub(crate) fn excludes_around(&self, folder: &Path) -> Option<&FolderPatterns> {
        let around = self.excludes.iter().filter(|patterns| folder.starts_with(&patterns.root));
        around.max_by_key(|patterns| patterns.root.as_os_str().len())
    }
}

/// One folder's part of a build.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Target {
    pub recipe: Recipe,
    pub folder: PathBuf,
    /// The only files to tag, from `folder`; `None` for all.
    pub files: Option<Vec<PathBuf>>,
}

/// What is remembered of the last build that Ferrite made of a tags file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LastBuild {
    pub target: Target,
    /// Of a file that was written as the build began, so that it is on the clock of the sources' disk.
    pub started: Stamp,
    /// The version of the tags file that came of it.
    pub result: Stamp,
    /// The ignored folders that it left out, from its folder, those of libraries first.
    pub ignored: Vec<String>,
}

/// Where projects keep the code of others.
const LIBRARY_FOLDERS: [&str; 12] = [
    "vendor",
    "node_modules",
    "deps",
    "third_party",
    "external",
    "lib",
    "libs",
    "Pods",
    "packages",
    "venv",
    ".venv",
    "env",
];
const FOLDERS_NAMED: usize = 3;

/// Whether a folder is likely to hold libraries.
pub fn holds_libraries(folder: &str) -> bool {
    LIBRARY_FOLDERS.contains(&folder.rsplit('/').next().unwrap_or(folder))
}

/// The first few of the ignored folders, for a message. Hidden ones are not worth a word, unless they hold libraries.
pub fn name_some(ignored: &[String]) -> Option<String> {
    let is_hidden = |folder: &str| folder.split('/').any(|name| name.starts_with('.'));
    let notable: Vec<_> =
        ignored.iter().filter(|it| holds_libraries(it) || !is_hidden(it)).map(String::as_str).collect();
    let named = notable[..notable.len().min(FOLDERS_NAMED)].join(", ");
    match notable.len() {
        0 => None,
        1..=FOLDERS_NAMED => Some(named),
        count => Some(format!("{named} and {} more", count - FOLDERS_NAMED)),
    }
}
