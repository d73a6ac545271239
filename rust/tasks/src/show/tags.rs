//! Listing tags, and folding the list down to some of its tasks.

use std::collections::BTreeMap;

use ferrite_text::{Points, excerpt};

use crate::edit::tag_at;
use crate::line::{Kind, Line};
use crate::{List, Span};

impl List<'_> {
    /// Each tag of the open tasks: its span, its text, its line from 1, and that line's text.
    pub fn open_tags(&self) -> Vec<(Span, String, usize, String)> {
        let (mut points, mut found) = (Points::new(self.text), Vec::new());
        for (row, line) in self.lines.iter().enumerate().filter(|(_, line)| line.is_open()) {
            for tag in line.tags() {
                let span = (points.at(self.start(row) + tag.span.start), points.at(self.start(row) + tag.span.end));
                found.push((span, line.text[tag.span].to_owned(), row + 1, excerpt(line.text)));
            }
        }
        found
    }

    /// The name of each tag and how often it is used, leaving out the one that is being typed at a point.
    pub fn tag_names(&self, typed_at: usize) -> BTreeMap<String, usize> {
        let (typed, mut counts) = (tag_at(self, Points::new(self.text).offset_of(typed_at)), BTreeMap::new());
        let all = self.lines.iter().enumerate().flat_map(|(row, line)| line.tags().map(move |tag| (row, tag)));
        all.filter(|used| Some(used) != typed.as_ref()).for_each(|(_, tag)| *counts.entry(tag.name).or_default() += 1);
        counts.into_iter().map(|(name, count)| (name.to_owned(), count)).collect()
    }

    /// What to fold so that only the tasks with one of the tags at the carets stay in sight.
    pub fn folds_for_tags(&self, selection: &[Span], include_finished: bool) -> Result<Vec<Span>, &'static str> {
        let names: Vec<_> =
            self.offsets(selection).into_iter().filter_map(|(a, b)| Some(tag_at(self, a.min(b))?.1.name)).collect();
        if names.is_empty() {
            return Err("put the carets on tags to filter by them");
        }
        let is_candidate = |line: &Line| line.is_open() || (include_finished && line.is_finished());
        self.folds(|line| is_candidate(line) && line.tags().any(|tag| names.contains(&tag.name)))
            .ok_or("no open task has these tags")
    }

    /// What to fold so that only what is overdue or due soon stays in sight.
    pub fn folds_for_due(&self) -> Result<Vec<Span>, &'static str> {
        let is_due =
            |line: &Line| line.tags().any(|tag| matches!(self.mark(line, &tag).0, Some("past_due" | "due_soon")));
        self.folds(|line| !line.is_finished() && is_due(line)).ok_or("nothing is overdue or due soon")
    }

    /// The wanted lines stay, with their notes, and with their projects and the notes of those.
    fn folds(&self, is_wanted: impl Fn(&Line) -> bool) -> Option<Vec<Span>> {
        let (parents, count) = (self.parents(), self.lines.len());
        let (mut shown, mut holds_wanted) = (vec![false; count], vec![false; count]);
        for (row, line) in self.lines.iter().enumerate().rev() {
            let is_wanted = is_wanted(line);
            if is_wanted || (holds_wanted[row] && matches!(line.kind, Kind::Project | Kind::Separator)) {
                shown[row..if line.kind == Kind::Note { row + 1 } else { self.notes(row).end }].fill(true);
            }
            if let Some(parent) = parents[row] {
                holds_wanted[parent] |= is_wanted || holds_wanted[row];
            }
        }
        let (mut points, mut row, mut folds) = (Points::new(self.text), 0, Vec::new());
        for run in shown.chunk_by(|a, b| a == b) {
            let (start, end) = (self.start(row), self.end(row + run.len() - 1));
            if !run[0] && start < end {
                folds.push((points.at(start), points.at(end)));
            }
            row += run.len();
        }
        shown.contains(&true).then_some(folds)
    }
}
