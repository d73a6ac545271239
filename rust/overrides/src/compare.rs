//! Compares the contents of files.

use std::borrow::Cow;
use std::time::Duration;

use ferrite_text::decode;
use similar::TextDiff;

/// After this long a diff stays correct, but stops looking for the shortest form.
const PATIENCE: Duration = Duration::from_secs(2);

/// The hunks of a unified diff, without its two header lines.
pub fn unified_diff(old: &str, new: &str, context: usize) -> String {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    diff.unified_diff().context_radius(context).to_string()
}

/// A file as the editor would show it, or `None` if it is binary.
pub(crate) fn text_of(bytes: &[u8]) -> Option<Cow<'_, str>> {
    Some(decode(bytes)).filter(|text| !text.contains('\0'))
}

/// Line endings and byte order marks aside. Where the encoding would be a guess, the bytes count.
pub(crate) fn is_same_text(a: &[u8], b: &[u8]) -> bool {
    let is_known = |bytes: &[u8]| matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) || str::from_utf8(bytes).is_ok();
    a == b || (is_known(a) == is_known(b) && text_of(a).is_some_and(|text| Some(text) == text_of(b)))
}
