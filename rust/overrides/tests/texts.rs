//! Diffs and merges, beside `patch` and `git merge-file`.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::process::{Command, Output};

use ferrite_overrides::{merge, unified_diff};
use proptest::prelude::*;

fn run(program: &str, arguments: &[&str], files: &[(&str, &str)]) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    (Command::new(program).args(arguments).current_dir(&folder).output().expect(program), folder)
}

fn text() -> impl Strategy<Value = String> {
    "((a|b|é|--- a|\\+|@@|\\\\| |)\n){0,14}(end)?"
}

/// Each line of the base is kept, dropped, replaced or followed by a new one.
fn edited(base: &[String], edits: &[u8], side: &str) -> String {
    let edit = |(index, (line, edit)): (usize, (&String, &u8))| match edit {
        0 => String::new(),
        1 => format!("{side} {index}\n"),
        2 => format!("{line}{side} {index}\n"),
        3 => format!("both {index}\n"),
        _ => line.clone(),
    };
    base.iter().zip(edits).enumerate().map(edit).collect()
}

proptest! {
    #[test]
    fn patch_turns_the_base_into_the_override(old in text(), new in text(), context in 0..5usize) {
        let hunks = unified_diff(&old, &new, context);
        prop_assert_eq!(hunks.is_empty(), old == new);
        prop_assume!(old != new);
        let files = [("old", &*old), ("diff", &format!("--- old\n+++ new\n{hunks}"))];
        let (output, folder) = run("patch", &["--force", "--fuzz=0", "--output=new", "old", "diff"], &files);
        prop_assert!(output.status.success(), "{:?}", output);
        prop_assert_eq!(fs::read_to_string(folder.path().join("new")).unwrap(), new);
    }

    #[test]
    fn merges_are_clean_exactly_when_gits_are_and_then_agree(edits in [prop::collection::vec(0..30u8, 16), prop::collection::vec(0..30u8, 16)]) {
        let lines: Vec<_> = (0..16).map(|index| format!("line {index}\n")).collect();
        let (base, own, theirs) = (lines.concat(), edited(&lines, &edits[0], "own"), edited(&lines, &edits[1], "theirs"));
        let files = [("base", &*base), ("own", &own), ("theirs", &theirs)];
        let (git, _) = run("git", &["merge-file", "--stdout", "own", "base", "theirs"], &files);
        let merged = merge(&base, &own, &theirs);
        prop_assert_eq!(merged.conflicts == 0, git.status.success(), "{}", merged.text);
        if git.status.success() {
            prop_assert_eq!(merged.text.as_bytes(), git.stdout);
        }
        for line in own.lines().chain(theirs.lines()).filter(|line| !line.starts_with("line")) {
            prop_assert!(merged.text.lines().any(|kept| kept == line), "{} is lost", line);
        }
    }

    #[test]
    fn a_merge_with_one_side_unchanged_is_the_other(base in text(), other in text()) {
        prop_assert_eq!(&merge(&base, &base, &other).text, &other);
        prop_assert_eq!(&merge(&base, &other, &base).text, &other);
        prop_assert_eq!(&merge(&base, &other, &other).text, &other);
    }
}

#[test]
fn conflict_markers_stand_on_their_own_lines_without_final_newlines() {
    assert_eq!(merge("a", "b", "c").text, "<<<<<<< override\nb\n=======\nc\n>>>>>>> packed file\n");
}
