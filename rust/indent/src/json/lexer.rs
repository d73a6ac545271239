//! Finds where tokens end. Each function takes the offset at which one starts.

use memchr::{memchr, memchr2, memchr3, memmem};

#[inline]
pub fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(u8::is_ascii_whitespace) {
        at += 1;
    }
    at
}

/// The end of the comment that starts here, if one does, and whether it is closed.
#[inline]
pub fn comment(bytes: &[u8], at: usize) -> Option<(usize, bool)> {
    match bytes.get(at..at + 2)? {
        b"//" => Some((line_end(bytes, at), true)),
        b"/*" => Some(memmem::find(&bytes[at + 2..], b"*/").map_or((bytes.len(), false), |end| (at + end + 4, true))),
        _ => None,
    }
}

pub fn skip_blanks_and_comments(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = skip_blanks(bytes, at);
        match comment(bytes, at) {
            Some((end, _)) => at = end,
            None => return at,
        }
    }
}

/// The end of a string, and whether it is closed.
///
/// One that is still open at the end of its line goes on only if the next quote looks like a closing one. Otherwise a
/// single missing quote would turn all later strings inside out.
#[inline]
pub fn string(bytes: &[u8], start: usize) -> (usize, bool) {
    let (quote, mut at) = (bytes[start], start + 1);
    // Most strings end sooner than a vectorised search pays off.
    let short = bytes[at..].iter().take(16).position(|&byte| byte == quote || byte == b'\\' || byte == b'\n');
    if let Some(length) = short.filter(|length| bytes[at + length] == quote) {
        return (at + length + 1, true);
    }
    while let Some(found) = bytes.get(at..).and_then(|rest| memchr3(quote, b'\\', b'\n', rest)) {
        match bytes[at + found] {
            b'\\' => at += found + 2,
            b'\n' => {
                return multiline_end(bytes, at + found, quote).map_or((line_end(bytes, at), false), |end| (end, true));
            }
            _ => return (at + found + 1, true),
        }
    }
    (bytes.len(), false)
}

fn multiline_end(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        at += memchr2(quote, b'\\', bytes.get(at..)?)? + 1;
        if bytes[at - 1] == quote {
            let is_closing = matches!(bytes.get(skip_blanks(bytes, at)), None | Some(b',' | b'}' | b']'));
            return (is_closing || quote == b'`').then_some(at);
        }
        at += 1;
    }
}

/// The end of a bare word. In a value, a colon is part of it, as in `12:30` or a web address.
#[inline]
pub fn word(bytes: &[u8], start: usize, takes_colons: bool) -> usize {
    let mut at = start + 1;
    while let Some(&byte) = bytes.get(at) {
        let ends = match byte {
            b',' | b'{' | b'}' | b'[' | b']' | b'"' => true,
            b':' => !takes_colons,
            b'/' => match bytes.get(at + 1) {
                Some(b'/') => !matches!(bytes[start..at], [.., b':'] | [.., b':', b'/']),
                next => next == Some(&b'*'),
            },
            // Not the apostrophe of a word, but the quote after a bracket or a prefix such as Python's `u`.
            b'\'' => {
                !bytes[at - 1].is_ascii_alphanumeric() && bytes[at - 1].is_ascii()
                    || matches!(&bytes[start..at], b"u" | b"b" | b"r")
            }
            _ => byte.is_ascii_whitespace(),
        };
        if ends {
            break;
        }
        at += 1;
    }
    at
}

/// The end of a bare key, which runs up to its colon, blanks and all. With no colon, it is the words on its line.
pub fn bare_key(bytes: &[u8], start: usize) -> usize {
    let mut end = word(bytes, start, false);
    loop {
        let next = end + bytes[end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        match bytes.get(next) {
            Some(byte) if next > end && !b":,{}[]\"'`/".contains(byte) && !byte.is_ascii_whitespace() => {
                end = word(bytes, next, false)
            }
            _ => return end,
        }
    }
}

/// Whether a bare word is a value in JSON, JavaScript or Python.
#[inline]
pub fn is_literal(word: &str) -> bool {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    is_number(unsigned)
        || matches!(unsigned, "true" | "false" | "null" | "True" | "False" | "None" | "undefined" | "NaN" | "Infinity")
}

fn is_number(word: &str) -> bool {
    if let Some(hex) = word.strip_prefix("0x") {
        return !hex.is_empty() && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    }
    let digits = |bytes: &[u8]| bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut count = digits(word.as_bytes());
    let mut rest = &word.as_bytes()[count..];
    if let [b'.', fraction @ ..] = rest {
        count += digits(fraction);
        rest = &fraction[digits(fraction)..];
    }
    count > 0
        && match rest {
            [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => {
                !power.is_empty() && digits(power) == power.len()
            }
            _ => rest.is_empty(),
        }
}

/// Leaves out the blanks at the end of the line.
fn line_end(bytes: &[u8], at: usize) -> usize {
    let end = memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |newline| at + newline);
    at + bytes[at..end].trim_ascii_end().len()
}
