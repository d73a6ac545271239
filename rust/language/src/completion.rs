//! What may be typed.

use std::collections::BTreeMap;

use crate::description::Signature;
use crate::place::Kind;

/// The list at one caret.
#[derive(Debug, Default)]
pub struct Completions {
    /// The editor narrows them.
    pub rows: Vec<Completion>,
    /// Their order means something, so the editor must keep it.
    pub is_ordered: bool,
    /// About bad settings, and files that were left out.
    pub warnings: Vec<String>,
    /// To show beside the list.
    pub signature: Option<Signature>,
    /// By their number, for the rows that need more than their snippet.
    pub additions: BTreeMap<usize, Addition>,
}

/// What a row adds elsewhere in the buffer. Where it goes is worked out when the row is chosen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Addition {
    /// The full names that the snippet needs imported.
    pub imports: Vec<String>,
    /// Lines to put before the declaration at the caret.
    pub above: String,
    /// Lines to put after the caret's line.
    pub below: String,
}

impl From<Vec<Completion>> for Completions {
    fn from(rows: Vec<Completion>) -> Self {
        Self { rows, ..Self::default() }
    }
}

/// One row of the list.
#[derive(Debug)]
pub struct Completion {
    /// What is matched against the typed text.
    pub trigger: String,
    /// Shown beside it.
    pub annotation: String,
    /// What is inserted.
    pub snippet: String,
    /// For its icon.
    pub kind: Kind,
    /// Shown under the list while the row is selected.
    pub details: Details,
}

/// Any part may be empty.
#[derive(Debug, Default)]
pub struct Details {
    /// A declaration.
    pub code: String,
    /// A sentence.
    pub text: String,
    /// The file that it comes from.
    pub origin: String,
    /// The declaration's name is struck through.
    pub is_deprecated: bool,
}

impl Details {
    /// With only a sentence.
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}
