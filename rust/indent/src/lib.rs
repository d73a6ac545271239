//! Lays out JSON and XML in linear time, however broken they are, without dropping a character.
//!
//! ```
//! use ferrite_indent::{Action, Fault, Options, transform};
//!
//! let done = transform("{a:[1,2", Action::Indent, &Options::default(), &[])?;
//! assert_eq!(done.text, "{\n\ta: [1, 2");
//! assert_eq!(done.problem.unwrap().kind, Fault::UnclosedBrackets);
//! # Ok::<(), ferrite_indent::Error>(())
//! ```

mod buffer;
mod embedded;
mod json;
mod output;
pub mod paths;
mod problem;
mod xml;

use std::ops::Range;

pub use buffer::{Message, Outcome, Region, apply};
use output::Output;
pub use problem::{Fault, Problem};
use serde::Deserialize;

/// The largest text that is taken, in bytes.
pub const MAX_INPUT: usize = 256 << 20;
/// Deep nesting multiplies a text's size, so the result has a limit of its own.
pub const MAX_OUTPUT: usize = 1 << 30;
/// The deepest nesting that is taken.
pub const MAX_DEPTH: usize = 10_000;

const BOM: &str = "\u{feff}";

/// What to do with a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// Lays out JSON or XML, changing only blanks.
    Indent,
    /// Lays out JSON, and repairs what keeps it from being JSON.
    Format,
    /// Takes comments and layout out of JSON or XML.
    Unindent,
    /// Converts JSON to YAML.
    Yaml,
}

impl Action {
    fn takes_xml(self) -> bool {
        matches!(self, Self::Indent | Self::Unindent)
    }
}

/// What a text is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// With the literals of JavaScript and Python.
    Json,
    /// With HTML.
    Xml,
}

impl Language {
    fn of(text: &str, start: usize, takes_xml: bool, is_selection: bool) -> Option<Self> {
        match text.as_bytes()[start..] {
            // A line of syslog starts with `<134>`.
            [b'<', b'0'..=b'9', ..] => None,
            [b'<', ..] if takes_xml => Some(Self::Xml),
            _ => json::starts_like_json(text, start, is_selection).then_some(Self::Json),
        }
    }
}

/// How the result should look.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Options {
    /// The spaces in one level; `None` for a tab.
    pub spaces: Option<u8>,
    /// Give each item of an array a line.
    pub expand_arrays: bool,
    /// Put the keys of each object in order.
    pub sort_keys: bool,
    /// Leave out comments in Format, so that the result is strict JSON.
    pub drop_comments: bool,
    /// Leave out the empty lines between elements.
    pub drop_blank_lines: bool,
    /// Put each tag on one line, however its attributes were written.
    pub join_attributes: bool,
    /// Markup is HTML, whatever it starts with.
    pub is_html: bool,
    /// For a selection: the indentation of the line on which it starts. The blanks at its ends are kept.
    #[serde(skip)]
    pub margin: Option<String>,
}

/// The result.
#[derive(Debug)]
pub struct Transformed {
    /// The new text.
    pub text: String,
    /// Where each of the given carets is now, in bytes.
    pub carets: Vec<usize>,
    /// The first thing that is wrong with the text.
    pub problem: Option<Problem>,
    /// The first thing that is not wrong, but may not be what the user expects.
    pub note: Option<Problem>,
}

/// Why a text was left as it is.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("there is no text")]
    Blank,
    #[error("the text does not start like {0}")]
    NotData(&'static str),
    /// Sorting and converting need to know what belongs to what.
    #[error("{}", .0.kind)]
    Broken(Problem),
    #[error("the text is over the limit of {} MB", MAX_INPUT >> 20)]
    TooLarge,
    #[error("the result would be over the limit of {} MB", MAX_OUTPUT >> 20)]
    ResultTooLarge,
    #[error("the text is nested deeper than the limit of 10,000 levels")]
    TooDeep,
}

/// Applies an action. `carets` are byte offsets in ascending order, and each stays on its token.
pub fn transform(text: &str, action: Action, options: &Options, carets: &[usize]) -> Result<Transformed, Error> {
    let Range { start, end } = trimmed(text)?;
    let (head, tail) = match options.margin {
        Some(_) => (&text[..start], &text[end..]),
        None => (if text.starts_with(BOM) { BOM } else { "" }, if text[end..].contains('\n') { "\n" } else { "" }),
    };
    let margin = options.margin.as_deref().unwrap_or_default();
    let margin = match head.rsplit_once('\n') {
        Some((_, own)) => own,
        None => margin,
    };
    let spaces = if action == Action::Yaml { Some(1) } else { options.spaces };
    let mut out = Output::new(head, margin, spaces, carets, text.len());
    let body = &text[..end];
    match Language::of(body, start, action.takes_xml(), options.margin.is_some()) {
        Some(Language::Xml) => xml::lay_out(body, start, action == Action::Unindent, options, &mut out)?,
        Some(Language::Json) => json::transform(body, start, action, options, &mut out)?,
        None => return Err(Error::NotData(if action.takes_xml() { "JSON or XML" } else { "JSON" })),
    }
    Ok(out.finish(tail, text.len()))
}

/// The text without the blanks at its ends, unless that is nothing or too much.
fn trimmed(text: &str) -> Result<Range<usize>, Error> {
    if text.len() > MAX_INPUT {
        return Err(Error::TooLarge);
    }
    let end = text.trim_end_matches(json::is_blank).len();
    let start = end - text[..end].trim_start_matches(json::is_blank).len();
    if start == end { Err(Error::Blank) } else { Ok(start..end) }
}
