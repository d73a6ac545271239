//! Where things are.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_text::Points;
use ferrite_workspace::index::File;
use memchr::{memchr, memchr_iter, memrchr};

/// Of a line that is longer than both together, this many bytes are shown before a name, and after its start.
const SHOWN_BEFORE: usize = 60;
const SHOWN_AFTER: usize = 140;

/// Two points of a buffer: the first, and the one after the last.
pub type Span = (usize, usize);

/// Something to go to.
#[derive(Clone, Debug)]
pub struct Place {
    /// `None` for the current buffer.
    pub path: Option<PathBuf>,
    /// What the file is called in a list: its path from the open folder.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in points.
    pub column: usize,
    /// What to select.
    pub span: Span,
    /// The line, trimmed, and cut if it is long.
    pub source: String,
    /// What to call it in a list, in place of its file and line.
    pub title: Option<String>,
    /// Of a symbol.
    pub kind: Option<Kind>,
    /// Why it may not belong in its list.
    pub doubt: Option<&'static str>,
}

impl Place {
    /// `path/from/the/folder:LINE`.
    pub fn label(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }

    /// As a row of a list of symbols.
    pub fn of_symbol(self, name: impl Into<String>, kind: Kind) -> Self {
        Self { title: Some(name.into()), kind: Some(kind), ..self }
    }
}

/// The editor's kinds of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Function,
    Keyword,
    Markup,
    Namespace,
    Type,
    Variable,
}

/// A list, and how far it can be trusted.
#[derive(Debug, Default)]
pub struct Places {
    /// What they are the places of. It is empty for a list that is about the whole project.
    pub name: String,
    /// Those of one file stand together.
    pub all: Vec<Place>,
    /// What the list may lack, or that it is a guess.
    pub caveat: Option<String>,
}

/// Something that is wrong: certainly, unless its place has a `doubt`.
#[derive(Debug)]
pub struct Problem {
    /// What to underline.
    pub place: Place,
    /// For the user.
    pub message: String,
}

/// The outcome of a check.
#[derive(Debug, Default)]
pub struct Problems {
    /// By file, then in the order of the text.
    pub all: Vec<Problem>,
    /// What could not be checked, and what the user can do about it.
    pub caveat: Option<String>,
}

/// One file's part of a rename.
#[derive(Debug)]
pub struct FileEdit {
    /// `None` for the current buffer.
    pub path: Option<PathBuf>,
    /// They do not overlap.
    pub changes: Vec<Replacement>,
}

/// One replacement.
#[derive(Debug)]
pub struct Replacement {
    /// In the text before any change.
    pub span: Span,
    /// What must stand there, or the file has changed since it was read.
    pub old: String,
    /// What goes there.
    pub new: String,
}

/// Turns bytes of one file's text into places. It counts from the last answer, so places in order cost one pass.
pub struct Locator<'a> {
    path: Option<PathBuf>,
    file: String,
    text: &'a str,
    points: Points<'a>,
    line: Line,
}

#[derive(Default)]
struct Line {
    row: usize,
    /// Without its newline.
    bytes: Range<usize>,
    first_point: usize,
}

impl<'a> Locator<'a> {
    /// `path` is `None` for the current buffer.
    pub fn new(path: Option<&Path>, label: String, text: &'a str) -> Self {
        let line = Line { bytes: 0..end_of_line(text, 0), ..Line::default() };
        Self { path: path.map(Path::to_owned), file: label, text, points: Points::new(text), line }
    }

    /// For a file of the index.
    pub fn of<F>(file: &File<F>, is_current: bool, text: &'a str) -> Self {
        Self::new((!is_current).then(|| file.path()).as_deref(), file.label(), text)
    }

    /// A file that has changed since it was parsed gives a place near the right one.
    pub fn place(&mut self, bytes: Range<usize>) -> Place {
        let start = self.text.floor_char_boundary(bytes.start);
        let end = self.text.floor_char_boundary(bytes.end).max(start);
        self.move_to(start);
        let span = (self.points.at(start), self.points.at(end));
        Place {
            path: self.path.clone(),
            file: self.file.clone(),
            line: self.line.row + 1,
            column: span.0 - self.line.first_point + 1,
            span,
            source: self.source_around(start),
            title: None,
            kind: None,
            doubt: None,
        }
    }

    fn move_to(&mut self, offset: usize) {
        let Range { start, end } = self.line.bytes;
        let newlines = |between: Range<usize>| memchr_iter(b'\n', &self.text.as_bytes()[between]).count();
        let row = match offset {
            _ if offset < start => self.line.row - newlines(offset..start),
            _ if offset > end => self.line.row + newlines(end..offset),
            _ => return,
        };
        let start = memrchr(b'\n', &self.text.as_bytes()[..offset]).map_or(0, |at| at + 1);
        self.line = Line { row, bytes: start..end_of_line(self.text, offset), first_point: self.points.at(start) };
    }

    fn source_around(&self, offset: usize) -> String {
        let Range { start, end } = self.line.bytes;
        if end - start <= SHOWN_BEFORE + SHOWN_AFTER {
            return self.text[start..end].trim().to_owned();
        }
        let from = self.text.floor_char_boundary(offset.saturating_sub(SHOWN_BEFORE)).max(start);
        let to = self.text.ceil_char_boundary(offset + SHOWN_AFTER).min(end);
        let dots = |is_cut| if is_cut { "…" } else { "" };
        [dots(from > start), self.text[from..to].trim(), dots(to < end)].concat()
    }
}

fn end_of_line(text: &str, offset: usize) -> usize {
    memchr(b'\n', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at)
}
