//! When a base is first kept, and when it moves.
//!
//! No date moves it, since any tool may write a file. It moves when the user says that the override has caught up:
//! by saving a merge or a new override, or by freshening. Reverting and restoring bring the matching base along.

use ferrite_workspace::{Task, parallel};
use serde::{Deserialize, Serialize};

use crate::audit::{Audit, Loose};
use crate::compare::text_of;
use crate::conflicts::has_open_conflicts;
use crate::merge::{ConflictStyle, Merged, merge};
use crate::packages::Package;
use crate::vault::Base;
use crate::{Auditor, Error, Outcome, Target, Version, disk};

/// Which packed file a buffer's text has caught up with.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Ancestor {
    /// The override's base.
    Base,
    /// That of the last merge, which is still in the buffer.
    Pending {
        /// From the [`Proposal`]. It is not known for a merge that was found in a file.
        checksum: Option<u32>,
    },
    /// An earlier base, since a saved merge has been undone.
    Replaced {
        /// Of that [`Version`].
        id: i64,
    },
}

/// A merge for a buffer.
#[derive(Debug)]
pub struct Proposal {
    /// The result.
    pub merged: Merged,
    /// The override had expired when it was first seen, and what changed before then is not in the result.
    pub is_partial: bool,
    /// Of the packed file that was merged.
    pub checksum: u32,
}

/// What the view of an override needs to know.
#[derive(Debug, Serialize)]
pub struct Tracked {
    /// `None` if it is binary, or an upgrade has removed it.
    pub packed_text: Option<String>,
    /// In the file on disk.
    pub has_conflicts: bool,
}

impl Auditor {
    /// Keeps a copy of the packed file for each override that has no base; in all packages, if none are named.
    pub fn keep_missing_bases(&self, packages: Option<&[String]>, task: &Task) -> Result<Outcome, Error> {
        let mut chosen = self.overridable();
        chosen.retain(|package| packages.is_none_or(|names| self.is_listed(package, names)));
        let keep = |package: &Package| {
            let mut audit = Audit::open(self, package)?;
            let mut outcome = Outcome::default();
            let files = audit.loose_files();
            for loose in files.iter().take_while(|_| task.check().is_ok()) {
                if audit.lacks_base(loose) {
                    outcome.add(&loose.target, audit.keep_first_base(loose));
                }
            }
            audit.keep_listing(&files).map(|()| outcome)
        };
        Ok(parallel::map(&chosen, task, keep)?.into_iter().collect())
    }

    /// The same for one override, which mostly has a base already.
    pub fn keep_missing_base(&self, target: &Target) -> Result<(), Error> {
        if self.vault.has_base(target) || !self.path_of(target)?.is_file() {
            return Ok(());
        }
        let (mut audit, loose) = self.open(target)?;
        audit.keep_first_base(&loose)?;
        audit.keep_listing(&audit.loose_files())
    }

    /// The file need not be on disk yet.
    pub fn track(&self, target: &Target) -> Result<Tracked, Error> {
        let packed = match self.packed(target) {
            Err(Error::NotInArchive(_)) if self.open(target).is_ok_and(|(_, loose)| loose.is_orphan) => {
                return Ok(Tracked { packed_text: None, has_conflicts: false });
            }
            packed => packed?,
        };
        let own = disk::read_if_present(&self.path_of(target)?)?.unwrap_or_default();
        let has_conflicts = text_of(&own).is_some_and(|own| has_open_conflicts(&own, &packed));
        Ok(Tracked { packed_text: text_of(&packed).map(Into::into), has_conflicts })
    }

    /// Merges what has changed in the packed file into `own`, a buffer's text. The base waits for [`Self::accept_base`].
    pub fn merge(&self, target: &Target, own: &str, from: Ancestor, style: ConflictStyle) -> Result<Proposal, Error> {
        let packed = self.packed(target)?;
        if has_open_conflicts(own, &packed) {
            return Err(Error::OpenConflicts(target.to_string()));
        }
        let ancestor = match from {
            Ancestor::Base => None,
            Ancestor::Pending { checksum } => self.vault.pending_base(target, checksum)?,
            Ancestor::Replaced { id } => Some(self.vault.replaced_base(&Version { target: target.clone(), id })?),
        };
        let base = match ancestor {
            Some(bytes) => Base { bytes, is_late: false },
            None => self.base_to_compare(target, &packed)?,
        };
        let texts = self.text_of(&target.file, &base.bytes).zip(self.text_of(&target.file, &packed));
        let (old, new) = texts.ok_or_else(|| Error::Binary(target.to_string()))?;
        let merged = merge(&old, own, &new, style);
        let checksum = self.vault.keep_pending_base(target, &packed)?;
        Ok(Proposal { merged, is_partial: base.is_late, checksum })
    }

    /// For a buffer that holds the packed file, and becomes an override if it is saved. Returns its checksum.
    pub fn propose_base(&self, target: &Target) -> Result<u32, Error> {
        self.vault.keep_pending_base(target, &self.packed(target)?)
    }

    /// After a merge or a new override has been saved. The base stays while the file has conflicts.
    ///
    /// Returns the base that was replaced, if any.
    pub fn accept_base(&self, target: &Target, checksum: Option<u32>) -> Result<Option<Version>, Error> {
        let Some(pending) = self.vault.pending_base(target, checksum)? else { return Ok(None) };
        let own = disk::read(&self.path_of(target)?)?;
        if text_of(&own).is_some_and(|own| has_open_conflicts(&own, &pending)) {
            return Ok(None);
        }
        self.vault.move_base(target, &pending)
    }

    /// After the undoing of a saved merge has been saved in turn. The merge may yet be redone.
    pub fn retract_base(&self, replaced: &Version) -> Result<(), Error> {
        self.vault.move_base(&replaced.target, &self.vault.replaced_base(replaced)?).map(drop)
    }

    /// The latest first.
    pub fn replaced_bases(&self) -> Result<Vec<Version>, Error> {
        self.vault.replaced_bases()
    }

    /// Makes a replaced base the base again.
    pub fn restore_base(&self, replaced: &Version) -> Result<(), Error> {
        self.vault.settle_base(&replaced.target, &self.vault.replaced_base(replaced)?)
    }

    /// A late base that equals the packed file would pass an unknown change off as none.
    pub(crate) fn base_to_compare(&self, target: &Target, packed: &[u8]) -> Result<Base, Error> {
        let tells_something = |base: &Base| !(base.is_late && self.is_same(&target.file, &base.bytes, packed));
        self.vault.base(target)?.filter(tells_something).ok_or_else(|| Error::NoSavedBase(target.to_string()))
    }
}

impl Audit<'_> {
    pub fn lacks_base(&self, loose: &Loose) -> bool {
        loose.entry.is_some() && !self.auditor.vault.has_base(&loose.target)
    }

    fn keep_first_base(&mut self, loose: &Loose) -> Result<(), Error> {
        let bytes = self.packed(loose)?;
        let is_late = loose.is_outdated() && disk::read(&loose.path)? != bytes;
        self.auditor.vault.keep_first_base(&loose.target, &Base { bytes, is_late })
    }
}
