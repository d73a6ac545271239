use ferrite_tasks::{Action, Style};

use crate::{Editor, check, check_with};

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
        ("✔ Bo‸ok: @done (24-01-01 10:00)\n  ☐ a", "☐ Bo‸ok:\n  ☐ a"),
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
fn the_picker_never_splits_a_word_or_changes_the_kind_of_a_line() {
    let cases = [
        ("☐ buy mi‸lk today", "☐ buy milk NOW‸ today"),
        ("☐ buy milk‸", "☐ buy milk NOW‸"),
        ("☐ buy ‸milk", "☐ buy NOW‸ milk"),
        ("‸  [ ] milk", "  [ ] NOW‸ milk"),
        ("☐‸", "☐ NOW‸"),
        ("✔ a @done (24-0‸1-01 10:00) @x", "✔ a @done NOW‸ @x"),
        ("Ho‸me:", "Home: @dueNOW‸"),
        ("Ho‸me: @due(1)", "Home: @dueNOW‸"),
        ("---‸ ✄ ------", "---‸ ✄ ------"),
    ];
    check(&Action::SetDate { date: [2024, 3, 10, 12, 0], region: None }, &cases);
}

#[test]
fn markdown_boxes_stay_boxes() {
    let cases = [
        ("- [ ] a‸", "- [x] a‸ @done NOW"),
        ("  * [X] a‸", "  * [ ] a‸"),
        ("+ [ ] a‸", "+ [x] a‸ @done NOW"),
        ("12. [-] a‸", "12. [x] a‸ @done NOW"),
        ("- [ ] a‸ @done(24-01-01)", "- [ ] a‸"),
        ("- [x](link)‸", "✔ [x](link)‸ @done NOW"),
    ];
    check(&Action::Complete, &cases);
    check(&Action::Cancel, &[("- [ ] a‸", "- [-] a‸ @cancelled NOW")]);
    let cases = [("* [x] a‸", "* [x] a\n* [ ] ‸"), ("9) [ ] a‸", "9) [ ] a\n10) [ ] ‸"), (" ☐‸", " ☐\n ☐ ‸")];
    check(&Action::New { with_date: false }, &cases);
}

#[test]
fn a_setting_that_reuses_a_known_bullet_still_toggles() {
    let styles = [
        Style { cancelled_tasks_bullet: "-".into(), done_tasks_bullet: "-".into(), ..Style::default() },
        Style { open_tasks_bullet: "+".into(), ..Style::default() },
        Style { done_tasks_bullet: "x".into(), ..Style::default() },
        Style { done_tasks_bullet: "☐".into(), ..Style::default() },
    ];
    for style in styles {
        let open = format!("{} a‸", style.open_tasks_bullet);
        let mut editor = Editor::new(&open, style);
        assert_eq!(editor.run(&Action::Archive { partial: false }), open);
        assert!(editor.run(&Action::Complete).ends_with(" a‸ @done NOW"));
        editor.history.clear();
        assert_eq!(editor.run(&Action::Complete), open);
    }
}

#[test]
fn one_key_starts_pauses_and_resumes() {
    let mut editor = Editor::new("☐ ‸a", Style::default());
    let presses = [(); 3].map(|()| (editor.run(&Action::ToggleTimer), editor.message.clone().unwrap()));
    assert_eq!(presses[2].0, "☐ ‸a @startedNOW @toggleNOW @toggleNOW");
    assert_eq!(presses.map(|(_, message)| message), ["started", "paused", "resumed"]);
    check(&Action::ToggleTimer, &[("☐ ‸a @started b", "☐ ‸a @startedNOW b"), ("✔ ‸a", "✔ ‸a"), ("‸P:", "‸P:")]);

    let by_day = Style { date_format: "(%y-%m-%d)".into(), ..Style::default() };
    check_with(&by_day, &Action::ToggleTimer, &[("☐ ‸a", "☐ ‸a @started(2024-03-10 12:00)")]);
    let finished = "✔ ‸a @started(2024-03-10 11:15) @done (24-03-10) @lasted(0:45)";
    check_with(&by_day, &Action::Complete, &[("☐ ‸a @started(2024-03-10 11:15)", finished)]);
}
