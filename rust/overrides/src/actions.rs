//! What changes files. Whatever is replaced or deleted goes to the vault first, or the action does not happen.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fmt, fs};

use ferrite_workspace::{Task, parallel};
use serde::{Deserialize, Serialize};

use crate::archive::read_loose;
use crate::audit::{Audit, Loose};
use crate::error::at;
use crate::packages::is_inner_path;
use crate::vault::{modified, set_modified, write};
use crate::{Auditor, Error, Removed};

/// A file of a package. To Python it is a pair.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(String, String)", into = "(String, String)")]
pub struct Target {
    /// The package's name.
    pub package: String,
    /// The path inside it, with `/`.
    pub file: String,
}

impl Target {
    /// It is not checked until it is used.
    pub fn new(package: &str, file: &str) -> Self {
        Self { package: package.to_owned(), file: file.to_owned() }
    }

    /// A relative path that stays inside the package's folder.
    pub(crate) fn path(&self) -> Result<PathBuf, Error> {
        let is_sound = is_inner_path(&self.package) && !self.package.contains('/') && is_inner_path(&self.file);
        let path = || [&*self.package].into_iter().chain(self.file.split('/')).collect();
        is_sound.then(path).ok_or_else(|| Error::BadName(self.to_string()))
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.package, self.file)
    }
}

impl From<(String, String)> for Target {
    fn from((package, file): (String, String)) -> Self {
        Self { package, file }
    }
}

impl From<Target> for (String, String) {
    fn from(target: Target) -> Self {
        (target.package, target.file)
    }
}

/// Of an action on several files. One that fails costs only itself.
#[derive(Debug, Default, Serialize)]
pub struct Outcome {
    /// Where it worked.
    pub done: Vec<Target>,
    /// Why it did not work elsewhere.
    pub failures: Vec<String>,
}

impl Outcome {
    fn add(&mut self, target: &Target, result: Result<(), Error>) {
        match result {
            Ok(()) => self.done.push(target.clone()),
            Err(error) => self.failures.push(error.to_string()),
        }
    }
}

impl Auditor {
    /// Accepts the present packed files as the overrides' bases.
    pub fn freshen(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(targets, task, |audit, loose| audit.keep_base(loose).and_then(|()| touch(loose)))
    }

    /// A package's expired overrides.
    pub fn expired_in(&self, package: &str) -> Result<Vec<Target>, Error> {
        let files = Audit::open(self, &self.package(package)?)?.loose_files();
        Ok(files.into_iter().filter(Loose::is_expired).map(|loose| loose.target).collect())
    }

    /// Writes the packed files' exact bytes over the overrides.
    pub fn revert(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(targets, task, |audit, loose| {
            let base = audit.base(loose)?;
            self.vault.keep_removed(&loose.target, &loose.path)?;
            write(&loose.path, &base)?;
            touch(loose).and_then(|()| self.vault.keep_base(&loose.target, &base))
        })
    }

    /// Copies a file to the vault, then has `discard` put it in the trash, and deletes it if that has not.
    pub fn delete(&self, targets: &[Target], discard: impl Fn(&Path), task: &Task) -> Result<Outcome, Error> {
        let mut outcome = Outcome::default();
        for target in targets {
            task.check()?;
            let result = self.path_of(target).and_then(|path| {
                self.vault.keep_removed(target, &path)?;
                discard(&path);
                if path.exists() { fs::remove_file(&path).map_err(at(&path)) } else { Ok(()) }
            });
            outcome.add(target, result);
        }
        Ok(outcome)
    }

    /// The overrides that were reverted or deleted, the latest first.
    pub fn removed(&self) -> Result<Vec<Removed>, Error> {
        self.vault.removed()
    }

    /// Puts one back as it was, time stamp included. What is in its place is kept in turn.
    pub fn restore(&self, removed: &Removed) -> Result<PathBuf, Error> {
        let (copy, path) = (self.vault.path_of(removed)?, self.path_of(&removed.target)?);
        let bytes = read_loose(&copy)?;
        if path.exists() {
            self.vault.keep_removed(&removed.target, &path)?;
        }
        write(&path, &bytes)?;
        set_modified(&path, modified(&copy)?)?;
        self.vault.restore_base(removed)?;
        Ok(path)
    }

    /// Keeps a copy of the packed file of each override that is current, for a merge after the next upgrade.
    pub fn keep_bases(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(
            targets,
            task,
            |audit, loose| if audit.needs_base_kept(loose) { audit.keep_base(loose) } else { Ok(()) },
        )
    }

    fn each(
        &self,
        targets: &[Target],
        task: &Task,
        action: impl Fn(&mut Audit, &Loose) -> Result<(), Error> + Sync,
    ) -> Result<Outcome, Error> {
        let (packages, groups) = (self.packages(), Vec::from_iter(targets.chunk_by(|a, b| a.package == b.package)));
        let act = |group: &&[Target]| {
            let mut outcome = Outcome::default();
            match self.among(&packages, &group[0].package).and_then(|package| Audit::open(self, package)) {
                Ok(mut audit) => {
                    for target in group.iter().take_while(|_| task.check().is_ok()) {
                        outcome.add(target, audit.loose(&target.file).and_then(|loose| action(&mut audit, &loose)));
                    }
                }
                Err(error) => outcome.failures.push(error.to_string()),
            }
            outcome
        };
        let mut all = Outcome::default();
        for outcome in parallel::map(&groups, task, act)? {
            all.done.extend(outcome.done);
            all.failures.extend(outcome.failures);
        }
        Ok(all)
    }
}

/// Now, or just past an entry that is dated in the future.
fn touch(loose: &Loose) -> Result<(), Error> {
    let (now, packed) = (SystemTime::now(), loose.entry()?.time());
    set_modified(&loose.path, if packed > now { packed + Duration::from_secs(1) } else { now })
}
