use std::ops::Range;

use ferrite_text::Points;

use super::Finished;
use crate::line::Line;
use crate::{List, Span};

/// Beyond this many, edits are joined into one, since each is a call into the editor.
const MAX_EDITS: usize = 100;

/// What a command does to a list.
#[derive(Debug, Default)]
pub struct Change {
    /// Begin, end and new text, in order, in points of the old text.
    pub edits: Vec<(usize, usize, String)>,
    /// In points of the new text.
    pub selection: Vec<Span>,
    /// For the status bar.
    pub message: Option<String>,
    /// The lines that were finished, for the next command's history.
    pub finished: Vec<Finished>,
}

impl Change {
    /// The new text.
    pub fn apply(&self, text: &str) -> String {
        let mut points = Points::new(text);
        let edits =
            self.edits.iter().map(|(begin, end, new)| (points.offset_of(*begin)..points.offset_of(*end), new.as_str()));
        spliced(text, edits)
    }
}

struct Splice {
    range: Range<usize>,
    text: String,
    /// A byte of the new text at which to put a caret, in place of the old selection.
    caret: Option<usize>,
}

/// A change being put together, in bytes.
pub(crate) struct Draft<'l, 'a> {
    pub list: &'l List<'a>,
    pub selection: Vec<Span>,
    pub message: Option<String>,
    pub finished: Vec<Finished>,
    splices: Vec<Splice>,
}

impl<'l, 'a> Draft<'l, 'a> {
    pub fn new(list: &'l List<'a>, selection: &[Span]) -> Self {
        Self { list, selection: list.offsets(selection), message: None, finished: Vec::new(), splices: Vec::new() }
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message.get_or_insert(message.into());
    }

    /// Ranges must not overlap. Only the part that differs is replaced, so carets around it stay.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let old = &self.list.text[range.clone()];
        let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
        };
        let head: usize = shared(&mut old.chars().zip(text.chars()));
        let tail: usize = shared(&mut old[head..].chars().rev().zip(text[head..].chars().rev()));
        if old != text {
            let text = text[head..text.len() - tail].to_owned();
            self.splices.push(Splice { range: range.start + head..range.end - tail, text, caret: None });
        }
    }

    /// Also asks for a caret between `before` and `after`.
    pub fn replace_around_caret(&mut self, range: Range<usize>, before: &str, after: &str) {
        self.splices.push(Splice { range, text: [before, after].concat(), caret: Some(before.len()) });
    }

    /// The bullet and the rest change separately, so that a caret stays on its word.
    pub fn replace_line(&mut self, row: usize, text: &str) {
        let (list, new) = (self.list, Line::parse(text, self.list.style));
        let (old_body, new_body) = (list.end(row) - list.lines[row].body().len(), text.len() - new.body().len());
        self.replace(list.start(row)..old_body, &text[..new_body]);
        self.replace(old_body..list.end(row), &text[new_body..]);
    }

    /// Adds whole lines before a row, or after the last. Those for one place keep their order.
    pub fn insert_rows(&mut self, row: usize, lines: &str) {
        let (text, at) = (self.list.text, self.list.start(row));
        let is_first_at_end = at == text.len() && self.splices.last().is_none_or(|last| last.range.start < at);
        let is_removed = || self.splices.iter().any(|splice| splice.range.end == at && splice.text.is_empty());
        let gap = if is_first_at_end && !text.ends_with('\n') && !is_removed() { "\n" } else { "" };
        self.replace(at..at, &[gap, lines].concat());
    }

    pub fn remove_rows(&mut self, rows: Range<usize>) {
        self.replace(self.list.start(rows.start)..self.list.start(rows.end), "");
    }

    pub fn finish(mut self) -> Change {
        let old = self.list.text;
        self.splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let new = spliced(old, self.splices.iter().map(|splice| (splice.range.clone(), splice.text.as_str())));
        let (mut old_end, mut new_end) = (0, 0);
        let new_start = |splice: &Splice| {
            let start = new_end + splice.range.start - old_end;
            (old_end, new_end) = (splice.range.end, start + splice.text.len());
            start
        };
        let starts: Vec<_> = self.splices.iter().map(new_start).collect();

        // Text that is inserted at a caret goes after it, which keeps the caret on its line.
        let moved =
            |offset: usize| match self.splices.partition_point(|splice| splice.range.start < offset).checked_sub(1) {
                // One in removed lines goes to where they were; one in a replaced bullet stays on its line.
                Some(index) if offset < self.splices[index].range.end => {
                    let Splice { range, text, .. } = &self.splices[index];
                    starts[index] + if old[range.clone()].contains('\n') { 0 } else { text.len() }
                }
                Some(index) => starts[index] + self.splices[index].text.len() + offset - self.splices[index].range.end,
                None => offset,
            };
        let asked = self.splices.iter().zip(&starts).filter_map(|(splice, start)| Some(start + splice.caret?));
        let mut selection: Vec<_> = asked.map(|caret| (caret, caret)).collect();
        if selection.is_empty() {
            selection = self.selection.iter().map(|&(a, b)| (moved(a), moved(b))).collect();
        }
        let mut points = Points::new(&new);
        let selection = selection.into_iter().map(|(a, b)| (points.at(a), points.at(b))).collect();

        if let [first, .., last] = &self.splices[..]
            && self.splices.len() > MAX_EDITS
        {
            self.splices = vec![Splice {
                range: first.range.start..last.range.end,
                text: new[starts[0]..new_end].to_owned(),
                caret: None,
            }];
        }
        let mut points = Points::new(old);
        let changes = self.splices.into_iter().filter(|splice| !splice.range.is_empty() || !splice.text.is_empty());
        let edits =
            changes.map(|splice| (points.at(splice.range.start), points.at(splice.range.end), splice.text)).collect();
        Change { edits, selection, message: self.message, finished: self.finished }
    }
}

fn spliced<'t>(text: &str, edits: impl Iterator<Item = (Range<usize>, &'t str)>) -> String {
    let (mut new, mut from) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        new.extend([&text[from..range.start], replacement]);
        from = range.end;
    }
    new + &text[from..]
}
