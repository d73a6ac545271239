//! Each override's base. Every change to one goes through this file, which first keeps the one that it replaces.

use std::collections::BTreeSet;
use std::sync::{PoisonError, RwLock};

use super::{Vault, Version};
use crate::packages::files;
use crate::{Error, Target, disk};

const BASES: &str = "bases";
/// Stands in for a base that is not in [`BASES`].
const LATE: &str = "late-bases";
const PENDING: &str = "pending-bases";
const REPLACED: &str = "replaced-bases";
const LISTINGS: &str = "listings";

/// Jobs overlap, and none may move a base between another's look at it and its write. First bases share a turn.
static TURN: RwLock<()> = RwLock::new(());

/// The packed file that an override was made from.
pub struct Base {
    pub bytes: Vec<u8>,
    /// The override had expired when it was first seen, so this is only the earliest packed file that is known.
    pub is_late: bool,
}

impl Vault {
    pub fn base(&self, target: &Target) -> Result<Option<Base>, Error> {
        for (folder, is_late) in [(BASES, false), (LATE, true)] {
            if let Some(bytes) = disk::read_if_present(&self.place(folder, target)?)? {
                return Ok(Some(Base { bytes, is_late }));
            }
        }
        Ok(None)
    }

    pub fn has_base(&self, target: &Target) -> bool {
        [BASES, LATE].iter().any(|folder| self.place(folder, target).is_ok_and(|path| path.is_file()))
    }

    /// The files of a package that have one.
    pub fn files_with_bases(&self, package: &str) -> Vec<String> {
        let folders = [BASES, LATE].into_iter().filter_map(|folder| self.folder(folder).ok());
        folders.flat_map(|folder| Vec::from_iter(files(&folder.join(package)).map(|(name, _)| name))).collect()
    }

    /// Does nothing if the override has one.
    pub fn keep_first_base(&self, target: &Target, base: &Base) -> Result<(), Error> {
        let _turn = TURN.read().unwrap_or_else(PoisonError::into_inner);
        if self.has_base(target) {
            return Ok(());
        }
        self.write(&self.place(if base.is_late { LATE } else { BASES }, target)?, &base.bytes)
    }

    /// Returns the base that this has replaced, if that was another.
    pub fn move_base(&self, target: &Target, bytes: &[u8]) -> Result<Option<Version>, Error> {
        let _turn = TURN.write().unwrap_or_else(PoisonError::into_inner);
        let replaced = match self.base(target)? {
            Some(old) if old.bytes != bytes => Some(self.keep_replaced(target, &old)?),
            Some(old) if !old.is_late => return Ok(None),
            _ => None,
        };
        self.write(&self.place(BASES, target)?, bytes)?;
        Ok(replaced)
    }

    /// Moves the base so that no merge which is still open can move it again.
    pub fn settle_base(&self, target: &Target, bytes: &[u8]) -> Result<(), Error> {
        self.move_base(target, bytes)?;
        disk::remove_if_present(&self.place(PENDING, target)?)
    }

    /// Leaves the override with a late base, if it ever had one, or else with none.
    pub fn unsettle_base(&self, target: &Target) -> Result<(), Error> {
        let _turn = TURN.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(old) = self.base(target)?.filter(|base| !base.is_late) {
            self.keep_replaced(target, &old)?;
        }
        [BASES, PENDING].iter().try_for_each(|folder| disk::remove_if_present(&self.place(folder, target)?))
    }

    /// For a file that is no longer an override.
    pub fn forget_base(&self, target: &Target) -> Result<(), Error> {
        let _turn = TURN.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(old) = self.base(target)? {
            self.keep_replaced(target, &old)?;
        }
        [LATE, BASES, PENDING].iter().try_for_each(|folder| disk::remove_if_present(&self.place(folder, target)?))
    }

    /// The names in a package's archive, when it last held all the files that are overridden. Empty if not known.
    pub fn listing(&self, package: &str) -> Result<BTreeSet<String>, Error> {
        let stored = disk::read_if_present(&self.folder(LISTINGS)?.join(package))?.unwrap_or_default();
        Ok(String::from_utf8_lossy(&stored).lines().map(str::to_owned).collect())
    }

    pub fn keep_listing(&self, package: &str, names: &BTreeSet<String>) -> Result<(), Error> {
        if self.listing(package)? == *names {
            return Ok(());
        }
        let lines: String = names.iter().flat_map(|name| [name, "\n"]).collect();
        self.write(&self.folder(LISTINGS)?.join(package), lines.as_bytes())
    }

    /// The packed file that a buffer has caught up with. It becomes the base when that buffer is saved.
    ///
    /// With a checksum it must be that one: a later merge, which the buffer never got, may have left another.
    pub fn pending_base(&self, target: &Target, checksum: Option<u32>) -> Result<Option<Vec<u8>>, Error> {
        let pending = disk::read_if_present(&self.place(PENDING, target)?)?;
        Ok(pending.filter(|bytes| checksum.is_none_or(|wanted| crc32fast::hash(bytes) == wanted)))
    }

    /// Returns its checksum.
    pub fn keep_pending_base(&self, target: &Target, bytes: &[u8]) -> Result<u32, Error> {
        self.write(&self.place(PENDING, target)?, bytes).map(|()| crc32fast::hash(bytes))
    }

    /// The latest first.
    pub fn replaced_bases(&self) -> Result<Vec<Version>, Error> {
        self.versions(REPLACED)
    }

    pub fn replaced_base(&self, version: &Version) -> Result<Vec<u8>, Error> {
        disk::read(&self.place_of_version(REPLACED, version)?)
    }

    fn keep_replaced(&self, target: &Target, old: &Base) -> Result<Version, Error> {
        let version = self.new_version(REPLACED, target)?;
        self.write(&self.place_of_version(REPLACED, &version)?, &old.bytes)?;
        Ok(version)
    }
}
