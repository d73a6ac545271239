//! One line of a tags file: `name TAB file TAB address;" TAB kind TAB key:value...`.

use std::borrow::Cow;

use ferrite_text::{decode_fragment, encode_windows_1252};
use memchr::{memchr, memchr2};

use crate::kind::Kind;
use crate::language::Language;

/// The fields through which generators name what a definition belongs to.
const OWNER_FIELDS: &[&str] = &[
    "class",
    "struct",
    "union",
    "enum",
    "interface",
    "trait",
    "module",
    "namespace",
    "package",
    "implementation",
    "protocol",
    "object",
    "array",
    "type",
    "ctype",
    "function",
    "func",
    "method",
    "member",
    // A Go method whose type is in another file.
    "unknown",
];

/// A line, split only as far as searching needs. It stays bytes: tags files mix the encodings of their sources.
#[derive(Clone, Copy, Debug)]
pub struct Tag<'a> {
    pub line: &'a [u8],
    pub name: &'a [u8],
    pub file: &'a [u8],
    /// From the address on.
    pub rest: &'a [u8],
}

/// The address and the fields of a tag.
#[derive(Clone, Copy, Debug)]
pub struct Details<'a> {
    number: Option<usize>,
    /// Between the delimiters, still escaped.
    pattern: Option<&'a [u8]>,
    fields: &'a [u8],
}

/// The text of a definition's line.
#[derive(Debug, PartialEq, Eq)]
pub struct Pattern {
    pub text: String,
    /// False when the text may begin anywhere in the line.
    pub at_start: bool,
    /// False when the text was cut short.
    pub at_end: bool,
}

impl Pattern {
    pub fn fits(&self, line: &str) -> bool {
        match (self.at_start, self.at_end) {
            (true, true) => line == self.text,
            (true, false) => line.starts_with(&self.text),
            (false, true) => line.ends_with(&self.text),
            (false, false) => line.contains(&self.text),
        }
    }
}

impl<'a> Tag<'a> {
    /// `None` for headers and for lines that are not tags.
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        let (name, after_name) = split_once(line, b'\t')?;
        let (file, rest) = split_once(after_name, b'\t')?;
        let has_address = matches!(rest.first()?, b'/' | b'?' | b'0'..=b'9');
        (has_address && !name.is_empty() && !file.is_empty() && !name.starts_with(b"!_")).then_some(Self {
            line,
            name,
            file,
            rest,
        })
    }

    /// The name as the source spells it.
    pub fn name_text(&self) -> Cow<'a, str> {
        unescape_field(self.name)
    }

    /// The same line, with another file column.
    pub fn in_file(&self, file: &str) -> Box<[u8]> {
        [self.name, b"\t", file.as_bytes(), b"\t", self.rest].concat().into()
    }

    pub fn language(&self) -> &'static Language {
        Language::of_file(self.file)
    }

    pub fn details(&self) -> Details<'a> {
        let digits = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (number, mut rest) = self.rest.split_at(digits);
        if matches!(rest, [b';', b'/' | b'?', ..]) {
            rest = &rest[1..];
        }
        let mut pattern = None;
        if let [delimiter @ (b'/' | b'?'), body @ ..] = rest {
            let end = pattern_end(body, *delimiter);
            pattern = Some(&body[..end]);
            rest = body.get(end + 1..).unwrap_or_default();
        }
        let fields = split_once(rest, b'\t').map_or(&[][..], |(_, fields)| fields);
        Details { number: parse_number(number), pattern, fields }
    }
}

impl<'a> Details<'a> {
    /// The definition's line, from 1, if the tag records it.
    pub fn line_number(&self) -> Option<usize> {
        self.raw_field("line").and_then(parse_number).or(self.number)
    }

    pub fn pattern(&self) -> Option<Pattern> {
        let escaped = self.pattern?;
        let at_start = escaped.starts_with(b"^");
        let mut text = Vec::with_capacity(escaped.len());
        let mut rest = &escaped[usize::from(at_start)..];
        let at_end = loop {
            let plain;
            (plain, rest) = rest.split_at(memchr2(b'\\', b'$', rest).unwrap_or(rest.len()));
            text.extend_from_slice(plain);
            match rest {
                [] => break false,
                [b'$'] => break true,
                [b'\\', byte @ (b'\\' | b'/' | b'?' | b'$' | b'^'), after @ ..] => {
                    text.push(*byte);
                    rest = after;
                }
                [byte, after @ ..] => {
                    text.push(*byte);
                    rest = after;
                }
            }
        };
        Some(Pattern { text: decode_source(&text, at_end), at_start, at_end })
    }

