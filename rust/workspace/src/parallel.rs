//! Spreads work over the cores, on threads that end with it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, LazyLock, Mutex, PoisonError};
use std::{panic, thread};

use crate::{Cancelled, Task, lock};

/// The results, in the order of the items.
pub fn map<'a, T: Sync, R: Send>(
    items: &'a [T],
    task: &Task,
    work: impl Fn(&'a T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    map_with(items, task, || (), |(), item| work(item))
}

/// Like [`map`], with a value for each thread to reuse, such as a buffer.
pub fn map_with<'a, T: Sync, S, R: Send>(
    items: &'a [T],
    task: &Task,
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &'a T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    // Long lists go in runs, so that the threads do not compete for each item.
    let (next, run) = (AtomicUsize::new(0), (items.len() / 128).clamp(1, 64));
    let mut runs = on_cores(items.len(), || {
        let mut scratch = scratch();
        let turn = || {
            let start = next.fetch_add(run, Ordering::Relaxed);
            let rest = items.get(start..).filter(|rest| !rest.is_empty() && task.check().is_ok())?;
            task.report(start as u64, items.len() as u64);
            Some((start, rest.iter().take(run).map(|item| work(&mut scratch, item)).collect::<Vec<_>>()))
        };
        std::iter::from_fn(turn).collect()
    });
    task.check()?;
    runs.sort_unstable_by_key(|(start, _)| *start);
    Ok(runs.into_iter().flat_map(|(_, results)| results).collect())
}

/// Visits `first`, and every item that a visit adds to the list it is given. The results are in no order.
pub fn explore<T: Send, R: Send>(
    first: T,
    task: &Task,
    visit: impl Fn(T, &mut Vec<T>) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    let queue = Queue { state: Mutex::new((vec![first], 0)), changed: Condvar::new() };
    let results = on_cores(usize::MAX, || {
        let mut results = Vec::new();
        while let Some((item, mut turn)) = queue.take().filter(|_| task.check().is_ok()) {
            results.push(visit(item, &mut turn.more));
        }
        results
    });
    task.check()?;
    Ok(results)
}

fn on_cores<R: Send>(most: usize, work: impl Fn() -> Vec<R> + Sync) -> Vec<R> {
    // Asking reads several files on Linux.
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    let cores = CORES.min(most);
    thread::scope(|scope| {
        let helpers: Vec<_> = (1..cores).map(|_| scope.spawn(&work)).collect();
        let mut results = work();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        results
    })
}

struct Queue<T> {
    /// The waiting items, and how many are being visited.
    state: Mutex<(Vec<T>, usize)>,
    changed: Condvar,
}

/// Ends when dropped, so that a panic leaves no thread waiting.
struct Turn<'a, T> {
    queue: &'a Queue<T>,
    more: Vec<T>,
}

impl<T> Queue<T> {
    fn take(&self) -> Option<(T, Turn<'_, T>)> {
        let waited = self.changed.wait_while(lock(&self.state), |(items, busy)| items.is_empty() && *busy > 0);
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        let item = state.0.pop()?;
        state.1 += 1;
        Some((item, Turn { queue: self, more: Vec::new() }))
    }
}

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        let mut state = lock(&self.queue.state);
        let may_have_sleepers = state.0.is_empty();
        state.0.append(&mut self.more);
        state.1 -= 1;
        if may_have_sleepers {
            self.queue.changed.notify_all();
        }
    }
}
