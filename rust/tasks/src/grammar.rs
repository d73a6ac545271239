//! The one definition of a line. The parser reads these tables and patterns, and the variables of
//! `PlainTasks.sublime-syntax` are written from them. Tests hold the file to both.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use regex::Regex;

use crate::style::State;

type Class = &'static [RangeInclusive<char>];

/// Unicode's white space but the newline, and the blanks that have no width.
#[rustfmt::skip]
const BLANKS: Class = &[
    ' '..=' ', '\t'..='\t', '\u{b}'..='\r', '\u{85}'..='\u{85}', '\u{a0}'..='\u{a0}', '\u{1680}'..='\u{1680}',
    '\u{180e}'..='\u{180e}', '\u{2000}'..='\u{200b}', '\u{2028}'..='\u{2029}', '\u{202f}'..='\u{202f}',
    '\u{205f}'..='\u{2060}', '\u{3000}'..='\u{3000}', '\u{feff}'..='\u{feff}',
];
/// With the blanks, what is no part of a word. Words are defined by what they lack, so that they hold every script
/// and mark whichever version of Unicode the editor knows.
#[rustfmt::skip]
const PUNCTUATION: Class = &[
    '\0'..='/', ':'..='@', '['..='^', '`'..='`', '{'..='\u{a9}', '«'..='«', '»'..='»', '¿'..='¿',
    '\u{2010}'..='\u{205e}', '、'..='〃', '〈'..='】', '！'..='／', '：'..='＠',
];
/// Inside a tag's name, between words: `@flat/kitchen`.
pub const JOINERS: [char; 5] = ['.', '-', '/', '\'', '’'];
/// At the end of a tag's name: `@c++`.
pub const SUFFIXES: [char; 2] = ['+', '#'];
/// How deep the parentheses of a tag's value go.
pub const MAX_NESTING: usize = 4;

/// Bullets of one character. Emoji keyboards add one of [`VARIATIONS`].
const SIGNS: [(State, &str); 3] = [(State::Open, "☐-❍❑■□⬜▪▫–—≡→›"), (State::Done, "✔✓☑√+"), (State::Cancelled, "✘❌")];
pub const VARIATIONS: [char; 2] = ['\u{fe0e}', '\u{fe0f}'];
/// Bullets of cancelled tasks that may also be a heading's first word: `X server:`.
pub const LETTERS: [char; 2] = ['x', 'X'];
/// What stands between `[` and `]`. An open box may also be empty, or hold any blank.
const BOXES: [(State, &str); 2] = [(State::Done, "xX+"), (State::Cancelled, "-")];
/// What Markdown puts before a box, other than a number.
pub const MARKERS: [char; 3] = ['-', '*', '+'];
/// The tags that finish a task whose bullet starts with a dash, the stronger first.
pub const STAMPS: [(State, &[&str]); 2] = [(State::Done, &["done"]), (State::Cancelled, &["cancelled", "canceled"])];

const SEPARATOR: &str = "---.{3,5}---+";
const RULE: &str = "＿+";
/// A heading is a name, a colon and tags. There a tag is `@` and anything up to a blank, or to a `)` after a `(`.
const NAME: &str = "{{solid}}.*?";
const AFTER_NAME: &str = r":{{blank}}*(?:@{{solid}}+{{more_tags}}(?:\(.*\){{solid}}*{{more_tags}})?)?";
const MORE_TAGS: &str = "(?:{{blank}}+@{{solid}}+)*";

pub fn is_blank(c: char) -> bool {
    if c.is_ascii_graphic() { false } else { holds(BLANKS, c) }
}

pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || !(holds(PUNCTUATION, c) || holds(BLANKS, c))
}

fn holds(class: Class, c: char) -> bool {
    class.iter().any(|range| range.contains(&c))
}

pub fn state_of_sign(sign: char) -> Option<State> {
    SIGNS.iter().find(|(_, signs)| signs.contains(sign)).map(|(state, _)| *state)
}

/// The state and the length of the box that starts `text`.
pub fn box_at(text: &str) -> Option<(State, usize)> {
    let inside = text.strip_prefix('[')?;
    let mark = inside.chars().next()?;
    if mark == ']' {
        return Some((State::Open, 2));
    }
    let finished = BOXES.iter().find(|(_, marks)| marks.contains(mark)).map(|(state, _)| *state);
    let state = finished.or(is_blank(mark).then_some(State::Open))?;
    inside[mark.len_utf8()..].starts_with(']').then_some((state, mark.len_utf8() + 2))
}

