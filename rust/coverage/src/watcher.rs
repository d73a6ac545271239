//! Tells when a file's reports change, come or go.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use ferrite_workspace::{Poller, Task, lock};

use crate::lookup::Lookup;
use crate::request::Request;
use crate::search::{Found, Search};

/// Most of what it watches is folders, which change for other reasons too. Only a change to the reports is passed on.
pub struct Watcher(Arc<Shared>);

struct Shared {
    poller: Poller,
    watches: Mutex<HashMap<u64, Arc<Watch>>>,
}

struct Watch {
    request: Request,
    found: Vec<Found>,
    /// Cancelled when the watch ends.
    task: Task,
}

impl Watcher {
    /// `on_change` runs on another thread, with the keys whose reports have changed. Those are watched no longer.
    pub fn new(on_change: impl Fn(Vec<u64>) + Send + Sync + 'static) -> Self {
        Self(Arc::new_cyclic(|shared: &Weak<Shared>| {
            let shared = shared.clone();
            let look_again = move |mut keys: Vec<u64>| {
                let Some(shared) = shared.upgrade() else { return };
                keys.retain(|key| shared.has_changed(*key));
                if !keys.is_empty() {
                    on_change(keys);
                }
            };
            Shared { poller: Poller::new(look_again), watches: Mutex::default() }
        }))
    }

    /// Watches for any difference from what the lookup saw.
    pub fn watch(&self, key: u64, lookup: &Lookup) {
        let watch =
            Watch { request: lookup.request.clone(), found: lookup.search.found.clone(), task: Task::default() };
        let mut watches = lock(&self.0.watches);
        if let Some(earlier) = watches.insert(key, Arc::new(watch)) {
            earlier.task.cancel();
        }
        self.0.poller.watch(key, &lookup.search.sightings);
    }

    /// Stops watching for one key.
    pub fn forget(&self, key: u64) {
        if let Some(watch) = lock(&self.0.watches).remove(&key) {
            watch.task.cancel();
        }
        self.0.poller.forget(key);
    }

    /// Forgets every key, and waits for the thread to end.
    pub fn stop(&self) {
        lock(&self.0.watches).drain().for_each(|(_, watch)| watch.task.cancel());
        self.0.poller.stop();
    }
}

impl Shared {
    fn has_changed(&self, key: u64) -> bool {
        let Some(watch) = lock(&self.watches).get(&key).cloned() else { return false };
        let Ok(search) = Search::new(&watch.request, &watch.task) else { return false };
        // Under the lock, or a watch that is ending now would be renewed for ever.
        let mut watches = lock(&self.watches);
        if watch.task.check().is_err() {
            return false;
        }
        if search.found == watch.found {
            self.poller.watch(key, &search.sightings);
            return false;
        }
        watches.remove(&key);
        true
    }
}
