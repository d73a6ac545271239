//! Hidden folders for unfinished work, and clearing those that a killed process left.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use ferrite_workspace::{Stamp, Task, lock};

use crate::disk;
use crate::error::{Action, Error};
use crate::mark::Digest;

const COPY_PREFIX: &str = ".ferrite-copy-";
/// Never swept: it may hold a save that its copy lacks.
const MOVING_PREFIX: &str = ".ferrite-moving-";
const MOVED_PREFIX: &str = ".ferrite-moved-";
const ITEM: &str = "new";
const LOCK: &str = "lock";
/// On a file system without locks.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 3600);

/// Held while a draft is there but not yet locked.
static STARTING: Mutex<()> = Mutex::new(());

/// Where a copy is made until it is whole. Dropping it removes what is left in it.
pub struct Draft {
    folder: PathBuf,
    /// The system releases it when the process ends, however that happens.
    lock: Option<File>,
}

impl Draft {
    pub fn beside(target: &Path) -> io::Result<Self> {
        let _starting = lock(&STARTING);
        let folder = tempfile::Builder::new().prefix(COPY_PREFIX).tempdir_in(folder_of(target)?)?;
        let file = File::create_new(folder.path().join(LOCK))?;
        let _ = file.try_lock();
        Ok(Self { folder: folder.keep(), lock: Some(file) })
    }

    /// Where the copy goes.
    pub fn item(&self) -> PathBuf {
        self.folder.join(ITEM)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // An open file would keep its folder alive on Windows and on network drives.
        self.lock = None;
        let _ = disk::remove(&self.folder);
    }
}

/// Why the source of a move is still there.
pub enum Retained {
    /// It is whole, and in its place.
    InPlace(Error),
    /// It is whole, but something took its place while it was set aside.
    Aside(Error),
}

/// Removes the source of a move, if it is still what was `copied`.
pub fn retire(path: &Path, copied: Digest) -> Result<(), Retained> {
    let check = |now: &Path| match Digest::of(now, &Task::default())? == copied {
        true => Ok(()),
        false => Err(Error::ChangedMeanwhile(path.to_owned())),
    };
    let refused = |error| Retained::InPlace(Action::Remove.failed_on(path)(error));
    if path.is_symlink() || !path.is_dir() {
        check(path).map_err(Retained::InPlace)?;
        return disk::remove(path).map_err(refused);
    }
    // A folder leaves its place in one step, so that nothing is saved into it after the check.
    let aside = hide(path, MOVING_PREFIX).map_err(refused)?;
    if let Err(error) = check(&aside) {
        return Err(match disk::rename(&aside, path) {
            Ok(()) => Retained::InPlace(error),
            Err(error) => Retained::Aside(Action::Restore.failed_on(&aside)(error)),
        });
    }
    // The move is done. What resists removal is left to a later sweep.
    let _ = disk::remove(&hide(&aside, MOVED_PREFIX).unwrap_or(aside));
    Ok(())
}

fn hide(folder: &Path, prefix: &str) -> io::Result<PathBuf> {
    let mut names = tempfile::Builder::new();
    let hidden =
        names.prefix(prefix).disable_cleanup(true).make_in(folder_of(folder)?, |to| disk::rename(folder, to))?;
    Ok(hidden.path().to_owned())
}

/// Removes what killed processes left in a folder. All of it is a copy of something that is whole elsewhere.
pub fn sweep(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let starts_with = |prefix: &str| entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes());
        let is_left = starts_with(MOVED_PREFIX) || (starts_with(COPY_PREFIX) && is_abandoned(&entry.path()));
        if is_left && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            let _ = disk::remove(&entry.path());
        }
    }
}

fn is_abandoned(draft: &Path) -> bool {
    let _starting = lock(&STARTING);
    let is_ours =
        |entry: io::Result<fs::DirEntry>| entry.is_ok_and(|it| [ITEM, LOCK].iter().any(|&n| it.file_name() == n));
    if !draft.read_dir().is_ok_and(|mut entries| entries.all(is_ours)) {
        return false;
    }
    match File::options().write(true).open(draft.join(LOCK)).map(|file| file.try_lock()) {
        Ok(Ok(())) => true,
        Ok(Err(TryLockError::WouldBlock)) => false,
        Ok(Err(TryLockError::Error(_))) => Stamp::of(draft).is_ok_and(|stamp| !stamp.is_newer_than(ABANDONED_AFTER)),
        Err(error) => error.kind() == io::ErrorKind::NotFound,
    }
}

fn folder_of(path: &Path) -> io::Result<&Path> {
    path.parent().ok_or_else(|| io::ErrorKind::InvalidInput.into())
}
