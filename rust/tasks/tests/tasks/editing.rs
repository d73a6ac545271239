use std::fs;

use ferrite_tasks::{Action, OrgError, Style};

use crate::Editor;

const ARCHIVE: Action = Action::Archive { partial: false };
const RULE: &str = "＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿";

fn check_with(style: &Style, action: &Action, cases: &[(&str, &str)]) {
    for (before, after) in cases {
        assert_eq!(Editor::new(before, style.clone()).run(action), *after, "{before}");
    }
}

fn check(action: &Action, cases: &[(&str, &str)]) {
    check_with(&Style::default(), action, cases);
}

#[test]
fn new_tasks_go_where_they_belong() {
    let cases = [
        ("‸", " ☐ ‸"),
        ("  ‸", "  ☐ ‸"),
        ("--- ✄ ------‸", "--- ✄ ------\n ☐ ‸"),
        ("‸a\n  ✔ ‸b\n# P: @x(1)‸", " ☐ a‸\n  ✔ b\n  ☐ ‸\n# P: @x(1)\n ☐ ‸"),
        ("-not a bullet‸", " ☐ -not a bullet‸"),
    ];
    check(&Action::New { with_date: false }, &cases);
    let style = Style { header_to_task: true, translate_tabs_to_spaces: false, ..Style::default() };
    check_with(&style, &Action::New { with_date: true }, &[("‸Home:  ", "\t☐\tHome:‸ @createdNOW  ")]);
}

#[test]
fn finishing_and_reopening() {
    let cases = [
        ("[ ] a‸b  \n→\tc‸", "✔ a‸b @doneNOW  \n✔\tc‸ @doneNOW"),
        ("x a‸ @cancelled (24-01-01 10:00) @wasted(1:00)", "✔ a‸ @doneNOW"),
        ("- a‸ @done(24-01-01) @project(A (b) / C) @keep", "☐ a‸ @keep"),
        ("✔ a‸ (24-01-01 10:00) @done (see Ann)", "☐ a‸ (24-01-01 10:00) (see Ann)"),
        ("✔ Bo‸ok: @done (24-01-01 10:00)\n  ☐ a", "Bo‸ok:\n  ☐ a"),
        ("✔ Ca‸ll: @done (24-01-01 10:00)", "☐ Ca‸ll:"),
        ("a no‸te", "a no‸te"),
    ];
    for (before, after) in cases {
        assert_eq!(
            Editor::new(before, Style::default()).run(&Action::Complete),
            after.replace("@doneNOW", "@done NOW")
        );
    }
    let no_tag = Style { done_tag: false, ..Style::default() };
    check_with(
        &no_tag,
        &Action::Complete,
        &[("☐ ‸a (b)", "✔ ‸a (b) NOW"), ("✔ ‸a (b) (24-01-01 10:00) @x", "☐ ‸a (b) @x")],
    );
    let bare = Style { date_format: "%d.%m.%Y".into(), done_tasks_bullet: "DONE".into(), ..Style::default() };
    check_with(
        &bare,
        &Action::Complete,
        &[("☐ ‸a", "DONE ‸a @done 10.03.2024"), ("DONE ‸a @done 01.02.2024 @x", "☐ ‸a @x")],
    );
}

#[test]
fn time_is_tracked() {
    let ending = |style: Style, text: &str| {
        let mut editor = Editor::new(&format!("‸{text}"), style);
        let line = editor.run(&Action::Complete).lines().next().unwrap().to_owned();
        (line.rsplit_once(" @").unwrap().1.to_owned(), editor.message)
    };
    let decimal = || Style { decimal_minutes: true, ..Style::default() };
    let by_day = Style { date_format: "(%y-%m-%d)".into(), ..Style::default() };
    assert_eq!(ending(Style::default(), "☐ a @started(24-03-09 12:00)").0, "lasted(1 day)");
    assert_eq!(ending(Style::default(), "☐ a @started(24-03-10 12:00)").0, "lasted(a bit)");
    assert_eq!(ending(by_day, "☐ a @started(24-03-10)").0, "lasted(less than day)");
    assert_eq!(ending(decimal(), "☐ a @started(24-03-10 10:00) @toggle(24-03-10 10:45)").0, "lasted(0.75)");
    assert_eq!(ending(decimal(), "P:\n ✔ a @lasted(1.50)\n ✘ b @wasted(0.75)").0, "total(2.25)");
    assert_eq!(
        ending(Style::default(), "P:\n ✔ A: @total(1:00)\n  ✔ a @lasted(1:00)\n ✔ B: @total(1 day, 0:30)").0,
        "total(1 day, 1:30)"
    );
    let (tag, message) = ending(Style::default(), "☐ a @started(whenever)");
    assert_eq!((tag.as_str(), message.unwrap().contains("@started(whenever)")), ("done NOW", true));
}

