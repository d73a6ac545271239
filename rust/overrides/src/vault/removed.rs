//! The overrides that were reverted or deleted.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Vault, Version};
use crate::error::at;
use crate::{Error, Target, disk};

const COPIES: &str = "removed";
const DETAILS: &str = "removed-details";
const BASES: &str = "removed-bases";

/// What a plain copy cannot show.
#[derive(Serialize, Deserialize)]
pub struct Details {
    /// Where the override led, as its link spelt it.
    pub link: Option<PathBuf>,
    pub fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fate {
    Deleted,
    /// Through its link, if it was one.
    Overwritten,
}

impl Vault {
    /// Copies a file that is about to be replaced or deleted, with its permissions and its time.
    pub fn keep_removed(&self, target: &Target, file: &Path, fate: Fate) -> Result<(), Error> {
        let removed = self.new_version(COPIES, target)?;
        if let Some(base) = self.base(target)?.filter(|base| !base.is_late) {
            self.write(&self.place_of_version(BASES, &removed)?, &base.bytes)?;
        }
        let details = serde_json::to_vec(&Details { link: file.read_link().ok(), fate });
        self.write(&self.place_of_version(DETAILS, &removed)?, &details.map_err(Into::into).map_err(at(file))?)?;
        disk::write_like(&self.path_of(&removed)?, &disk::read(file)?, &disk::metadata(file)?)
    }

    /// The latest first.
    pub fn removed(&self) -> Result<Vec<Version>, Error> {
        self.versions(COPIES)
    }

    pub fn path_of(&self, removed: &Version) -> Result<PathBuf, Error> {
        self.place_of_version(COPIES, removed)
    }

    /// The first release kept none.
    pub fn details_of(&self, removed: &Version) -> Result<Option<Details>, Error> {
        let stored = disk::read_if_present(&self.place_of_version(DETAILS, removed)?)?;
        Ok(stored.and_then(|json| serde_json::from_slice(&json).ok()))
    }

    /// Otherwise a restored override would seem to be made from the packed file that it was reverted to.
    pub fn restore_base(&self, removed: &Version) -> Result<(), Error> {
        match disk::read_if_present(&self.place_of_version(BASES, removed)?)? {
            Some(base) => self.settle_base(&removed.target, &base),
            None => self.unsettle_base(&removed.target),
        }
    }
}
