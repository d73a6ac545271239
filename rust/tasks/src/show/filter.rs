//! Folding a list down to some of its tasks.

use ferrite_text::Points;

use crate::edit::tag_at;
use crate::line::{Kind, Line, Tag};
use crate::search::{Item, Query, QueryError, has_value};
use crate::{List, Span};

/// Their values are seldom the same twice, so they filter by name unless the caret is in the value.
const TIME_TAGS: [&str; 11] =
    ["due", "created", "started", "toggle", "done", "cancelled", "lasted", "wasted", "total", "est", "repeat"];

/// What to fold.
#[derive(Debug)]
pub struct Filter {
    /// In points.
    pub hidden: Vec<Span>,
    /// How many tasks, projects and notes were wanted.
    pub matches: usize,
}

/// Why nothing is folded. The messages are written for the user.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum FilterError {
    #[error("put the carets on tags to filter by them")]
    NoTag,
    #[error("no open task has these tags")]
    NoTaggedTask,
    #[error("nothing is overdue or due soon")]
    NothingDue,
    #[error("nothing matches")]
    NoMatch,
    #[error(transparent)]
    Query(#[from] QueryError),
}

impl List<'_> {
    /// Keeps in sight the tasks with one of the tags at the carets, and with its value if it has one.
    pub fn filter_by_tags(&self, selection: &[Span], include_finished: bool) -> Result<Filter, FilterError> {
        let chosen = |(a, b): Span| {
            let (row, tag) = tag_at(self, a.min(b))?;
            let is_in_value = a.min(b) > self.start(row) + tag.span.start + 1 + tag.name.len();
            let counts = |value: &&str| !value.trim().is_empty() && (is_in_value || !TIME_TAGS.contains(&tag.name));
            Some(Tag { value: tag.value.filter(counts), ..tag })
        };
        let chosen: Vec<_> = self.offsets(selection).into_iter().filter_map(chosen).collect();
        if chosen.is_empty() {
            return Err(FilterError::NoTag);
        }
        let is_chosen = |tag: Tag| {
            let is_like =
                |chosen: &Tag| chosen.value.is_none_or(|value| has_value(tag.value.unwrap_or_default(), value));
            chosen.iter().any(|chosen| chosen.name == tag.name && is_like(chosen))
        };
        let is_candidate = |line: &Line| line.is_open() || (include_finished && line.is_finished());
        let wanted = self.lines.iter().map(|line| is_candidate(line) && line.tags().any(is_chosen));
        self.filter(wanted.collect()).ok_or(FilterError::NoTaggedTask)
    }

    /// Keeps in sight what is overdue or due soon.
    pub fn filter_by_due(&self) -> Result<Filter, FilterError> {
        let is_due =
            |line: &Line| line.tags().any(|tag| matches!(self.mark(line, &tag).0, Some("past_due" | "due_soon")));
        let wanted = self.lines.iter().map(|line| !line.is_finished() && is_due(line));
        self.filter(wanted.collect()).ok_or(FilterError::NothingDue)
    }

    /// Keeps in sight what a query matches. A task is searched together with its notes.
    pub fn search(&self, query: &str) -> Result<Filter, FilterError> {
        let query = Query::parse(query, &self.dates)?;
        let parents = self.parents();
        let mut wanted = vec![false; self.lines.len()];
        let mut row = 0;
        while let Some(line) = self.lines.get(row) {
            let has_notes = matches!(line.kind, Kind::Task(_) | Kind::Project);
            let end = if has_notes { self.notes(row).end } else { row + 1 };
            let item = Item { list: self, parents: &parents, rows: row..end };
            // `not @done` asks for tasks. Anything else must match by something that it holds.
            let holds_something = || !query.matches(&Item { rows: row..row, ..item });
            wanted[row] = query.matches(&item) && (matches!(line.kind, Kind::Task(_)) || holds_something());
            row = end;
        }
        self.filter(wanted).ok_or(FilterError::NoMatch)
    }

    /// The wanted rows stay, with their notes, and with their projects and the notes of those.
    fn filter(&self, wanted: Vec<bool>) -> Option<Filter> {
        let (parents, count) = (self.parents(), self.lines.len());
        let (mut shown, mut holds_wanted) = (vec![false; count], vec![false; count]);
        for (row, line) in self.lines.iter().enumerate().rev() {
            if wanted[row] || (holds_wanted[row] && matches!(line.kind, Kind::Project | Kind::Separator)) {
                shown[row..if line.kind == Kind::Note { row + 1 } else { self.notes(row).end }].fill(true);
            }
            if let Some(parent) = parents[row] {
                holds_wanted[parent] |= wanted[row] || holds_wanted[row];
            }
        }
        let (mut points, mut row, mut hidden) = (Points::new(self.text), 0, Vec::new());
        for run in shown.chunk_by(|a, b| a == b) {
            let (start, end) = (self.start(row), self.end(row + run.len() - 1));
            if !run[0] && start < end {
                hidden.push((points.at(start), points.at(end)));
            }
            row += run.len();
        }
        let matches = wanted.iter().filter(|is_wanted| **is_wanted).count();
        (matches > 0).then_some(Filter { hidden, matches })
    }
}
