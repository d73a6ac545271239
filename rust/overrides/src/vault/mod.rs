//! The users' data: the packed file that each override was made from, and the overrides that were reverted or deleted.
//!
//! Format 1 is plain copies, so that a person can recover them by hand. `docs/override-audit.md` lists its folders.
//! Any of them may be absent, so a new one needs no new format.

mod bases;
mod removed;

use std::fs;
use std::path::{Path, PathBuf};

pub use bases::Base;
use chrono::{DateTime, Local};
pub use removed::Fate;

use crate::packages::{entries, files};
use crate::{Error, Target, disk};

const FORMAT: u32 = 1;

pub struct Vault {
    root: PathBuf,
    /// Where it has been written by a later release.
    is_foreign: bool,
}

/// An override, or its base, as it was until some moment.
#[derive(Debug)]
pub struct Version {
    /// Which override.
    pub target: Target,
    /// That moment, in milliseconds since the epoch.
    pub id: i64,
}

impl Version {
    /// That moment.
    pub fn time(&self) -> DateTime<Local> {
        DateTime::from_timestamp_millis(self.id).unwrap_or_default().into()
    }
}

impl Vault {
    pub fn new(root: &Path) -> Self {
        let version = fs::read_to_string(root.join("format")).ok().and_then(|text| text.trim().parse::<u32>().ok());
        Self { root: root.to_owned(), is_foreign: version > Some(FORMAT) }
    }

    /// Those in a folder, the latest first.
    fn versions(&self, folder: &str) -> Result<Vec<Version>, Error> {
        let mut found = Vec::new();
        for batch in entries(&self.folder(folder)?, 1) {
            let Ok(id) = batch.file_name().to_string_lossy().parse() else { continue };
            let names = files(batch.path()).map(|(name, _)| name);
            let targets =
                names.filter_map(|name| name.split_once('/').map(|(package, file)| Target::new(package, file)));
            found.extend(targets.map(|target| Version { target, id }));
        }
        found.sort_by_key(|version| std::cmp::Reverse(version.id));
        Ok(found)
    }

    /// One of this moment, which the folder does not hold yet.
    fn new_version(&self, folder: &str, target: &Target) -> Result<Version, Error> {
        let mut version = Version { target: target.clone(), id: Local::now().timestamp_millis() };
        while self.place_of_version(folder, &version)?.exists() {
            version.id += 1;
        }
        Ok(version)
    }

    fn place_of_version(&self, folder: &str, version: &Version) -> Result<PathBuf, Error> {
        Ok(self.folder(folder)?.join(version.id.to_string()).join(version.target.path()?))
    }

    fn place(&self, folder: &str, target: &Target) -> Result<PathBuf, Error> {
        Ok(self.folder(folder)?.join(target.path()?))
    }

    fn folder(&self, name: &str) -> Result<PathBuf, Error> {
        if self.is_foreign { Err(Error::NewerVault(self.root.clone())) } else { Ok(self.root.join(name)) }
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let format = self.root.join("format");
        if !format.exists() {
            disk::write(&format, format!("{FORMAT}\n").as_bytes())?;
        }
        disk::write(path, bytes)
    }
}
