//! A copy, and a move to another device, keep what `cp -a` and `mv` keep.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt, PermissionsExt, lchown, symlink};
use std::path::Path;

use ferrite_files::{Change, Destination, Error, Mode, Request};
use ferrite_workspace::Task;
use filetime::FileTime;

use crate::{Tree, transfer};

const NAMES: [&str; 7] = ["", "in", "in/a", "hard", "link", "broken", "socket"];

fn elsewhere() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").unwrap()
}

fn varied() -> Tree {
    let tree = Tree::new(&["d/in/a"]);
    symlink("in/a", tree.path("d/link")).unwrap();
    symlink("nowhere", tree.path("d/broken")).unwrap();
    fs::hard_link(tree.path("d/in/a"), tree.path("d/hard")).unwrap();
    std::os::unix::net::UnixListener::bind(tree.path("d/socket")).unwrap();
    for (number, name) in (1..).zip(NAMES) {
        let path = tree.path("d").join(name);
        // Only root may.
        let _ = lchown(&path, Some(1000 + number), Some(2000 + number));
        let date = FileTime::from_unix_time(1_000_000_000 + i64::from(number), 123_456_789);
        filetime::set_symlink_file_times(&path, date, date).unwrap();
    }
    fs::set_permissions(tree.path("d/in/a"), Permissions::from_mode(0o4751)).unwrap();
    fs::set_permissions(tree.path("d/in"), Permissions::from_mode(0o2750)).unwrap();
    tree
}

fn described(root: &Path) -> [String; 7] {
    NAMES.map(|name| {
        let it = root.join(name).symlink_metadata().unwrap();
        let names = if it.is_file() { it.nlink() } else { 0 };
        let link = root.join(name).read_link().ok();
        format!("{name} {:o} {}:{} {:?} {names} {link:?}", it.mode(), it.uid(), it.gid(), it.modified())
    })
}

#[test]
fn modes_owners_dates_and_links_are_kept() {
    let (tree, far) = (varied(), elsewhere());
    let before = described(&tree.path("d"));
    transfer(Mode::Copy, &tree.path("d"), &tree.path("copy")).unwrap();
    assert_eq!(described(&tree.path("copy")), before);
    assert!(tree.path("copy/socket").metadata().unwrap().file_type().is_socket());

    let mut change = transfer(Mode::Move, &tree.path("d"), &far.path().join("d")).unwrap();
    assert_eq!((described(&far.path().join("d")), tree.path("d").exists()), (before.clone(), false));
    change.undo(&mut Change::default(), &Task::default()).unwrap();
    assert_eq!((described(&tree.path("d")), far.path().read_dir().unwrap().count()), (before, 0));
}

#[test]
fn extended_attributes_are_kept() {
    let tree = Tree::new(&["d/a"]);
    if ["d", "d/a"].iter().any(|name| xattr::set(tree.path(name), "user.tag", name.as_bytes()).is_err()) {
        return;
    }
    transfer(Mode::Copy, &tree.path("d"), &tree.path("e")).unwrap();
    let tags = ["e", "e/a"].map(|name| xattr::get(tree.path(name), "user.tag").unwrap().unwrap());
    assert_eq!(tags, [&b"d"[..], b"d/a"]);
}

#[test]
fn holes_stay_holes() {
    let tree = Tree::new(&[]);
    let image = File::create(tree.path("image")).unwrap();
    image.set_len(3 << 20).unwrap();
    image.write_at(b"start", 0).unwrap();
    image.write_at(b"middle", 1 << 20).unwrap();
    transfer(Mode::Copy, &tree.path("image"), &tree.path("copy")).unwrap();
    assert!(fs::read(tree.path("copy")).unwrap() == fs::read(tree.path("image")).unwrap());
    assert!(tree.path("copy").metadata().unwrap().blocks() <= image.metadata().unwrap().blocks());
}

#[test]
fn a_chosen_link_is_copied_as_what_it_leads_to() {
    let tree = Tree::new(&["d/a"]);
    for (link, target) in [("file", "d/a"), ("folder", "d"), ("broken", "none")] {
        symlink(target, tree.path(link)).unwrap();
    }
    let copy = |from: &str, to: &str| transfer(Mode::Copy, &tree.path(from), &tree.path(to));
    copy("file", "e/file").unwrap();
    copy("folder", "e/backup").unwrap();
    assert!(!tree.path("e/file").is_symlink() && !tree.path("e/backup").is_symlink());
    assert_eq!(["e/file", "e/backup/a"].map(|it| fs::read_to_string(tree.path(it)).unwrap()), ["d/a"; 2]);
    assert!(matches!(copy("broken", "x"), Err(Error::BrokenLink(_))));
    assert!(matches!(copy("folder", "d/inside"), Err(Error::IntoItself(_))));
}

#[test]
fn a_move_to_another_device_is_whole_or_absent_whenever_it_is_cancelled_or_its_source_changes() {
    let names: Vec<_> = (0..200).map(|number| format!("d/{number}")).collect();
    let tree = Tree::new(&Vec::from_iter(names.iter().map(String::as_str)));
    let far = elsewhere();
    let target = far.path().join("new/d");
    let destination = Destination::Name(target.clone());
    let request = Request { mode: Mode::Move, sources: vec![tree.path("d")], destination, answers: Default::default() };

    let was_saved = std::sync::OnceLock::new();
    let add_file = |_: &Task| was_saved.set(fs::write(tree.path("d/late"), "late").is_ok()).unwrap();
    for interruption in [&Task::cancel as &(dyn Fn(&Task) + Sync), &add_file] {
        let (task, mut change) = (Task::default(), Change::default());
        let plan = request.plan(&task).unwrap();
        let moved = std::thread::scope(|scope| {
            let mover = scope.spawn(|| change.carry_out(&plan, &task));
            while task.percent().is_none() && !mover.is_finished() {
                std::thread::yield_now();
            }
            interruption(&task);
            mover.join().unwrap()
        });
        let (holder, other) =
            if moved.is_ok() { (target.clone(), tree.path("d")) } else { (tree.path("d"), far.path().join("new")) };
        assert!(matches!(moved, Ok(()) | Err(Error::Cancelled(_) | Error::ChangedMeanwhile(_))), "{moved:?}");
        let count = names.len() + usize::from(was_saved.get() == Some(&true));
        assert_eq!((holder.read_dir().unwrap().count(), other.exists()), (count, false));
        change.undo(&mut Change::default(), &Task::default()).unwrap();
    }
}
