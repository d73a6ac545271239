//! One package's loose files, set against its archive.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::path::PathBuf;
use std::time::SystemTime;

use chrono::{DateTime, Local};

use crate::archive::{Archive, Entry};
use crate::disk;
use crate::moves::Newcomers;
use crate::packages::{self, Package};
use crate::{Auditor, Diff, Error, Target};

pub const TIME_FORMAT: &str = "%Y-%m-%d %H:%M:%S";

/// A package that has an archive, or has lost the one that it overrode.
pub struct Audit<'a> {
    pub auditor: &'a Auditor,
    pub package: Package,
    pub archive: Archive,
    pub newcomers: Option<Newcomers>,
}

/// A file in the package's folder.
#[derive(Clone, Debug)]
pub struct Loose {
    pub target: Target,
    pub path: PathBuf,
    pub modified: SystemTime,
    /// `None` for an unknown file.
    pub entry: Option<Entry>,
    /// An unknown file that has a base, so the archive held it once.
    pub is_orphan: bool,
}

impl Loose {
    /// Whether its packed file is dated after it.
    pub fn is_outdated(&self) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.time() > self.modified)
    }

    pub fn entry(&self) -> Result<&Entry, Error> {
        self.entry.as_ref().ok_or_else(|| Error::NotInArchive(self.target.to_string()))
    }
}

impl<'a> Audit<'a> {
    pub fn open(auditor: &'a Auditor, package: &Package) -> Result<Self, Error> {
        let archive = match package.base() {
            Some(path) => Archive::open(path, auditor.platform)?,
            None if auditor.has_lost_archive(package) => Archive::empty(auditor.platform),
            None => return Err(Error::NotPacked(package.name.clone())),
        };
        Ok(Self { auditor, package: package.clone(), archive, newcomers: None })
    }

    /// All of them, by name.
    pub fn loose_files(&self) -> Vec<Loose> {
        let fold = |name: &str| self.auditor.platform.fold_case(name).into_owned();
        let with_bases = LazyCell::new(|| {
            HashSet::<String>::from_iter(
                self.auditor.vault.files_with_bases(&self.package.name).iter().map(|name| fold(name)),
            )
        });
        let found = self.package.unpacked.iter().flat_map(|folder| packages::files(folder)).map(|(name, file)| {
            let entry = self.archive.get(&name).cloned();
            // An unknown file's time is never used, and a checkout has thousands.
            let modified = entry.as_ref().and_then(|_| disk::modified(file.path()).ok());
            Loose {
                target: Target::new(&self.package.name, &name),
                path: file.into_path(),
                modified: modified.unwrap_or(SystemTime::UNIX_EPOCH),
                is_orphan: entry.is_none() && with_bases.contains(&fold(&name)),
                entry,
            }
        });
        let mut files: Vec<_> = found.collect();
        files.sort_by(|a, b| a.target.file.cmp(&b.target.file));
        files
    }

    pub fn loose(&self, file: &str) -> Result<Loose, Error> {
        let target = Target::new(&self.package.name, file);
        let path = self.auditor.path_of(&target)?;
        let entry = self.archive.get(file).cloned();
        let is_orphan = entry.is_none() && self.auditor.vault.has_base(&target);
        Ok(Loose { modified: disk::modified(&path)?, path, entry, is_orphan, target })
    }

    pub fn packed(&mut self, loose: &Loose) -> Result<Vec<u8>, Error> {
        self.archive.read(loose.entry()?)
    }

    pub fn diff(&mut self, loose: &Loose) -> Result<Diff, Error> {
        let (entry, own) = (loose.entry()?, disk::read(&loose.path)?);
        let packed = if entry.holds(&own) { own.clone() } else { self.archive.read(entry)? };
        let own_time = DateTime::<Local>::from(loose.modified).format(TIME_FORMAT);
        let header = format!("--- {}\n+++ Packages/{}\t{own_time}\n", self.label_of_packed(loose)?, loose.target);
        Ok(self.auditor.diff_bytes(&loose.target.file, header, &packed, &own))
    }

    /// From the override's base to its packed file.
    pub fn upstream_diff(&mut self, loose: &Loose) -> Result<Diff, Error> {
        if loose.is_orphan {
            return self.diff_of_move(loose);
        }
        let packed = self.packed(loose)?;
        let base = self.auditor.base_to_compare(&loose.target, &packed)?;
        let when =
            if base.is_late { "as it was first seen, after the override expired" } else { "as it was overridden" };
        let header = format!("--- {}\t{when}\n+++ {}\n", loose.target, self.label_of_packed(loose)?);
        Ok(self.auditor.diff_bytes(&loose.target.file, header, &base.bytes, &packed))
    }

    /// From an orphan's base to where that has moved, or to nothing.
    fn diff_of_move(&mut self, orphan: &Loose) -> Result<Diff, Error> {
        let target = &orphan.target;
        let base = self.auditor.vault.base(target)?.ok_or_else(|| Error::NoSavedBase(target.to_string()))?.bytes;
        let moved = self.move_of(orphan, &base)?.and_then(|found| self.archive.get(&found.to).cloned());
        let (label, packed) = match moved {
            Some(entry) => (format!("{}/{}\tmoved", target.package, entry.name), self.archive.read(&entry)?),
            None => (format!("{target}\tremoved"), Vec::new()),
        };
        let header = format!("--- {target}\tas it was overridden\n+++ {label}\n");
        let diff = self.auditor.diff_bytes(&target.file, header.clone(), &base, &packed);
        // The names are news even where the content is not.
        Ok(if diff.is_unchanged { Diff { text: header, is_unchanged: false, is_binary: false } } else { diff })
    }

    fn label_of_packed(&self, loose: &Loose) -> Result<String, Error> {
        let place = if self.package.installed.is_some() { "Installed" } else { "Shipped" };
        Ok(format!("{place} Packages/{}\t{}", loose.target, loose.entry()?.wall_time.format(TIME_FORMAT)))
    }
}
