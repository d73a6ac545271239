//! What there is to tell the user about a text.

/// Something to tell, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem {
    /// In bytes: of the new text if there is one, else of the old.
    pub offset: usize,
    /// What it is.
    pub kind: Fault,
}

/// The kinds of [`Problem`]. Each message describes its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Fault {
    #[error("this is cut off")]
    CutOff,
    #[error("this tag closes nothing")]
    StrayClosingTag,
    #[error("this tag is never closed")]
    UnclosedTag,
    #[error("this text makes the blanks around it content, so its element is not laid out")]
    TextAmongElements,
    #[error("the blanks in this element are content, so it is not laid out")]
    PreservedElement,

    #[error("this bracket closes nothing")]
    StrayClosingBracket,
    #[error("this bracket does not belong here")]
    StrayOpeningBracket,
    #[error("a closing bracket is missing")]
    MissingBracket,
    #[error("the text ends before its brackets are closed")]
    UnclosedBrackets,
    #[error("there is nothing before this comma")]
    StrayComma,
    #[error("a comma is missing")]
    MissingComma,
    #[error("this colon follows no key")]
    StrayColon,
    #[error("a colon is missing")]
    MissingColon,
    #[error("a value is missing")]
    MissingValue,
    #[error("this does not belong here")]
    Stray,
    #[error("this string is not closed")]
    UnclosedString,
    #[error("this comment is not closed")]
    UnclosedComment,
    #[error("this word is not a JSON value")]
    NotAValue,
}
