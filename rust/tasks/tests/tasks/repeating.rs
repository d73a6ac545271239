use ferrite_tasks::{Action, Style};

use crate::{Editor, check};

#[test]
fn a_repeating_task_comes_back_once() {
    let before = "☐ p‸ay @repeat(1m) @due(24-01-31 09:00) @started(24-03-10 11:00)\n  by card\nP:";
    let mut editor = Editor::new(before, Style::default());
    assert!(
        editor.run(&Action::Complete).ends_with("\n  by card\n☐ pay @repeat(1m) @due(24-02-29 09:00)\n  by card\nP:")
    );
    assert_eq!(editor.run(&Action::Complete), before);
    editor.run(&Action::Complete);
    editor.history.clear();
    editor.run(&Action::Complete);
    assert_eq!(editor.run(&Action::Complete).matches("24-02-29").count(), 1);
    check(
        &Action::Cancel,
        &[("‸☐ a @repeat(weekly)", "‸✘ a @repeat(weekly) @cancelled NOW\n☐ a @repeat(weekly) @due(24-03-17 12:00)")],
    );
}

/// Today is Sunday 24-03-10.
fn next_due(every: &str, due: &str) -> Option<String> {
    let mut editor = Editor::new(&format!("‸☐ a @repeat({every}) @due({due} 08:00)"), Style::default());
    let text = editor.run(&Action::Complete);
    let next = text.lines().nth(1).map(|line| line.rsplit_once("@due(").unwrap().1.trim_end_matches(')').to_owned());
    assert_eq!(next.is_none(), editor.message.is_some_and(|message| message.contains(every)));
    next
}

#[test]
fn repeats_fall_on_weekdays_or_count_as_in_org_mode() {
    let cases = [
        ("mon", "30-03-04", "30-03-11 08:00"),
        ("Mon", "24-01-01", "24-03-11 08:00"),
        ("every tuesday and friday", "24-03-12", "24-03-15 08:00"),
        ("weekdays", "24-03-15", "24-03-18 08:00"),
        ("weekends", "24-03-10", "24-03-16 08:00"),
        ("fri-mon", "24-03-11", "24-03-15 08:00"),
        (".+wed", "24-06-01", "24-03-13 08:00"),
        ("1w", "24-01-01", "24-01-08 08:00"),
        ("every 2 weeks", "24-01-01", "24-01-15 08:00"),
        ("month", "24-01-01", "24-02-01 08:00"),
        (".+1d", "24-01-01", "24-03-11 08:00"),
        (".+2h", "24-01-01", "24-03-10 14:00"),
        ("++1w", "24-01-01", "24-03-11 08:00"),
        ("++1w", "24-04-01", "24-04-08 08:00"),
        ("++1m", "23-12-31", "24-03-31 08:00"),
        ("++1h", "70-01-01", "24-03-10 13:00"),
    ];
    for (every, due, next) in cases {
        assert_eq!(next_due(every, due).as_deref(), Some(next), "{every}");
    }
    for every in ["mo", "we", "0d", "++0d", "30min", "often", "mon-", "99999y", "+"] {
        assert_eq!(next_due(every, "24-01-01"), None, "{every}");
    }
}

#[test]
fn the_next_occurrence_has_the_notes_and_every_subtask_open() {
    let before = "☐ ‸pack @repeat(1d)\n  a note\n  ✔ tent @done (24-03-09 10:00)\n    green\n  ☐ map\n    folded\n☐ go";
    let kept = "✔ ‸pack @repeat(1d) @done NOW\n  a note\n  ✔ tent @done (24-03-09 10:00)\n    green";
    let next = "☐ pack @repeat(1d) @due(24-03-11 12:00)\n  a note\n  ☐ tent\n    green\n  ☐ map\n    folded\n☐ go";
    let mut editor = Editor::new(before, Style::default());
    assert_eq!(editor.run(&Action::Complete), format!("{kept}\n{next}"));
    assert_eq!(editor.run(&Action::Complete), before);
    editor.run(&Action::Complete);
    assert!(editor.run(&Action::Archive { partial: false }).replace('‸', "").starts_with(&format!("{next}\n\n")));
}

#[test]
fn subtasks_that_are_selected_too_are_finished_and_come_back() {
    let text = Editor::new("☐ ‸a @repeat(1d)\n ☐ ‸b", Style::default()).run(&Action::Complete).replace('‸', "");
    assert_eq!(text, "✔ a @repeat(1d) @done NOW\n ✔ b @done NOW\n☐ a @repeat(1d) @due(24-03-11 12:00)\n ☐ b");
}
