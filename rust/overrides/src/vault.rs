//! The users' data: the packed file that each override was made from, and the overrides that were reverted or deleted.
//!
//! Format 1 is plain copies, so that a person can recover them by hand:
//!
//! ```text
//! format                                    the version, as text
//! bases/PACKAGE/FILE
//! removed/MILLISECONDS/PACKAGE/FILE         since the epoch; it has the permissions and time of the file
//! removed-details/MILLISECONDS/PACKAGE/FILE what a copy cannot show, as JSON
//! removed-bases/MILLISECONDS/PACKAGE/FILE   its base then, if one was known
//! ```

use std::fs;
use std::path::{Path, PathBuf};

use chrono::{DateTime, Local};
use serde::{Deserialize, Serialize};

use crate::Target;
use crate::disk;
use crate::error::{Error, at};
use crate::packages::{entries, files};

const FORMAT: u32 = 1;

pub struct Vault {
    root: PathBuf,
    /// Where it has been written by a later release.
    is_foreign: bool,
}

/// An override, or its base, as it was until some moment.
#[derive(Debug)]
pub struct Version {
    /// Which it was.
    pub target: Target,
    /// Tells the versions of one override apart.
    pub id: i64,
}

impl Version {
    /// That moment.
    pub fn time(&self) -> DateTime<Local> {
        DateTime::from_timestamp_millis(self.id).unwrap_or_default().into()
    }
}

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
    pub fn new(root: &Path) -> Self {
        let version = fs::read_to_string(root.join("format")).ok().and_then(|text| text.trim().parse::<u32>().ok());
        Self { root: root.to_owned(), is_foreign: version > Some(FORMAT) }
    }

    pub fn base(&self, target: &Target) -> Option<Vec<u8>> {
        disk::read(&self.folder("bases").ok()?.join(target.path().ok()?)).ok()
    }

    pub fn keep_base(&self, target: &Target, bytes: &[u8]) -> Result<(), Error> {
        self.write(&self.folder("bases")?.join(target.path()?), bytes)
    }

    /// Copies a file that is about to be replaced or deleted. Its time is kept too, since that says if it has expired.
    pub fn keep_removed(&self, target: &Target, file: &Path, fate: Fate) -> Result<(), Error> {
        let (folder, inner, now) = (self.folder("removed")?, target.path()?, Local::now().timestamp_millis());
        let id = (now..).find(|id| !folder.join(id.to_string()).join(&inner).exists()).expect("the range has no end");
        let removed = Version { target: target.clone(), id };
        if let Some(base) = self.base(target) {
            self.write(&self.place("removed-bases", &removed)?, &base)?;
        }
        let details = serde_json::to_vec(&Details { link: file.read_link().ok(), fate });
        self.write(&self.place("removed-details", &removed)?, &details.map_err(Into::into).map_err(at(file))?)?;
        disk::write_like(&self.path_of(&removed)?, &disk::read(file)?, &disk::metadata(file)?)
    }

    /// The first release kept none.
    pub fn details_of(&self, removed: &Version) -> Result<Option<Details>, Error> {
        let stored = disk::read_if_present(&self.place("removed-details", removed)?)?;
        Ok(stored.and_then(|json| serde_json::from_slice(&json).ok()))
    }

    /// The latest first.
    pub fn removed(&self) -> Result<Vec<Version>, Error> {
        let mut found = Vec::new();
        for batch in entries(&self.folder("removed")?, 1) {
            let Ok(id) = batch.file_name().to_string_lossy().parse() else { continue };
            let names = files(batch.path()).map(|(name, _)| name);
            let targets =
                names.filter_map(|name| name.split_once('/').map(|(package, file)| Target::new(package, file)));
            found.extend(targets.map(|target| Version { target, id }));
        }
        found.sort_by_key(|removed| std::cmp::Reverse(removed.id));
        Ok(found)
    }

    pub fn path_of(&self, removed: &Version) -> Result<PathBuf, Error> {
        self.place("removed", removed)
    }

    /// Otherwise a restored override would seem to be made from the packed file that it was reverted to.
    pub fn restore_base(&self, removed: &Version) -> Result<(), Error> {
        let present = self.folder("bases")?.join(removed.target.path()?);
        match disk::read(&self.place("removed-bases", removed)?) {
            Ok(base) => self.write(&present, &base),
            Err(_) if present.exists() => fs::remove_file(&present).map_err(at(&present)),
            Err(_) => Ok(()),
        }
    }

    fn place(&self, folder: &str, removed: &Version) -> Result<PathBuf, Error> {
        Ok(self.folder(folder)?.join(removed.id.to_string()).join(removed.target.path()?))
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
