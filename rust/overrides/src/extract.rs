//! Turns every file of a package's archive into an override.

use ferrite_workspace::Task;

use crate::actions::touch;
use crate::archive::Entry;
use crate::audit::Audit;
use crate::packages::PACKAGE_METADATA;
use crate::{Auditor, Error, Outcome, Target, disk};

impl Auditor {
    /// How many files [`Self::extract`] would write.
    pub fn count_extractable(&self, package: &str) -> Result<usize, Error> {
        Ok(Audit::open(self, &self.package(package)?)?.extractable().len())
    }

    /// Whatever is in the package's folder already stays as it is, so a cancelled run can be taken up again.
    pub fn extract(&self, package: &str, task: &Task) -> Result<Outcome, Error> {
        let mut audit = Audit::open(self, &self.package(package)?)?;
        let entries = audit.extractable();
        let mut outcome = Outcome::default();
        for (index, entry) in entries.iter().enumerate() {
            task.check()?;
            task.report(index as u64, entries.len() as u64);
            let target = Target::new(&audit.package.name, &entry.name);
            outcome.add(&target, audit.extract(&target, entry));
        }
        let audit = Audit::open(self, &self.package(package)?)?;
        outcome.failures.extend(audit.keep_listing(&audit.loose_files()).err().map(|error| error.to_string()));
        Ok(outcome)
    }
}

impl Audit<'_> {
    /// By name.
    fn extractable(&self) -> Vec<Entry> {
        let is_free = |entry: &&Entry| {
            !self.auditor.path_of(&Target::new(&self.package.name, &entry.name)).is_ok_and(|path| disk::is_taken(&path))
        };
        // Package Control would take the folder for its own, and clear it at the next upgrade.
        let wanted = self.archive.entries().filter(|entry| entry.name != PACKAGE_METADATA);
        let mut entries: Vec<_> = wanted.filter(is_free).cloned().collect();
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        entries
    }

    fn extract(&mut self, target: &Target, entry: &Entry) -> Result<(), Error> {
        let path = self.auditor.path_of(target)?;
        let bytes = self.archive.read(entry)?;
        if disk::is_taken(&path) {
            return Err(Error::Taken(target.to_string()));
        }
        // The base first, so that an earlier override's is never taken for this one's.
        self.auditor.vault.settle_base(target, &bytes)?;
        disk::write(&path, &bytes)?;
        if entry.is_executable {
            disk::make_executable(&path)?;
        }
        touch(&self.loose(&target.file)?)
    }
}
