//! Merges beside `git merge-file`, and settling their conflicts.

use ferrite_overrides::{Choice, ConflictStyle, Error, conflicts_in, merge, settle};
use ferrite_text::Edit;
use proptest::prelude::*;

use crate::run;

const STYLES: [(ConflictStyle, &str); 3] =
    [(ConflictStyle::Merge, "--no-diff3"), (ConflictStyle::Diff3, "--diff3"), (ConflictStyle::Zdiff3, "--zdiff3")];

#[derive(Debug)]
struct Versions {
    base: String,
    own: String,
    upstream: String,
}

impl Versions {
    /// What git prints, and whether that is clean.
    fn by_git(&self, option: &str) -> (String, bool) {
        let files = [("old packed file", &*self.base), ("override", &self.own), ("packed file", &self.upstream)];
        let (git, _) = run("git", &["merge-file", "-p", option, "override", "old packed file", "packed file"], &files);
        (String::from_utf8(git.stdout).unwrap(), git.status.success())
    }
}

/// Lines repeat, as in code, so that a change can be placed in several ways. Both sides make some of the same changes.
fn versions(line: &'static str) -> impl Strategy<Value = Versions> {
    let fate = (0..16u8, line, line);
    prop::collection::vec((line, fate), 0..30).prop_map(|lines| {
        let mut versions = Versions { base: String::new(), own: String::new(), upstream: String::new() };
        for (line, (fate, first, second)) in lines {
            let (own, upstream) = match fate {
                0 => (String::new(), line.clone()),
                1 => (line.clone(), String::new()),
                2 => (format!("{line}{first}"), line.clone()),
                3 => (line.clone(), format!("{first}{second}")),
                4 => (first.clone(), first),
                5 => (format!("{first}{second}"), first),
                _ => (line.clone(), line.clone()),
            };
            versions.base += &line;
            versions.own += &own;
            versions.upstream += &upstream;
        }
        versions
    })
}

const CODE: &str = "([a-h]|\\}|é😀x|)\n";
const LIKE_MARKERS: &str = "([a-c]|={7,8}|\\|{7} old packed file|<{7} HEAD|>{7} topic)\n";

fn applied(text: &str, edits: &[Edit]) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for edit in edits.iter().rev() {
        letters.splice(edit.begin..edit.end, edit.text.chars());
    }
    letters.into_iter().collect()
}

fn all_settled(text: &str, choice: Choice) -> String {
    applied(text, &settle(text, &[(0, text.len())], choice).unwrap())
}

fn lines_in_conflict(text: &str) -> usize {
    text.lines().count() - applied(text, &Vec::from_iter(conflicts_in(text).iter().map(removal))).lines().count()
}

fn removal(conflict: &ferrite_overrides::Conflict) -> Edit {
    Edit { begin: conflict.begin, end: conflict.end, text: String::new() }
}

proptest! {
    // Each case runs git.
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn a_merge_is_clean_when_gits_is_and_its_conflicts_are_no_longer(versions in versions(CODE), style in 0..3usize) {
        let (style, option) = STYLES[style];
        let merged = merge(&versions.base, &versions.own, &versions.upstream, style);
        let (by_git, is_clean) = versions.by_git(option);
        prop_assert!(lines_in_conflict(&merged.text) <= lines_in_conflict(&by_git), "{}\n{}", merged.text, by_git);
        if is_clean {
            prop_assert_eq!(merged.text, by_git);
        }
    }

    #[test]
    fn taking_a_side_everywhere_gives_what_git_does(versions in versions(LIKE_MARKERS), style in 0..3usize) {
        let merged = merge(&versions.base, &versions.own, &versions.upstream, STYLES[style].0);
        prop_assert_eq!(conflicts_in(&merged.text).len(), merged.conflicts);
        prop_assert_eq!(all_settled(&merged.text, Choice::Mine), versions.by_git("--ours").0);
        prop_assert_eq!(all_settled(&merged.text, Choice::Theirs), versions.by_git("--theirs").0);
    }

}

proptest! {
    #[test]
    fn the_edits_give_the_text(versions in versions(CODE), cuts in any::<[bool; 3]>(), style in 0..3usize) {
        let cut = |text: &str, index: usize| if cuts[index] { text.trim_end().to_owned() } else { text.to_owned() };
        let own = cut(&versions.own, 1);
        let merged = merge(&cut(&versions.base, 0), &own, &cut(&versions.upstream, 2), STYLES[style].0);
        prop_assert_eq!(conflicts_in(&merged.text).len(), merged.conflicts);
        prop_assert_eq!(applied(&own, &merged.edits), merged.text);
    }

    #[test]
    fn a_merge_with_one_side_unchanged_is_the_other(base in "([ab]?\n){0,9}c?", other in "([ab]?\n){0,9}c?") {
        for [own, upstream] in [[&base, &other], [&other, &base], [&other, &other]] {
            prop_assert_eq!(&merge(&base, own, upstream, ConflictStyle::Merge).text, &other);
        }
    }
}

#[test]
fn lines_that_both_sides_added_stay_outside_unless_the_style_is_diff3() {
    let merged = |style| merge("old\n", "one\nmine\n", "one\ntheirs\n", style).text;
    assert_eq!(merged(ConflictStyle::Merge), "one\n<<<<<<< override\nmine\n=======\ntheirs\n>>>>>>> packed file\n");
    assert!(merged(ConflictStyle::Zdiff3).starts_with("one\n<<<<<<< override\nmine\n||||||| old packed file\nold\n="));
    assert!(merged(ConflictStyle::Diff3).starts_with("<<<<<<< override\none\nmine\n||||||| old packed file\nold\n="));
}

#[test]
fn markers_stand_on_their_own_lines_without_final_newlines() {
    let merged = merge("a", "b", "c", ConflictStyle::Merge);
    assert_eq!(merged.text, "<<<<<<< override\nb\n=======\nc\n>>>>>>> packed file\n");
}

#[test]
fn only_the_conflicts_under_a_selection_are_settled() {
    let conflict = "<<<<<<< override\né\n=======\nb\n>>>>>>> packed file\n";
    let (text, length) = (format!("{conflict}-\n{conflict}"), conflict.chars().count());
    let settled = |selection| applied(&text, &settle(&text, &[selection], Choice::Both).unwrap());
    assert_eq!(settled((0, 0)), format!("é\nb\n-\n{conflict}"));
    assert_eq!(settled((length + 3, length)), format!("{conflict}-\né\nb\n"));
    assert_eq!(settled((length, length + 2)), text);
}

#[test]
fn a_conflict_with_missing_or_doubled_markers_counts_but_is_not_guessed_at() {
    let doubled = "<<<<<<< override\n=======\n=======\n>>>>>>> packed file\n";
    for broken in ["<<<<<<< override\na\n=======\n", "=======\nb\n>>>>>>> packed file", doubled] {
        let text = format!("top\n{broken}");
        assert_eq!(conflicts_in(&text).len(), 1, "{text}");
        assert!(matches!(settle(&text, &[(0, 99)], Choice::Mine), Err(Error::BrokenMarkers { line: 2 | 4 })), "{text}");
    }
    assert_eq!(conflicts_in("<<<<<<< HEAD\n=======\n>>>>>>> topic\n"), []);
}
