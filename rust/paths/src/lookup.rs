//! Finding a file by the end of its path.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use ferrite_workspace::index::{Names, Scope, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Platform, Task};

#[derive(Clone, PartialEq)]
struct Everything;

impl Scope for Everything {
    fn takes(&self, _: &str, _: &str) -> bool {
        true
    }
}

/// Finds files anywhere in the open folders by the last names of their paths. It reads nothing until it is asked.
pub struct Lookup<'a> {
    workspace: &'a Workspace,
    folders: &'a [FolderPatterns],
    task: &'a Task,
    names: OnceCell<Result<Names<Everything>, Cancelled>>,
}

impl<'a> Lookup<'a> {
    /// For one request.
    pub fn new(workspace: &'a Workspace, folders: &'a [FolderPatterns], task: &'a Task) -> Self {
        Self { workspace, folders, task, names: OnceCell::new() }
    }

    /// The files that the first of `paths` to fit any ends, the nearest to a folder first.
    pub fn files(&self, paths: &[String], near: Option<&Path>) -> Result<Vec<PathBuf>, Cancelled> {
        let tails = tails(paths);
        let names: Vec<_> = tails.iter().map(|tail| tail.rsplit('/').next().unwrap_or(tail)).collect();
        Ok(best(if tails.is_empty() { Vec::new() } else { self.names()?.files_named(&names) }, &tails, near))
    }

    /// The same for folders.
    pub fn folders(&self, paths: &[String], near: Option<&Path>) -> Result<Vec<PathBuf>, Cancelled> {
        Ok(best(self.names()?.folder_paths().map(Path::to_owned).collect(), &tails(paths), near))
    }

    /// Every file whose name passes a test.
    pub fn all(&self, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>, Cancelled> {
        Ok(self.names()?.find(is_wanted))
    }

    /// The request's.
    pub fn task(&self) -> &'a Task {
        self.task
    }

    fn names(&self) -> Result<&Names<Everything>, Cancelled> {
        self.names.get_or_init(|| self.workspace.names(self.folders, &Everything, self.task)).as_ref().map_err(|&it| it)
    }
}

/// Where a path starts is what is not known, so its leading dots and slashes go.
pub fn tails(paths: &[String]) -> Vec<String> {
    let tail =
        |path: &String| Platform::HOST.normalize(path).trim_start_matches("../").trim_start_matches('/').to_owned();
    crate::unique(paths.iter().map(tail).filter(|tail| !tail.is_empty() && tail != ".."))
}

/// Those that end with the first of `tails` to fit any, the nearest to a folder first.
pub fn best(found: Vec<PathBuf>, tails: &[String], near: Option<&Path>) -> Vec<PathBuf> {
    let host = Platform::HOST;
    let spelt: Vec<_> =
        found.iter().map(|path| host.fold_case(&host.with_slashes(&path.to_string_lossy())).into_owned()).collect();
    let ending_with = |tail: &String| {
        let tail = format!("/{}", host.fold_case(tail));
        found
            .iter()
            .zip(&spelt)
            .filter(|(_, spelt)| spelt.ends_with(&tail))
            .map(|(path, _)| path.clone())
            .collect::<Vec<_>>()
    };
    let mut best = tails.iter().map(ending_with).find(|paths| !paths.is_empty()).unwrap_or_default();
    let shared = |path: &Path| near.map_or(0, |near| near.iter().zip(path).take_while(|(a, b)| a == b).count());
    best.sort_by_cached_key(|path| (Reverse(shared(path)), path.iter().count(), path.clone()));
    best
}
