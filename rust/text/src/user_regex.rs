use std::ops::Range;

use fancy_regex::Regex;

/// A pattern that could not be compiled.
#[derive(Debug, thiserror::Error)]
#[error("{pattern:?} is not a valid regular expression: {reason}")]
pub struct RegexError {
    pattern: String,
    reason: String,
}

/// A regular expression from a user's settings, in Python's dialect.
///
/// Look-around and back-references run on a backtracking engine with a step limit; a search that reaches the limit
/// counts as no match. Everything else runs in linear time.
#[derive(Clone, Debug)]
pub struct UserRegex(Regex);

impl UserRegex {
    /// Compiles a pattern.
    pub fn new(pattern: &str) -> Result<Self, RegexError> {
        Regex::new(&translate(pattern))
            .map(Self)
            .map_err(|error| RegexError { pattern: pattern.to_owned(), reason: error.to_string() })
    }

    /// A pattern that matches exactly `text`.
    pub fn escape(text: &str) -> String {
        fancy_regex::escape(text).into_owned()
    }

    /// Python's `search`, as a range of bytes.
    pub fn find(&self, text: &str) -> Option<Range<usize>> {
        Some(self.0.find(text).ok()??.range())
    }

    /// Python's `match`: whether the pattern matches at the start of `text`.
    pub fn matches_start(&self, text: &str) -> bool {
        self.find(text).is_some_and(|found| found.start == 0)
    }

    /// Python's `finditer`, as ranges of bytes.
    pub fn find_all(&self, text: &str) -> Vec<Range<usize>> {
        self.0.find_iter(text).map_while(Result::ok).map(|found| found.range()).collect()
    }

    /// For each match, the bytes of its groups, from the whole match on.
    pub fn all_groups(&self, text: &str) -> Vec<Vec<Option<Range<usize>>>> {
        let all = self.0.captures_iter(text).map_while(Result::ok);
        all.map(|found| found.iter().map(|group| group.map(|it| it.range())).collect()).collect()
    }

    /// The groups of the first match, from group 1 on.
    pub fn groups<'t>(&self, text: &'t str) -> Option<Vec<Option<&'t str>>> {
        let captures = self.0.captures(text).ok()??;
        Some((1..captures.len()).map(|group| captures.get(group).map(|found| found.as_str())).collect())
    }
}

/// Rewrites what the two dialects spell alike but read differently.
fn translate(pattern: &str) -> String {
    let mut out = String::with_capacity(pattern.len());
    let mut rest = pattern;
    while let Some(c) = take_char(&mut rest) {
        match c {
            '\\' => match take_char(&mut rest) {
                Some('Z') => out.push_str(r"\z"),
                escaped => push_escape(&mut out, escaped),
            },
            '[' => translate_class(&mut rest, &mut out),
            '{' => match repetition(rest) {
                Some(bounds) => {
                    out.push_str(if bounds.starts_with(',') { "{0" } else { "{" });
                    out.push_str(bounds);
                    rest = &rest[bounds.len()..];
                }
                None => out.push_str(r"\{"),
            },
            _ => out.push(c),
        }
    }
    out
}

/// Python has no nested classes and no set operators, so `[`, `&&`, `~~` and `--` are plain characters in a class.
fn translate_class(rest: &mut &str, out: &mut String) {
    out.push('[');
    if let Some(after) = rest.strip_prefix('^') {
        out.push('^');
        *rest = after;
    }
    let mut first = true;
    while let Some(c) = take_char(rest) {
        if c == ']' && !first {
            out.push(']');
            return;
        }
        first = false;
        push_member(c, rest, out);
        if rest.starts_with('-') && !rest.starts_with("-]") {
            *rest = &rest[1..];
            out.push('-');
            if let Some(last) = take_char(rest) {
                push_member(last, rest, out);
            }
        }
    }
}

fn push_member(c: char, rest: &mut &str, out: &mut String) {
    match c {
        '\\' => match take_char(rest) {
            Some('b') => out.push_str(r"\x08"),
            escaped => push_escape(out, escaped),
        },
        '[' | ']' | '&' | '~' | '-' | '^' => out.extend(['\\', c]),
        _ => out.push(c),
    }
}

/// Python lets any non-letter be escaped; here `\<` and `\>` would be word boundaries.
fn push_escape(out: &mut String, escaped: Option<char>) {
    match escaped {
        Some(c) if c.is_ascii_alphanumeric() => out.extend(['\\', c]),
        Some(c) => out.push_str(&format!(r"\x{{{:x}}}", u32::from(c))),
        None => out.push('\\'),
    }
}

/// The `2,5}` after a `{`, when it is a repetition and not a literal brace.
fn repetition(after_brace: &str) -> Option<&str> {
    let end = after_brace.find(|c: char| !c.is_ascii_digit() && c != ',')?;
    let bounds = &after_brace[..end];
    (end > 0 && after_brace[end..].starts_with('}') && bounds.matches(',').count() <= 1).then(|| &after_brace[..=end])
}

fn take_char(rest: &mut &str) -> Option<char> {
    let c = rest.chars().next()?;
    *rest = &rest[c.len_utf8()..];
    Some(c)
}
