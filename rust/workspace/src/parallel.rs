//! Spreads work over the cores, on threads that end with it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use crate::{Cancelled, Task};

/// The results, in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], task: &Task, work: impl Fn(&T) -> R + Sync) -> Result<Vec<R>, Cancelled> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let turn = || {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let item = items.get(index).filter(|_| task.check().is_ok())?;
            task.report(index as u64, items.len() as u64);
            Some((index, work(item)))
        };
        std::iter::from_fn(turn).collect::<Vec<_>>()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let mut results = thread::scope(|scope| {
        let helpers: Vec<_> = (1..cores).map(|_| scope.spawn(take_turns)).collect();
        let mut results = take_turns();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        results
    });
    task.check()?;
    results.sort_unstable_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
