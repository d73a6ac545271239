//! Actions on several overrides at once.

use std::time::{Duration, SystemTime};

use ferrite_workspace::{Task, parallel};
use serde::Serialize;

use crate::audit::{Audit, Loose};
use crate::{Auditor, Error, Target, disk};

/// Of an action on several files. One that fails costs only itself.
#[derive(Debug, Default, Serialize)]
pub struct Outcome {
    /// Where it worked.
    pub done: Vec<Target>,
    /// Why it did not work elsewhere.
    pub failures: Vec<String>,
}

impl Outcome {
    pub(crate) fn add(&mut self, target: &Target, result: Result<(), Error>) {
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

    /// Keeps a copy of the packed file of each override that is current, for a merge after the next upgrade.
    pub fn keep_bases(&self, targets: &[Target], task: &Task) -> Result<Outcome, Error> {
        self.each(
            targets,
            task,
            |audit, loose| if audit.needs_base_kept(loose) { audit.keep_base(loose) } else { Ok(()) },
        )
    }

    pub(crate) fn each(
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
pub(crate) fn touch(loose: &Loose) -> Result<(), Error> {
    let (now, packed) = (SystemTime::now(), loose.entry()?.time());
    disk::set_modified(&loose.path, if packed > now { packed + Duration::from_secs(1) } else { now })
}
