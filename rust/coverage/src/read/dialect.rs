//! What the reader of an XML format is, and what it reads attributes with.

use std::borrow::Cow;

use quick_xml::events::BytesStart;

use crate::report::Report;

/// The reader of one format. The root's depth is 0.
pub trait Dialect {
    fn open(&mut self, element: &BytesStart, depth: usize);
    fn close(&mut self, depth: usize);
    fn text(&mut self, _: &str) {}
    /// Takes a whole element from the front, if it is spelled as the format's usual writers spell it.
    /// Lines and counters are nearly all of a report, and the parser costs several times as much.
    fn usual_tag(&mut self, tag: &mut Cursor, depth: usize) -> Option<()>;
    fn finish(self: Box<Self>) -> Report;
}

/// Bytes that are read from the front.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    pub fn skip<const N: usize>(&mut self, expected: &[u8; N]) -> Option<()> {
        let (start, rest) = self.0.split_first_chunk()?;
        (start == expected).then(|| self.0 = rest)
    }

    /// The digits that follow `before`.
    #[inline]
    pub fn number_after<const N: usize>(&mut self, before: &[u8; N]) -> Option<u64> {
        self.skip(before)?;
        let (mut number, mut length) = (0u64, 0);
        while let Some(digit @ b'0'..=b'9') = self.0.get(length) {
            number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            length += 1;
        }
        self.0 = &self.0[length..];
        (1..=19).contains(&length).then_some(number)
    }

    /// Up to the end of a value.
    #[inline]
    pub fn rest_of_value(&mut self) -> Option<&'a [u8]> {
        let (value, rest) = self.0.split_at(self.0.iter().position(|byte| *byte == b'"')?);
        self.0 = rest;
        Some(value)
    }

    /// The last value's quote, and the end of an empty element.
    #[inline]
    pub fn end_tag(&mut self) -> Option<()> {
        self.skip(b"\"/>").or_else(|| self.skip(b"\" />"))
    }
}

/// The values of some attributes, still escaped. The parser's own iterator would take a third of all the time.
pub fn attributes<'e, const N: usize>(element: &'e BytesStart, names: [&str; N]) -> [Option<&'e str>; N] {
    let (mut values, mut rest) = ([None; N], element.attributes_raw());
    let mut missing = N;
    while let Some(open) = rest.bytes().position(|byte| byte == b'"' || byte == b'\'') {
        let (bytes, value) = (rest.as_bytes(), &rest[open + 1..]);
        let Some(length) = value.bytes().position(|byte| byte == bytes[open]) else { break };
        let name = bytes[..open].trim_ascii_end().strip_suffix(b"=").unwrap_or_default().trim_ascii();
        if let Some(index) = names.iter().position(|wanted| wanted.as_bytes() == name) {
            values[index] = Some(&value[..length]);
            missing -= 1;
            if missing == 0 {
                break;
            }
        }
        rest = &value[length + 1..];
    }
    values
}

pub fn number(value: Option<&str>) -> Option<u64> {
    super::count(value?)
}

pub fn small_number(value: Option<&str>) -> Option<u32> {
    number(value)?.try_into().ok()
}

/// Some tools write it with their locale's comma.
pub fn fraction(value: Option<&str>) -> Option<f64> {
    let text = value?.trim();
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|number: &f64| number.is_finite())
}

/// What cannot be expanded stays as written.
pub fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), Cow::into_owned)
}
