#[cfg(unix)]
use std::fs;

use ferrite_paths::System;
use ferrite_paths::manager::Input;
use ferrite_paths::manager::operations::{create, transfer};
use ferrite_workspace::{Platform, Task};
use proptest::prelude::*;

use crate::Tree;

fn expanded(typed: &str) -> String {
    let pairs = |pairs: &[(&str, &str)]| pairs.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
    let aliases = [
        ("my var", "v"),
        ("des", "~/D"),
        ("here", "$file_path"),
        ("a", "$b"),
        ("b", "x$a"),
        ("d", "$$a"),
        ("folder", "$folder/src"),
    ];
    let input = Input {
        base: "/p".into(),
        folders: vec!["/p".into(), "/q".into()],
        index_separator: ">".into(),
        aliases: pairs(&aliases),
        variables: pairs(&[("file", "/$a/{1,2}"), ("name", "my_big_file"), ("folder", "/p")]),
        expands_braces: true,
        extension: String::new(),
    };
    let system = System { platform: Platform::Linux, home: "/h".into(), variables: Default::default() };
    input.paths(typed, &system).map_or_else(|error| error.to_string(), |paths| paths.join(" "))
}

#[test]
fn the_alias_language() {
    for (typed, expected) in [
        ("${my var}$none.${none:${my var:no}}", "/p/v.v"),
        ("$des/v1~12:30.txt", "/h/D/v1~12:30.txt"),
        ("~old/$$$d$", "/p/~old/$$a$"),
        ("$file", "/$a/{1,2}"),
        ("$folder/x/", "/p/src/x/"),
        (r"${name/_(\w)/\u$1/g}-${name/(MY)|z/(?1:\U$1\/\E:no)/i}", "/p/myBigFile-MY/_big_file"),
        ("-1>a\\b", "/q/a/b"),
        ("c/{a.ts,{b,c}.css}", "/p/c/a.ts /p/c/b.css /p/c/c.css"),
        ("{,t}/{id},{x", "/p/{id},{x /p/t/{id},{x"),
        ("${here:d}/x", "/p/d/x"),
        ("$here/x", "$file_path is empty here, so the path would start at the root"),
        ("$none", "no name was given"),
        ("x/$a", "these aliases make an infinite loop: a → b → a"),
        ("2>a", "there is no project folder 2; the window has 2"),
        ("${a", "a ${ is not closed"),
        (&"{a,b}".repeat(11), "the braces go over the limit of 1,000 paths"),
        (
            &format!("{}{}", "${x:".repeat(5000), "}".repeat(5000)),
            "the aliases go over the limit of 100 levels, 10,000 uses or 32 KB",
        ),
    ] {
        assert_eq!(expanded(typed), expected, "{typed}");
    }
}

proptest! {
    #[test]
    fn a_name_with_its_dollars_doubled_is_itself(name in "[a$][a$~:é {]{0,10}") {
        prop_assert_eq!(expanded(&name.replace('$', "$$")), format!("/p/{name}"));
    }

    #[test]
    fn any_input_gives_clean_paths_or_a_reason(typed in r"(\$\{|name|des|[$}{,:/\\(~é.])*") {
        prop_assert!(!expanded(&typed).contains(char::is_control));
    }
}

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
