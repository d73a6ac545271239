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
    #[error("this may be data and not a comment, so it is kept")]
    DoubtfulComment,
    #[error("this string has no quotes")]
    BareString,
    #[error("this string holds a quote that is not escaped")]
    QuoteInString,
    #[error("this string holds an escape that JSON lacks")]
    ForeignEscape,
    #[error("this string holds a line break")]
    LineBreakInString,
    #[error("JSON has no such number")]
    ForeignNumber,
    #[error("a number that starts with 0 may be octal or decimal")]
    LeadingZero,
    #[error("JSON has no regular expressions")]
    Regex,
    #[error("JSON has no calls")]
    Wrapper,
    #[error("this placeholder is not JSON")]
    Placeholder,
    #[error("this statement of a template is not JSON")]
    Statement,
    #[error("this is not JSON")]
    NotJson,

    #[error("this comment is kept, though strict JSON has none")]
    Comment,
    #[error("a second value starts here, and strict JSON has only one")]
    SecondValue,
    #[error("the JSON here is inside other text, which is kept")]
    TextAround,
    #[error("this member is in no object")]
    LooseMembers,
    #[error("this comma is in no array")]
    LooseComma,
    #[error("this had no quotes, and was taken for a string")]
    QuotesAdded,
    #[error("a quote in this string was taken for part of its text")]
    QuoteEscaped,
    #[error("this string held an escape that JSON lacks, which was rewritten")]
    EscapeRewritten,
}

impl Fault {
    /// It is right in a script or a template, so only Format minds it.
    pub(crate) fn is_dialect(self) -> bool {
        matches!(self, Self::Regex | Self::Wrapper | Self::Placeholder)
    }

    pub(crate) fn is_in_string(self) -> bool {
        matches!(self, Self::ForeignEscape | Self::LineBreakInString | Self::QuoteInString)
    }

    /// It leaves in doubt what belongs to what.
    pub(crate) fn blurs_structure(self) -> bool {
        let is_harmless = matches!(self, Self::BareString | Self::NotAValue | Self::MissingComma);
        !(is_harmless || self.is_dialect() || self.is_in_string())
    }

    /// It tells of a guess by which Format made the text valid.
    pub fn is_repair(self) -> bool {
        matches!(self, Self::QuotesAdded | Self::QuoteEscaped | Self::EscapeRewritten)
    }
}
