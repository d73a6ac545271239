//! The way in: the settings, and the questions that change nothing of the user's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_text::UserRegex;
use ferrite_workspace::{Excludes, FolderPatterns, Platform, Task, parallel};
use serde::{Deserialize, Serialize};

use crate::audit::{Audit, Loose};
use crate::packages::{self, PACKAGE_METADATA, Package};
use crate::standing::Finding;
use crate::vault::Vault;
use crate::{Diff, Error, Target};

/// The editor's folders, and the settings of the same names.
#[derive(Clone, Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Config {
    pub shipped: PathBuf,
    pub installed: PathBuf,
    pub unpacked: PathBuf,
    /// Where bases and removed overrides are kept.
    pub vault: PathBuf,
    pub ignored_packages: Vec<String>,
    pub ignore_overrides_in: Vec<String>,
    pub ignore_unknown_overrides: Option<IgnoreUnknown>,
    pub binary_file_patterns: Vec<String>,
    pub diff_context_lines: usize,
    pub diff_empty_hdr: bool,
}

/// Which unknown files to hide.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum IgnoreUnknown {
    /// All or none.
    All(bool),
    /// Those whose paths start with a match of one of these regular expressions.
    Matching(Vec<String>),
}

/// A file of a package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Resource {
    /// Only in the archive.
    Packed,
    /// In the archive and the folder.
    Override,
    /// Only in the folder.
    Loose,
}

/// An override that has expired although there is nothing to merge.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Stale {
    /// Which.
    pub target: Target,
    /// Whether it equals the packed file, byte for byte, so that deleting it changes nothing.
    pub is_needless: bool,
}

/// Looks at the disk anew for each call.
pub struct Auditor {
    pub(crate) config: Config,
    pub(crate) platform: Platform,
    pub(crate) vault: Vault,
    binary: Excludes,
    hidden: Vec<UserRegex>,
    /// One message for each pattern that does not compile.
    pub problems: Vec<String>,
}

impl Auditor {
    /// `platform` says whether letter case counts in names.
    pub fn new(config: Config, platform: Platform) -> Self {
        let patterns = match &config.ignore_unknown_overrides {
            Some(IgnoreUnknown::Matching(patterns)) => patterns.clone(),
            Some(IgnoreUnknown::All(true)) => vec![String::new()],
            _ => Vec::new(),
        };
        let (flags, mut problems) = (if platform.ignores_case() { "(?i)" } else { "" }, Vec::new());
        let compile = |pattern: &String| UserRegex::new(&format!("{flags}{pattern}"));
        let hidden =
            patterns.iter().filter_map(|it| compile(it).map_err(|error| problems.push(error.to_string())).ok());
        let files = FolderPatterns { files: config.binary_file_patterns.clone(), ..FolderPatterns::default() };
        let (hidden, binary) = (hidden.collect(), Excludes::new(&files, platform));
        Self { vault: Vault::new(&config.vault), config, platform, binary, hidden, problems }
    }

    /// The names of the enabled packages; with `must_be_packed`, only of those that have an archive.
    pub fn enabled_packages(&self, must_be_packed: bool) -> Vec<String> {
        let is_wanted = |package: &Package| !self.is_disabled(package) && (package.base().is_some() || !must_be_packed);
        self.packages().into_iter().filter(is_wanted).map(|package| package.name).collect()
    }

    /// A package's files, without the unknown ones that the settings hide.
    pub fn resources(&self, name: &str) -> Result<BTreeMap<String, Resource>, Error> {
        let package = self.package(name)?;
        if package.base().is_none() {
            let names = package.unpacked.iter().flat_map(|folder| packages::files(folder)).map(|(name, _)| name);
            return Ok(names.filter(|name| !self.hides_unknown(name)).map(|name| (name, Resource::Loose)).collect());
        }
        let audit = Audit::open(self, &package)?;
        let mut found: BTreeMap<_, _> = audit.archive.names().map(|name| (name.into(), Resource::Packed)).collect();
        for loose in self.shown_files(&audit) {
            let kind = loose.entry.map_or(Resource::Loose, |entry| {
                found.remove(&entry.name);
                Resource::Override
            });
            found.insert(loose.target.file, kind);
        }
        Ok(found)
    }

    /// The audited packages that have simple overrides, or with `or_complete` are complete ones.
    ///
    /// A damaged one is among them, to be named when it is chosen.
    pub fn packages_with_overrides(&self, or_complete: bool, task: &Task) -> Result<Vec<String>, Error> {
        let has_any = |audit: Audit| audit.loose_files().iter().any(|loose| loose.entry.is_some());
        let has_simple =
            |package: &Package| package.unpacked.is_some() && Audit::open(self, package).map_or(true, has_any);
        let named = |package: &Package| {
            ((or_complete && package.is_complete_override()) || has_simple(package)).then(|| package.name.clone())
        };
        Ok(parallel::map(&self.audited(), task, named)?.into_iter().flatten().collect())
    }

