//! Spreads work over the cores with rayon.
//!
//! Each call has a pool of its own, whose threads have ended when it returns. So nothing is left to stop at unload, and
//! no request queues behind another's work. Never use rayon directly: outside these pools it starts its global one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use rayon::prelude::*;
use rayon::{Scope, ThreadPoolBuilder};

use crate::{Cancelled, Task, lock};

/// About as long as a pool takes to start and to end.
const PATIENCE: Duration = Duration::from_micros(500);

// Asking reads several files on Linux.
static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

/// The results, in the order of the items.
pub fn map<'a, T: Sync, R: Send>(
    items: &'a [T],
    task: &Task,
    work: impl Fn(&'a T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    map_with(items, task, || (), |(), item| work(item))
}

/// Like [`map`], for items that are often so few and so quick that starting threads would take longer than they do.
pub fn map_if_slow<'a, T: Sync, R: Send>(
    items: &'a [T],
    task: &Task,
    work: impl Fn(&'a T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    task.check()?;
    let started = Instant::now();
    let mut results: Vec<R> = items.iter().take_while(|_| started.elapsed() < PATIENCE).map(&work).collect();
    results.extend(map(&items[results.len()..], task, work)?);
    Ok(results)
}

/// Like [`map`], with a value to reuse from one item to the next, such as a buffer.
pub fn map_with<'a, T: Sync, S, R: Send>(
    items: &'a [T],
    task: &Task,
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &'a T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    let started = AtomicUsize::new(0);
    let work_through = |run: &'a [T]| -> Vec<R> {
        if task.check().is_err() {
            return Vec::new();
        }
        task.report(started.fetch_add(run.len(), Ordering::Relaxed) as u64, items.len() as u64);
        let mut scratch = scratch();
        run.iter().map(|item| work(&mut scratch, item)).collect()
    };
    // Long lists go in runs, which cost less to hand out than single items. Any run can go to any thread.
    let run_length = (items.len() / 128).clamp(1, 64);
    let runs: Vec<Vec<R>> = match CORES.min(items.len()) {
        0 | 1 => items.chunks(run_length).map(work_through).collect(),
        threads => in_pool(threads, || items.par_chunks(run_length).with_max_len(1).map(work_through).collect()),
    };
    task.check()?;
    let mut results = Vec::with_capacity(items.len());
    runs.into_iter().for_each(|run| results.extend(run));
    Ok(results)
}

/// Visits `first`, and every item that a visit adds to the list it is given. The results are in no order.
pub fn explore<T: Send, R: Send>(
    first: T,
    task: &Task,
    visit: impl Fn(T, &mut Vec<T>) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    // Threads start only once there is more than one item to give them.
    let mut waiting = vec![first];
    let mut results = Vec::new();
    while (waiting.len() == 1 || *CORES == 1)
        && let Some(item) = waiting.pop()
    {
        task.check()?;
        results.push(visit(item, &mut waiting));
    }
    let explorer = Explorer { task, visit, results: Mutex::new(results) };
    if !waiting.is_empty() {
        in_pool(*CORES, || rayon::scope(|scope| explorer.spawn(waiting, scope)));
    }
    task.check()?;
    Ok(explorer.results.into_inner().unwrap_or_else(PoisonError::into_inner))
}

struct Explorer<'a, V, R> {
    task: &'a Task,
    visit: V,
    results: Mutex<Vec<R>>,
}

impl<V, R: Send> Explorer<'_, V, R> {
    fn spawn<'s, T: Send + 's>(&'s self, items: Vec<T>, scope: &Scope<'s>)
    where
        V: Fn(T, &mut Vec<T>) -> R + Sync,
    {
        for item in items {
            scope.spawn(move |scope| {
                if self.task.check().is_ok() {
                    let mut more = Vec::new();
                    let result = (self.visit)(item, &mut more);
                    lock(&self.results).push(result);
                    self.spawn(more, scope);
                }
            });
        }
    }
}

/// Runs `work` in a new pool, and waits for that pool's threads to end.
fn in_pool<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    // A pool's thread does not just wait: it takes up other items of its own pool, which may want a lock that the
    // present item holds. So it leaves the waiting to a plain thread.
    if rayon::current_thread_index().is_some() {
        let outcome = thread::scope(|scope| scope.spawn(|| in_new_pool(threads, work)).join());
        return outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
    }
    in_new_pool(threads, work)
}

fn in_new_pool<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    // Dropped after the pool, on a panic too. `build_scoped` would return while its threads are still ending.
    let mut workers = Workers(Vec::new());
    let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
        workers.0.push(thread::Builder::new().spawn(|| worker.run())?);
        Ok(())
    });
    let pool = builder.build().expect("the system should allow another thread");
    pool.install(work)
}

struct Workers(Vec<thread::JoinHandle<()>>);

impl Drop for Workers {
    fn drop(&mut self) {
        for worker in self.0.drain(..) {
            // rayon has passed the work's panic to the caller.
            let _ = worker.join();
        }
    }
}
