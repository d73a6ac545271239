//! Splits Robot data into statements of cells, as Robot's own tokenizer does, and says which section each is in.

use std::ops::Range;

use super::vocabulary::{Word, meaning};

/// `at` is the offset of its first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cell<'a> {
    pub fn range(&self) -> Range<usize> {
        self.at..self.end()
    }

    /// `range` counts from the cell's start.
    pub fn part(&self, range: Range<usize>) -> Cell<'a> {
        Cell { at: self.at + range.start, text: &self.text[range] }
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn touches(&self, offset: usize) -> bool {
        (self.at..=self.end()).contains(&offset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Settings,
    Variables,
    Tests,
    Keywords,
    Comments,
    /// Under a header that Robot does not know.
    Unknown,
}

/// Calls `visit` with each statement, headers included. An indented one starts with an empty cell.
pub fn statements<'a>(text: &'a str, visit: impl FnMut(Section, &[Cell<'a>])) {
    statements_but(text, |_| false, visit);
}

/// Like [`statements`], less the indented ones of a single line that `is_dull`. Those are not even split.
pub fn statements_but<'a>(
    text: &'a str,
    mut is_dull: impl FnMut(Range<usize>) -> bool,
    mut visit: impl FnMut(Section, &[Cell<'a>]),
) {
    let (mut section, mut statement, mut row) = (Section::Comments, Vec::new(), Vec::new());
    let mut flush = |statement: &mut Vec<Cell<'a>>| {
        if let Some(first) = statement.first() {
            if is_header(first) {
                section = section_of(first.text);
            }
            visit(section, statement);
        }
        statement.clear();
    };
    let (mut start, mut passed_over) = (0, None);
    for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        let line = std::mem::replace(&mut start, end + 1)..end;
        if is_indented_step(&text.as_bytes()[line.clone()]) && is_dull(line.clone()) {
            flush(&mut statement);
            passed_over = Some(line);
            continue;
        }
        split(&text[line.clone()], line.start, &mut row);
        let Some(first) = row.iter().position(|cell| !cell.text.is_empty()) else { continue };
        let above = passed_over.take();
        if row[first].text != "..." {
            flush(&mut statement);
            statement.extend_from_slice(&row);
            continue;
        }
        if let Some(above) = above {
            split(&text[above.clone()], above.start, &mut statement);
        }
        match &row[first + 1..] {
            // `...` alone is an empty cell, which is a blank line in documentation.
            [] => statement.push(Cell { text: "", at: row[first].end() }),
            rest => statement.extend_from_slice(rest),
        }
    }
    flush(&mut statement);
}

/// It starts a statement, which is neither a name nor a setting in brackets.
fn is_indented_step(line: &[u8]) -> bool {
    let first = line.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    matches!(line, [b' ', b' ', ..] | [b'\t', ..])
        && first.is_some_and(|it| it.is_ascii_alphabetic() || b"$@&".contains(it))
}

pub fn is_header(first: &Cell) -> bool {
    first.text.starts_with('*')
}

fn section_of(header: &str) -> Section {
    let all = [Word::Settings, Word::Variables, Word::Tests, Word::Keywords, Word::Comments];
    match meaning(header.trim_matches(|c: char| c == '*' || c.is_whitespace()), &all) {
        Some(Word::Settings) => Section::Settings,
        Some(Word::Variables) => Section::Variables,
        Some(Word::Tests) => Section::Tests,
        Some(Word::Keywords) => Section::Keywords,
        Some(_) => Section::Comments,
        None => Section::Unknown,
    }
}

/// Whether a text, written as a cell, is read back as that one cell.
pub fn is_one_cell(text: &str) -> bool {
    let mut cells = Vec::new();
    split(text, 0, &mut cells);
    matches!(cells[..], [only] if only.text == text) && !text.contains(['\n', '\r']) && !text.contains(" | ")
}

/// One line's cells, without its comment and the empty ones at its end. It returns where a comment starts.
pub fn split<'a>(line: &'a str, offset: usize, cells: &mut Vec<Cell<'a>>) -> Option<usize> {
    cells.clear();
    let line = line.trim_end();
    let is_piped = line.starts_with('|') && line[1..].chars().next().is_none_or(char::is_whitespace);
    let (mut at, mut comment) = (usize::from(is_piped), None);
    while at < line.len() {
        let (length, gap) = if is_piped { up_to_pipe(&line[at..]) } else { up_to_spaces(&line[at..]) };
        let text = line[at..at + length].trim_start();
        let cell = Cell { text: if is_piped { text.trim_end() } else { text }, at: offset + at + length - text.len() };
        if text.starts_with('#') {
            comment = Some(cell.at);
            break;
        }
        cells.push(cell);
        at += length + gap;
    }
    while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
    comment
}

/// The lengths of a cell and of the separator after it: two blanks or more, or a tab.
fn up_to_spaces(text: &str) -> (usize, usize) {
    let (bytes, mut at) = (text.as_bytes(), 0);
    // Blanks beyond ASCII start with a byte from 0xC2 to 0xE3.
    while let Some(skipped) = bytes[at..].iter().position(|&byte| byte <= b' ' || (0xC2..=0xE3).contains(&byte)) {
        at += skipped;
        if bytes[at] != b' ' || bytes.get(at + 1).is_none_or(|&next| next <= b' ' || next >= 0xC2) {
            let blanks = &text[at..text.len() - text[at..].trim_start().len()];
            if blanks == "\t" || blanks.chars().nth(1).is_some() {
                return (at, blanks.len());
            }
        }
        at += 1;
    }
    (text.len(), 0)
}

fn up_to_pipe(text: &str) -> (usize, usize) {
    let stands_alone = |&at: &usize| {
        text[..at].ends_with(char::is_whitespace) && text[at + 1..].chars().next().is_none_or(char::is_whitespace)
    };
    text.match_indices('|').map(|(at, _)| at).find(stands_alone).map_or((text.len(), 0), |at| (at, 1))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn only_steps_of_one_line_are_passed_over(text in r"((  |\t| )?(a|\$|\[|\.\.\.|#|)(  b)?\n){0,8}") {
            let (mut kept, mut all) = (Vec::new(), Vec::new());
            statements_but(&text, |_| true, |_, cells| kept.push(cells.to_vec()));
            statements(&text, |_, cells| all.push(cells.to_vec()));
            let is_step = |cells: &[Cell]| {
                let written = &text[cells[0].at..cells[cells.len() - 1].end()];
                cells[0].text.is_empty() && !written.contains('\n') && written.trim_start().starts_with(['a', 'b', '$'])
            };
            all.retain(|cells| !is_step(cells));
            prop_assert_eq!(kept, all);
        }
    }
}
