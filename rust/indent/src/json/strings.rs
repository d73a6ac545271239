//! Quotes and escapes.

use std::borrow::Cow;

/// A key as JSON writes it.
#[inline]
pub fn as_key(token: &str) -> Cow<'_, str> {
    if token.starts_with(['"', '\'', '`']) {
        return double_quoted(token);
    }
    serde_json::Value::from(token).to_string().into()
}

/// A value as JSON writes it, where that is only a matter of spelling.
#[inline]
pub fn as_value(token: &str) -> Cow<'_, str> {
    match token {
        "True" => "true".into(),
        "False" => "false".into(),
        "None" => "null".into(),
        _ => double_quoted(token),
    }
}

fn double_quoted(token: &str) -> Cow<'_, str> {
    let Some(body) = token.strip_prefix('\'') else { return token.into() };
    let (mut quoted, mut chars) = (String::from('"'), body.chars());
    while let Some(c) = chars.next() {
        match c {
            '\'' => return (quoted + "\"").into(),
            '"' => quoted.push_str("\\\""),
            '\\' => match chars.next() {
                Some('\'') => quoted.push('\''),
                escaped => quoted.extend(['\\'].into_iter().chain(escaped)),
            },
            _ => quoted.push(c),
        }
    }
    // It is not closed, and nothing is added to close it.
    token.into()
}

/// The code points that a key or a string stands for. They may include halves of surrogate pairs.
pub fn decode(token: &str) -> Vec<u32> {
    if !token.starts_with(['"', '\'', '`']) {
        return token.chars().map(u32::from).collect();
    }
    let (mut units, mut chars) = (Vec::new(), token[1..token.len() - 1].chars());
    while let Some(c) = chars.next() {
        let escaped = if c == '\\' { chars.next() } else { None };
        let digits = match escaped {
            Some('u') => 4,
            Some('x') => 2,
            _ => 0,
        };
        let hex = chars.as_str().get(..digits).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()));
        if let Some(unit) = hex.and_then(|hex| u16::from_str_radix(hex, 16).ok()) {
            units.push(unit);
            chars.nth(digits - 1);
            continue;
        }
        let meant = match escaped {
            Some('b') => '\x08',
            Some('f') => '\x0c',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('\n') => continue,
            Some(plain @ ('"' | '\'' | '`' | '\\' | '/')) => plain,
            // An escape that means nothing, as in a Windows path, keeps its backslash.
            Some(other) => {
                units.push(u16::from(b'\\'));
                other
            }
            None => c,
        };
        units.extend_from_slice(meant.encode_utf16(&mut [0; 2]));
    }
    char::decode_utf16(units)
        .map(|point| point.map_or_else(|half| half.unpaired_surrogate().into(), u32::from))
        .collect()
}
