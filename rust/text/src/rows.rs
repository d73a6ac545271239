//! What features hand to the editor's lists.

use std::path::PathBuf;

const MOST_EXCERPT_CHARS: usize = 200;

/// One row of the completion list.
#[derive(Debug)]
pub struct Completion {
    /// What is matched against the typed text.
    pub trigger: String,
    /// Shown beside it.
    pub annotation: String,
    /// What is inserted.
    pub snippet: String,
    /// A key of the Python layer's `KINDS`, such as `function`.
    pub kind: &'static str,
    /// In minihtml.
    pub details: String,
}

/// Something to go to.
#[derive(Clone, Debug)]
pub struct Place {
    /// `None` for the current buffer.
    pub path: Option<PathBuf>,
    /// Usually `path/from/the/folder:LINE`.
    pub label: String,
    /// Plain text to show under the label, usually the line.
    pub source: String,
    /// The points to select.
    pub span: (usize, usize),
}

/// A line of source as a panel shows it: trimmed, and cut if it is long.
pub fn excerpt(line: &str) -> String {
    line.trim().chars().take(MOST_EXCERPT_CHARS).collect()
}
