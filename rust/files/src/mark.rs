//! Telling whether two names are one file, and whether a name still holds what it held.

use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use ferrite_workspace::Task;
use file_id::FileId;

use crate::error::{Action, Error};

/// What an item is known by, wherever it goes.
#[derive(Clone, Debug)]
pub struct Mark {
    /// It outlasts edits.
    identity: Option<Identity>,
    /// It outlasts a journey to another device.
    outline: u64,
}

#[derive(Clone, Debug, PartialEq)]
struct Identity {
    id: FileId,
    /// The number of a deleted file is soon given to a new one.
    born: Option<SystemTime>,
}

impl Mark {
    /// A link is not followed.
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = path.symlink_metadata()?;
        let outline = if metadata.is_symlink() {
            hash(path.read_link()?)
        } else if metadata.is_dir() {
            let entries = path.read_dir().into_iter().flatten().flatten();
            entries.map(|entry| hash(entry.file_name())).fold(0, u64::wrapping_add)
        } else {
            hash(version(&metadata))
        };
        let identity = own_id(path, &metadata).map(|id| Identity { id, born: metadata.created().ok() });
        Ok(Self { identity, outline })
    }

    /// The item itself, though it may have been edited.
    pub fn is_identical(&self, other: &Self) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }

    /// The item itself, or an exact copy.
    pub fn fits(&self, other: &Self) -> bool {
        self.is_identical(other) || self.outline == other.outline
    }
}

#[cfg(unix)]
fn own_id(_: &Path, metadata: &Metadata) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    Some(FileId::new_inode(metadata.dev(), metadata.ino()))
}

#[cfg(windows)]
fn own_id(path: &Path, metadata: &Metadata) -> Option<FileId> {
    if metadata.is_symlink() { None } else { file_id::get_file_id(path).ok() }
}

/// Whether two paths lead to one file, through links of either kind.
pub fn lead_to_one_file(a: &Path, b: &Path) -> bool {
    matches!((file_id::get_file_id(a), file_id::get_file_id(b)), (Ok(a), Ok(b)) if a == b)
}

/// Whether `other` exists only as another spelling of `path`, as where letter case or Unicode form does not count.
pub fn is_respelling(path: &Path, other: &Path) -> bool {
    let is_one_item = || matches!((Mark::of(path), Mark::of(other)), (Ok(a), Ok(b)) if a.fits(&b));
    let is_listed = |mut entries: fs::ReadDir| {
        entries.any(|entry| entry.is_ok_and(|entry| Some(&*entry.file_name()) == other.file_name()))
    };
    let is_unlisted = |folder: &Path| folder.read_dir().is_ok_and(|entries| !is_listed(entries));
    path.parent() == other.parent() && is_one_item() && other.parent().is_some_and(is_unlisted)
}

/// One thing in a tree.
pub struct Item {
    pub path: PathBuf,
    /// Of a link itself.
    pub metadata: Metadata,
}

/// An item and all that is in it, each folder before its contents. No link is followed.
pub fn survey(root: &Path, task: &Task) -> Result<Vec<Item>, Error> {
    let metadata = root.symlink_metadata().map_err(Action::Read.failed_on(root))?;
    let mut items = vec![Item { path: root.to_owned(), metadata }];
    let mut next = 0;
    while let Some(item) = items.get(next) {
        if item.metadata.is_dir() {
            task.check()?;
            let contents = contents(&item.path).map_err(Action::Read.failed_on(&item.path))?;
            items.extend(contents);
        }
        next += 1;
    }
    Ok(items)
}

fn contents(folder: &Path) -> io::Result<Vec<Item>> {
    let item = |entry: fs::DirEntry| {
        let path = entry.path();
        // A listing on Windows may hold a file's former size and date.
        let metadata = if cfg!(windows) { path.symlink_metadata()? } else { entry.metadata()? };
        Ok(Item { path, metadata })
    };
    folder.read_dir()?.map(|entry| item(entry?)).collect()
}

/// It changes when anything in a tree is added, removed, renamed or written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    pub fn of(root: &Path, task: &Task) -> Result<Self, Error> {
        Ok(Self::of_survey(root, &survey(root, task)?))
    }

    pub fn of_survey(root: &Path, items: &[Item]) -> Self {
        let one = |item: &Item| {
            let inside = &item.path.as_os_str().as_encoded_bytes()[root.as_os_str().len()..];
            hash((inside, item.metadata.is_file().then(|| version(&item.metadata))))
        };
        Self(items.iter().map(one).fold(0, u64::wrapping_add))
    }
}

fn version(file: &Metadata) -> impl Hash {
    (file.len(), file.modified().ok())
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
