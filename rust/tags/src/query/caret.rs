use std::path::Path;

use ferrite_text::Points;
use serde::Deserialize;

use crate::language::Language;

/// The place in a buffer from which a request comes.
#[derive(Debug, Default, Deserialize)]
pub struct Caret {
    /// The buffer's text, or a part of it around the caret.
    pub text: String,
    /// Where the selection or the caret's word begins in `text`, in code points.
    pub point: usize,
    /// That point's row in the whole buffer, from 0.
    pub row: usize,
    /// Its column, in code points from 0.
    pub column: usize,
    /// Whether the user has selected the name, so that it is taken as it is.
    pub is_selection: bool,
    /// The full scope name there.
    pub scope: String,
}

impl Caret {
    /// `point`, in bytes.
    pub(super) fn offset(&self) -> usize {
        Points::new(&self.text).offset_of(self.point)
    }

    /// The outermost scope, such as `source.python`.
    pub(super) fn base_scope(&self) -> &str {
        self.scope.split_whitespace().next().unwrap_or_default()
    }
}

/// By the scope, or where the editor has no syntax for it, by the file's name.
pub fn language_at(scope: &str, file: Option<&Path>) -> &'static Language {
    let of_file = |file: &Path| Language::of_file(file.as_os_str().as_encoded_bytes());
    Language::of_scope(scope).or_else(|| file.map(of_file)).unwrap_or(Language::UNKNOWN)
}
