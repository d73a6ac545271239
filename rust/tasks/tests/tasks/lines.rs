//! What a line is: to the parser, to the syntax, and to the commands that must never archive it.

use std::sync::LazyLock;

use ferrite_scopes::Syntaxes;
use ferrite_tasks::{Action, Kind, State, Style, syntax_variables};
use proptest::prelude::*;
use proptest::sample::select;

use crate::Editor;

const SYNTAX: &str = include_str!("../../../../sublime_package/plain-tasks/PlainTasks.sublime-syntax");
static SYNTAXES: LazyLock<Syntaxes> = LazyLock::new(|| Syntaxes::new(&[SYNTAX.to_owned()]).unwrap());

// These are written out again, so that the tests do not take the grammar's word for them.
const OPEN: &[&str] = &[
    "☐",
    "-",
    "❍",
    "❑",
    "■",
    "□",
    "▪",
    "▫",
    "–",
    "—",
    "≡",
    "→",
    "›",
    "[ ]",
    "⬜",
    "⬜\u{fe0f}",
    "[]",
    "[\u{a0}]",
    "- [ ]",
    "* [ ]",
    "+ [ ]",
    "1. [ ]",
];
const DONE: &[&str] = &["✔", "✔\u{fe0f}", "✓", "☑", "√", "+", "[x]", "[X]", "[+]", "- [x]", "2) [X]"];
const CANCELLED: &[&str] = &["✘", "❌", "x", "X", "[-]", "* [-]"];
/// Any that Unicode has, and the one without width.
const BLANK: &str = r"[\s\x{200b}&&[^\n]]";
/// After `@` on a heading.
const SOLID: &str = r"[^\s\x{180e}\x{200b}\x{2060}\x{feff}]";

fn matching(pattern: &str) -> impl Strategy<Value = String> + use<> {
    prop::string::string_regex(&pattern.replace("BLANK", BLANK).replace("SOLID", SOLID)).unwrap()
}

/// Any run of the pieces that decide what a line is.
fn lines() -> impl Strategy<Value = String> {
    let marks = &[
        " ",
        " ",
        " ",
        ":",
        ":",
        "@",
        " @",
        " @",
        "(",
        ")",
        "((",
        "))",
        "a",
        "é",
        "e\u{301}",
        "🏠",
        "/",
        "'",
        ".",
        "-",
        "+",
        "#",
        "!",
        "[",
        "]",
        "1",
        "---",
        "＿",
        " @done",
        " @cancelled",
        " @canceled",
        " @high",
        "\u{fe0f}",
    ][..];
    let bullet = || select([OPEN, DONE, CANCELLED, &["", "", "", "", "-", "-", "x", "X", "--- ✄ ---"]].concat());
    let piece = prop_oneof![
        12 => select(marks).prop_map(str::to_owned),
        1 => bullet().prop_map(str::to_owned),
        1 => matching("BLANK"),
        1 => matching(r"[^\n*_<‸]"),
    ];
    (matching("BLANK{0,2}"), bullet(), matching("BLANK?"), prop::collection::vec(piece, 0..9))
        .prop_map(|(indent, bullet, gap, pieces)| [&indent, bullet, &gap, &pieces.concat()].concat())
}

fn kind_by_scope(scopes: &str) -> Kind {
    let kinds = [
        ("item.todo.pending", Kind::Task(State::Open)),
        ("item.todo.completed", Kind::Task(State::Done)),
        ("item.todo.cancelled", Kind::Task(State::Cancelled)),
        ("header", Kind::Project),
        ("meta.punctuation", Kind::Separator),
        ("notes", Kind::Note),
    ];
    kinds.into_iter().find(|(scope, _)| scopes.contains(scope)).map_or(Kind::Blank, |(_, kind)| kind)
}

#[test]
fn the_syntax_has_the_grammars_variables() {
    let expected = format!("\nvariables:\n{}\n", syntax_variables());
    assert!(SYNTAX.replace('\r', "").contains(&expected), "the syntax file must hold:{expected}");
}

#[test]
fn lines_are_what_users_take_them_for() {
    let kinds = |lines: &[String]| Editor::new(&lines.join("\n"), Style::default()).list().kinds();
    for (bullets, state) in [(OPEN, State::Open), (DONE, State::Done), (CANCELLED, State::Cancelled)] {
        for bullet in bullets {
            let lines = ["", " a", "\u{a0}a", "\u{3000}a"].map(|rest| format!("\u{3000}{bullet}{rest}"));
            assert_eq!(kinds(&lines), [Kind::Task(state); 4], "{bullet}");
        }
    }
    let projects = [
        "Home:@high",
        "Home: @c++ @mum's",
        "Home: @a, @b!",
        "घर: @काम",
        "🏠 Home:",
        ".parser:",
        "X server:",
        "A: @b(c d)",
    ];
    assert_eq!(kinds(&projects.map(String::from)), [Kind::Project; 8]);
    let notes = [":", "Home: now", "Home: @a b", "Home: @", "see http://a.org/@b", "xylophone", "* star"];
    assert_eq!(kinds(&notes.map(String::from)), [Kind::Note; 7]);
}

