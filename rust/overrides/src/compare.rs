//! Compares the contents of files.

use std::borrow::Cow;
use std::time::Duration;

use ferrite_text::decode;
use serde::Serialize;
use similar::TextDiff;

use crate::Auditor;

/// After this long a diff stays correct, but stops looking for the shortest form.
const PATIENCE: Duration = Duration::from_secs(2);

/// A comparison of two files.
#[derive(Debug, Serialize)]
pub struct Diff {
    /// A unified diff, or a line that stands in for one.
    pub text: String,
    /// Line endings aside.
    pub is_unchanged: bool,
    /// By its name or its content.
    pub is_binary: bool,
}

impl Auditor {
    /// `None` if it is binary, by its name or its content.
    pub(crate) fn text_of<'b>(&self, file: &str, bytes: &'b [u8]) -> Option<Cow<'b, str>> {
        if self.is_binary(file) { None } else { text_of(bytes) }
    }

    /// Whether a diff would show nothing.
    pub(crate) fn is_same(&self, file: &str, a: &[u8], b: &[u8]) -> bool {
        a == b || (!self.is_binary(file) && is_same_text(a, b))
    }

    pub(crate) fn diff_bytes(&self, file: &str, header: String, old: &[u8], new: &[u8]) -> Diff {
        let texts = self.text_of(file, old).zip(self.text_of(file, new));
        let Some((old_text, new_text)) = texts else {
            return Diff { text: "<File is binary>\n".into(), is_unchanged: old == new, is_binary: true };
        };
        let (config, is_unchanged) = (&self.config, is_same_text(old, new));
        let text = if is_unchanged {
            format!("{}No differences found\n", if config.diff_empty_hdr { &header } else { "" })
        } else if old_text == new_text {
            header + "<The text is the same, in another encoding>\n"
        } else {
            header + &unified_diff(&old_text, &new_text, config.diff_context_lines)
        };
        Diff { text, is_unchanged, is_binary: false }
    }
}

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
fn is_same_text(a: &[u8], b: &[u8]) -> bool {
    let is_known = |bytes: &[u8]| matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) || str::from_utf8(bytes).is_ok();
    a == b || (is_known(a) == is_known(b) && text_of(a).is_some_and(|text| Some(text) == text_of(b)))
}
