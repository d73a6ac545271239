//! Every folder of the project, for picking one by a few of its letters.

use std::path::{Path, PathBuf};

use ferrite_workspace::index::{Scope, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Platform, Task};

/// A folder of the project.
#[derive(Debug, PartialEq, Eq)]
pub struct Folder {
    /// From its open folder's own name on, with `/` after each name.
    pub label: String,
    /// In full.
    pub path: PathBuf,
}

#[derive(Clone, PartialEq)]
struct NoFiles;

impl Scope for NoFiles {
    fn takes(&self, _: &str, _: &str) -> bool {
        false
    }
}

/// In the side bar's order, less those that it hides.
pub fn project_folders(workspace: &Workspace, open: &[FolderPatterns], task: &Task) -> Result<Vec<Folder>, Cancelled> {
    let names = workspace.names(open, &NoFiles, task)?;
    let root_of = |path: &Path| open.iter().position(|folder| path.starts_with(&folder.root));
    let labelled = |path: &Path| {
        let root = &open[root_of(path)?].root;
        let inside = path.strip_prefix(root.parent().unwrap_or(root)).ok()?.to_str()?;
        let label = format!("{}/", Platform::HOST.with_slashes(inside).trim_end_matches('/'));
        Some(Folder { label, path: path.components().collect() })
    };
    let mut folders: Vec<_> = names.folder_paths().filter_map(labelled).collect();
    folders.sort_by_cached_key(|folder| (root_of(&folder.path), PathBuf::from(folder.label.to_lowercase())));
    Ok(folders)
}