    /// The source line, or the line number where there is none: what filters know as `ex_command`.
    pub fn address_text(&self) -> String {
        self.pattern().map_or_else(|| self.number.unwrap_or_default().to_string(), |pattern| pattern.text)
    }

    /// The kind, as a letter or a word.
    pub fn kind(&self) -> Option<Cow<'a, str>> {
        let bare = || self.entries().find(|entry| !entry.is_empty() && !entry.contains(&b':'));
        self.raw_field("kind").or_else(bare).map(decode_fragment)
    }

    /// What the kind means in a language.
    pub fn kind_in(&self, language: &Language) -> Kind {
        Kind::of(&self.kind().unwrap_or_default(), language, || self.address_text())
    }

    pub fn field(&self, key: &str) -> Option<Cow<'a, str>> {
        self.raw_field(key).map(unescape_field)
    }

    /// Each `key:value` field.
    pub fn fields(&self) -> impl Iterator<Item = (Cow<'a, str>, Cow<'a, str>)> + use<'a> {
        self.entries()
            .filter_map(|entry| split_once(entry, b':'))
            .map(|(key, value)| (decode_fragment(key), unescape_field(value)))
    }

    /// The class, or the like, that the definition belongs to: the field's key and the name.
    pub fn owner(&self) -> Option<(&'static str, Cow<'a, str>)> {
        self.entries().find_map(|entry| {
            let (key, value) = split_once(entry.strip_prefix(b"scope:").unwrap_or(entry), b':')?;
            let key = OWNER_FIELDS.iter().find(|known| known.as_bytes() == key)?;
            // `implementation` names the owner in Rust, but holds a modifier in C++ and Java.
            let is_modifier = matches!(value, b"" | b"virtual" | b"pure virtual" | b"abstract");
            (!is_modifier).then(|| (*key, unescape_field(value)))
        })
    }

    fn raw_field(&self, key: &str) -> Option<&'a [u8]> {
        self.entries().find_map(|entry| entry.strip_prefix(key.as_bytes())?.strip_prefix(b":"))
    }

    fn entries(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.fields.split(|&byte| byte == b'\t')
    }
}

/// The bytes that a tags file may hold for a name: UTF-8 or Windows-1252, with or without escapes.
pub fn spellings(name: &str) -> Vec<Vec<u8>> {
    let mut spellings: Vec<Vec<u8>> = Vec::new();
    for text in [name.to_owned(), name.replace('\\', r"\\")] {
        for bytes in [Some(text.as_bytes().into()), encode_windows_1252(&text)].into_iter().flatten() {
            if !spellings.iter().any(|known| **known == *bytes) {
                spellings.push(bytes.into_owned());
            }
        }
    }
    spellings
}

/// Some generators leave delimiters unescaped, so only one that is followed by the end of the address counts.
fn pattern_end(body: &[u8], delimiter: u8) -> usize {
    let mut from = 0;
    while let Some(found) = body.get(from..).and_then(|rest| memchr2(b'\\', delimiter, rest)) {
        let at = from + found;
        match body[at..] {
            [b'\\', ..] => from = at + 2,
            [_] | [_, b';'] | [_, b';', b'"'] | [_, b';', b'"', b'\t', ..] => return at,
            _ => from = at + 1,
        }
    }
    body.len()
}

fn decode_source(bytes: &[u8], is_whole: bool) -> String {
    let mut bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    if let Err(error) = str::from_utf8(bytes)
        && error.error_len().is_none()
        && !is_whole
    {
        // The cut went through a character.
        bytes = &bytes[..error.valid_up_to()];
    }
    decode_fragment(bytes).into_owned()
}

fn unescape_field(bytes: &[u8]) -> Cow<'_, str> {
    let text = decode_fragment(bytes);
    if text.contains(r"\\") { text.replace(r"\\", r"\").into() } else { text }
}

fn parse_number(digits: &[u8]) -> Option<usize> {
    str::from_utf8(digits).ok()?.parse().ok()
}

fn split_once(bytes: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    memchr(separator, bytes).map(|at| (&bytes[..at], &bytes[at + 1..]))
}
