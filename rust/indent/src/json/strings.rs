//! Quotes and escapes.

use std::borrow::Cow;
use std::fmt::Write;

use super::parser::{Event, Form, Role};
use super::{foreign, literals};
use crate::Fault;

/// What is wrong with a closed string. Single quotes may hold the escapes of their language.
pub fn fault(token: &str) -> Option<Fault> {
    if token.starts_with('`') {
        return token.contains("${").then_some(Fault::Placeholder);
    }
    if !token.starts_with('"') {
        None
    } else if has_foreign_escape(token) {
        Some(Fault::ForeignEscape)
    } else {
        token.contains('\n').then_some(Fault::LineBreakInString)
    }
}

/// A key or a value as JSON writes it. What is JSON already, or opaque, stays as it is.
#[inline]
pub fn as_json(token: &str, form: Form, role: Role) -> Result<Cow<'_, str>, Fault> {
    Ok(match form {
        Form::Opaque => token.into(),
        Form::Literal => literals::as_json(token)?,
        Form::Quoted => requoted(token),
        // An identifier may hold `\u0041`.
        Form::Bare if role == Role::Key => quoted(token, Backslashes::of(token)).into(),
        Form::Bare => quoted(token, Backslashes::Text).into(),
        Form::Wrapped => {
            let argument = &token[foreign::wrapper(token, 0).ok_or(Fault::Wrapper)?.argument];
            if argument.starts_with(['"', '\'']) { requoted(argument) } else { literals::as_json(argument)? }
        }
    })
}

/// The code points that a key or a string stands for. They may include halves of surrogate pairs.
pub fn decode(token: &str, event: &Event) -> Vec<u32> {
    let json = as_json(token, event.form, event.role).unwrap_or_default();
    if event.form == Form::Opaque || !json.starts_with('"') {
        return token.chars().map(u32::from).collect();
    }
    let mut units = Vec::new();
    let mut chars = json[1..json.len() - 1].chars();
    while let Some(c) = chars.next() {
        let meant = match if c == '\\' { chars.next() } else { None } {
            Some('u') => {
                units.extend(hex(chars.as_str(), 4).and_then(|unit| u16::try_from(unit).ok()));
                chars.nth(3);
                continue;
            }
            Some('b') => '\x08',
            Some('f') => '\x0c',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            escaped => escaped.unwrap_or(c),
        };
        units.extend_from_slice(meant.encode_utf16(&mut [0; 2]));
    }
    char::decode_utf16(units)
        .map(|point| point.map_or_else(|half| half.unpaired_surrogate().into(), u32::from))
        .collect()
}

/// Like [`decode`], with U+FFFD for half a pair.
pub fn decode_lossy(token: &str, event: &Event) -> String {
    if event.form == Form::Quoted && token.starts_with('"') && !token.contains('\\') {
        return token[1..token.len() - 1].to_owned();
    }
    decode(token, event).into_iter().map(|point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslashes {
    Escape,
    /// As in a Windows path that was pasted in: `\n` is two characters, though `\\` is one.
    Path,
    Text,
}

impl Backslashes {
    fn of(body: &str) -> Self {
        let is_path = matches!(body.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\', next, ..] if *next != b'\\')
            || [".\\", "..\\", "\\\\"]
                .iter()
                .any(|start| body.strip_prefix(start).is_some_and(|rest| rest.starts_with(char::is_alphanumeric)));
        if is_path && has_foreign_escape(body) { Self::Path } else { Self::Escape }
    }
}

#[inline]
fn requoted(token: &str) -> Cow<'_, str> {
    let is_special = |byte: u8| matches!(byte, ..b' ' | b'"' | b'\\');
    if token.starts_with('"') && !token[1..token.len() - 1].bytes().any(is_special) {
        return token.into();
    }
    let string = token.trim_start_matches(['u', 'b', 'r']);
    let is_raw = token[..token.len() - string.len()].contains('r');
    let mut chars = string.chars();
    chars.next();
    chars.next_back();
    let body = chars.as_str();
    quoted(body, if is_raw { Backslashes::Text } else { Backslashes::of(body) }).into()
}

fn quoted(mut rest: &str, backslashes: Backslashes) -> String {
    let mut json = String::with_capacity(rest.len() + 2);
    json.push('"');
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
        json.push_str(&rest[..at]);
        let special = char::from(rest.as_bytes()[at]);
        rest = &rest[at + 1..];
        let length = match (special, backslashes) {
            ('\\', Backslashes::Escape) => push_escape(rest, &mut json),
            ('\\', Backslashes::Path) if rest.starts_with('\\') => push_escape(rest, &mut json),
            _ => None,
        };
        match length {
            Some(length) => rest = &rest[length..],
            // That includes the backslash of an escape that means nothing, as in a pattern's `\d`.
            None => push_char(special, &mut json),
        }
    }
    json + rest + "\""
}

/// Writes the escape whose text `after` its backslash is given, and returns the length of that.
fn push_escape(after: &str, json: &mut String) -> Option<usize> {
    if let Some(length) = json_escape(after) {
        json.extend(["\\", &after[..length]]);
        return Some(length);
    }
    let (point, length) = match after.as_bytes() {
        [b'\r', b'\n', ..] => return Some(2),
        [b'\n' | b'\r', ..] => return Some(1),
        [quote @ (b'\'' | b'`'), ..] => (u32::from(*quote), 1),
        [b'v', ..] => (0x0b, 1),
        [b'x', ..] => (hex(&after[1..], 2)?, 3),
        [b'U', ..] => (hex(&after[1..], 8)?, 9),
        [b'u', b'{', digits @ ..] => {
            let count = digits.iter().take(7).position(|&byte| byte == b'}')?;
            (hex(&after[2..], count)?, count + 3)
        }
        [b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] => (u32::from_str_radix(&after[..3], 8).ok()?, 3),
        [b'0', next @ ..] if !next.first().is_some_and(u8::is_ascii_digit) => (0, 1),
        _ => return None,
    };
    push_char(char::from_u32(point)?, json);
    Some(length)
}

fn push_char(c: char, json: &mut String) {
    match c {
        '"' | '\\' | '\n' | '\r' | '\t' => json.extend(c.escape_default()),
        _ if c.is_control() => _ = write!(json, "\\u{:04x}", u32::from(c)),
        _ => json.push(c),
    }
}

fn has_foreign_escape(mut rest: &str) -> bool {
    while let Some((_, after)) = rest.split_once('\\') {
        match json_escape(after) {
            Some(length) => rest = &after[length..],
            None => return true,
        }
    }
    false
}

/// The length of one of JSON's escapes, without its backslash.
fn json_escape(after: &str) -> Option<usize> {
    match after.as_bytes().first()? {
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => Some(1),
        b'u' => hex(&after[1..], 4).map(|_| 5),
        _ => None,
    }
}

fn hex(text: &str, digits: usize) -> Option<u32> {
    let digits = text.get(..digits).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    u32::from_str_radix(digits, 16).ok()
}
