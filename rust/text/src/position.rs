use std::ops::Range;

/// A place in a text. Both parts count from 0; the column is in code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// Lines before it.
    pub row: usize,
    /// Code points before it on its line.
    pub column: usize,
}

/// The lines of a text whose line ending is `\n`. A final `\n` is followed by an empty line, as in the editor.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    /// Finds the lines of `text`.
    pub fn new(text: &'a str) -> Self {
        let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        Self { text, starts: std::iter::once(0).chain(after_newlines).collect() }
    }

    /// How many there are: at least one.
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The bytes of a line, without its `\n`.
    pub fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts.get(row + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// The text of a line, without its `\n`.
    pub fn line(&self, row: usize) -> &'a str {
        &self.text[self.span(row)]
    }

    /// The line that a byte offset is on.
    pub fn row(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// Where a byte offset is.
    pub fn position(&self, offset: usize) -> Position {
        let row = self.row(offset);
        Position { row, column: self.text[self.starts[row]..offset].chars().count() }
    }
}

/// Turns byte offsets into the editor's points. It counts from the last answer, so offsets in order cost one pass.
pub struct Points<'a> {
    text: &'a str,
    offset: usize,
    point: usize,
}

impl<'a> Points<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, point: 0 }
    }

    /// The point at a byte offset, which must be a character boundary.
    pub fn at(&mut self, offset: usize) -> usize {
        if offset >= self.offset {
            self.point += self.text[self.offset..offset].chars().count();
        } else {
            self.point -= self.text[offset..self.offset].chars().count();
        }
        self.offset = offset;
        self.point
    }

    /// The byte offset of a point, or of the end if the text is shorter.
    pub fn offset_of(&mut self, point: usize) -> usize {
        if point < self.point {
            (self.offset, self.point) = (0, 0);
        }
        let mut rest = self.text[self.offset..].chars();
        if let Some(last) = (point - self.point).checked_sub(1) {
            rest.nth(last);
        }
        let offset = self.text.len() - rest.as_str().len();
        self.at(offset);
        offset
    }
}
