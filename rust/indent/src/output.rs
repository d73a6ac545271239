use std::ops::Range;

use crate::{Error, Fault, MAX_OUTPUT, Problem, Transformed};

/// The text being written, and where the carets fall in it.
pub struct Output<'a> {
    pub text: String,
    /// A newline, the margin, and as many levels as have been needed so far.
    pub line_start: String,
    /// The length of the first two.
    pub margin: usize,
    pub unit: String,
    pub carets: Carets<'a>,
    problem: Option<Problem>,
    note: Option<Problem>,
}

impl<'a> Output<'a> {
    pub fn new(head: &str, margin: &str, spaces: Option<u8>, carets: &'a [usize], capacity: usize) -> Self {
        let mut text = String::with_capacity(capacity + capacity / 2);
        text.push_str(head);
        let unit = spaces.map_or_else(|| "\t".to_owned(), |count| " ".repeat(count.into()));
        let line_start = format!("\n{margin}");
        let carets = Carets { old: carets, new: vec![None; carets.len()] };
        Self { text, margin: line_start.len(), line_start, unit, carets, problem: None, note: None }
    }

    #[inline]
    pub fn new_line(&mut self, level: usize) -> Result<(), Error> {
        let length = self.margin + level * self.unit.len();
        while self.line_start.len() < length {
            self.line_start.push_str(&self.unit);
        }
        self.text.push_str(&self.line_start[..length]);
        if self.text.len() > MAX_OUTPUT { Err(Error::ResultTooLarge) } else { Ok(()) }
    }

    /// Writes `text` for the token at `span` of the input. The carets from `gap` to its end come along.
    #[inline(always)]
    pub fn token(&mut self, gap: usize, span: &Range<usize>, text: &str) {
        let old = self.carets.old;
        if old.first().is_some_and(|&first| first <= span.end) && old.last().is_some_and(|&last| last >= gap) {
            self.carets.place(gap, span.clone(), self.text.len(), text.len());
        }
        match text.as_bytes() {
            // Most tokens are punctuation, which is not worth a call to copy.
            &[byte @ ..0x80] => self.text.push(byte.into()),
            _ => self.text.push_str(text),
        }
    }

    /// Adds punctuation to what has been written already.
    pub fn insert(&mut self, at: usize, c: char) {
        self.text.insert(at, c);
        if at + 1 < self.text.len() {
            self.carets.new.iter_mut().flatten().filter(|place| **place > at).for_each(|place| *place += 1);
            let told = self.problem.iter_mut().chain(&mut self.note);
            told.filter(|problem| problem.offset >= at).for_each(|problem| problem.offset += 1);
        }
    }

    /// Notes a problem at the place of the next token.
    pub fn report(&mut self, kind: Fault) {
        self.report_at(self.text.len(), kind);
    }

    pub fn report_at(&mut self, offset: usize, kind: Fault) {
        self.problem.get_or_insert(Problem { offset, kind });
    }

    pub fn has_named_a_fault(&self) -> bool {
        self.problem.is_some() || self.note.is_some_and(|note| !note.kind.is_repair())
    }

    /// Like `report`, for what is no error. It is `ahead` bytes into the next token.
    pub fn note(&mut self, kind: Fault, ahead: usize) {
        if self.note.is_none_or(|note| note.kind.is_repair() && !kind.is_repair()) {
            self.note = Some(Problem { offset: self.text.len() + ahead, kind });
        }
    }

    pub fn finish(mut self, tail: &str, input_length: usize) -> Transformed {
        let end = self.text.len();
        self.text.push_str(tail);
        let text = self.text;
        let boundary = |offset: usize| (0..=offset).rev().find(|&at| text.is_char_boundary(at)).unwrap_or_default();
        let unplaced = |caret: usize| match caret {
            0 => 0,
            _ if caret == input_length => text.len(),
            _ => end,
        };
        let carets = self
            .carets
            .old
            .iter()
            .zip(self.carets.new)
            .map(|(&caret, place)| boundary(place.unwrap_or(unplaced(caret))))
            .collect();
        let placed = |problem: Problem| Problem { offset: boundary(problem.offset), ..problem };
        Transformed { carets, problem: self.problem.map(placed), note: self.note.map(placed), text }
    }
}

/// Their offsets in the input, in order, and in the output.
pub struct Carets<'a> {
    old: &'a [usize],
    new: Vec<Option<usize>>,
}

impl Carets<'_> {
    /// Those from `gap` to the end of a token, which is written at `at` with a new `length`.
    #[cold]
    pub fn place(&mut self, gap: usize, span: Range<usize>, at: usize, length: usize) {
        let first = self.old.partition_point(|&caret| caret < gap);
        for (&caret, place) in self.old[first..].iter().zip(&mut self.new[first..]) {
            if caret > span.end {
                break;
            }
            // One that touches the token before and not this one belongs to that.
            if caret > gap || caret == span.start || place.is_none() {
                let inside = if caret == span.end { length } else { caret.saturating_sub(span.start).min(length) };
                *place = Some(at + inside);
            }
        }
    }

    /// The first at or after an offset of the input. With none, an offset that no text reaches.
    #[cold]
    pub fn first_from(&self, offset: usize) -> usize {
        self.old.get(self.old.partition_point(|&caret| caret < offset)).copied().unwrap_or(usize::MAX)
    }

    pub fn forget(&mut self) {
        self.new.fill(None);
    }
}
