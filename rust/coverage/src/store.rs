//! Reads each version of a report once, for all views.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{Cancelled, Platform, Stamp, Task, lock, parallel};
use foldhash::HashMap;

use crate::places::Places;
use crate::read::ReadError;
use crate::report::Report;
use crate::search::Found;

/// The least recently used beyond these are dropped, and read again when wanted.
const MAX_REPORTS: usize = 1024;
/// Of reports as they are on the disk. What is kept of them is a tenth or so.
const MAX_BYTES: u64 = 2 << 30;

/// The reports that have been read.
pub struct Store {
    platform: Platform,
    slots: Mutex<Vec<Slot>>,
}

struct Slot {
    path: PathBuf,
    size: u64,
    /// Each has a lock of its own, so that those who want it wait for one reading and the others do not.
    reading: Arc<Mutex<Reading>>,
}

/// One version of a report.
pub(crate) struct Edition {
    pub places: Places,
    /// The texts that it is known to have measured, of the files that have been open.
    pub texts: Mutex<HashMap<PathBuf, Arc<str>>>,
}

#[derive(Clone, Default)]
pub(crate) struct Reading {
    tried: Option<Stamp>,
    /// The last version that could be read.
    pub good: Option<Arc<Edition>>,
    /// What is wrong with the present one.
    pub problem: Option<String>,
}

impl Store {
    /// `platform` says whether letter case counts in paths.
    pub fn new(platform: Platform) -> Self {
        Self { platform, slots: Mutex::default() }
    }

    pub(crate) fn read_all(&self, reports: &[&Found], task: &Task) -> Result<Vec<Reading>, Cancelled> {
        match reports {
            [report] => Ok(vec![self.read(report, task)?]),
            _ => parallel::map(reports, task, |report| self.read(report, task))?.into_iter().collect(),
        }
    }

    /// What comes in the place of a report that is gone must not fall back on it.
    pub(crate) fn forget_deleted(&self) {
        let paths: Vec<_> = lock(&self.slots).iter().map(|slot| slot.path.clone()).collect();
        let gone: Vec<_> = paths.into_iter().filter(|path| !path.is_file()).collect();
        lock(&self.slots).retain(|slot| !gone.contains(&slot.path));
    }

    fn read(&self, found: &Found, task: &Task) -> Result<Reading, Cancelled> {
        let slot = self.slot(&found.path, found.stamp.size);
        let mut reading = lock(&slot);
        if reading.tried != Some(found.stamp) {
            let result = Report::open(&found.path, task);
            task.check()?;
            // A file that was locked may open next time, with no change to its stamp.
            reading.tried = Some(found.stamp).filter(|_| !matches!(result, Err(ReadError::Io(_))));
            reading.problem = result.as_ref().err().map(ReadError::to_string);
            if let Ok(report) = result {
                let places = Places::new(report, found.stamp, self.platform);
                reading.good = Some(Arc::new(Edition { places, texts: Mutex::default() }));
            }
        }
        Ok(reading.clone())
    }

    fn slot(&self, path: &Path, size: u64) -> Arc<Mutex<Reading>> {
        let mut slots = lock(&self.slots);
        let known = slots.iter().position(|slot| slot.path.as_os_str() == path.as_os_str());
        let reading = known.map(|index| slots.remove(index).reading).unwrap_or_default();
        let mut bytes = 0u64;
        let within_budget = slots.iter().take(MAX_REPORTS - 1).take_while(|slot| {
            bytes = bytes.saturating_add(slot.size);
            bytes <= MAX_BYTES
        });
        let kept = within_budget.count();
        slots.truncate(kept);
        slots.insert(0, Slot { path: path.to_owned(), size, reading: Arc::clone(&reading) });
        reading
    }
}
