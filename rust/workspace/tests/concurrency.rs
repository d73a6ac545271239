//! The poller, and work in parallel.
#![allow(clippy::unwrap_used)]

use std::sync::mpsc;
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
