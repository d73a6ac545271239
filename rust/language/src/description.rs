//! What is said about a name.

use crate::place::{Place, Span};

/// For a pop-up. Any part but the signature may be empty.
#[derive(Debug, Default)]
pub struct Description {
    /// The name, as it is declared.
    pub signature: String,
    /// The library or the framework that it belongs to.
    pub origin: String,
    /// Its documentation.
    pub text: Vec<Block>,
    /// Those of which there is more to say than the signature does.
    pub parameters: Vec<Parameter>,
    /// The signatures of a type's members.
    pub members: Vec<String>,
    /// Its own code.
    pub source: String,
    /// Where it is defined.
    pub place: Option<Place>,
    /// The address of a page about it.
    pub link: Option<String>,
    /// The points of the name that is described.
    pub span: Span,
}

/// A call, while its arguments are typed.
#[derive(Debug, Default)]
pub struct Signature {
    /// Of what is called.
    pub name: String,
    /// In order.
    pub parameters: Vec<Parameter>,
    /// Which of them the caret's argument fills, if any does.
    pub current: Option<usize>,
}

/// Or an attribute.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameter {
    /// Its name, with whatever the language writes around that.
    pub label: String,
    /// Such as its type and its default.
    pub facts: String,
    /// Its documentation.
    pub text: String,
}

impl Parameter {
    /// With nothing more to say.
    pub fn labelled(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }
}

/// A part of documentation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// A newline in it is a line break.
    Paragraph(Vec<Run>),
    /// Of a list.
    Item(Vec<Run>),
    /// Lines whose spaces matter.
    Code(String),
}

impl Block {
    /// A paragraph with no styles, or nothing for a blank text.
    pub fn plain(text: &str) -> Option<Self> {
        let text = text.trim();
        (!text.is_empty()).then(|| Self::Paragraph(vec![Run::Plain(text.into())]))
    }
}

/// Text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Run {
    Plain(String),
    Bold(String),
    Italic(String),
    Code(String),
}
