//! One token.

use std::ops::Range;

use super::strings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    String,
    Sign,
    Comment,
    /// Text between CFML's tags. HTML is part of it.
    Template,
    /// `<name`.
    TagOpen,
    /// `>` or `/>`.
    TagEnd,
    /// `</name>`.
    TagClose,
    /// Tags in script, with their backticks.
    Island,
    /// All that stands between the braces of embedded Java.
    Java,
    /// Before the first token and after the last.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
    pub is_in_tag: bool,
    /// A string or a comment that lacks its end.
    pub is_cut: bool,
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.at..self.end()
    }

    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text) && !matches!(self.kind, Kind::Template | Kind::Java)
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_dot(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, "." | "?." | "::")
    }

    pub fn is_line_comment(&self) -> bool {
        self.kind == Kind::Comment && self.text.starts_with("//")
    }

    /// It opens a tag that holds an expression in place of attributes.
    pub fn opens_expression_tag(&self) -> bool {
        self.is_any(&["<cfset", "<cfif", "<cfelseif", "<cfreturn"])
    }

    pub fn tag_name(&self) -> &'a str {
        self.text.trim_matches(['<', '/', '>']).trim_end()
    }

    pub fn string(&self) -> Option<&'a str> {
        (self.kind == Kind::String).then(|| strings::inside(self.text))
    }
}
