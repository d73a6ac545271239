use std::hash::BuildHasher;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::Reader;
use super::relative::join;
use crate::{MAX_SOURCE_BYTES, Stamp};

/// The text of an open view.
#[derive(Clone, Debug, Deserialize)]
pub struct Buffer {
    /// Its file, or any name if it has none.
    pub path: PathBuf,
    /// All of it.
    pub text: String,
    /// The request is about this one, so it counts even where its file would not.
    pub is_current: bool,
}

/// One version of a file, and what was learnt from it.
pub struct File<F> {
    pub(super) place: Place,
    origin: Origin,
    /// From [`Reader::read`].
    pub facts: F,
}

#[derive(Clone)]
pub(super) struct Place {
    pub folder: Arc<Path>,
    pub relative_folder: Arc<str>,
    pub name: Box<str>,
}

enum Origin {
    /// The checksum is kept for a file that was too young for its stamp to be trusted.
    Disk(Stamp, Option<u64>),
    Buffer(Box<str>),
}

pub(super) enum Outcome<F> {
    Read(Arc<File<F>>),
    TooLarge,
    Unreadable,
}

impl<F> File<F> {
    /// The absolute path.
    pub fn path(&self) -> PathBuf {
        self.place.folder.join(&*self.place.name)
    }

    /// The absolute path of its folder.
    pub fn folder(&self) -> &Path {
        &self.place.folder
    }

    /// The last part of the path.
    pub fn name(&self) -> &str {
        &self.place.name
    }

    /// The path from the root, with `/`. For a buffer outside every root, its name.
    pub fn label(&self) -> String {
        join(&self.place.relative_folder, &self.place.name)
    }

    /// The buffer's text, or the file's as it is now. It is empty if that cannot be read.
    pub fn text(&self) -> String {
        if let Origin::Buffer(text) = &self.origin {
            return text.to_string();
        }
        let mut bytes = Vec::new();
        read(&self.path(), &mut bytes).map(|_| ferrite_text::decode(&bytes).into_owned()).unwrap_or_default()
    }

    /// `old` is returned if the file is as it was then. `bytes` is room to read into.
    pub(super) fn from_disk<R: Reader<Facts = F>>(
        place: Place,
        path: &Path,
        old: Option<&Arc<Self>>,
        bytes: &mut Vec<u8>,
    ) -> Outcome<F> {
        let checksum = |bytes: &[u8]| foldhash::fast::FixedState::default().hash_one(bytes);
        if let Some(old) = old
            && let Origin::Disk(stamp, young) = old.origin
            && Stamp::of(path).is_ok_and(|now| now == stamp)
            && young.is_none_or(|sum| read(path, bytes).is_ok() && checksum(bytes) == sum)
        {
            return Outcome::Read(old.clone());
        }
        match read(path, bytes) {
            Ok(stamp) => {
                let origin = Origin::Disk(stamp, stamp.is_newer_than(Stamp::CLOCK_STEP).then(|| checksum(bytes)));
                let facts = R::read(&place.name, &ferrite_text::decode(bytes));
                Outcome::Read(Arc::new(Self { place, origin, facts }))
            }
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => Outcome::TooLarge,
            Err(_) => Outcome::Unreadable,
        }
    }

    pub(super) fn from_buffer<R: Reader<Facts = F>>(place: Place, text: &str) -> Self {
        Self { facts: R::read(&place.name, text), place, origin: Origin::Buffer(text.into()) }
    }
}

fn read(path: &Path, bytes: &mut Vec<u8>) -> io::Result<Stamp> {
    let mut file = std::fs::File::open(path)?;
    let stamp = Stamp::from(&file.metadata()?);
    if stamp.size > MAX_SOURCE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    bytes.clear();
    bytes.reserve(stamp.size as usize);
    // Stopping at the known size saves the call that would find the end.
    file.by_ref().take(stamp.size).read_to_end(bytes)?;
    Ok(stamp)
}
