//! The live view of the project that all features share.
//!
//! It has three layers. A `Tree` keeps the listings of the folders that anyone has entered, and drops those that its
//! watcher says have changed. A survey is the part of a tree that one feature may enter. An index holds what that
//! feature has learnt from each file there. Every request brings all three up to date, so nothing runs in between.
//!
//! ```
//! use ferrite_workspace::index::{Reader, Scope, Workspace};
//!
//! #[derive(Clone, PartialEq)]
//! struct LineCounter;
//! impl Scope for LineCounter {
//!     fn takes(&self, _folder: &str, name: &str) -> bool { name.ends_with(".txt") }
//! }
//! impl Reader for LineCounter {
//!     type Facts = usize;
//!     type Derived = ();
//!     fn read(_name: &str, text: &str) -> usize { text.lines().count() }
//! }
//!
//! let (folder, workspace) = (tempfile::tempdir()?, Workspace::default());
//! std::fs::write(folder.path().join("a.txt"), "one\ntwo\n")?;
//! let folders = [ferrite_workspace::FolderPatterns { root: folder.path().into(), ..Default::default() }];
//! let snapshot = workspace.snapshot(&folders, &LineCounter, &[], &Default::default()).unwrap();
//! assert_eq!(snapshot.files()[0].facts, 2);
//! # Ok::<(), std::io::Error>(())
//! ```

mod facts;
mod file;
mod relative;
mod snapshot;
mod survey;
mod tree;
mod watcher;
mod words;

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use facts::Index;
pub use file::{Buffer, File};
pub use snapshot::Snapshot;
use survey::Survey;
pub use survey::{Changed, Names};
use tree::Tree;
use watcher::Allowance;
pub use words::Words;

use crate::{Cancelled, FolderPatterns, Task, heap, lock};

/// Which files a feature wants. Folders are relative to the root, with `/` between names and none at the ends.
pub trait Scope: Clone + PartialEq + Send + Sync + 'static {
    /// Whether to look inside a folder.
    fn enters(&self, _folder: &str) -> bool {
        true
    }

    /// Whether a file in a folder that was entered counts.
    fn takes(&self, folder: &str, name: &str) -> bool;
}

/// What a feature learns from its files.
pub trait Reader: Scope {
    /// Of one file. They outlive a change of scope.
    type Facts: Send + Sync;
    /// Room for what follows from all files together. It is dropped when any of them changes.
    type Derived: Default + Send + Sync;

    /// Reads one file's decoded text.
    fn read(name: &str, text: &str) -> Self::Facts;
}

/// All that is known about the open folders. It has no thread of its own on Linux, and one for each root elsewhere.
#[derive(Default)]
pub struct Workspace {
    is_polling: bool,
    allowance: Arc<Allowance>,
    trees: Mutex<HashMap<PathBuf, Arc<Tree>>>,
    /// A feature's state for a list of roots.
    states: Mutex<HashMap<Key, Kept>>,
}

type Key = (TypeId, Vec<PathBuf>);

struct Kept {
    state: Arc<dyn Any + Send + Sync>,
    /// Only for an index. Outside the state, which is locked while it is refreshed.
    size: Option<IndexSize>,
}

/// How much one index holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexSize {
    /// The crate that reads for it, without `ferrite_`.
    pub owner: &'static str,
    /// The folders that it covers.
    pub roots: Vec<PathBuf>,
    /// How many files it had at its last request.
    pub files: usize,
}

impl Workspace {
    /// One that compares file times at each request, as any does where the system refuses it a watcher.
    pub fn polling() -> Self {
        Self { is_polling: true, ..Self::default() }
    }

    /// One that holds at most so many of Linux's watches, and compares file times in the other folders.
    pub fn with_watches(most: usize) -> Self {
        Self { allowance: Allowance::of(most).into(), ..Self::default() }
    }

    /// How many of Linux's watches it holds.
    pub fn watches(&self) -> usize {
        self.allowance.held()
    }

