//! Copies a tree as `cp -a` does: with its links, hard links, holes, modes, dates, owners and extended attributes.

mod attributes;
mod contents;
mod special;

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

pub use attributes::Attributes;
use ferrite_workspace::{Task, parallel};

use crate::error::{Action, Error};
use crate::mark::Item;
use crate::place::rebase;

/// Above this many files, one flush of the device is quicker than one for each.
const MOST_SINGLE_FLUSHES: usize = 32;

/// Whether a copy must survive a power cut, because its source is about to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Durability {
    Cached,
    OnDisk,
}

/// An item, and where its copy goes.
struct Pair<'a> {
    item: &'a Item,
    copy: PathBuf,
}

/// A further name of a file that is copied already.
struct HardLink<'a> {
    pair: Pair<'a>,
    first_copy: PathBuf,
}

#[derive(Default)]
struct Work<'a> {
    /// Each before those in it.
    folders: Vec<Pair<'a>>,
    others: Vec<Pair<'a>>,
    hard_links: Vec<HardLink<'a>>,
}

/// `items` is a survey of `from`. After a failure, the caller removes what was made.
pub fn tree(from: &Path, items: &[Item], to: &Path, durability: Durability, task: &Task) -> Result<(), Error> {
    let work = Work::new(from, items, to);
    let flushes_device =
        cfg!(target_os = "linux") && durability == Durability::OnDisk && items.len() > MOST_SINGLE_FLUSHES;
    let each_file = if flushes_device { Durability::Cached } else { durability };

    for folder in &work.folders {
        task.check()?;
        create_private_folder(&folder.copy).map_err(Action::Copy.failed_on(&folder.item.path))?;
    }
    let copy = |pair: &Pair| {
        let copying = contents::Copying { durability: each_file, task, reports_bytes: items.len() == 1 };
        let Item { path, metadata } = pair.item;
        let copied = match metadata.is_file() {
            true => copying.file(path, metadata, &pair.copy),
            false => special::copy(path, metadata, &pair.copy),
        };
        copied.map_err(Action::Copy.failed_on(path))
    };
    let failure = std::sync::OnceLock::new();
    parallel::map(&work.others, task, |pair| {
        if failure.get().is_none()
            && let Err(error) = copy(pair)
        {
            let _ = failure.set(error);
        }
    })?;
    failure.into_inner().map_or(Ok(()), Err)?;
    for link in &work.hard_links {
        // Some file systems have none.
        fs::hard_link(&link.first_copy, &link.pair.copy).or_else(|_| copy(&link.pair))?;
    }
    // Last and inmost first, since filling a folder changes its date, and its mode may forbid that.
    for folder in work.folders.iter().rev() {
        Attributes::of(&folder.item.path, folder.item.metadata.clone()).give_to(&folder.copy);
    }
    if flushes_device {
        flush_device(to).map_err(Action::Copy.failed_on(from))?;
    }
    Ok(())
}

impl<'a> Work<'a> {
    fn new(from: &Path, items: &'a [Item], to: &Path) -> Self {
        let mut work = Self::default();
        let mut first_copies = HashMap::new();
        for item in items {
            let copy = rebase(&item.path, from, to).expect("the survey is of this tree");
            let first_copy =
                shared_inode(&item.metadata).map(|id| first_copies.entry(id).or_insert_with(|| copy.clone()));
            match first_copy.filter(|first| **first != copy) {
                Some(first) => work.hard_links.push(HardLink { first_copy: first.clone(), pair: Pair { item, copy } }),
                None if item.metadata.is_dir() => work.folders.push(Pair { item, copy }),
                None => work.others.push(Pair { item, copy }),
            }
        }
        work
    }
}

/// Of a file that has several names.
#[cfg(unix)]
fn shared_inode(metadata: &Metadata) -> Option<file_id::FileId> {
    use std::os::unix::fs::MetadataExt;
    (metadata.is_file() && metadata.nlink() > 1).then(|| file_id::FileId::new_inode(metadata.dev(), metadata.ino()))
}

#[cfg(windows)]
fn shared_inode(_: &Metadata) -> Option<file_id::FileId> {
    None
}

/// Nobody else may look in until it has its source's mode.
fn create_private_folder(path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::DirBuilderExt::mode(&mut fs::DirBuilder::new(), 0o700).create(path);
    #[cfg(windows)]
    fs::create_dir(path)
}

#[cfg(target_os = "linux")]
fn flush_device(path: &Path) -> io::Result<()> {
    Ok(rustix::fs::syncfs(fs::File::open(path.parent().unwrap_or(path))?)?)
}

#[cfg(not(target_os = "linux"))]
fn flush_device(_: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
