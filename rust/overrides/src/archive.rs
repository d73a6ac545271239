//! A `.sublime-package` file, whose directory is read once.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::{Local, NaiveDate, NaiveDateTime, TimeDelta};
use ferrite_workspace::Platform;
use zip::ZipArchive;

use crate::disk::MAX_BYTES;
use crate::error::{Error, at};
use crate::packages::is_inner_path;

pub struct Archive {
    path: PathBuf,
    /// `None` for an archive that has gone.
    zip: Option<ZipArchive<BufReader<File>>>,
    platform: Platform,
    /// The files, by their names with the case folded. One whose name leads out of the package is not among them.
    entries: HashMap<String, Entry>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    /// Archives hold wall times, with no zone.
    pub wall_time: NaiveDateTime,
    pub size: u64,
    pub is_executable: bool,
    index: usize,
    checksum: u32,
}

impl Archive {
    pub fn open(path: &Path, platform: Platform) -> Result<Self, Error> {
        let file = BufReader::new(File::open(path).map_err(at(path))?);
        let zip = ZipArchive::new(file).map_err(|error| damaged(path, error))?;
        let mut entries = HashMap::with_capacity(zip.len());
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index).map_err(|error| damaged(path, error))?;
            // Many tools write UTF-8 without the flag that says so, and some write backslashes.
            let name = match str::from_utf8(entry.name_raw()) {
                Ok(name) => name.replace('\\', "/"),
                Err(_) => entry.name().map_err(|error| damaged(path, error))?.replace('\\', "/"),
            };
            if is_inner_path(&name) {
                let wall_time = entry.last_modified().and_then(wall_time).unwrap_or_default();
                let (key, size, checksum) = (platform.fold_case(&name).into_owned(), entry.size(), entry.crc32());
                let is_executable = entry.unix_mode().is_some_and(|mode| mode & 0o100 != 0);
                entries.insert(key, Entry { name, wall_time, size, is_executable, index, checksum });
            }
        }
        Ok(Self { path: path.to_owned(), zip: Some(zip), platform, entries })
    }

    /// Stands in for one that has been removed.
    pub fn empty(platform: Platform) -> Self {
        Self { path: PathBuf::new(), zip: None, platform, entries: HashMap::new() }
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.entries.get(&*self.platform.fold_case(name))
    }

    /// In no order.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.values()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.values().map(|entry| entry.name.as_str())
    }

    pub fn read(&mut self, entry: &Entry) -> Result<Vec<u8>, Error> {
        if entry.size > MAX_BYTES {
            return Err(Error::TooLarge(entry.name.clone()));
        }
        let zip = self.zip.as_mut().ok_or_else(|| Error::NotInArchive(entry.name.clone()))?;
        let mut bytes = Vec::new();
        // One byte more than is declared, so that the reader reaches the end and checks the sum.
        let mut reader = zip.by_index(entry.index).map_err(|error| damaged(&self.path, error))?.take(entry.size + 1);
        reader.read_to_end(&mut bytes).map_err(|error| damaged(&self.path, error))?;
        if entry.holds(&bytes) { Ok(bytes) } else { Err(damaged(&self.path, "an entry does not match its checksum")) }
    }
}

impl Entry {
    /// By size and checksum, without inflating.
    pub fn holds(&self, bytes: &[u8]) -> bool {
        bytes.len() as u64 == self.size && crc32fast::hash(bytes) == self.checksum
    }

    /// By size and checksum.
    pub fn has_content_of(&self, other: &Self) -> bool {
        self.size == other.size && self.checksum == other.checksum
    }

    pub fn time(&self) -> SystemTime {
        // A time that the clocks skipped is an hour short of one that they showed.
        let mut readings = [0, 1].into_iter().map(|hours| self.wall_time + TimeDelta::hours(hours));
        readings.find_map(|wall| wall.and_local_timezone(Local).earliest()).map_or(SystemTime::UNIX_EPOCH, Into::into)
    }
}

fn wall_time(time: zip::DateTime) -> Option<NaiveDateTime> {
    let date = NaiveDate::from_ymd_opt(time.year().into(), time.month().into(), time.day().into())?;
    date.and_hms_opt(time.hour().into(), time.minute().into(), time.second().into())
}

fn damaged(path: &Path, reason: impl ToString) -> Error {
    Error::Damaged { path: path.to_owned(), reason: reason.to_string() }
}
