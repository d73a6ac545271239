//! Splits markup into tokens that cover every byte.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};

/// HTML elements in which `<` starts no tag.
const RAW: [&str; 3] = ["script", "style", "textarea"];

/// Whether the content of `RAW` elements is markup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Xml,
    Html,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    /// A tag that closes itself, or is cut off.
    Single,
    /// A declaration or a processing instruction.
    Instruction,
    Comment,
    CData,
    Text,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
    /// A tag with more than single spaces between its parts.
    pub is_untidy: bool,
    /// The text ends, or another tag begins, before it does.
    pub is_cut: bool,
}

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
    /// Where the content of the raw element that has just been opened ends.
    raw_end: usize,
    /// The raw elements that are known to have no closing tag left.
    unclosed: [bool; RAW.len()],
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: usize, dialect: Dialect) -> Self {
        Self { text, at: start, dialect, raw_end: 0, unclosed: [false; RAW.len()] }
    }

    #[inline]
    fn tag(&mut self, token: &mut Token) {
        let (bytes, start) = (self.text.as_bytes(), token.span.start);
        let mut at = start + 1;
        token.is_cut = loop {
            match bytes.get(at) {
                None | Some(b'<') => break true,
                Some(b'>') => break false,
                Some(b'"' | b'\'') => at = value_end(bytes, start, at),
                Some(byte) if byte.is_ascii_whitespace() => {
                    token.is_untidy |= *byte != b' ' || bytes[at - 1] == b' ';
                    at += 1;
                }
                Some(_) => at += 1,
            }
        };
        token.span.end = if token.is_cut { start + bytes[start..at].trim_ascii_end().len() } else { at + 1 };
        token.kind = match bytes[start + 1] {
            b'/' => Kind::Close,
            _ if token.is_cut || bytes[at - 1] == b'/' => Kind::Single,
            _ => Kind::Open,
        };
        if self.dialect == Dialect::Html && token.kind == Kind::Open {
            self.find_raw_end(token);
        }
    }

    fn find_raw_end(&mut self, open: &Token) {
        let opened = name(&self.text[open.span.clone()]);
        let Some(index) =
            RAW.iter().position(|raw| raw.eq_ignore_ascii_case(opened)).filter(|&index| !self.unclosed[index])
        else {
            return;
        };
        let mut closers = memmem::find_iter(&self.text.as_bytes()[open.span.end..], b"</").map(|at| open.span.end + at);
        match closers.find(|&at| name(&self.text[at..]).eq_ignore_ascii_case(opened)) {
            Some(end) => self.raw_end = end,
            None => self.unclosed[index] = true,
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let rest = bytes.get(start..).filter(|rest| !rest.is_empty())?;
        let mut token = Token { kind: Kind::Text, span: start..bytes.len(), is_untidy: false, is_cut: false };
        let mut ends_after = |kind, length: Option<usize>| {
            (token.kind, token.is_cut, token.span.end) = (kind, length.is_none(), start + length.unwrap_or(rest.len()));
        };
        let through = |from: usize, end: &[u8]| memmem::find(&rest[from..], end).map(|at| from + at + end.len());
        match rest {
            _ if start < self.raw_end => token.span.end = self.raw_end,
            [b'<', b'!', b'-', b'-', ..] => ends_after(Kind::Comment, through(4, b"-->")),
            [b'<', b'!', ..] if rest.starts_with(b"<![CDATA[") => ends_after(Kind::CData, through(9, b"]]>")),
            [b'<', b'!', ..] => ends_after(Kind::Instruction, declaration_length(rest)),
            [b'<', b'?', ..] => ends_after(Kind::Instruction, through(2, b"?>")),
            _ if starts_markup(rest) => self.tag(&mut token),
            _ => {
                let mut brackets = memchr::memchr_iter(b'<', rest);
                token.span.end = start + brackets.find(|&at| starts_markup(&rest[at..])).unwrap_or(rest.len());
            }
        }
        self.at = token.span.end;
        Some(token)
    }
}

/// The name in an opening or closing tag.
#[inline]
pub fn name(tag: &str) -> &str {
    let rest = tag.strip_prefix("</").unwrap_or(&tag[1..]);
    let ends = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'>' | b'/' | b'<');
    &rest[..rest.bytes().position(ends).unwrap_or(rest.len())]
}

/// A stretch of a tag between blanks. Those inside a value do not count.
pub struct Part<'a> {
    pub blanks_before: &'a str,
    pub text: &'a str,
}

pub fn parts(tag: &str) -> impl Iterator<Item = Part<'_>> {
    let bytes = tag.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let gap = at;
        let start = tag.len() - tag[at..].trim_ascii_start().len();
        at = start;
        while let Some(byte) = bytes.get(at).filter(|byte| !byte.is_ascii_whitespace()) {
            at = if matches!(byte, b'"' | b'\'') { value_end(bytes, 0, at) } else { at + 1 };
        }
        (at > start).then(|| Part { blanks_before: &tag[gap..start], text: &tag[start..at] })
    })
}

/// An attribute with a quoted value. Its span is in the tag.
pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub span: Range<usize>,
}

pub fn attributes(tag: &str) -> impl Iterator<Item = Attribute<'_>> {
    let bytes = tag.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let from = at;
            let quote = from + memchr2(b'"', b'\'', &bytes[from..])?;
            at = value_end(bytes, from, quote);
            if at > quote + 1 {
                let before = tag[from..quote].trim_end_matches(|c: char| c == '=' || c.is_ascii_whitespace());
                let name = before.rsplit(|c: char| c.is_ascii_whitespace()).next().unwrap_or(before);
                let start = from + before.len() - name.len();
                return Some(Attribute { name, value: &tag[quote + 1..at - 1], span: start..at });
            }
        }
    })
}

/// Past the value that a quote opens. A quote that follows no `=`, or is never closed, is an ordinary character.
#[inline]
fn value_end(bytes: &[u8], tag_start: usize, quote: usize) -> usize {
    let is_value = bytes[tag_start..quote].trim_ascii_end().ends_with(b"=");
    let length = is_value.then(|| memchr(bytes[quote], &bytes[quote + 1..])).flatten();
    quote + length.map_or(1, |length| length + 2)
}

#[inline]
pub fn starts_markup(bytes: &[u8]) -> bool {
    matches!(bytes, [b'<', next, ..] if next.is_ascii_alphabetic() || !next.is_ascii() || b"/!?_:".contains(next))
}

/// A doctype's subset holds quotes, comments, instructions and other declarations.
fn declaration_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 0usize);
    loop {
        at += match bytes.get(at..)? {
            [b'<', b'!', b'-', b'-', rest @ ..] => memmem::find(rest, b"-->")? + 7,
            [b'<', b'?', rest @ ..] => memmem::find(rest, b"?>")? + 4,
            [quote @ (b'"' | b'\''), rest @ ..] => memchr(*quote, rest).map_or(1, |length| length + 2),
            [b'>', ..] if depth == 0 => return Some(at + 1),
            [byte, ..] => {
                depth = (depth + usize::from(*byte == b'[')).saturating_sub(usize::from(*byte == b']'));
                1
            }
            [] => return None,
        };
    }
}
