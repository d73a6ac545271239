//! Linux gives each user one quota of watches, which the editor and any bundler need too.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

const SHARE: usize = 4;
/// That of kernels before 5.11.
const USUAL_QUOTA: usize = 8192;

/// How many watches all roots together may hold: by default, a quarter of the quota.
#[derive(Default)]
pub struct Allowance {
    most: OnceLock<usize>,
    held: AtomicUsize,
}

impl Allowance {
    pub fn of(most: usize) -> Self {
        Self { most: most.into(), held: AtomicUsize::new(0) }
    }

    pub fn held(&self) -> usize {
        self.held.load(Ordering::Relaxed)
    }

    /// False if none is left.
    pub fn take(&self) -> bool {
        let most = *self.most.get_or_init(|| quota().unwrap_or(USUAL_QUOTA) / SHARE);
        let is_granted = self.held.fetch_add(1, Ordering::Relaxed) < most;
        if !is_granted {
            self.give_back(1);
        }
        is_granted
    }

    pub fn give_back(&self, count: usize) {
        self.held.fetch_sub(count, Ordering::Relaxed);
    }
}

fn quota() -> Option<usize> {
    std::fs::read_to_string("/proc/sys/fs/inotify/max_user_watches").ok()?.trim().parse().ok()
}