    /// The overrides that are marked as expired although there is nothing to merge.
    pub fn stale_overrides(&self, task: &Task) -> Result<Vec<Stale>, Error> {
        let find = |package: &Package| {
            let mut audit = Audit::open(self, package).ok()?;
            let stale = audit.loose_files().into_iter().filter_map(|loose| {
                let finding = audit.standing(&loose).finding.filter(Finding::is_harmless)?;
                Some(Stale { target: loose.target, is_needless: finding == Finding::Needless })
            });
            Some(stale.collect::<Vec<_>>())
        };
        Ok(parallel::map(&self.overridable(), task, find)?.into_iter().flatten().flatten().collect())
    }

    /// From the packed file to the override; or with `upstream`, from the packed file as it was to as it is.
    pub fn diff(&self, target: &Target, upstream: bool) -> Result<Diff, Error> {
        let (mut audit, loose) = self.open(target)?;
        if upstream { audit.upstream_diff(&loose) } else { audit.diff(&loose) }
    }

    /// Where an override is, or would be.
    pub fn path_of(&self, target: &Target) -> Result<PathBuf, Error> {
        Ok(self.config.unpacked.join(target.path()?))
    }

    pub(crate) fn packed(&self, target: &Target) -> Result<Vec<u8>, Error> {
        let mut audit = Audit::open(self, &self.package(&target.package)?)?;
        let entry = audit.archive.get(&target.file).cloned().ok_or_else(|| Error::NotInArchive(target.to_string()))?;
        audit.archive.read(&entry)
    }

    pub(crate) fn packages(&self) -> Vec<Package> {
        packages::find(&self.config, self.platform)
    }

    pub(crate) fn package(&self, name: &str) -> Result<Package, Error> {
        self.among(&self.packages(), name).cloned()
    }

    pub(crate) fn among<'p>(&self, packages: &'p [Package], name: &str) -> Result<&'p Package, Error> {
        let found = packages.iter().find(|package| self.is_listed(package, &[name]));
        found.ok_or_else(|| Error::NoPackage(name.to_owned()))
    }

    pub(crate) fn open(&self, target: &Target) -> Result<(Audit<'_>, Loose), Error> {
        let audit = Audit::open(self, &self.package(&target.package)?)?;
        let loose = audit.loose(&target.file)?;
        Ok((audit, loose))
    }

    pub(crate) fn shown_files(&self, audit: &Audit) -> Vec<Loose> {
        let is_shown = |loose: &Loose| {
            let shows_unknown = || audit.package.base().is_some() && !self.hides_unknown(&loose.target.file);
            loose.entry.is_some() || loose.is_orphan || shows_unknown()
        };
        audit.loose_files().into_iter().filter(is_shown).collect()
    }

    pub(crate) fn audited(&self) -> Vec<Package> {
        let mut packages = self.packages();
        packages.retain(|package| package.base().is_some() || self.has_lost_archive(package));
        packages.retain(|package| !self.is_listed(package, &self.config.ignore_overrides_in));
        packages
    }

    /// Whether overrides have outlived their whole archive. Package Control may have unpacked the package instead.
    pub(crate) fn has_lost_archive(&self, package: &Package) -> bool {
        let Some(folder) = package.unpacked.as_ref().filter(|_| package.base().is_none()) else { return false };
        let is_left = |file: &String| folder.join(file).is_file();
        self.vault.files_with_bases(&package.name).iter().any(is_left) && !folder.join(PACKAGE_METADATA).exists()
    }

    pub(crate) fn is_disabled(&self, package: &Package) -> bool {
        self.is_listed(package, &self.config.ignored_packages)
    }

    /// A pattern may name a folder, as `images/` does.
    pub(crate) fn is_binary(&self, file: &str) -> bool {
        self.binary.covers(Path::new(&format!("/{file}")), false)
    }

    fn hides_unknown(&self, file: &str) -> bool {
        self.hidden.iter().any(|regex| regex.matches_start(file))
    }

    pub(crate) fn overridable(&self) -> Vec<Package> {
        self.audited().into_iter().filter(|package| package.unpacked.is_some()).collect()
    }

    pub(crate) fn is_listed(&self, package: &Package, names: &[impl AsRef<str>]) -> bool {
        names.iter().any(|name| self.platform.fold_case(name.as_ref()) == self.platform.fold_case(&package.name))
    }
}
