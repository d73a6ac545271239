use serde::Deserialize;

/// The place of a name in a buffer.
#[derive(Debug, Default, Deserialize)]
pub struct Caret {
    /// From 0.
    pub row: usize,
    /// Where the name begins, in code points from 0.
    pub column: usize,
    /// The text before it on its line.
    pub before: String,
    /// The text of its line.
    pub line: String,
    /// The outermost scope there, such as `source.python`.
    pub base_scope: String,
}
