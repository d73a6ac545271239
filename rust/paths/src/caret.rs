//! The pieces of a line that a caret may mean. Ranges are bytes of the line.

use std::ops::Range;

use ferrite_text::Points;

use crate::{Document, pattern};

/// Of a long line, only this much on each side of the caret is looked at.
const REACH: usize = 4096;
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// One selection, in its line.
#[derive(Clone, Copy)]
pub struct Caret<'a> {
    /// Without its line break.
    pub line: &'a str,
    /// Where the selection starts.
    pub at: usize,
    /// The offset of the line in the document.
    pub start: usize,
    /// Trimmed.
    pub selected: &'a str,
}

impl Document {
    /// One for each selection.
    pub fn carets(&self) -> Vec<Caret<'_>> {
        let (text, mut points) = (&*self.text, Points::new(&self.text));
        let caret = |&(begin, end): &(usize, usize)| {
            let (at, end) = (points.offset_of(begin), points.offset_of(end));
            let (from, to) = (text.floor_char_boundary(at.saturating_sub(REACH)), text.ceil_char_boundary(at + REACH));
            let start = text[from..at].rfind('\n').map_or(from, |found| from + found + 1);
            let stop = text[at..to].find('\n').map_or(to, |found| at + found);
            Caret { line: &text[start..stop], at: at - start, start, selected: text[at..end].trim() }
        };
        self.selections.iter().map(caret).collect()
    }
}

impl<'a> Caret<'a> {
    fn touches(&self, range: &Range<usize>) -> bool {
        (range.start..=range.end).contains(&self.at)
    }

    /// A piece of the line.
    pub fn text(&self, range: Range<usize>) -> &'a str {
        &self.line[range]
    }

    /// The match of a pattern at the caret.
    pub fn matching(&self, regex: &regex::Regex) -> Option<regex::Captures<'a>> {
        regex.captures_iter(self.line).filter(|found| self.touches(&found.get_match().range())).last()
    }

    /// Up to the nearest delimiters. A backslash protects a space.
    pub fn run(&self, is_delimiter: impl Fn(char) -> bool) -> Range<usize> {
        let stops = |&(at, c): &(usize, char)| is_delimiter(c) && !(c == ' ' && self.line[..at].ends_with('\\'));
        let start = self.line[..self.at].char_indices().rfind(stops).map_or(0, |(at, c)| at + c.len_utf8());
        let after = self.line[self.at..].char_indices().map(|(at, c)| (self.at + at, c));
        start..after.into_iter().find(stops).map_or(self.line.len(), |(at, _)| at)
    }

    /// What lies between the nearest quotes of each kind, the shortest first. It may be the gap between two strings.
    pub fn quoted(&self) -> Vec<Range<usize>> {
        let around = |quote, at: usize| Some(self.line[..at].rfind(quote)? + 1..at + self.line[at..].find(quote)?);
        let mut found: Vec<_> = QUOTES.iter().filter_map(|&quote| around(quote, self.at)).collect();
        found.sort_by_key(Range::len);
        // The caret may stand just outside.
        let opening = QUOTES.iter().find(|&&quote| self.line[self.at..].starts_with(quote));
        let closing = QUOTES.iter().find(|&&quote| self.line[..self.at].ends_with(quote));
        found.extend(opening.and_then(|&quote| around(quote, self.at + 1)));
        found.extend(closing.and_then(|&quote| around(quote, self.at - 1)));
        found.retain(|range| !self.line[range.clone()].trim().is_empty());
        found
    }

    /// The string at the caret, with quotes paired from the start of the line. An apostrophe opens none.
    pub fn string(&self) -> Option<Range<usize>> {
        let found =
            self.matching(pattern!(r#""([^"]*)"|(?:^|[^0-9A-Za-z])'([^']*)'|`([^`]*)`|url\(\s*([^'"\s)]+)\s*\)"#))?;
        found.iter().skip(1).flatten().next().map(|it| it.range()).filter(|range| !range.is_empty())
    }

    /// `path:12:"text"` or `path:/regex/`, whose body may hold anything.
    pub fn deep_link(&self) -> Option<Range<usize>> {
        if !self.line.contains(":/") && !self.line.contains(":\"") {
            return None;
        }
        let regex = pattern!(
            r#"(?:"[^"]+"|'[^']+'|(?:[A-Za-z]:)?(?:\\ |[^\s"'`<>,\[\]():])+)(?::[0-9]+)?:(?:/(?:[^/\\]|\\.)+/|"(?:[^"\\]|\\.)+")"#
        );
        let found = self.matching(regex)?.get_match();
        // In `C:/dir/a.c` the folder looks like a regular expression.
        Some(found.range()).filter(|_| !self.line[found.end()..].starts_with(char::is_alphanumeric))
    }
}
