//! Reverting, deleting and restoring. What is replaced or deleted goes to the vault first, or nothing happens.

use std::path::{Path, PathBuf};

use ferrite_workspace::Task;
use serde::Serialize;

use crate::actions::touch;
use crate::vault::Fate;
use crate::{Auditor, Error, Outcome, Target, Version, disk};

/// An override that has been put back.
#[derive(Debug, Serialize)]
pub struct Restored {
    /// Where it is.
    pub path: PathBuf,
    /// Where it led, if it was a link and has had to come back as a plain file.
    pub lost_link: Option<PathBuf>,
}

impl Auditor {
    /// Writes the packed files' exact bytes over the overrides.
    pub fn revert(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(targets, task, |audit, loose| {
            let packed = audit.packed(loose)?;
            self.vault.keep_removed(&loose.target, &loose.path, Fate::Overwritten)?;
            disk::write(&loose.path, &packed)?;
            touch(loose).and_then(|()| self.vault.settle_base(&loose.target, &packed))
        })
    }

    /// Copies a file to the vault, then has `discard` put it in the trash, and deletes it if that has not.
    pub fn delete(&self, targets: &[Target], discard: impl Fn(&Path), task: &Task) -> Result<Outcome, Error> {
        let mut outcome = Outcome::default();
        for target in targets {
            task.check()?;
            let result = self.path_of(target).and_then(|path| {
                self.vault.keep_removed(target, &path, Fate::Deleted)?;
                // Some trashes take the file that a link leads to.
                if !path.is_symlink() {
                    discard(&path);
                }
                disk::remove_if_present(&path)
            });
            outcome.add(target, result);
        }
        Ok(outcome)
    }

    /// The overrides that were reverted or deleted, the latest first.
    pub fn removed(&self) -> Result<Vec<Version>, Error> {
        self.vault.removed()
    }

    /// Puts one back as it was: content, time stamp, permissions and link. What is in its place is kept in turn.
    pub fn restore(&self, removed: &Version) -> Result<Restored, Error> {
        let path = self.path_of(&removed.target)?;
        let copy = self.vault.path_of(removed)?;
        let bytes = disk::read(&copy)?;
        let Some(details) = self.vault.details_of(removed)? else {
            // The copy was made without its permissions, so those of the file in its place are the best known.
            self.keep_if_present(&removed.target, &path, Fate::Overwritten)?;
            disk::write(&path, &bytes)?;
            disk::set_modified(&path, disk::modified(&copy)?)?;
            self.vault.restore_base(removed)?;
            return Ok(Restored { path, lost_link: None });
        };
        let is_linked = self.relink(&removed.target, &path, details.link.as_deref())?;
        // Deleting a link left its file alone, and that may have been edited since.
        if !(is_linked && details.fate == Fate::Deleted) {
            self.keep_if_present(&removed.target, &path, Fate::Overwritten)?;
            disk::write_like(&path, &bytes, &disk::metadata(&copy)?)?;
        }
        self.vault.restore_base(removed)?;
        Ok(Restored { path, lost_link: details.link.filter(|_| !is_linked) })
    }

    /// Leaves at `path` a working link to `link`, and says so; or else no link at all.
    fn relink(&self, target: &Target, path: &Path, link: Option<&Path>) -> Result<bool, Error> {
        if path.read_link().ok().as_deref() != link {
            self.keep_if_present(target, path, Fate::Deleted)?;
            disk::remove_if_present(path)?;
            // Windows allows links only to some users.
            if link.is_some_and(|link| disk::link(path, link).is_err()) {
                return Ok(false);
            }
        }
        if path.is_symlink() && !path.is_file() {
            disk::remove_if_present(path)?;
        }
        Ok(path.is_symlink())
    }

    fn keep_if_present(&self, target: &Target, path: &Path, fate: Fate) -> Result<(), Error> {
        if path.exists() { self.vault.keep_removed(target, path, fate) } else { Ok(()) }
    }
}
