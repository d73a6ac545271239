//! One package's loose files, set against its archive.

use std::path::PathBuf;
use std::time::SystemTime;

use chrono::{DateTime, Local};

use crate::archive::{Archive, Entry};
use crate::compare::{is_same_text, text_of, unified_diff};
use crate::disk;
use crate::packages::{self, Package};
use crate::{Auditor, Diff, Error, Target};

const TIME_FORMAT: &str = "%Y-%m-%d %H:%M:%S";

/// A package that has an archive.
pub struct Audit<'a> {
    auditor: &'a Auditor,
    pub package: Package,
    pub archive: Archive,
}

/// A file in the package's folder.
#[derive(Clone, Debug)]
pub struct Loose {
    pub target: Target,
    pub path: PathBuf,
    pub modified: SystemTime,
    /// `None` for an unknown file.
    pub entry: Option<Entry>,
}

/// What is known of an override beyond its time stamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    EqualsBase,
    BaseUnchanged,
    BaseChanged,
}

impl Loose {
    pub fn is_expired(&self) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.time() > self.modified)
    }

    pub fn entry(&self) -> Result<&Entry, Error> {
        self.entry.as_ref().ok_or_else(|| Error::NotInArchive(self.target.to_string()))
    }
}

impl<'a> Audit<'a> {
    pub fn open(auditor: &'a Auditor, package: &Package) -> Result<Self, Error> {
        let path = package.base().ok_or_else(|| Error::NotPacked(package.name.clone()))?;
        Ok(Self { auditor, package: package.clone(), archive: Archive::open(path, auditor.platform)? })
    }

    /// All of them, by name.
    pub fn loose_files(&self) -> Vec<Loose> {
        let found = self.package.unpacked.iter().flat_map(|folder| packages::files(folder)).map(|(name, file)| {
            let entry = self.archive.get(&name).cloned();
            // An unknown file's time is never used, and a checkout has thousands.
            let modified =
                entry.as_ref().and_then(|_| disk::modified(file.path()).ok()).unwrap_or(SystemTime::UNIX_EPOCH);
            Loose { target: Target::new(&self.package.name, &name), path: file.into_path(), modified, entry }
        });
        let mut files: Vec<_> = found.collect();
        files.sort_by(|a, b| a.target.file.cmp(&b.target.file));
        files
    }

    pub fn loose(&self, file: &str) -> Result<Loose, Error> {
        let target = Target::new(&self.package.name, file);
        let path = self.auditor.path_of(&target)?;
        Ok(Loose { modified: disk::modified(&path)?, path, entry: self.archive.get(file).cloned(), target })
    }

    pub fn base(&mut self, loose: &Loose) -> Result<Vec<u8>, Error> {
        self.archive.read(loose.entry()?)
    }

    pub fn equals_base(&mut self, loose: &Loose) -> Result<bool, Error> {
        let own = disk::read(&loose.path)?;
        Ok(loose.entry()?.holds(&own) || self.is_same(loose, &own)?)
    }

    pub fn diff(&mut self, loose: &Loose) -> Result<Diff, Error> {
        let (entry, own) = (loose.entry()?, disk::read(&loose.path)?);
        let base = if entry.holds(&own) { own.clone() } else { self.archive.read(entry)? };
        let own_time = DateTime::<Local>::from(loose.modified).format(TIME_FORMAT);
        let header = format!("--- {}\n+++ Packages/{}\t{own_time}\n", self.label_of_base(loose)?, loose.target);
        Ok(self.diff_bytes(loose, header, &base, &own))
    }

    /// From the base that the override was made from to the present one.
    pub fn upstream_diff(&mut self, loose: &Loose) -> Result<Diff, Error> {
        let (old, new) = (self.saved_base(loose)?, self.base(loose)?);
        let header = format!("--- {}\tas it was overridden\n+++ {}\n", loose.target, self.label_of_base(loose)?);
        Ok(self.diff_bytes(loose, header, &old, &new))
    }

    pub fn saved_base(&self, loose: &Loose) -> Result<Vec<u8>, Error> {
        self.auditor.vault.base(&loose.target).ok_or_else(|| Error::NoSavedBase(loose.target.to_string()))
    }

    /// `None` where there is nothing to add to its mark, or to its lack of one.
    pub fn finding(&mut self, loose: &Loose) -> Option<Finding> {
        let entry = loose.entry.as_ref()?;
        if loose.is_expired() && self.equals_base(loose).ok()? {
            return Some(Finding::EqualsBase);
        }
        let saved = self.saved_base(loose).ok()?;
        if entry.holds(&saved) || self.is_same(loose, &saved).ok()? {
            return loose.is_expired().then_some(Finding::BaseUnchanged);
        }
        (!self.was_made_from_this_base(loose)).then_some(Finding::BaseChanged)
    }

    /// Whether the copy of its base is missing or has been outgrown.
    pub fn needs_base_kept(&self, loose: &Loose) -> bool {
        let Some(entry) = loose.entry.as_ref().filter(|_| !loose.is_expired()) else { return false };
        self.saved_base(loose).map_or(true, |saved| !entry.holds(&saved) && self.was_made_from_this_base(loose))
    }

    pub fn keep_base(&mut self, loose: &Loose) -> Result<(), Error> {
        self.auditor.vault.keep_base(&loose.target, &self.base(loose)?)
    }

    /// An upgrade may bring entries that are dated before the user's last edit. They do not expire the override, but
    /// it was not made from them either, and the older copy is still needed for a merge.
    fn was_made_from_this_base(&self, loose: &Loose) -> bool {
        // Installers may set an archive's modification time, but not its creation time.
        let arrived = self.archive.path.metadata().ok().and_then(|it| it.modified().ok().max(it.created().ok()));
        !loose.is_expired() && arrived.is_some_and(|arrived| loose.modified >= arrived)
    }

    fn is_same(&mut self, loose: &Loose, bytes: &[u8]) -> Result<bool, Error> {
        Ok(!self.auditor.is_binary(&loose.target.file) && is_same_text(&self.base(loose)?, bytes))
    }

    fn label_of_base(&self, loose: &Loose) -> Result<String, Error> {
        let place = if self.package.installed.is_some() { "Installed" } else { "Shipped" };
        Ok(format!("{place} Packages/{}\t{}", loose.target, loose.entry()?.wall_time.format(TIME_FORMAT)))
    }

    fn diff_bytes(&self, loose: &Loose, header: String, old: &[u8], new: &[u8]) -> Diff {
        let texts = (!self.auditor.is_binary(&loose.target.file)).then(|| text_of(old).zip(text_of(new))).flatten();
        let Some((old_text, new_text)) = texts else {
            return Diff { text: "<File is binary>\n".into(), is_unchanged: old == new, is_binary: true };
        };
        let (config, is_unchanged) = (&self.auditor.config, is_same_text(old, new));
        let text = if is_unchanged {
            format!("{}No differences found\n", if config.diff_empty_hdr { &header } else { "" })
        } else if old_text == new_text {
            header + "<The text is the same, in another encoding>\n"
        } else {
            header + &unified_diff(&old_text, &new_text, config.diff_context_lines)
        };
        Diff { text, is_unchanged, is_binary: false }
    }
}