/// The lines that must stay out of the archive have `keep` and a number; the others are finished, notes or empty.
fn lists() -> impl Strategy<Value = Vec<String>> {
    let tags = || matching(r"(BLANK{1,2}@(SOLID{1,5}|high|c\+\+|a/b)(\(a b\))?){0,2}BLANK?");
    let open =
        (select(OPEN), matching("BLANK"), tags()).prop_map(|(bullet, gap, tags)| format!("{bullet}{gap}keep#{tags}"));
    let heading = (matching(r"(🏠 |\.|# |X |\(|1\) |\p{L})?"), matching("(@SOLID)?"), tags())
        .prop_map(|(start, first, tags)| format!("{start}keep#:{first}{tags}"));
    let finished =
        (select([DONE, CANCELLED].concat()), select(&["", " @done (24-01-02 10:00)", ": @done (24-01-03 10:00)"][..]))
            .prop_map(|(bullet, stamp)| format!("{bullet} gone#{stamp}"));
    let body =
        prop_oneof![3 => open, 2 => heading, 4 => finished, 1 => Just("note#".to_owned()), 1 => Just(String::new())];
    let indent = prop_oneof![3 => matching(" {0,3}"), 1 => matching("BLANK{0,2}")];
    prop::collection::vec((indent, body), 1..12).prop_map(|lines| {
        let numbered = |(number, (indent, body)): (usize, (String, String))| {
            let mark =
                ["keep", "gone", "note"].into_iter().find(|mark| body.contains(&format!("{mark}#"))).unwrap_or("keep");
            indent + &body.replace('‸', "a").replacen(&format!("{mark}#"), &format!("{mark}{number}z"), 1)
        };
        lines.into_iter().enumerate().map(numbered).collect()
    })
}

fn styles() -> impl Strategy<Value = Style> {
    let bullet = |bullets: &[&[&'static str]]| select(bullets.concat()).prop_map(str::to_owned);
    (any::<[bool; 4]>(), 0..3u8, bullet(&[OPEN, DONE]), bullet(&[OPEN, CANCELLED])).prop_map(
        |(switches, margin, done, cancelled)| {
            let [archive_as_tree, project_tag, new_on_top, translate_tabs_to_spaces] = switches;
            Style {
                archive_as_tree,
                project_tag,
                new_on_top,
                translate_tabs_to_spaces,
                before_tasks_bullet_margin: margin,
                done_tasks_bullet: done,
                cancelled_tasks_bullet: cancelled,
                ..Style::default()
            }
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn the_parser_and_the_syntax_agree(lines in prop::collection::vec(lines(), 8)) {
        let editor = Editor::new(&lines.join("\n"), Style::default());
        let tokens = SYNTAXES.tokens("text.todo", &editor.text).unwrap();
        let scopes_at = |point: usize| &tokens.scopes[tokens.ends.partition_point(|end| *end <= point)];
        let tags = editor.list().open_tags();
        let mut start = 0;
        for (line, kind) in lines.iter().zip(editor.list().kinds()) {
            for point in start..start + line.chars().count() {
                prop_assert_eq!(kind_by_scope(scopes_at(point)), kind, "{:?}", line);
                if kind == Kind::Task(State::Open) && !line.contains('*') {
                    let is_tag = tags.iter().any(|tag| (tag.span.0..tag.span.1).contains(&point));
                    prop_assert_eq!(scopes_at(point).contains(".tag."), is_tag, "{:?} at {}", line, point - start);
                }
            }
            start += line.chars().count() + 1;
        }
    }

    #[test]
    fn no_command_moves_an_open_task_or_a_heading_into_the_archive(
        lines in lists(),
        style in styles(),
        old_archive in prop::option::of(0..4usize),
        picks in prop::collection::vec((0..9usize, 0..200usize, 0..200usize), 1..5),
    ) {
        let actions = [
            Action::Archive { partial: true }, Action::Sort { descending: false }, Action::Sort { descending: true },
            Action::SortByDate, Action::AddDue, Action::ToggleTimer, Action::Recalculate, Action::ExpandDue,
            Action::SetDate { date: [2024, 1, 1, 0, 0], region: None },
        ];
        let archive = old_archive.map(|depth| format!("\n{}Archive:\n    ✔ old @done (24-01-01 10:00)", " ".repeat(depth)));
        let mut editor = Editor::new(&(lines.join("\n") + &archive.unwrap_or_default()), style);
        for (pick, a, b) in picks {
            let size = editor.text.split("Archive:").next().unwrap().chars().count() + 1;
            editor.selection = vec![(a % size, b % size)];
            editor.run(&actions[pick]);
        }
        editor.run(&Action::Archive { partial: false });
        let above = editor.text.split("Archive:").next().unwrap();
        for (number, line) in lines.iter().enumerate() {
            let word = ["keep", "gone", "note"].map(|mark| format!("{mark}{number}z")).into_iter().find(|word| line.contains(word));
            let Some(word) = word else { continue };
            let place = if word.starts_with("keep") { above } else { &editor.text };
            prop_assert!(place.contains(&word), "{} in {:?}", word, editor.text);
        }
    }
}
