//! Lists are users' data.

use std::collections::BTreeSet;

use ferrite_tasks::{Action, Palette, Style};
use proptest::prelude::*;

use crate::Editor;

const STARTS: &[&str] = &["☐ ", "[ ] ", "- ", "→\t", "✔ ", "x ", "[x] ", "", "", "# ", "- [ ] "];
const ENDS: &[&str] = &[
    "",
    "",
    ":",
    ": @high",
    "  ",
    " ",
    " (twice)",
    " @done (24-01-02 10:00)",
    " @cancelled(24-01-01 10:00)",
    " @due(fri)",
    " @due(",
    " é😀",
    " @repeat(1w)",
    " @started(24-03-01 10:00)",
    " @started(?)",
    " @lasted(1:00)",
    " @project(P) @low",
    " **b**",
];
const WHOLE: &[&str] = &["", " ", "Archive:", "--- ✄ ------", "＿＿＿"];

/// Most lines have a word of their own, `w0w` and so on.
fn texts() -> impl Strategy<Value = String> {
    let select = prop::sample::select;
    let line = (
        select(&["", " ", "  ", "\t", "    "][..]),
        select(STARTS),
        select(ENDS),
        prop::option::weighted(0.15, select(WHOLE)),
    );
    prop::collection::vec(line, 1..14).prop_map(|lines| {
        let lines = lines.into_iter().enumerate();
        let lines = lines.map(|(n, (indent, start, end, whole))| {
            whole.map_or_else(|| format!("{indent}{start}w{n}w{end}"), str::to_owned)
        });
        lines.collect::<Vec<_>>().join("\n")
    })
}

fn editors() -> impl Strategy<Value = Editor> {
    (texts(), any::<[bool; 7]>(), prop::collection::vec(0..250usize, 2..7)).prop_map(|(text, switches, mut points)| {
        let [done_tag, done_date, taskpaper_compatible, project_tag, new_on_top, archive_as_tree, selects] = switches;
        let style = Style {
            done_tag,
            done_date,
            taskpaper_compatible,
            project_tag,
            new_on_top,
            archive_as_tree,
            ..Style::default()
        };
        points.iter_mut().for_each(|point| *point %= text.chars().count() + 1);
        points.sort_unstable();
        points.dedup();
        let selection = points.chunks(1 + usize::from(selects)).map(|ends| (ends[0], ends[ends.len() - 1])).collect();
        Editor { selection, ..Editor::new(&text, style) }
    })
}

impl std::fmt::Debug for Editor {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Style { done_tag, done_date, taskpaper_compatible, archive_as_tree, .. } = self.style;
        write!(
            out,
            "{:?} at {:?}, {:?}",
            self.text,
            self.selection,
            (done_tag, done_date, taskpaper_compatible, archive_as_tree)
        )
    }
}

/// The word of each line, by which it can be told after any edit. A project's word may also be in front of a task's.
fn words(text: &str) -> BTreeSet<String> {
    let word = |line: &str| {
        line.split("@project(").next()?.split([' ', '\t', ':']).rfind(|word| word.starts_with('w')).map(str::to_owned)
    };
    text.lines().filter_map(word).collect()
}

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.split('\n').collect();
    lines.sort_unstable();
    lines
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn no_command_loses_a_line(mut editor in editors(), picks in prop::collection::vec(0..12usize, 1..4)) {
        let actions = [
            Action::New { with_date: true }, Action::Complete, Action::Cancel, Action::Archive { partial: false },
            Action::Archive { partial: true }, Action::Sort { descending: false }, Action::Recalculate, Action::AddDue,
            Action::ExpandDue, Action::RemoveBold, Action::SortByDate, Action::ToggleTimer,
        ];
        let before = words(&editor.text);
        for pick in picks {
            editor.run(&actions[pick]);
            prop_assert_eq!(&words(&editor.text), &before, "{:?} gave {:?}", actions[pick], editor.text);
        }
    }

    #[test]
    fn finishing_twice_restores_the_list(mut editor in editors(), action in prop::sample::select(vec![Action::Complete, Action::Cancel])) {
        let is_finished = |line: &&str| line.trim_start().starts_with(['✔', 'x']) || ["[x]", "@done", "@cancelled"].iter().any(|mark| line.contains(mark));
        editor.text = editor.text.split('\n').map(|line| if is_finished(&line) { ".".repeat(line.chars().count()) } else { line.to_owned() }).collect::<Vec<_>>().join("\n");
        let before = editor.text.clone();
        editor.run(&action);
        editor.run(&action);
        prop_assert_eq!(editor.text, before);
    }

    #[test]
    fn sorting_only_reorders_lines(mut editor in editors(), descending: bool) {
        let before = editor.text.clone();
        editor.selection = vec![(0, before.chars().count())];
        editor.run(&Action::Sort { descending });
        prop_assert_eq!(sorted_lines(&editor.text), sorted_lines(&before));
    }

    #[test]
    fn a_second_archive_changes_nothing(mut editor in editors()) {
        editor.run(&Action::Archive { partial: false });
        let once = editor.text.clone();
        editor.run(&Action::Archive { partial: false });
        prop_assert_eq!(editor.text, once);
    }

    #[test]
    fn a_page_has_every_word_and_no_stray_markup(text in r"[☐✔ \n@()<>*_:aé-]{0,40}") {
        let page = Editor::new(&text, Style::default()).list().html("", &Palette::new());
        let body = page.split_once("<body>").unwrap().1;
        prop_assert_eq!(body.matches('é').count(), text.matches('é').count());
        prop_assert_eq!(body.matches("&lt;").count(), text.matches('<').count());
    }
}
