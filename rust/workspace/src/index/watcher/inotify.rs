//! Linux needs a watch for each folder. Through `notify` each would be a round trip to another thread, and events would
//! come late. Here the walk adds them as it goes, and a request empties the kernel's queue itself.

use std::collections::HashMap;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::{Arc, Mutex};

use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};
use rustix::io::Errno;

use super::Change;
use crate::index::relative::join;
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

pub struct Watcher {
    queue: OwnedFd,
    folders: Mutex<HashMap<i32, Arc<str>>>,
}

impl Watcher {
    pub fn new(root: &Path) -> Option<Self> {
        if rustix::fs::statfs(root).is_ok_and(|system| SHARED_FILE_SYSTEMS.contains(&(system.f_type as u32))) {
            return None;
        }
        let queue = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
        Some(Self { queue, folders: Mutex::default() })
    }

    /// False if the system has no watch to spare.
    pub fn watch(&self, path: &Path, folder: &Arc<str>) -> bool {
        let watch = inotify::add_watch(&self.queue, path, EVENTS);
        watch.map(|watch| lock(&self.folders).insert(watch, folder.clone())).is_ok()
    }

    pub fn changes(&self) -> Vec<Change> {
        let (mut folders, mut changes) = (lock(&self.folders), Vec::new());
        let mut buffer = [MaybeUninit::uninit(); 16 << 10];
        let mut events = inotify::Reader::new(&self.queue, &mut buffer);
        loop {
            let event = match events.next() {
                Ok(event) if !event.events().contains(ReadFlags::QUEUE_OVERFLOW) => event,
                Err(Errno::AGAIN) => return changes,
                Err(Errno::INTR) => continue,
                _ => return vec![Change::Below(String::new())],
            };
            let Some(folder) = folders.get(&event.wd()) else { continue };
            match event.file_name().map(|name| name.to_string_lossy()) {
                Some(name) => {
                    if event.events().contains(ReadFlags::ISDIR) {
                        changes.push(Change::Below(join(folder, &name)));
                    }
                    changes.push(Change::In(folder.to_string()));
                }
                None => changes.push(Change::Below(folder.to_string())),
            }
            if event.events().contains(ReadFlags::IGNORED) {
                folders.remove(&event.wd());
            }
        }
    }
}
