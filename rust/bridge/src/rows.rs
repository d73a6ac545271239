//! The editor's lists, as tuples: they cross far more quickly than objects.

use ferrite_text::{Completion, Place, escape};

/// A trigger, an annotation, a snippet, a kind, and details in minihtml.
pub type CompletionRow = (String, String, String, &'static str, String);
/// A file unless it is the current buffer, a label, a line of source in minihtml, and two points.
pub type PlaceRow = (Option<std::ffi::OsString>, String, String, (usize, usize));

pub fn completion_rows(found: Vec<Completion>) -> Vec<CompletionRow> {
    found.into_iter().map(|it| (it.trigger, it.annotation, it.snippet, it.kind, it.details)).collect()
}

pub fn place_row(place: Place) -> PlaceRow {
    (place.path.map(Into::into), place.label, escape::html(place.source), place.span)
}

pub fn place_rows(found: Vec<Place>) -> Vec<PlaceRow> {
    found.into_iter().map(place_row).collect()
}
