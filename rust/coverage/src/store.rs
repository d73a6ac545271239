//! Reads each version of a report once, for all views.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{Cancelled, Platform, Stamp, Task, lock};

use crate::places::Places;
use crate::{ReadError, Report};

/// The least recently used beyond this many are dropped, and read again when wanted.
const MAX_REPORTS: usize = 32;

/// The reports that have been read.
pub struct Store {
    platform: Platform,
    /// Each has a lock of its own, so that those who want it wait for one reading and the others do not.
    reports: Mutex<Vec<(PathBuf, Arc<Mutex<Reading>>)>>,
}

#[derive(Clone, Default)]
pub(crate) struct Reading {
    tried: Option<Stamp>,
    /// The last version that could be read.
    pub good: Option<(Arc<Places>, Stamp)>,
    /// What is wrong with the present one.
    pub problem: Option<String>,
}

impl Store {
    /// `platform` says whether letter case counts in paths.
    pub fn new(platform: Platform) -> Self {
        Self { platform, reports: Mutex::default() }
    }

    pub(crate) fn read(&self, path: &Path, stamp: Stamp, task: &Task) -> Result<Reading, Cancelled> {
        let slot = self.slot(path);
        let mut reading = lock(&slot);
        if reading.tried != Some(stamp) {
            let result = Report::open(path, task);
            task.check()?;
            // A file that was locked may open next time, with no change to its stamp.
            reading.tried = Some(stamp).filter(|_| !matches!(result, Err(ReadError::Io(_))));
            reading.problem = result.as_ref().err().map(ReadError::to_string);
            if let Ok(report) = result {
                reading.good = Some((Arc::new(Places::new(report, self.platform)), stamp));
            }
        }
        Ok(reading.clone())
    }

    /// For a report that is gone: what comes in its place must not fall back on it.
    pub(crate) fn forget(&self, path: &Path) {
        lock(&self.reports).retain(|(known, _)| known != path);
    }

    fn slot(&self, path: &Path) -> Arc<Mutex<Reading>> {
        let mut reports = lock(&self.reports);
        let known = reports.iter().position(|(known, _)| known == path);
        let slot = known.map(|index| reports.remove(index).1).unwrap_or_default();
        reports.insert(0, (path.to_owned(), Arc::clone(&slot)));
        reports.truncate(MAX_REPORTS);
        slot
    }
}
