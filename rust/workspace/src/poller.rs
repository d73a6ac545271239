//! Notices changes to a few named files by looking at them in turn.
//!
//! Unlike the system's notifications, this sees a file whose folder does not exist yet, and one that is written from a
//! container or over a network.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::{Stamp, lock};

const INTERVAL: Duration = Duration::from_millis(200);

/// What was at a path when it was looked at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sighting {
    /// Where.
    pub path: PathBuf,
    /// `None` if no file was there.
    pub stamp: Option<Stamp>,
    is_folder: bool,
}

impl Sighting {
    /// Looks now.
    pub fn of(path: PathBuf) -> Self {
        Self { stamp: stamp_of(&path, false), path, is_folder: false }
    }

    /// Looks at a folder, whose stamp changes when a name in it comes or goes. One look stands for many absent files.
    ///
    /// A folder that has just changed may change again under the same stamp, so it counts as changed at the next look.
    pub fn of_folder(path: PathBuf) -> Self {
        let stamp = stamp_of(&path, true).filter(|stamp| !stamp.is_newer_than(Stamp::CLOCK_STEP));
        Self { stamp, path, is_folder: true }
    }

    fn subject(&self) -> (PathBuf, bool) {
        (self.path.clone(), self.is_folder)
    }
}

fn stamp_of(path: &Path, is_folder: bool) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    (if is_folder { metadata.is_dir() } else { metadata.is_file() }).then(|| Stamp::from(&metadata))
}

/// Has a thread only while there is something to watch.
pub struct Poller {
    shared: Arc<Shared>,
    thread: Mutex<Option<JoinHandle<()>>>,
}

struct Shared {
    state: Mutex<State>,
    emptied: Condvar,
    on_change: Box<dyn Fn(Vec<u64>) + Send + Sync>,
}

#[derive(Default)]
struct State {
    watches: HashMap<u64, Arc<[Sighting]>>,
    is_running: bool,
}

impl Poller {
    /// `on_change` runs on the poller's thread, with the keys whose files have changed. Those are watched no longer.
    pub fn new(on_change: impl Fn(Vec<u64>) + Send + Sync + 'static) -> Self {
        let shared = Shared { state: Mutex::default(), emptied: Condvar::new(), on_change: Box::new(on_change) };
        Self { shared: Arc::new(shared), thread: Mutex::default() }
    }

    /// Watches for any difference from `sightings`, so a change since they were made is not missed.
    pub fn watch(&self, key: u64, sightings: &[Sighting]) {
        let mut state = self.shared.state();
        state.watches.insert(key, sightings.into());
        if !std::mem::replace(&mut state.is_running, true) {
            let shared = Arc::clone(&self.shared);
            *lock(&self.thread) = thread::Builder::new().name("ferrite-poller".into()).spawn(move || shared.run()).ok();
            // If the system has no thread to give, the next call tries again.
            state.is_running = lock(&self.thread).is_some();
        }
    }

    /// Stops watching for one key.
    pub fn forget(&self, key: u64) {
        self.shared.state().watches.remove(&key);
    }

    /// Forgets every key, and waits for the thread to end.
    pub fn stop(&self) {
        self.shared.state().watches.clear();
        self.shared.emptied.notify_all();
        let thread = lock(&self.thread).take();
        if let Some(thread) = thread {
            let _ = thread.join();
        }
    }
}

impl Drop for Poller {
    /// No waiting here: `on_change` may need a lock that the dropping thread holds.
    fn drop(&mut self) {
        self.shared.state().watches.clear();
    }
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    fn run(&self) {
        let mut previous = HashMap::new();
        while let Some(watches) = self.next_round() {
            let mut now = HashMap::new();
            for sighting in watches.values().flat_map(|sightings| sightings.iter()) {
                now.entry(sighting.subject()).or_insert_with(|| stamp_of(&sighting.path, sighting.is_folder));
            }
            // A file that is still being written is left until it has rested for a round. A folder may never rest.
            let has_changed = |old: &Sighting| {
                let subject = old.subject();
                now[&subject] != old.stamp && (old.is_folder || now.get(&subject) == previous.get(&subject))
            };
            let mut changed = Vec::new();
            self.state().watches.retain(|key, sightings| {
                let is_renewed = !watches.get(key).is_some_and(|checked| Arc::ptr_eq(checked, sightings));
                let stays = is_renewed || !sightings.iter().any(has_changed);
                changed.extend((!stays).then_some(*key));
                stays
            });
            if !changed.is_empty() {
                (self.on_change)(changed);
            }
            previous = now;
        }
    }

    /// A copy of the watches, so that a slow disk holds no lock. `None` when the thread should end.
    fn next_round(&self) -> Option<HashMap<u64, Arc<[Sighting]>>> {
        let waited = self.emptied.wait_timeout_while(self.state(), INTERVAL, |state| !state.watches.is_empty());
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        state.is_running = !state.watches.is_empty();
        state.is_running.then(|| state.watches.clone())
    }
}