pub fn state_of_stamp(tag: &str) -> Option<State> {
    STAMPS.iter().find(|(_, names)| names.contains(&tag)).map(|(state, _)| *state)
}

/// `--- ✄ ---`, or the rule above the archive. `body` is a line without its indent.
pub fn is_separator(body: &str) -> bool {
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| whole_line(&format!("{SEPARATOR}|{RULE}")));
    (body.starts_with("---") || body.starts_with('＿')) && PATTERN.is_match(body)
}

/// The name, if `body` reads as a heading.
pub fn heading_name(body: &str) -> Option<&str> {
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| whole_line(&format!("({NAME}){AFTER_NAME}")));
    // Most headings have no tags, and most other lines no colon.
    let name = match body.trim_end_matches(is_blank).strip_suffix(':') {
        name if !body.contains('@') => name.filter(|name| !name.is_empty())?,
        _ if !body.contains(':') => return None,
        _ => PATTERN.captures(body)?.get(1)?.as_str(),
    };
    Some(name.trim_end_matches(is_blank))
}

fn whole_line(pattern: &str) -> Regex {
    let mut pattern = ["^(?:", pattern, "){{blank}}*$"].concat();
    for (name, value) in variables().iter().rev() {
        pattern = pattern.replace(&["{{", name, "}}"].concat(), value);
    }
    Regex::new(&pattern).expect("the patterns are constant")
}

/// The `variables` of the syntax file, as it must hold them.
pub fn syntax_variables() -> String {
    variables().iter().map(|(name, value)| format!("  {name}: '{}'\n", value.replace('\'', "''"))).collect()
}

/// Each refers only to those before it.
fn variables() -> Vec<(&'static str, String)> {
    let sign = |index: usize| format!("{}{}?", one_of(SIGNS[index].1.chars()), one_of(VARIATIONS));
    let boxed = |index: usize| format!(r"\[{}\]", one_of(BOXES[index].1.chars()));
    let stamp = |index: usize| ["{{tags_before}}@(?:", &STAMPS[index].1.join("|"), "){{name_end}}"].concat();
    let value = (1..MAX_NESTING).fold(r"\([^()\n]*\)".to_owned(), |inner, _| format!(r"\((?:[^()\n]|{inner})*\)"));
    vec![
        ("blank", format!("[{}]", ranges(BLANKS))),
        ("solid", format!(r"[^\n{}]", ranges(BLANKS))),
        ("word", format!("[^{}{}]", ranges(PUNCTUATION), ranges(BLANKS))),
        ("joiner", one_of(JOINERS)),
        ("suffix", one_of(SUFFIXES)),
        ("value", value),
        ("tag", "@{{word}}+(?:{{joiner}}+{{word}}+)*{{suffix}}*(?:{{value}})?".into()),
        ("name_end", "(?!{{joiner}}*{{word}}|{{suffix}})".into()),
        ("tags_before", "(?>(?<={{blank}}){{tag}}|.)*?(?<={{blank}})".into()),
        ("done_stamp", stamp(0)),
        ("cancelled_stamp", stamp(1)),
        ("open_sign", sign(0)),
        ("done_sign", sign(1)),
        ("cancelled_sign", sign(2)),
        ("letter", one_of(LETTERS)),
        ("open_box", r"\[{{blank}}?\]".into()),
        ("done_box", boxed(0)),
        ("cancelled_box", boxed(1)),
        ("marker", ["(?:", &one_of(MARKERS), "|[0-9]+[.)]){{blank}}+"].concat()),
        ("separator", SEPARATOR.into()),
        ("rule", RULE.into()),
        ("more_tags", MORE_TAGS.into()),
        ("heading", [NAME, AFTER_NAME, "{{blank}}*$"].concat()),
        ("gap", "(?!{{solid}})".into()),
    ]
}

fn one_of(chars: impl IntoIterator<Item = char>) -> String {
    format!("[{}]", chars.into_iter().map(spelled).collect::<String>())
}

fn ranges(class: Class) -> String {
    let range = |range: &RangeInclusive<char>| {
        let (first, last) = (spelled(*range.start()), spelled(*range.end()));
        if first == last { first } else { format!("{first}-{last}") }
    };
    class.iter().map(range).collect()
}

/// As a member of a character class.
fn spelled(c: char) -> String {
    match c {
        '-' | '[' | ']' | '^' | '{' => format!(r"\{c}"),
        _ if c.is_control() || is_blank(c) || VARIATIONS.contains(&c) => format!(r"\x{{{:x}}}", u32::from(c)),
        _ => c.to_string(),
    }
}