#[test]
fn a_repeating_task_comes_back_once() {
    let before = "☐ p‸ay @repeat(1m) @due(24-01-31 09:00) @started(24-03-10 11:00)\n  by card\nP:";
    let mut editor = Editor::new(before, Style::default());
    assert!(editor.run(&Action::Complete).ends_with("\n  by card\n☐ pay @repeat(1m) @due(24-02-29 09:00)\nP:"));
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

#[test]
fn the_archive_is_found_as_a_whole_line_and_sorted_by_date() {
    let style = Style { date_format: "(%d.%m.%y)".into(), ..Style::default() };
    let cases = [
        ("✔ a @done (02.01.24)\n  Archive:  ", "  Archive:  \n ✔ a @done (02.01.24)\n"),
        (
            "Archive:\n about\n ✔ old @done (31.12.23)\n  why\n ✔ undated\nW:\n ✔ a @done (02.01.24)  \n ✔ b @done (01.02.23)",
            "Archive:\n about\n ✔ a @done (02.01.24) @project(W)  \n ✔ old @done (31.12.23)\n  why\n ✔ b @done (01.02.23) @project(W)\n ✔ undated\nW:\n",
        ),
        ("A:\n ☐ a\n--- ✄ ------\n ✔ b\nArchive:\n", "A:\n ☐ a\n--- ✄ ------\nArchive:\n ✔ b\n"),
    ];
    check_with(&style, &ARCHIVE, &cases);
    let style = Style { project_tag: false, new_on_top: false, ..style };
    let expected = format!("A:\n B:\n\n{RULE}\nArchive:\n [x] A / B:\tb @done (01.01.24)\n ✔ A: a @done (02.01.24)\n");
    check_with(&style, &ARCHIVE, &[("A:\n ✔ a @done (02.01.24)\n B:\n  [x]\tb @done (01.01.24)", &expected)]);
    check(&Action::Archive { partial: true }, &[("✔ a\n✔ ‸b\n☐ c\nArchive:\n", "✔ a\n‸☐ c\nArchive:\n ✔ b\n")]);
}

#[test]
fn sorting_reads_dates_and_whole_tags() {
    let style = Style { date_format: "(%d.%m.%y)".into(), ..Style::default() };
    let before =
        "‸P:\n about\n ☐ thigh @high-five\n\n ☐ b @due(01.02.24)\n  ☐ sub @critical\n Q: @high\n ☐ a @due(02.01.24)";
    let up =
        "‸P:\n about\n ☐ a @due(02.01.24)\n\n ☐ b @due(01.02.24)\n  ☐ sub @critical\n Q: @high\n ☐ thigh @high-five";
    check_with(&style, &Action::Sort { descending: false }, &[(before, up)]);
    check(&Action::Sort { descending: true }, &[("‸P:\n ☐ a @high\n ☐ b\n ☐ c\n", "‸P:\n ☐ b\n ☐ c\n ☐ a @high\n")]);
}

#[test]
fn small_edits_at_the_caret() {
    check(&Action::AddDue, &[("☐ ‸a\nnote‸\nP:‸ @due(1)", "☐ a @due(‸)\nnote\nP: @due(1‸)")]);
    check(
        &Action::ExpandDue,
        &[("☐ @due( ‸) @due(f‸ri)", "☐ @dueNOW‸ @due(24-03-15 12:00)‸"), ("☐ @due(n‸o)", "☐ @due(n‸o)")],
    );
    check(&Action::RemoveBold, &[("a **b‸old** **‸**", "a b‸old ‸"), ("plain‸ words", "plain‸ words")]);
    let set = Action::SetDate { date: [2024, 3, 10, 12, 0], region: None };
    check(&set, &[("☐ @d‸ue(x) b", "☐ @dueNOW‸ b"), ("✔ @do‸ne (24-01-01 10:00)", "✔ @done NOW‸"), ("☐ ‸", "☐ NOW‸")]);
}

#[test]
fn the_org_archive_keeps_the_files_form_and_cuts_only_after_writing() {
    let folder = tempfile::tempdir().unwrap();
    let (list, archive) = (folder.path().join("TODO"), folder.path().join("TODO_archive"));
    let mut editor = Editor::new("‸A:\n ☐ a\n\n ☐ b\n\nB:", Style::default());
    let run = |editor: &Editor, unsaved: &[_]| editor.list().archive_to_file(&list, &editor.selection, unsaved);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();

    fs::write(&archive, utf16("\u{feff}é\r\nold")).unwrap();
    assert!(matches!(run(&editor, std::slice::from_ref(&archive)), Err(OrgError::Unsaved(_))));
    assert_eq!(run(&editor, &[]).unwrap().apply(&editor.text), "\nB:");
    let expected = "\u{feff}é\nold\n--- ✄ -----------------------\nArchived (24-03-10 12:00):\nA:\n ☐ a\n\n ☐ b\n\n";
    assert_eq!(fs::read(&archive).unwrap(), utf16(&expected.replace('\n', "\r\n")));

    editor.style.archive_org_filemask = "{dir}{sep}missing{sep}x".into();
    assert!(matches!(run(&editor, &[]), Err(OrgError::Write { .. })));
    for mask in ["{oops}", "{base}{ext}"] {
        editor.style.archive_org_filemask = mask.into();
        assert!(matches!(run(&editor, &[]), Err(OrgError::Mask)));
    }
}
