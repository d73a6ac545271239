//! Between the editor's points and the bytes of the text around each selection.

use std::ops::Range;

use ferrite_text::{Edit, Points};
use serde::Deserialize;

/// A selection and the text around it, so that the cost does not grow with the buffer.
#[derive(Clone, Debug, Deserialize)]
pub struct Excerpt {
    /// The point at which the text starts.
    pub start: usize,
    /// The selection, and enough on each side to hold a date.
    pub text: String,
    /// In points of the buffer.
    pub selection: Selection,
}

/// In points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct Selection {
    /// The end that stays put.
    pub anchor: usize,
    /// The end that moves.
    pub caret: usize,
}

/// What to do to a buffer.
#[derive(Clone, Debug)]
pub struct Change {
    /// In order. None overlaps another.
    pub edits: Vec<Edit>,
    /// In points of the result.
    pub selections: Vec<Selection>,
    /// For the status bar.
    pub summary: String,
}

impl Excerpt {
    /// In bytes of its text.
    pub(super) fn selected(&self) -> Range<usize> {
        let Selection { anchor, caret } = self.selection;
        let mut points = Points::new(&self.text);
        let mut offset_of = |point: usize| points.offset_of(point.saturating_sub(self.start));
        offset_of(anchor.min(caret))..offset_of(anchor.max(caret))
    }

    /// Turns replacements of its bytes into edits. In order, they cost one pass.
    pub(super) fn editor(&self) -> impl FnMut(Range<usize>, String) -> Edit {
        let mut points = Points::new(&self.text);
        move |span, text| Edit {
            begin: self.start + points.at(span.start),
            end: self.start + points.at(span.end),
            text,
        }
    }
}

impl Change {
    /// Each selection stays on what it was on.
    pub(super) fn new(edits: Vec<Edit>, excerpts: &[Excerpt], summary: String) -> Self {
        let mut new_spans: Vec<Range<usize>> = Vec::with_capacity(edits.len());
        let (mut old_end, mut new_end) = (0, 0);
        for edit in &edits {
            let begin = new_end + (edit.begin - old_end);
            (old_end, new_end) = (edit.end, begin + edit.text.chars().count());
            new_spans.push(begin..new_end);
        }
        let moved = |point: usize| {
            let Some(last) = edits.partition_point(|edit| edit.begin <= point).checked_sub(1) else {
                return point;
            };
            let (edit, new) = (&edits[last], &new_spans[last]);
            if point >= edit.end { new.end + (point - edit.end) } else { new.end.min(new.start + (point - edit.begin)) }
        };
        let selections = excerpts
            .iter()
            .map(|excerpt| Selection { anchor: moved(excerpt.selection.anchor), caret: moved(excerpt.selection.caret) })
            .collect();
        Self { edits, selections, summary }
    }
}

/// What the summary adds when some selections had no date.
pub(super) fn misses(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => "; 1 selection has no date".to_owned(),
        _ => format!("; {count} selections have no date"),
    }
}
