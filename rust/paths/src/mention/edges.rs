//! Where in a line a path may start and end.

use crate::{is_unspaced_script, is_wide_punctuation};

/// These part words in any text.
const SEPARATORS: &str = "\"'`<>()[]{},;|*";

#[derive(Clone, Copy)]
pub struct Edge {
    /// A byte of the line.
    pub at: usize,
    /// A space, a quote or a bracket is here, and not only a mark that may be inside a word, such as `=` or `:`.
    pub is_clear: bool,
}

/// From left to right.
pub struct Edges {
    pub starts: Vec<Edge>,
    pub ends: Vec<Edge>,
}

impl Edges {
    pub fn of(line: &str) -> Self {
        let mut edges = Self { starts: Vec::new(), ends: Vec::new() };
        for at in line.char_indices().map(|(at, _)| at).chain([line.len()]) {
            let (before, after) = line.split_at(at);
            edges.starts.extend(start(before, after).map(|is_clear| Edge { at, is_clear }));
            edges.ends.extend(end(before, after).map(|is_clear| Edge { at, is_clear }));
        }
        edges
    }
}

/// A name may have these, but is then found only when it is selected.
pub fn is_never_in_a_path(character: char) -> bool {
    character.is_control() || matches!(character, '"' | '<' | '>' | '|')
}

fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || SEPARATORS.contains(character)
        || is_wide_punctuation(character)
}

fn changes_script(last: char, next: char) -> bool {
    is_unspaced_script(last) != is_unspaced_script(next)
}

/// Whether a path may start between two texts, and if so whether that is clear.
fn start(before: &str, after: &str) -> Option<bool> {
    let next = after.chars().next().filter(|&next| !next.is_whitespace() && !is_never_in_a_path(next))?;
    let Some(last) = before.chars().next_back() else { return Some(true) };
    if before.ends_with("\\ ") || ")]},;:".contains(next) {
        return None;
    } else if is_separator(last) {
        // The rest of `app/(shop)/page.js` is no absolute path.
        return (!")]}*".contains(last) || !"/\\".contains(next)).then_some(true);
    }
    let opens_a_word = |before: &str| before.chars().next_back().is_none_or(is_separator);
    let is_drive = || before[..before.len() - 1].strip_suffix(char::is_alphabetic).is_some_and(opens_a_word);
    let is_start = match last {
        // Neither a scheme nor a drive.
        ':' if after.starts_with("//") => false,
        ':' => !("/\\".contains(next) && is_drive()),
        '=' | '@' | '!' => true,
        // Emphasis, a diff's mark, a compiler's `-Iinclude`.
        '_' | '~' | '+' | '-' => {
            next != last && !(last == '~' && next == '/') && opens_a_word(before.trim_end_matches(last))
        }
        'I' | 'L' => before[..before.len() - 1].strip_suffix('-').is_some_and(opens_a_word),
        'm' | 'K' => ends_with_a_colour(before),
        _ => is_unspaced_script(last) && changes_script(last, next),
    };
    is_start.then_some(false)
}

/// The same for its end.
fn end(before: &str, after: &str) -> Option<bool> {
    let last = before.chars().next_back().filter(|&last| !last.is_whitespace() && !is_never_in_a_path(last))?;
    let Some(next) = after.chars().next() else { return Some(true) };
    if after.starts_with("\\\"") {
        return Some(true);
    } else if "([{,;:".contains(last) || (last == '\\' && next == ' ') {
        return None;
    } else if is_separator(next) {
        // The start of `app/[id]/page.js` is not what the line means.
        return (!"([{".contains(next) || !"/\\".contains(last)).then_some(true);
    }
    let is_final = |rest: &str| rest.chars().next().is_none_or(is_separator);
    let marks = ['.', ':', '!', '?', '_', '~'];
    if marks.contains(&next) && next != last && is_final(after.trim_start_matches(marks)) {
        return Some(true);
    }
    let is_end = match next {
        ':' => !after.starts_with("://"),
        '#' | '?' | '=' | '&' | '@' => true,
        '-' => {
            after[1..].starts_with(|c: char| c.is_ascii_digit())
                && after[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('-')
        }
        '\\' => after.strip_prefix("\\n").is_some_and(|rest| is_final(rest) || rest.starts_with('\\')),
        _ => last.is_ascii_alphanumeric() && changes_script(last, next),
    };
    is_end.then_some(false)
}

/// A terminal's `ESC [ 1 m`, which logs keep.
fn ends_with_a_colour(text: &str) -> bool {
    text[..text.len() - 1].trim_end_matches(|c: char| c.is_ascii_digit() || c == ';').ends_with("\u{1b}[")
}
