//! What the reader of an XML format is, and what it reads attributes with.

use std::borrow::Cow;

use quick_xml::events::BytesStart;

use crate::Report;

/// The reader of one format. The root's depth is 0.
pub trait Dialect {
    fn open(&mut self, element: &BytesStart, depth: usize);
    fn close(&mut self, depth: usize);
    fn text(&mut self, _: &str) {}
    fn finish(self: Box<Self>) -> Report;
}

/// The values of some attributes, still escaped. The parser's own iterator would take a third of all the time.
pub fn attributes<'e, const N: usize>(element: &'e BytesStart, names: [&str; N]) -> [Option<&'e str>; N] {
    let (mut values, mut rest) = ([None; N], element.attributes_raw());
    while let Some(open) = rest.bytes().position(|byte| byte == b'"' || byte == b'\'') {
        let (bytes, value) = (rest.as_bytes(), &rest[open + 1..]);
        let Some(length) = value.bytes().position(|byte| byte == bytes[open]) else { break };
        let name = bytes[..open].trim_ascii_end().strip_suffix(b"=").unwrap_or_default().trim_ascii();
        if let Some(index) = names.iter().position(|wanted| wanted.as_bytes() == name) {
            values[index] = Some(&value[..length]);
        }
        rest = &value[length + 1..];
    }
    values
}

pub fn number(value: Option<&str>) -> Option<u64> {
    super::count(value?)
}

/// What cannot be expanded stays as written.
pub fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), Cow::into_owned)
}
