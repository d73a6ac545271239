//! Lines that were finished before the editor started.

use ferrite_tasks::{Action, Style};
use proptest::prelude::*;

use crate::Editor;

fn check(cases: &[(&str, &str)]) {
    for (before, after) in cases {
        assert_eq!(Editor::new(&format!("‸{before}"), Style::default()).run(&Action::Complete), format!("‸{after}"));
    }
}

#[test]
fn a_stamp_goes_in_any_format_and_a_remark_stays() {
    let dates = [
        "(Fri Mar  1 10:00:00 2024)",
        "(10:15)",
        "(01 Mar)",
        "(Friday)",
        "(5pm)",
        "(March 1st)",
        "(10:15 PM CET)",
        "(Fr 01 Mär)",
        "(10:15 Uhr)",
        "(2024年3月1日)",
        "2024-03-01 10:00",
        "[01.03.2024]",
    ];
    for date in dates {
        check(&[(&format!("✔ a @done {date}"), "☐ a"), (&format!("✔ a @done {date} @x"), "☐ a @x")]);
    }
    for remark in ["(see issue 12)", "(issue 12)", "(the)", "(am)", "(call at 10:15)", "by 2 people", "3"] {
        check(&[(&format!("✔ a @done {remark}"), &format!("☐ a {remark}"))]);
    }
    check(&[("✔ a  (24-01-01 10:00)", "☐ a"), ("✔ a @done  ", "☐ a  ")]);
    check(&[("✔ a (24-01-01 10:00) @x", "☐ a @x"), ("✔ a (24-01-01 10:00) b", "☐ a (24-01-01 10:00) b")]);
}

#[test]
fn the_users_own_tags_stay() {
    check(&[
        (
            "✔ a @total(120 EUR) @project(x) @lasted(ages) @done (24-01-01 10:00)",
            "☐ a @total(120 EUR) @project(x) @lasted(ages)",
        ),
        ("✔ a @done (24-01-01 10:00) @total(120)", "☐ a @total(120)"),
        ("✔ a @total(3) @project(x)", "☐ a @total(3) @project(x)"),
        ("✔ empty the @done column @done (24-01-01 10:00)", "☐ empty the @done column"),
        ("✔ a @done (24-01-01 10:00) @project(P) (mine) went well :)", "☐ a (mine) went well :)"),
    ]);
}

#[test]
fn a_project_tag_goes_whole_though_its_project_is_gone() {
    for name in ["1) Setup", "a) b / c) d", "Bugs :(", "A (b) c"] {
        check(&[(&format!("✔ a @done (24-01-01 10:00) @project({name}) @x"), "☐ a @x")]);
    }
}

#[test]
fn only_a_total_makes_a_project() {
    check(&[
        ("✔ Pack these: @done (24-01-01 10:00)\n  ✔ a", "☐ Pack these:\n  ✔ a"),
        ("✔ Book: @done (24-01-01 10:00) @total(1:00)\n  ✔ a", "Book:\n  ✔ a"),
    ]);
}

proptest! {
    #[test]
    fn finishing_archiving_and_reopening_gives_the_task_back(
        project in r"[1aé][aé() :)/]{0,8}[aé()]",
        words in r"a[a-c é]{0,8}c( @total\(5\)| @x\(y\)| \(b\)|:)?",
        format in prop::sample::select(vec!["(%c)", "(%H:%M)", "(%d %b)", "(%y-%m-%d)", "%d.%m.%Y", "(%A)"]),
    ) {
        let earlier = Style { date_format: format.into(), ..Style::default() };
        let mut editor = Editor::new(&format!("{project}:\n ☐ ‸{words}"), earlier);
        editor.run(&Action::Complete);
        editor.run(&Action::Archive { partial: false });
        let mut later = Editor::new(&editor.text.replace('✔', "‸✔"), Style::default());
        later.run(&Action::Complete);
        prop_assert_eq!(later.text.lines().last().unwrap(), format!(" ☐ {words}"), "{}", editor.text);
    }
}
