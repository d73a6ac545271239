//! The poller, and work in parallel.
#![allow(clippy::unwrap_used)]

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, RwLock, mpsc};
use std::thread;
use std::time::Duration;

use ferrite_workspace::{Cancelled, Poller, Sighting, Task, parallel};

#[test]
fn the_poller_tells_of_a_file_that_comes_changes_and_goes_and_of_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let (path, (sender, changes)) = (folder.path().join("later/report"), mpsc::channel());
    let poller = Poller::new(move |keys| sender.send(keys).unwrap());
    poller.watch(7, &[Sighting::of(folder.path().join("quiet"))]);
    let create = || std::fs::create_dir(path.parent().unwrap()).and_then(|()| std::fs::write(&path, "a"));
    let steps: [&dyn Fn() -> std::io::Result<()>; 3] =
        [&create, &|| std::fs::write(&path, "bc"), &|| std::fs::remove_file(&path)];
    for step in steps {
        // The change comes between the look and the start of watching.
        let before = Sighting::of(path.clone());
        step().unwrap();
        poller.watch(1, &[before]);
        assert_eq!(changes.recv_timeout(Duration::from_secs(60)), Ok(vec![1]));
    }
    poller.stop();
    drop(poller);
    assert_eq!(changes.try_recv(), Err(mpsc::TryRecvError::Disconnected), "its thread has let go of the callback");
}

#[test]
fn parallel_results_keep_their_order_and_stop_when_cancelled() {
    let (items, task) = (Vec::from_iter(0..1000), Task::default());
    assert_eq!(parallel::map(&items, &task, |item| item + 1), Ok(Vec::from_iter(1..=1000)));
    assert_eq!(parallel::map(&items, &task, |_| task.cancel()), Err(Cancelled));
}

/// Visits the numbers below `count` as a binary tree.
fn explore_tree<R: Send>(count: usize, task: &Task, visit: impl Fn(usize) -> R + Sync) -> Result<Vec<R>, Cancelled> {
    parallel::explore(0, task, |item, more| {
        more.extend([2 * item + 1, 2 * item + 2].into_iter().filter(|&child| child < count));
        visit(item)
    })
}

/// Fails where `work` would otherwise hang the test run.
fn without_deadlock<R: Send + 'static>(work: impl FnOnce() -> R + Send + 'static) -> R {
    let (sender, outcome) = mpsc::channel();
    thread::spawn(move || sender.send(work()));
    outcome.recv_timeout(Duration::from_secs(120)).expect("the work should end")
}

#[test]
fn exploring_visits_each_item_once_at_any_depth() {
    let task = Task::default();
    let mut visited = explore_tree(5000, &task, |item| item).unwrap();
    visited.sort_unstable();
    assert_eq!(visited, Vec::from_iter(0..5000));

    let comb = parallel::explore(100_000, &task, |depth, more| {
        more.extend((depth > 0).then(|| [0, depth - 1]).into_iter().flatten())
    });
    assert_eq!(comb.unwrap().len(), 200_001);
}

#[test]
fn cancelled_work_leaves_the_remaining_items_alone() {
    const COUNT: usize = 100_000;
    let calls = AtomicUsize::new(0);
    let cancel_at_the_tenth = |task: &Task| {
        if calls.fetch_add(1, SeqCst) >= 10 {
            task.cancel();
        }
    };
    let task = Task::default();
    assert_eq!(parallel::map(&[(); COUNT], &task, |()| cancel_at_the_tenth(&task)), Err(Cancelled));
    assert!(calls.swap(0, SeqCst) < COUNT / 2);

    let task = Task::default();
    assert_eq!(explore_tree(COUNT, &task, |_| cancel_at_the_tenth(&task)), Err(Cancelled));
    assert!(calls.load(SeqCst) < COUNT / 2);
}

#[test]
fn progress_is_reported_on_the_way() {
    let task = Task::default();
    let seen = parallel::map(&[(); 10_000], &task, |()| task.percent().unwrap()).unwrap();
    assert!(seen.iter().any(|&percent| percent < 50));
    assert!(seen.iter().any(|&percent| percent > 50));
}

#[test]
fn a_panic_reaches_the_caller_with_its_message() {
    let task = Task::default();
    let items = Vec::from_iter(0..100);
    let fail = |item: usize| assert!(item != 57, "the bad item");
    let calls: [&dyn Fn(); 3] =
        [&|| drop(parallel::map(&items, &task, |&item| fail(item))), &|| drop(explore_tree(100, &task, fail)), &|| {
            drop(parallel::map(&[(); 2], &task, |()| parallel::map(&items, &task, |&item| fail(item))))
        }];
    for call in calls {
        let payload = catch_unwind(AssertUnwindSafe(call)).unwrap_err();
        assert_eq!(payload.downcast_ref::<&str>(), Some(&"the bad item"));
    }
}

#[test]
fn no_thread_outlives_its_call_even_after_a_panic() {
    // Each thread that has worked holds a reference until it ends.
    thread_local!(static HELD: RefCell<Option<Arc<()>>> = const { RefCell::new(None) });
    let token = Arc::new(());
    let task = Task::default();
    let hold = || HELD.set(Some(token.clone()));
    let hold_and_panic = || {
        hold();
        panic!("the bad item")
    };
    let calls: [&dyn Fn() -> bool; 3] = [
        &|| parallel::map(&[(); 100], &task, |()| hold()).is_ok(),
        &|| explore_tree(100, &task, |_| hold()).is_ok(),
        &|| catch_unwind(AssertUnwindSafe(|| parallel::map(&[(); 4], &task, |()| hold_and_panic()))).is_err(),
    ];
    for call in calls {
        assert!(call());
        HELD.take();
        assert_eq!(Arc::strong_count(&token), 1);
    }
}

#[test]
fn a_request_is_answered_while_every_thread_of_another_is_busy() {
    without_deadlock(|| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let task = Task::default();
        let gate = RwLock::new(());
        let (arrived, arrivals) = mpsc::channel();
        thread::scope(|scope| {
            let _closed = gate.write().unwrap();
            let wait_at_the_gate = |(): &()| {
                arrived.send(()).unwrap();
                drop(gate.read());
            };
            let task = &task;
            scope.spawn(move || parallel::map(&vec![(); 4 * cores], task, wait_at_the_gate));
            assert_eq!(arrivals.iter().take(cores).count(), cores);
            assert_eq!(parallel::map(&[1, 2, 3], task, |item| item * 2), Ok(vec![2, 4, 6]));
            assert_eq!(explore_tree(7, task, |_| ()).unwrap().len(), 7);
        });
    });
}

#[test]
fn an_item_may_hold_a_lock_around_parallel_work_of_its_own() {
    let total = without_deadlock(|| {
        let task = Task::default();
        let total = Mutex::new(0);
        let add = |(): &()| {
            let mut total = total.lock().unwrap();
            *total += parallel::map(&[(); 3], &task, |()| ()).unwrap().len();
            *total += explore_tree(3, &task, |_| ()).unwrap().len();
        };
        parallel::map(&[(); 16], &task, add).unwrap();
        total.into_inner().unwrap()
    });
    assert_eq!(total, 16 * 6);
}
