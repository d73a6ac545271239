use std::ops::Range;

use ferrite_text::escape;
use serde::Deserialize;

/// A declaration.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Function {
    /// Without the `&` of one that returns a reference.
    pub name: Box<str>,
    /// The offset of its name.
    pub at: u32,
    /// The bytes of its docblock, which may be none.
    pub docblock: Range<u32>,
    /// Each as declared, on one line and without comments.
    pub parameters: Box<[Box<str>]>,
    /// The declared type, or nothing.
    pub returns: Box<str>,
    /// The docblock's first sentence.
    pub summary: Box<str>,
    /// The docblock or an attribute says so.
    pub is_deprecated: bool,
}

/// Which parameters a completion inserts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Parameters {
    /// A field for each.
    All,
    /// Up to the last one that has no default.
    Required,
    /// Only the brackets, with the caret between them if there are parameters.
    None,
}

impl Function {
    /// A snippet that calls it.
    pub fn call(&self, which: Parameters) -> String {
        // No type holds these signs, and a default comes after the name.
        let is_required = |parameter: &str| !parameter.contains('=') && !parameter.contains("...");
        let count = match which {
            Parameters::All => self.parameters.len(),
            Parameters::Required => self.parameters.iter().rposition(|it| is_required(it)).map_or(0, |last| last + 1),
            Parameters::None => 0,
        };
        let fields = escape::snippet_fields(self.parameters[..count].iter().map(|it| &**it));
        let inside = if count == 0 && !self.parameters.is_empty() { "$0" } else { &fields };
        [&self.name, "(", inside, ")"].concat()
    }

    /// What follows the name in its declaration.
    pub fn signature(&self) -> String {
        ["(", &self.parameters.join(", "), if self.returns.is_empty() { ")" } else { "): " }, &self.returns].concat()
    }
}
