//! A Drupal tree, and its completions file.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use ferrite_workspace::atomic::Draft;
use ferrite_workspace::index::{Buffer, Snapshot, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task, parallel};

use crate::root::{self, Root};
use crate::sources::{self, OWN_LIST, Sources};

/// Why the completions file was not brought up to date.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The root is read-only, or the disk is full.
    #[error("could not write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    /// On request.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// The tree under a project file, or else the open folders.
pub struct Site<'a> {
    workspace: &'a Workspace,
    root: Root,
}

impl<'a> Site<'a> {
    /// The site of a file, unless its tree is not Drupal's.
    ///
    /// Of the `open` folders, the innermost that holds the root gives the exclude patterns. An empty path holds all.
    pub fn of(workspace: &'a Workspace, file: &Path, open: &[FolderPatterns]) -> Option<Self> {
        Some(Self { workspace, root: root::find(file, open)? })
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.root.folders[0].root
    }

    pub(crate) fn snapshot(&self, buffers: &[Buffer], task: &Task) -> Result<Arc<Snapshot<Sources>>, Cancelled> {
        self.workspace.snapshot(&self.root.folders, &Sources, buffers, task)
    }

    /// Reads the tree, so that the first completion need not.
    pub fn prepare(&self, task: &Task) -> Result<(), Cancelled> {
        self.snapshot(&[], task).map(drop)
    }

    /// Writes the completions file from what is on disk, unless it says the same already.
    pub fn write_list(&self, task: &Task) -> Result<(), Error> {
        let path = self.folder().join(OWN_LIST);
        if !self.root.has_project_file && !path.exists() {
            return Ok(());
        }
        let snapshot = self.snapshot(&[], task)?;
        let unread: Vec<_> = snapshot.files().iter().filter(|file| sources::known_lines(file).is_none()).collect();
        parallel::map(&unread, task, |file| sources::lines(file))?;
        let lines = snapshot.files().iter().flat_map(|file| sources::lines(file).split_inclusive('\n'));
        let mut seen = foldhash::HashSet::default();
        let content: String = lines.filter(|line| seen.insert(*line)).collect();
        if fs::read(&path).is_ok_and(|old| old == content.as_bytes()) {
            return Ok(());
        }
        // It can be made again, so this does not wait for the disk.
        let written =
            Draft::new(&path).and_then(|(draft, mut file)| file.write_all(content.as_bytes()).map(|()| draft));
        written.and_then(Draft::commit).map_err(|error| Error::Write(path, error))
    }
}
