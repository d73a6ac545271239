//! Actions on several overrides at once.

use std::time::{Duration, SystemTime};

use ferrite_workspace::{Task, parallel};
use serde::Serialize;

use crate::audit::{Audit, Loose};
use crate::compare::text_of;
use crate::conflicts::has_open_conflicts;
use crate::{Auditor, Error, Target, disk};

/// Of an action on several files. One that fails costs only itself.
#[derive(Debug, Default, Serialize)]
pub struct Outcome {
    /// Where it worked.
    pub done: Vec<Target>,
    /// Why it did not work elsewhere.
    pub failures: Vec<String>,
}

/// What can be freshened.
#[derive(Debug, Default, Serialize)]
pub struct Expired {
    /// The simple ones.
    pub overrides: Vec<Target>,
    /// The complete ones, by their packages' names.
    pub archives: Vec<String>,
}

impl Outcome {
    pub(crate) fn add(&mut self, target: &Target, result: Result<(), Error>) {
        match result {
            Ok(()) => self.done.push(target.clone()),
            Err(error) => self.failures.push(error.to_string()),
        }
    }
}

/// From those of several packages, each of which may have failed as a whole.
impl FromIterator<Result<Self, Error>> for Outcome {
    fn from_iter<I: IntoIterator<Item = Result<Self, Error>>>(packages: I) -> Self {
        let mut all = Self::default();
        for package in packages {
            match package {
                Ok(outcome) => {
                    all.done.extend(outcome.done);
                    all.failures.extend(outcome.failures);
                }
                Err(error) => all.failures.push(error.to_string()),
            }
        }
        all
    }
}

impl Auditor {
    /// Accepts the present packed files as the overrides' bases. An orphan becomes a file like any unknown one.
    pub fn freshen(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(targets, task, |audit, loose| {
            if loose.is_orphan {
                return self.vault.forget_base(&loose.target);
            }
            let packed = audit.packed(loose)?;
            let own = disk::read(&loose.path)?;
            if text_of(&own).is_some_and(|own| has_open_conflicts(&own, &packed)) {
                return Err(Error::OpenConflicts(loose.target.to_string()));
            }
            // The date first: if the base then stays behind, the override is still shown as expired.
            touch(loose).and_then(|()| self.vault.settle_base(&loose.target, &packed))
        })
    }

    /// Accepts a complete override as it is, by dating it after the archive that it hides.
    pub fn freshen_archive(&self, name: &str) -> Result<(), Error> {
        let package = self.package(name)?;
        let (Some(shipped), Some(installed)) = (&package.shipped, &package.installed) else { return Ok(()) };
        disk::set_modified(installed, now_or_after(disk::modified(shipped)?))
    }

    /// What there is to freshen in some packages.
    pub fn expired_in(&self, names: &[String]) -> Result<Expired, Error> {
        let packages = self.packages();
        let mut expired = Expired::default();
        for name in names {
            let mut audit = Audit::open(self, self.among(&packages, name)?)?;
            let overrides = audit.loose_files().into_iter().filter(|loose| audit.standing(loose).is_expired);
            expired.overrides.extend(overrides.map(|loose| loose.target));
            expired.archives.extend(audit.package.is_expired().then_some(audit.package.name));
        }
        Ok(expired)
    }

    pub(crate) fn each(
        &self,
        targets: &[Target],
        task: &Task,
        action: impl Fn(&mut Audit, &Loose) -> Result<(), Error> + Sync,
    ) -> Result<Outcome, Error> {
        let (packages, groups) = (self.packages(), Vec::from_iter(targets.chunk_by(|a, b| a.package == b.package)));
        let act = |group: &&[Target]| {
            let mut audit = Audit::open(self, self.among(&packages, &group[0].package)?)?;
            let mut outcome = Outcome::default();
            for target in group.iter().take_while(|_| task.check().is_ok()) {
                outcome.add(target, audit.loose(&target.file).and_then(|loose| action(&mut audit, &loose)));
            }
            Ok(outcome)
        };
        Ok(parallel::map(&groups, task, act)?.into_iter().collect())
    }
}

/// Dates an override after its packed file.
pub(crate) fn touch(loose: &Loose) -> Result<(), Error> {
    disk::set_modified(&loose.path, now_or_after(loose.entry()?.time()))
}

/// Now, or just past a time that is in the future.
fn now_or_after(time: SystemTime) -> SystemTime {
    let now = SystemTime::now();
    if time > now { time + Duration::from_secs(1) } else { now }
}