    /// The facts of every file in scope, as of now, with the buffers in place of their files.
    pub fn snapshot<R: Reader>(
        &self,
        folders: &[FolderPatterns],
        reader: &R,
        buffers: &[Buffer],
        task: &Task,
    ) -> Result<Arc<Snapshot<R>>, Cancelled> {
        let state = self.state::<Index<R>>(folders);
        let snapshot = lock(&state).refresh(&self.trees(folders), reader, buffers, task)?;
        if let Some(kept) = lock(&self.states).get_mut(&key::<Index<R>>(folders)) {
            let reader = std::any::type_name::<R>().trim_start_matches("ferrite_");
            let owner = reader.split("::").next().unwrap_or(reader);
            let roots = folders.iter().map(|folder| folder.root.clone()).collect();
            kept.size = Some(IndexSize { owner, roots, files: snapshot.files().len() });
        }
        Ok(snapshot)
    }

    /// One for each index that is kept.
    pub fn sizes(&self) -> Vec<IndexSize> {
        lock(&self.states).values().filter_map(|kept| kept.size.clone()).collect()
    }

    /// The files in scope, as of now, without reading any.
    pub fn names<S: Scope>(&self, folders: &[FolderPatterns], scope: &S, task: &Task) -> Result<Names<S>, Cancelled> {
        let state = self.state::<Survey<S>>(folders);
        lock(&state).refresh(&self.trees(folders), scope, task)
    }

    /// Like [`names`](Self::names), for a caller who keeps the earlier answer, and may have several for one folder.
    pub fn names_after<S: Scope>(
        &self,
        earlier: Option<&Names<S>>,
        folder: &Path,
        scope: &S,
        task: &Task,
    ) -> Result<Names<S>, Cancelled> {
        let folders = [FolderPatterns { root: folder.to_owned(), ..FolderPatterns::default() }];
        Survey(earlier.cloned()).refresh(&self.trees(&folders), scope, task)
    }

    /// Drops what has been read for one feature, and every listing, so that the next request starts from the disk.
    pub fn forget<R: Reader>(&self) {
        lock(&self.states).retain(|(kind, _), _| *kind != TypeId::of::<Index<R>>());
        let trees: Vec<_> = lock(&self.trees).values().cloned().collect();
        trees.iter().for_each(|tree| tree.forget());
        heap::trim();
    }

    /// Stops watching, and forgets, every root that is not in, at or above one of the open folders.
    ///
    /// A root above one is there for that one's sake, unless it is among those just `closed`.
    pub fn keep_only(&self, open: &[PathBuf], closed: &[PathBuf]) {
        let is_kept = |root: &PathBuf| {
            open.iter().any(|folder| root.starts_with(folder) || (folder.starts_with(root) && !closed.contains(root)))
        };
        lock(&self.states).retain(|(_, roots), _| roots.iter().all(is_kept));
        lock(&self.trees).retain(|root, _| is_kept(root));
        heap::trim();
    }

    fn state<T: Default + Send + 'static>(&self, folders: &[FolderPatterns]) -> Arc<Mutex<T>> {
        let fresh = || Kept { state: Arc::new(Mutex::new(T::default())), size: None };
        let state = lock(&self.states).entry(key::<T>(folders)).or_insert_with(fresh).state.clone();
        state.downcast().expect("the key names the type")
    }

    fn trees<'a>(&self, folders: &'a [FolderPatterns]) -> Vec<(&'a FolderPatterns, Arc<Tree>)> {
        let mut trees = lock(&self.trees);
        let allowance = (!self.is_polling).then_some(&self.allowance);
        let mut tree =
            |root: &PathBuf| trees.entry(root.clone()).or_insert_with(|| Arc::new(Tree::new(root, allowance))).clone();
        folders.iter().map(|folder| (folder, tree(&folder.root))).collect()
    }
}

fn key<T: 'static>(folders: &[FolderPatterns]) -> Key {
    (TypeId::of::<T>(), folders.iter().map(|folder| folder.root.clone()).collect())
}
