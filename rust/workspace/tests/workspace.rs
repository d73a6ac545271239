//! The crate through its public interface.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;

use ferrite_workspace::{Cancelled, Excludes, FolderPatterns, Ignores, Platform, Task, Walk, atomic};
use proptest::prelude::*;
use tempfile::TempDir;

fn tree(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

fn listed(walk: &Walk) -> Vec<String> {
    walk.files(&Task::default()).unwrap().iter().map(|path| path.to_string_lossy().replace('\\', "/")).collect()
}

#[test]
fn exclude_patterns_follow_the_editors_rules() {
    let cases = [
        (Platform::Linux, "abc", "/p/x/abc", true),
        (Platform::Linux, "abc", "/p/xabc", false),
        (Platform::Linux, "a?c", "/p/a/c", false),
        (Platform::Linux, "*.o", "/p/x/a.o", true),
        (Platform::Linux, "*.o", "/p/x/a.O", false),
        (Platform::MacOs, "*.o", "/p/x/a.O", true),
        (Platform::Linux, "[ab]", "/p/a", false),
        (Platform::Linux, "x/one", "/p/q/x/one", true),
        (Platform::Linux, "x/*", "/p/x/a/b", true),
        (Platform::Linux, "x/", "/p/x", true),
        (Platform::Linux, "//x", "/p/x", true),
        (Platform::Linux, "//x", "/p/q/x", false),
        (Platform::Linux, "/p/x", "/p/x", true),
        (Platform::Linux, "/x", "/p/x", false),
        (Platform::Windows, "c:/P/x", r"C:\p\x", true),
        (Platform::Windows, "x/one", r"C:\p\x\one", true),
    ];
    for (platform, pattern, path, expected) in cases {
        let patterns = FolderPatterns { root: "/p".into(), folders: vec![pattern.into()], files: vec![] };
        let excludes = Excludes::new(&patterns, platform);
        assert_eq!(excludes.covers(Path::new(path), true), expected, "{pattern} on {path}");
        assert!(!excludes.covers(Path::new(path), false));
    }
}

#[test]
fn a_walk_honours_ignore_files_and_rules() {
    let root = tree(&[(".gitignore", "gen/\n"), ("a.c", ""), ("gen/b.c", ""), ("src/c.c", ""), ("old/d.c", "")]);
    let mut walk = Walk::new(root.path());
    assert_eq!(listed(&walk), [".gitignore", "a.c", "gen/b.c", "old/d.c", "src/c.c"]);
    walk.use_ignore_files = true;
    walk.skip(|path, is_folder| is_folder && path.ends_with("old"));
    assert_eq!(listed(&walk), [".gitignore", "a.c", "src/c.c"]);
    walk.recursive = false;
    assert_eq!(listed(&walk), [".gitignore", "a.c"]);
}

#[test]
fn what_git_tracks_is_not_ignored() {
    let root = tree(&[(".gitignore", "gen/\n*.o\n"), ("a.o", ""), ("gen/kept.c", ""), ("gen/b.c", ""), ("c.c", "")]);
    let covered = || {
        let ignores = Ignores::read(root.path(), &Task::default());
        let files = ["a.o", "gen/kept.c", "gen/b.c", "c.c"].map(|file| ignores.cover(file, false));
        (files, ignores.cover("gen", true))
    };
    assert_eq!(covered(), ([true, true, true, false], true));
    for arguments in [&["init", "-q"][..], &["add", "-f", "gen/kept.c"]] {
        assert!(std::process::Command::new("git").args(arguments).current_dir(root.path()).status().unwrap().success());
    }
    assert_eq!(covered(), ([true, false, true, false], false));
}

#[test]
fn a_cancelled_walk_gives_no_partial_list() {
    let (root, task) = (tree(&[("a", "")]), Task::default());
    task.cancel();
    assert_eq!(Walk::new(root.path()).files(&task), Err(Cancelled));
}

#[test]
fn an_abandoned_draft_changes_nothing() {
    let root = tree(&[("a", "old")]);
    let (draft, _) = atomic::Draft::new(&root.path().join("a")).unwrap();
    fs::write(draft.path(), "new").unwrap();
    assert_eq!(listed(&Walk::new(root.path())), ["a"]);
    drop(draft);
    assert_eq!(fs::read_to_string(root.path().join("a")).unwrap(), "old");
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
}

#[test]
fn windows_words_keep_their_backslashes() {
    let words = Platform::Windows.split_words(r#""C:\Program Files\ctags.exe" -f a\b O'Brien"#).unwrap();
    assert_eq!(words, [r"C:\Program Files\ctags.exe", "-f", r"a\b", "O'Brien"]);
    assert_eq!(Platform::Windows.split_words("\"open"), None);
    assert_eq!(Platform::Linux.split_words("'open"), None);
}

fn quote_for_windows(word: &str) -> String {
    let pieces: Vec<_> =
        word.split('"').map(|piece| format!("{piece}{}", &piece[piece.trim_end_matches('\\').len()..])).collect();
    format!("\"{}\"", pieces.join("\\\""))
}

proptest! {
    #[test]
    fn quoted_words_come_back_whole(words in prop::collection::vec(r#"[a é"'\\$]{0,6}"#, 0..5)) {
        let windows: Vec<_> = words.iter().map(|word| quote_for_windows(word)).collect();
        prop_assert_eq!(&Platform::Windows.split_words(&windows.join(" ")).unwrap(), &words);
        let posix: Vec<_> = words.iter().map(|word| format!("'{}'", word.replace('\'', r"'\''"))).collect();
        prop_assert_eq!(&Platform::Linux.split_words(&posix.join(" ")).unwrap(), &words);
    }

    #[test]
    fn a_name_excludes_itself(name in r"[a-z.+()\[\]{}^$|\\ é*?]{1,8}") {
        let patterns = FolderPatterns { root: "/p".into(), folders: vec![], files: vec![name.clone()] };
        let path = format!("/p/{name}");
        prop_assert!(Excludes::new(&patterns, Platform::Linux).covers(Path::new(&path), false));
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::time::Duration;

    use ferrite_workspace::program;

    use super::*;

    #[test]
    fn a_link_loop_is_passed_over() {
        let root = tree(&[("src/a.c", "")]);
        symlink(root.path(), root.path().join("src/loop")).unwrap();
        assert_eq!(listed(&Walk::new(root.path())), ["src/a.c"]);
    }

    #[test]
    fn writing_keeps_links_and_permissions() {
        let root = tree(&[("real", "old")]);
        let (real, link) = (root.path().join("real"), root.path().join("link"));
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();
        atomic::write(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_program_reports_its_status_and_output() {
        let finished = program::run(&mut program::shell("echo out; echo err >&2; exit 3"), &Task::default()).unwrap();
        assert_eq!(
            (finished.status.code(), &finished.stdout[..], &finished.stderr[..]),
            (Some(3), &b"out\n"[..], &b"err\n"[..])
        );
    }

    #[test]
    fn a_watched_program_is_heard_while_it_runs_and_can_be_stopped() {
        use std::ops::ControlFlow;
        let mut heard = Vec::new();
        let mut command = program::shell("echo out; echo err >&2; sleep 600");
        let outcome = program::watch(&mut command, &Task::default(), |new| {
            heard.extend_from_slice(new);
            if heard == b"out\nerr\n" { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert!(matches!(outcome, Err(program::Error::Io(error)) if error.kind() == std::io::ErrorKind::TimedOut));
    }

    #[test]
    fn cancelling_kills_a_programs_children_too() {
        let (root, task) = (tree(&[]), Task::default());
        let mut command =
            program::shell("(touch started; until [ -e go ]; do sleep 0.01; done; touch survived) & wait");
        std::thread::scope(|scope| {
            let running = scope.spawn(|| program::run(command.current_dir(root.path()), &task));
            while !root.path().join("started").exists() {
                std::thread::yield_now();
            }
            task.cancel();
            assert!(matches!(running.join().unwrap(), Err(program::Error::Cancelled(_))));
        });
        fs::write(root.path().join("go"), "").unwrap();
        std::thread::sleep(Duration::from_millis(200));
        assert!(!root.path().join("survived").exists());
    }
}
