use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};

/// The work was stopped on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// The link between work and whoever waits for it: cancellation one way, progress the other. Clones share both.
#[derive(Clone, Debug, Default)]
pub struct Task(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    /// The percentage plus one; zero while it is unknown.
    progress: AtomicU8,
}

impl Task {
    /// Asks the work to stop at its next [`check`](Self::check).
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Fails once the task has been cancelled.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Says how far the work is.
    pub fn report(&self, done: u64, total: u64) {
        let percent = (done.saturating_mul(100) / total.max(1)).min(100);
        self.0.progress.store(percent as u8 + 1, Relaxed);
    }

    /// The last report, from 0 to 100.
    pub fn percent(&self) -> Option<u8> {
        self.0.progress.load(Relaxed).checked_sub(1)
    }
}
