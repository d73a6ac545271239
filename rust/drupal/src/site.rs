//! A Drupal tree, and its completions file.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use ferrite_workspace::atomic::Draft;
use ferrite_workspace::index::{Buffer, Reader, Scope, Snapshot, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task};

use crate::{Function, Parameters, php};

const OWN_FILE: &str = "Drupal.sublime-projectcompletions";
const LIST_ENDING: &str = ".sublime-projectcompletions";
const PHP_ENDINGS: [&str; 7] = [".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine"];
const SKIPPED_FOLDERS: [&str; 6] = ["node_modules", ".git", ".hg", ".svn", ".bzr", "CVS"];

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

/// The tree under a project file.
pub struct Site<'a> {
    workspace: &'a Workspace,
    folder: [FolderPatterns; 1],
}

impl<'a> Site<'a> {
    /// The site of a file, unless no project file lies at or above it, or the tree under that is not Drupal's.
    ///
    /// Of the `open` folders, the innermost that holds the root gives the exclude patterns. An empty path holds all.
    pub fn of(
        workspace: &'a Workspace,
        file: &Path,
        open: &[FolderPatterns],
        task: &Task,
    ) -> Result<Option<Self>, Cancelled> {
        let has_project = |folder: &&Path| {
            let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
            entries.any(|entry| entry.file_name().as_encoded_bytes().ends_with(b".sublime-project"))
        };
        let Some(root) = file.ancestors().skip(1).find(has_project) else { return Ok(None) };
        let around = open.iter().filter(|it| root.starts_with(&it.root)).max_by_key(|it| it.root.as_os_str().len());
        let folder = [FolderPatterns { root: root.into(), ..around.cloned().unwrap_or_default() }];
        let is_drupal = workspace.names(&folder, &Signs, task)?.has_any();
        Ok(is_drupal.then_some(Self { workspace, folder }))
    }

    pub(crate) fn snapshot(&self, buffers: &[Buffer], task: &Task) -> Result<Arc<Snapshot<Sources>>, Cancelled> {
        self.workspace.snapshot(&self.folder, &Sources, buffers, task)
    }

    /// Reads the tree, so that the first completion need not.
    pub fn prepare(&self, task: &Task) -> Result<(), Cancelled> {
        self.snapshot(&[], task).map(drop)
    }

    /// Writes the completions file from what is on disk, unless it says the same already.
    pub fn write_list(&self, task: &Task) -> Result<(), Error> {
        let snapshot = self.snapshot(&[], task)?;
        let lines = snapshot.files().iter().flat_map(|file| file.facts.lines().split_inclusive('\n'));
        let mut seen = foldhash::HashSet::default();
        let content: String = lines.filter(|line| seen.insert(*line)).collect();
        let path = self.folder[0].root.join(OWN_FILE);
        if fs::read(&path).is_ok_and(|old| old == content.as_bytes()) {
            return Ok(());
        }
        // It can be made again, so this does not wait for the disk.
        let written =
            Draft::new(&path).and_then(|(draft, mut file)| file.write_all(content.as_bytes()).map(|()| draft));
        written.and_then(Draft::commit).map_err(|error| Error::Write(path, error))
    }
}

fn enters(folder: &str) -> bool {
    !SKIPPED_FOLDERS.contains(&folder.rsplit('/').next().unwrap_or(folder))
}

/// The files that show a tree to be Drupal's.
#[derive(Clone, PartialEq)]
struct Signs;

impl Scope for Signs {
    fn enters(&self, folder: &str) -> bool {
        enters(folder)
    }

    fn takes(&self, folder: &str, name: &str) -> bool {
        let is_bootstrap = name == "bootstrap.inc" && folder.rsplit('/').next() == Some("includes");
        is_bootstrap
            || name.ends_with(".module")
            || name.ends_with(".info.yml")
            || (folder.is_empty() && name.ends_with(LIST_ENDING))
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Sources;

#[derive(Default)]
pub(crate) struct Facts {
    pub functions: Box<[Function]>,
    /// The triggers and snippets of a completions file that is not Ferrite's.
    pub listed: Box<[(Box<str>, Box<str>)]>,
    lines: OnceLock<Box<str>>,
}

impl Facts {
    /// This file's part of the completions file.
    fn lines(&self) -> &str {
        let line =
            |it: &Function| [&it.name, "\t", &it.call(Parameters::All).replace(['\t', '\n'], " "), "\n"].concat();
        self.lines.get_or_init(|| self.functions.iter().map(line).collect::<String>().into())
    }
}

impl Scope for Sources {
    fn enters(&self, folder: &str) -> bool {
        enters(folder)
    }

    fn takes(&self, folder: &str, name: &str) -> bool {
        PHP_ENDINGS.iter().any(|it| name.ends_with(it))
            || (folder.is_empty() && name.ends_with(LIST_ENDING) && name != OWN_FILE)
    }
}

impl Reader for Sources {
    type Facts = Facts;
    type Derived = ();

    fn read(name: &str, text: &str) -> Facts {
        if !name.ends_with(LIST_ENDING) {
            return Facts { functions: php::functions(text).into(), ..Facts::default() };
        }
        let pairs = text.lines().filter_map(|line| line.trim_end().split_once('\t'));
        let good = pairs.filter(|(trigger, snippet)| !trigger.is_empty() && !snippet.contains('\t'));
        Facts { listed: good.map(|(trigger, snippet)| (trigger.into(), snippet.into())).collect(), ..Facts::default() }
    }
}
