//! The users' data: the packed file that each override was made from, and the overrides that were reverted or deleted.
//!
//! Format 1 is plain copies, so that a person can recover them by hand:
//!
//! ```text
//! format                                    the version, as text
//! bases/PACKAGE/FILE
//! removed/MILLISECONDS/PACKAGE/FILE         since the epoch
//! removed-bases/MILLISECONDS/PACKAGE/FILE   its base then, if one was known
//! ```

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::{DateTime, Local};
use ferrite_workspace::atomic;

use crate::Target;
use crate::archive::read_loose;
use crate::error::{Error, at};
use crate::packages::{entries, files};

const FORMAT: u32 = 1;

pub struct Vault {
    root: PathBuf,
    /// Where it has been written by a later release.
    is_foreign: bool,
}

/// An override as it was before it was reverted or deleted.
#[derive(Debug)]
pub struct Removed {
    /// Which it was.
    pub target: Target,
    /// Tells the versions of one override apart.
    pub id: i64,
}

impl Removed {
    /// When it was removed.
    pub fn time(&self) -> DateTime<Local> {
        DateTime::from_timestamp_millis(self.id).unwrap_or_default().into()
    }
}

impl Vault {
    pub fn new(root: &Path) -> Self {
        let version = fs::read_to_string(root.join("format")).ok().and_then(|text| text.trim().parse::<u32>().ok());
        Self { root: root.to_owned(), is_foreign: version > Some(FORMAT) }
    }

    pub fn base(&self, target: &Target) -> Option<Vec<u8>> {
        read_loose(&self.folder("bases").ok()?.join(target.path().ok()?)).ok()
    }

    pub fn keep_base(&self, target: &Target, bytes: &[u8]) -> Result<(), Error> {
        self.write(&self.folder("bases")?.join(target.path()?), bytes)
    }

    /// Copies a file that is about to be replaced or deleted. Its time is kept too, since that says if it has expired.
    pub fn keep_removed(&self, target: &Target, file: &Path) -> Result<(), Error> {
        let (folder, inner, now) = (self.folder("removed")?, target.path()?, Local::now().timestamp_millis());
        let id = (now..).find(|id| !folder.join(id.to_string()).join(&inner).exists()).expect("the range has no end");
        let removed = Removed { target: target.clone(), id };
        if let Some(base) = self.base(target) {
            self.write(&self.place("removed-bases", &removed)?, &base)?;
        }
        let path = self.path_of(&removed)?;
        self.write(&path, &read_loose(file)?)?;
        set_modified(&path, modified(file)?)
    }

    /// The latest first.
    pub fn removed(&self) -> Result<Vec<Removed>, Error> {
        let mut found = Vec::new();
        for batch in entries(&self.folder("removed")?, 1) {
            let Ok(id) = batch.file_name().to_string_lossy().parse() else { continue };
            let names = files(batch.path()).map(|(name, _)| name);
            let targets =
                names.filter_map(|name| name.split_once('/').map(|(package, file)| Target::new(package, file)));
            found.extend(targets.map(|target| Removed { target, id }));
        }
        found.sort_by_key(|removed| std::cmp::Reverse(removed.id));
        Ok(found)
    }

    pub fn path_of(&self, removed: &Removed) -> Result<PathBuf, Error> {
        self.place("removed", removed)
    }

    /// Otherwise a restored override would seem to be made from the packed file that it was reverted to.
    pub fn restore_base(&self, removed: &Removed) -> Result<(), Error> {
        let present = self.folder("bases")?.join(removed.target.path()?);
        match read_loose(&self.place("removed-bases", removed)?) {
            Ok(base) => self.write(&present, &base),
            Err(_) if present.exists() => fs::remove_file(&present).map_err(at(&present)),
            Err(_) => Ok(()),
        }
    }

    fn place(&self, folder: &str, removed: &Removed) -> Result<PathBuf, Error> {
        Ok(self.folder(folder)?.join(removed.id.to_string()).join(removed.target.path()?))
    }

    fn folder(&self, name: &str) -> Result<PathBuf, Error> {
        if self.is_foreign { Err(Error::NewerVault(self.root.clone())) } else { Ok(self.root.join(name)) }
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let format = self.root.join("format");
        if !format.exists() {
            write(&format, format!("{FORMAT}\n").as_bytes())?;
        }
        write(path, bytes)
    }
}

/// Atomically, with any folders that it needs.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| atomic::write(path, bytes)).map_err(at(path))
}

pub fn modified(path: &Path) -> Result<SystemTime, Error> {
    path.metadata().and_then(|metadata| metadata.modified()).map_err(at(path))
}

pub fn set_modified(path: &Path, time: SystemTime) -> Result<(), Error> {
    // Windows wants the right to write; elsewhere owning the file is enough, even a read-only one.
    let file = fs::File::options().read(true).write(cfg!(windows)).open(path);
    file.and_then(|file| file.set_modified(time)).map_err(at(path))
}
