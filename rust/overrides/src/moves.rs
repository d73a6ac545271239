//! Orphans: overrides whose packed file an upgrade has removed, or moved to another name.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use ferrite_text::decode;
use serde::Serialize;
use similar::TextDiff;

use crate::archive::Entry;
use crate::audit::{Audit, Loose};
use crate::error::at;
use crate::{Auditor, Error, Target, disk};

/// As in git.
const LEAST_LIKENESS: u8 = 50;

/// Where a packed file seems to have gone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Move {
    /// Its new name in the package.
    pub to: String,
    /// How much of the two files is in lines that they share, in percent.
    pub likeness: u8,
}

impl Move {
    /// An exact copy comes first. Otherwise the name counts too, since small files are mostly boilerplate.
    fn rank(&self, from: &str) -> (bool, u32) {
        let of_names = (TextDiff::from_chars(from, self.to.as_str()).ratio() * 100.0) as u32;
        (self.likeness == 100, u32::from(self.likeness) + of_names)
    }
}

/// What the search has learnt of an archive, for the next orphan.
#[derive(Default)]
pub struct Newcomers {
    /// The entries that an upgrade may have brought, by name.
    entries: Vec<Entry>,
    profiles: HashMap<String, Profile>,
}

/// A file's lines, in no order.
#[derive(Default)]
struct Profile {
    bytes_by_line: HashMap<u64, usize>,
    size: usize,
}

impl Profile {
    fn of(bytes: &[u8]) -> Self {
        let mut profile = Self::default();
        for line in decode(bytes).split_inclusive('\n') {
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(line);
            *profile.bytes_by_line.entry(hash).or_default() += line.len();
            profile.size += line.len();
        }
        profile
    }

    fn likeness(&self, other: &Self) -> u8 {
        let in_both =
            |(line, bytes): (&u64, &usize)| other.bytes_by_line.get(line).map_or(0, |theirs| *bytes.min(theirs));
        let shared: usize = self.bytes_by_line.iter().map(in_both).sum();
        (shared * 100).checked_div(self.size.max(other.size)).unwrap_or(0) as u8
    }
}

impl Audit<'_> {
    /// The new entry that is most like an orphan's base.
    pub fn move_of(&mut self, orphan: &Loose, base: &[u8]) -> Result<Option<Move>, Error> {
        let mut newcomers = match self.newcomers.take() {
            Some(known) => known,
            None => self.find_newcomers()?,
        };
        let wanted = Profile::of(base);
        let mut candidates = Vec::new();
        for entry in &newcomers.entries {
            // Twice the size cannot be half alike, but a change of encoding can double it.
            if entry.size / 4 > base.len() as u64 || base.len() as u64 / 4 > entry.size {
                continue;
            }
            let profile = newcomers.profiles.entry(entry.name.clone());
            let profile = profile.or_insert_with(|| Profile::of(&self.archive.read(entry).unwrap_or_default()));
            let likeness = wanted.likeness(profile);
            if likeness >= LEAST_LIKENESS {
                candidates.push(Move { to: entry.name.clone(), likeness });
            }
        }
        self.newcomers = Some(newcomers);
        Ok(candidates.into_iter().min_by_key(|candidate| Reverse(candidate.rank(&orphan.target.file))))
    }

    /// Snippets and the like resemble each other, so a file that was there all along must not pass for a moved one.
    fn find_newcomers(&self) -> Result<Newcomers, Error> {
        let before = self.auditor.vault.listing(&self.package.name)?;
        let mut entries = Vec::from_iter(self.archive.entries().filter(|entry| !before.contains(&entry.name)).cloned());
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Newcomers { entries, ..Newcomers::default() })
    }

    /// Notes which names the archive has, unless the earlier ones are still needed to explain an orphan.
    pub fn keep_listing(&self, files: &[Loose]) -> Result<(), Error> {
        if files.iter().any(|loose| loose.is_orphan) || files.iter().all(|loose| loose.entry.is_none()) {
            return Ok(());
        }
        let names = BTreeSet::from_iter(self.archive.names().map(str::to_owned));
        self.auditor.vault.keep_listing(&self.package.name, &names)
    }
}

impl Auditor {
    /// `None` for an override that has its packed file, and an error for one whose packed file is nowhere.
    pub fn move_of(&self, target: &Target) -> Result<Option<Move>, Error> {
        let (mut audit, loose) = self.open(target)?;
        let Some(base) = self.vault.base(target)?.filter(|_| loose.is_orphan) else { return Ok(None) };
        audit.move_of(&loose, &base.bytes)?.map(Some).ok_or_else(|| Error::Removed(target.to_string()))
    }

    /// Gives an orphan the name `to`, with its base, so that it overrides the moved file and can be merged.
    pub fn follow_move(&self, orphan: &Target, to: &str) -> Result<(), Error> {
        let moved = Target::new(&orphan.package, to);
        let (old_path, new_path) = (self.path_of(orphan)?, self.path_of(&moved)?);
        if disk::is_taken(&new_path) {
            return Err(Error::Taken(moved.to_string()));
        }
        let base = self.vault.base(orphan)?.ok_or_else(|| Error::NoSavedBase(orphan.to_string()))?;
        self.vault.forget_base(&moved)?;
        self.vault.keep_first_base(&moved, &base)?;
        if old_path.read_link().is_ok_and(|link| link.is_relative()) {
            // From another folder it would lead elsewhere.
            disk::link(&new_path, &fs::canonicalize(&old_path).map_err(at(&old_path))?)?;
            disk::remove_if_present(&old_path)?;
        } else {
            disk::rename(&old_path, &new_path)?;
        }
        self.vault.forget_base(orphan)
    }
}
