#[cfg(unix)]
use std::fs;

use ferrite_files::operations::{create, transfer};
use ferrite_workspace::Task;

use crate::Tree;

fn listing(tree: &Tree) -> Vec<String> {
    let files = ferrite_workspace::Walk::new(&tree.path("")).files(&Task::default()).unwrap();
    files.iter().map(|path| path.to_string_lossy().replace('\\', "/")).collect()
}

#[test]
fn nothing_is_replaced_or_put_into_itself() {
    let tree = Tree::new(&["d/a", "d/b", "e/a"]);
    for (from, to) in
        [("d/a", "d/b"), ("d/a", "d/a"), ("d", "d/new/d"), ("d", "e"), ("d/a", "e"), ("none", "x"), ("d/a", "d/b/c/d")]
    {
        for keeps_source in [true, false] {
            assert!(
                transfer(&tree.path(from), &tree.path(to), keeps_source, false, &Task::default()).is_err(),
                "{from} {to}"
            );
        }
    }
    assert!(!create(&tree.path("d/a"), false).unwrap() && create(&tree.path("d/a"), true).is_err());
    assert_eq!(listing(&tree), ["d/a", "d/b", "e/a"]);
}

#[test]
fn a_move_may_change_only_the_letter_case() {
    let tree = Tree::new(&["d/a"]);
    transfer(&tree.path("d/a"), &tree.path("d/A"), false, false, &Task::default()).unwrap();
    assert_eq!(listing(&tree), ["d/A"]);
}

#[cfg(unix)]
#[test]
fn a_copy_is_whole_or_absent() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (tree, task) = (Tree::new(&["d/in/a"]), Task::default());
    symlink("in/a", tree.path("d/link")).unwrap();
    fs::set_permissions(tree.path("d/in/a"), PermissionsExt::from_mode(0o751)).unwrap();
    transfer(&tree.path("d"), &tree.path("copy"), true, false, &task).unwrap();
    assert!(tree.path("copy/link").is_symlink());
    assert_eq!(tree.path("copy/link").metadata().unwrap().permissions().mode() & 0o777, 0o751);

    let _socket = std::os::unix::net::UnixListener::bind(tree.path("d/in/socket")).unwrap();
    assert!(
        transfer(&tree.path("d"), &tree.path("new/er/d"), true, false, &task)
            .unwrap_err()
            .to_string()
            .contains("socket")
    );
    assert!(!tree.path("new").exists() && tree.path("d/in/a").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_move_to_another_device_copies_then_removes() {
    let (tree, elsewhere, cancelled) =
        (Tree::new(&["d/a"]), tempfile::tempdir_in("/dev/shm").unwrap(), Task::default());
    transfer(&tree.path("d"), &elsewhere.path().join("d"), false, false, &Task::default()).unwrap();
    assert!(!tree.path("d").exists() && elsewhere.path().join("d/a").exists());
    cancelled.cancel();
    let back = transfer(&elsewhere.path().join("d"), &tree.path("d"), false, false, &cancelled);
    assert_eq!(elsewhere.path().join("d/a").exists(), back.is_err());
}
