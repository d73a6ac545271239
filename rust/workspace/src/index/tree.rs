use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use super::relative::at_or_below;
use super::watcher::{Allowance, Change, Watcher};
use crate::atomic::DRAFT_PREFIX;
use crate::{Stamp, lock};

/// One folder's entries, sorted. It is replaced when they change, and when one of its files does.
#[derive(Debug, Default)]
pub struct Listing {
    pub files: Vec<Box<str>>,
    pub folders: Vec<Box<str>>,
    pub linked_folders: Vec<Box<str>>,
}

/// The listings under one root that have been asked for and still hold.
pub struct Tree {
    pub root: PathBuf,
    watcher: Option<Watcher>,
    /// Shared while a folder is read, and exclusive while changes are taken. Otherwise a listing could be stored just
    /// after the news of its change had been spent.
    reading: RwLock<()>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    listings: BTreeMap<Arc<str>, Arc<Listing>>,
    /// Folders of which the watcher would not tell.
    unwatched: Vec<Arc<str>>,
    root: Option<Stamp>,
    generation: u64,
}

impl Tree {
    /// Without an allowance, nothing is watched.
    pub fn new(root: &Path, allowance: Option<&Arc<Allowance>>) -> Self {
        let watcher = allowance.and_then(|allowance| Watcher::new(root, allowance));
        Self { root: root.to_owned(), watcher, reading: RwLock::default(), state: Mutex::default() }
    }

    /// Drops the listings that may be out of date. The number returned is the same until that happens again.
    pub fn catch_up(&self) -> u64 {
        let _alone = self.reading.write().unwrap_or_else(PoisonError::into_inner);
        let (mut state, root) = (lock(&self.state), Stamp::of(&self.root).ok());
        let mut changes = self.watcher.as_ref().map(Watcher::changes).unwrap_or_default();
        // No watcher tells of a move above the root.
        if !root.zip(std::mem::replace(&mut state.root, root)).is_some_and(|(new, old)| new.is_same_file(&old)) {
            changes.push(Change::Below(String::new()));
        }
        let before = state.listings.len();
        for folder in std::mem::take(&mut state.unwatched) {
            state.listings.remove(&folder);
        }
        for change in changes {
            match change {
                Change::In(folder) => drop(state.listings.remove(&*folder)),
                Change::Below(folder) => self.drop_from(&mut state, &folder),
            }
        }
        state.generation += u64::from(state.listings.len() != before);
        state.generation
    }

    pub fn forget(&self) {
        let _alone = self.reading.write().unwrap_or_else(PoisonError::into_inner);
        let mut state = lock(&self.state);
        self.drop_from(&mut state, "");
        state.generation += 1;
    }

    fn drop_from(&self, state: &mut State, folder: &str) {
        for key in at_or_below(&state.listings, folder) {
            state.listings.remove(&key);
        }
        if let Some(watcher) = &self.watcher {
            watcher.release(folder);
        }
    }

    /// A folder that cannot be read is empty. `is_linked` says that the way to it leads through a symbolic link.
    pub fn listing(&self, folder: &Arc<str>, is_linked: bool) -> Arc<Listing> {
        let _shared = self.reading.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(listing) = lock(&self.state).listings.get(folder) {
            return listing.clone();
        }
        let path = self.path(folder);
        // Watching first leaves no moment in which a change could be missed.
        let is_watched = !is_linked && self.watcher.as_ref().is_some_and(|watcher| watcher.watch(&path, folder));
        let (listing, is_watchable) = read(&path);
        let mut state = lock(&self.state);
        if !(is_watched && is_watchable) {
            state.unwatched.push(folder.clone());
        }
        state.listings.entry(folder.clone()).or_insert(Arc::new(listing)).clone()
    }

    pub fn path(&self, folder: &str) -> PathBuf {
        let mut path = PathBuf::with_capacity(self.root.as_os_str().len() + folder.len() + 1);
        path.push(&self.root);
        path.extend(folder.split_terminator('/'));
        path
    }
}

/// Also says whether a watch on the folder covers all of it. What a link to a file, or to nothing, names is elsewhere.
fn read(path: &Path) -> (Listing, bool) {
    let Ok(entries) = fs::read_dir(path) else { return (Listing::default(), false) };
    let (mut listing, mut is_watchable) = (Listing::default(), true);
    for entry in entries.flatten() {
        let (Ok(name), Ok(kind)) = (entry.file_name().into_string(), entry.file_type()) else { continue };
        let target = kind.is_symlink().then(|| fs::metadata(entry.path()).ok()).flatten().map(|it| it.file_type());
        let leads_to_folder = target.is_some_and(|kind| kind.is_dir());
        is_watchable &= leads_to_folder || !kind.is_symlink();
        if kind.is_dir() {
            listing.folders.push(name.into());
        } else if leads_to_folder {
            listing.linked_folders.push(name.into());
        } else if target.unwrap_or(kind).is_file() && !name.starts_with(DRAFT_PREFIX) {
            listing.files.push(name.into());
        }
    }
    for names in [&mut listing.files, &mut listing.folders, &mut listing.linked_folders] {
        names.sort_unstable();
        names.shrink_to_fit();
    }
    (listing, is_watchable)
}
