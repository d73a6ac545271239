//! A command on a buffer: which parts it takes, and where the selection is afterwards.

use std::ops::Range;

use ferrite_text::{Edit, Points};

use crate::{Action, Error, Fault, Options, Problem, Transformed, embedded, transform};

/// One region of a selection, in the editor's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// Where it was begun.
    pub anchor: usize,
    /// Where the caret is.
    pub caret: usize,
}

/// What the user is told.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// A clause.
    pub text: String,
    /// What it is about, as a point of the buffer after any edits.
    pub point: Option<usize>,
}

/// What a command does to a buffer.
#[derive(Debug)]
pub struct Outcome {
    /// In order.
    pub edits: Vec<Edit>,
    /// After the edits.
    pub selection: Vec<Region>,
    /// The first problem, or else the first note.
    pub message: Option<Message>,
    /// The whole buffer was taken as one text.
    pub is_whole: bool,
}

/// Applies an action to each region that is not empty, or to the whole buffer if all are. Where that is other text
/// with JSON or XML in it, only those pieces change. The regions are in order.
pub fn apply(text: &str, action: Action, options: &Options, selection: &[Region]) -> Outcome {
    let mut ends: Vec<_> = selection.iter().flat_map(|region| [region.anchor, region.caret]).collect();
    ends.sort_unstable();
    ends.dedup();
    let mut points = Points::new(text);
    let offsets: Vec<_> = ends.iter().map(|&point| points.offset_of(point)).collect();
    let index_of = |point: usize| ends.partition_point(|&end| end < point);
    let selected: Vec<_> = selection
        .iter()
        .map(|region| {
            offsets[index_of(region.anchor.min(region.caret))]..offsets[index_of(region.anchor.max(region.caret))]
        })
        .filter(|span| !span.is_empty() && span.len() < text.len())
        .collect();

    let mut run = Run::new(text, action, options, &offsets);
    let is_whole = selected.is_empty() && run.whole();
    selected.into_iter().for_each(|span| run.selected(span));
    run.move_carets_up_to(text.len());

    let moved = |point: usize| run.moved[index_of(point)];
    let selection = selection.iter().map(|it| Region { anchor: moved(it.anchor), caret: moved(it.caret) }).collect();
    let unchanged = || run.edits.is_empty().then(|| Message { text: "there is nothing to change".into(), point: None });
    let message = run.problem.or(run.note).or_else(unchanged);
    Outcome { edits: run.edits, selection, message, is_whole }
}

/// Goes through a buffer once, from its start.
struct Run<'a> {
    text: &'a str,
    action: Action,
    options: &'a Options,
    points: Points<'a>,
    /// The ends of the regions, in bytes, and the new points of those that have been passed.
    carets: &'a [usize],
    moved: Vec<usize>,
    /// The points that the edits so far add.
    growth: isize,
    /// The start of the last part, and of its line.
    part_start: usize,
    line_start: usize,
    edits: Vec<Edit>,
    problem: Option<Message>,
    note: Option<Message>,
}

impl<'a> Run<'a> {
    fn new(text: &'a str, action: Action, options: &'a Options, carets: &'a [usize]) -> Self {
        Self {
            text,
            action,
            options,
            points: Points::new(text),
            carets,
            moved: Vec::new(),
            growth: 0,
            part_start: 0,
            line_start: 0,
            edits: Vec::new(),
            problem: None,
            note: None,
        }
    }

    /// Returns whether the buffer was taken as one text.
    fn whole(&mut self) -> bool {
        let span = 0..self.text.len();
        let result = transform(self.text, self.action, &Options { margin: None, ..self.options.clone() }, self.carets);
        let is_taken = result.is_ok();
        if !(matches!(result, Err(Error::NotData(_))) && self.pieces(&span, self.carets)) {
            self.record(span, result);
        }
        is_taken
    }

    fn selected(&mut self, span: Range<usize>) {
        let result = self.transform(&span);
        if !(matches!(result, Err(Error::NotData(_))) && self.pieces(&span, &[])) {
            self.record(span, result);
        }
    }

    /// Takes the JSON and XML inside `span`, and returns whether there was any.
    fn pieces(&mut self, span: &Range<usize>, carets: &[usize]) -> bool {
        // YAML needs its lines to itself.
        if self.action == Action::Yaml {
            return false;
        }
        let pieces = embedded::chosen(&self.text[span.clone()], self.action.takes_xml(), carets);
        for piece in &pieces {
            let piece = span.start + piece.start..span.start + piece.end;
            let result = self.transform(&piece);
            if self.action == Action::Format && result.as_ref().is_ok_and(|done| done.note.is_none()) {
                let point = self.new_point(piece.start);
                self.note.get_or_insert(Message { text: Fault::TextAround.to_string(), point: Some(point) });
            }
            self.record(piece, result);
        }
        !pieces.is_empty()
    }

    /// A part's lines start from the indent of its first.
    fn transform(&mut self, span: &Range<usize>) -> Result<Transformed, Error> {
        self.move_carets_up_to(span.start);
        let skipped = self.text.get(self.part_start..span.start).unwrap_or_default();
        if let Some(newline) = skipped.rfind('\n') {
            self.line_start = self.part_start + newline + 1;
        }
        self.part_start = span.start;
        let line = &self.text[self.line_start..span.end];
        let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let inside = self.carets[self.moved.len()..].iter().take_while(|&&caret| caret < span.end);
        let carets: Vec<_> = inside.map(|caret| caret - span.start).collect();
        let options = Options { margin: Some(margin.to_owned()), ..self.options.clone() };
        transform(&self.text[span.clone()], self.action, &options, &carets)
    }

    fn record(&mut self, span: Range<usize>, result: Result<Transformed, Error>) {
        let done = match result {
            Ok(done) => done,
            Err(error) => return self.refuse(span, &error),
        };
        let begin = self.points.at(span.start);
        let new_begin = begin.saturating_add_signed(self.growth);
        let mut new_points = Points::new(&done.text);
        self.moved.extend(done.carets.iter().map(|&caret| new_begin + new_points.at(caret)));
        for (message, found) in [(&mut self.problem, done.problem), (&mut self.note, done.note)] {
            if let (None, Some(Problem { offset, kind })) = (&message, found) {
                *message = Some(Message { text: kind.to_string(), point: Some(new_begin + new_points.at(offset)) });
            }
        }
        if done.text != self.text[span.clone()] {
            let end = self.points.at(span.end);
            self.growth += new_points.at(done.text.len()).cast_signed() - (end - begin).cast_signed();
            self.edits.push(Edit { begin, end, text: done.text });
        }
    }

    fn refuse(&mut self, span: Range<usize>, error: &Error) {
        let offset = match error {
            Error::Broken(problem) => Some(span.start + problem.offset),
            Error::NotData(_) => Some(span.end - self.text[span].trim_start().len()),
            _ => None,
        };
        let point = offset.map(|offset| self.new_point(offset));
        self.problem.get_or_insert(Message { text: format!("{error}, so it was left as it is"), point });
    }

    /// For an offset after all edits so far.
    fn new_point(&mut self, offset: usize) -> usize {
        self.points.at(offset).saturating_add_signed(self.growth)
    }

    fn move_carets_up_to(&mut self, offset: usize) {
        while let Some(&caret) = self.carets.get(self.moved.len()).filter(|&&caret| caret <= offset) {
            let point = self.new_point(caret);
            self.moved.push(point);
        }
    }
}
