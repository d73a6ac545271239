//! Linux needs a watch for each folder. Through `notify` each would be a round trip to another thread, and events would
//! come late. Here the walk adds them as it goes, and a request empties the kernel's queue itself.

use std::collections::{BTreeMap, HashMap};
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::{Arc, Mutex};

use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};
use rustix::io::Errno;

use super::{Allowance, Change};
use crate::index::relative::{at_or_below, join};
use crate::lock;

const EVENTS: WatchFlags = WatchFlags::MODIFY
    .union(WatchFlags::ATTRIB)
    .union(WatchFlags::CREATE)
    .union(WatchFlags::DELETE)
    .union(WatchFlags::MOVE)
    .union(WatchFlags::ONLYDIR);

/// File systems that others write behind the kernel's back: NFS, SMB, SMB 2, CIFS, 9P, FUSE, VirtualBox's and Ceph.
const SHARED_FILE_SYSTEMS: [u32; 8] =
    [0x6969, 0x517B, 0xFE53_4D42, 0xFF53_4D42, 0x0102_1997, 0x6573_5546, 0x786F_4256, 0x00C3_6400];

pub struct Watcher(Mutex<Watches>);

struct Watches {
    queue: OwnedFd,
    folders: HashMap<i32, Arc<str>>,
    by_folder: BTreeMap<Arc<str>, i32>,
    allowance: Arc<Allowance>,
}

impl Watcher {
    pub fn new(root: &Path, allowance: &Arc<Allowance>) -> Option<Self> {
        if rustix::fs::statfs(root).is_ok_and(|system| SHARED_FILE_SYSTEMS.contains(&(system.f_type as u32))) {
            return None;
        }
        Watches::new(allowance).map(|watches| Self(Mutex::new(watches)))
    }

    /// False if there is no watch to spare.
    pub fn watch(&self, path: &Path, folder: &Arc<str>) -> bool {
        let mut watches = lock(&self.0);
        // If it has been replaced since, that news is waiting.
        if watches.by_folder.contains_key(folder) {
            return true;
        }
        if !watches.allowance.take() {
            return false;
        }
        // A folder with two names has one watch, which can speak for only one of them.
        let added = inotify::add_watch(&watches.queue, path, EVENTS).ok();
        let Some(watch) = added.filter(|watch| !watches.folders.contains_key(watch)) else {
            watches.allowance.give_back(1);
            return false;
        };
        watches.folders.insert(watch, folder.clone());
        watches.by_folder.insert(folder.clone(), watch);
        true
    }

    /// Ends the watches at and below a folder. Each follows its inode, and would outlast a move out of the root.
    pub fn release(&self, folder: &str) {
        let mut watches = lock(&self.0);
        // Each removal is an event, and so many could overflow the queue again.
        if folder.is_empty()
            && !watches.folders.is_empty()
            && let Some(fresh) = Watches::new(&watches.allowance)
        {
            *watches = fresh;
        }
        for folder in at_or_below(&watches.by_folder, folder) {
            if let Some(watch) = watches.by_folder.remove(&folder) {
                // The kernel has already ended that of a deleted folder.
                let _ = inotify::remove_watch(&watches.queue, watch);
                watches.folders.remove(&watch);
                watches.allowance.give_back(1);
            }
        }
    }

    pub fn changes(&self) -> Vec<Change> {
        let watches = lock(&self.0);
        let mut changes = Vec::new();
        let mut buffer = [MaybeUninit::uninit(); 16 << 10];
        let mut events = inotify::Reader::new(&watches.queue, &mut buffer);
        loop {
            let event = match events.next() {
                Ok(event) if !event.events().contains(ReadFlags::QUEUE_OVERFLOW) => event,
                Err(Errno::AGAIN) => return changes,
                Err(Errno::INTR) => continue,
                _ => return vec![Change::Below(String::new())],
            };
            let Some(folder) = watches.folders.get(&event.wd()) else { continue };
            match event.file_name().map(|name| name.to_string_lossy()) {
                Some(name) => {
                    if event.events().contains(ReadFlags::ISDIR) {
                        changes.push(Change::Below(join(folder, &name)));
                    }
                    changes.push(Change::In(folder.to_string()));
                }
                None => changes.push(Change::Below(folder.to_string())),
            }
        }
    }
}

impl Watches {
    fn new(allowance: &Arc<Allowance>) -> Option<Self> {
        let queue = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
        Some(Self { queue, folders: HashMap::new(), by_folder: BTreeMap::new(), allowance: allowance.clone() })
    }
}

impl Drop for Watches {
    fn drop(&mut self) {
        self.allowance.give_back(self.folders.len());
    }
}
