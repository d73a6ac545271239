//! The commands that change a list.

mod archive;
mod change;
mod finish;
mod insert;
mod reopen;
mod repeat;
mod sort;
mod time;
mod tree;

pub use change::Change;
pub(crate) use change::Draft;
pub use finish::Finished;
pub(crate) use insert::tag_at;
use serde::Deserialize;

use crate::grammar::is_blank;
use crate::style::State;
use crate::{List, Span};

/// A command. Most act on every selected line.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "name", rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Action {
    New {
        with_date: bool,
    },
    Complete,
    Cancel,
    Archive {
        partial: bool,
    },
    Sort {
        descending: bool,
    },
    /// Sorts the archive.
    SortByDate,
    Recalculate,
    /// Starts, pauses or resumes the clock.
    ToggleTimer,
    AddDue,
    /// The present time at each caret.
    InsertDate,
    /// Rewrites the short date of the `@due` at each caret.
    ExpandDue,
    /// Year, month, day, hour and minute, in place of `region`, or else as the value of the tag at the caret.
    SetDate {
        date: [u32; 5],
        region: Option<Span>,
    },
    RemoveBold,
}

impl List<'_> {
    /// Describes what a command does. `history` is what earlier changes reported in [`Change::finished`].
    pub fn edit(&self, action: &Action, selection: &[Span], history: &[Finished]) -> Change {
        let mut draft = Draft::new(self, selection);
        let rows = self.rows_of(&draft.selection);
        match *action {
            Action::New { with_date } => draft.new_tasks(&rows, with_date),
            Action::Complete => draft.toggle(&rows, State::Done, history),
            Action::Cancel => draft.toggle(&rows, State::Cancelled, history),
            Action::Archive { partial } => draft.archive(partial.then_some(&rows)),
            Action::Sort { descending } => draft.sort(&rows, descending),
            Action::SortByDate => draft.sort_archive(),
            Action::ToggleTimer => draft.toggle_timer(&rows),
            Action::Recalculate => draft.recalculate(&rows),
            Action::AddDue => draft.add_due(&rows),
            Action::InsertDate => draft.insert_date(),
            Action::ExpandDue => draft.expand_due(),
            Action::SetDate { date, region } => draft.set_date(date, region),
            Action::RemoveBold => draft.remove_bold(),
        }
        draft.finish()
    }
}

/// Adds to the end of a line. Two trailing spaces, Markdown's line break, stay last.
fn appended(line: &str, addition: &str) -> String {
    let ending = if line.ends_with("  ") { "  " } else { "" };
    [line.trim_end_matches(is_blank), addition, ending].concat()
}

/// Takes pieces out of a line, each with the blank before it. They must be in order.
fn without(line: &str, pieces: impl IntoIterator<Item = std::ops::Range<usize>>) -> String {
    let (mut kept, mut from) = (String::new(), 0);
    for piece in pieces {
        let before = line.get(from..piece.start).unwrap_or_default();
        kept.push_str(before.strip_suffix(is_blank).unwrap_or(before));
        from = from.max(piece.end);
    }
    kept + &line[from..]
}
