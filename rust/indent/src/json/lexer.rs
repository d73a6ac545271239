//! Finds where tokens end. Each function takes the offset at which one starts.

use memchr::{memchr2, memchr3, memmem};

use super::{foreign, literals};

/// With the spaces that web pages and chats put in, and those of no width.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

#[inline]
pub fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at += match bytes.get(at) {
            None | Some(b'!'..=b'~') => return at,
            Some(b' ' | b'\t'..=b'\r') => 1,
            Some(_) => match wide_blank(&bytes[at..]) {
                Some(length) => length,
                None => return at,
            },
        };
    }
}

/// The length of the blank that `bytes` start with.
#[cold]
fn wide_blank(bytes: &[u8]) -> Option<usize> {
    let first = bytes[..bytes.len().min(3)].utf8_chunks().next()?.valid().chars().next()?;
    is_blank(first).then(|| first.len_utf8())
}

pub struct Comment {
    pub end: usize,
    pub is_closed: bool,
}

/// The comment that starts here, if one does. `#fff` may be a value, so a `#` needs a blank after it.
#[inline]
pub fn comment(bytes: &[u8], at: usize) -> Option<Comment> {
    match bytes.get(at..at + 2)? {
        b"//" | [b'#', b' ' | b'\t' | b'\n' | b'#' | b'!'] => Some(line_comment(bytes, at)),
        b"/*" => {
            let length = memmem::find(&bytes[at + 2..], b"*/");
            Some(Comment { end: length.map_or(bytes.len(), |length| at + length + 4), is_closed: length.is_some() })
        }
        _ => None,
    }
}

pub fn line_comment(bytes: &[u8], at: usize) -> Comment {
    Comment { end: line_end(bytes, at), is_closed: true }
}

pub fn skip_blanks_and_comments(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = skip_blanks(bytes, at);
        match comment(bytes, at) {
            Some(comment) => at = comment.end,
            None => return at,
        }
    }
}

pub struct Quoted {
    pub end: usize,
    pub is_closed: bool,
    /// It has no escape and no line break.
    pub is_plain: bool,
}

/// A string that is still open at the end of its line goes on only if the next quote looks like a closing one.
/// Otherwise a single missing quote would turn all later strings inside out.
#[inline]
pub fn string(bytes: &[u8], start: usize) -> Quoted {
    let quote = bytes[start];
    let mut at = start + 1;
    // Most strings end sooner than a vectorised search pays off.
    let short = bytes[at..].iter().take(16).position(|&byte| byte == quote || byte == b'\\' || byte == b'\n');
    if let Some(length) = short.filter(|length| bytes[at + length] == quote) {
        return Quoted { end: at + length + 1, is_closed: true, is_plain: true };
    }
    while let Some(found) = bytes.get(at..).and_then(|rest| memchr3(quote, b'\\', b'\n', rest)) {
        match bytes[at + found] {
            b'\\' => at += found + 2,
            b'\n' => {
                let end = multiline_end(bytes, at + found, quote);
                let open_end = || start + bytes[start..at + found].trim_ascii_end().len();
                return Quoted { end: end.unwrap_or_else(open_end), is_closed: end.is_some(), is_plain: false };
            }
            _ => return Quoted { end: at + found + 1, is_closed: true, is_plain: at == start + 1 },
        }
    }
    Quoted { end: bytes.len(), is_closed: false, is_plain: false }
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

/// The end of a bare word, with any placeholders and regular expressions in it. In a value, a colon is part of it, as
/// in `12:30` or a web address.
#[inline]
pub fn word(text: &str, start: usize, takes_colons: bool) -> usize {
    let bytes = text.as_bytes();
    let is_plain = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'_');
    let end = start + bytes[start..].iter().take_while(is_plain).count();
    match bytes.get(end) {
        Some(b',' | b'}' | b']' | b' ' | b'\n') if end > start => end,
        _ => rest_of_word(text, start, end, takes_colons),
    }
}

fn rest_of_word(text: &str, start: usize, mut at: usize, takes_colons: bool) -> usize {
    let bytes = text.as_bytes();
    let mut may_be_literal = true;
    while let Some(&byte) = bytes.get(at) {
        let may_be_regex = byte == b'/' && (at == start || b"(=!&|?".contains(&bytes[at - 1]));
        let inner = if may_be_regex { foreign::regex(bytes, at) } else { foreign::placeholder(bytes, at) };
        if let Some(end) = inner {
            at = end;
            continue;
        }
        let ends = match byte {
            _ if at == start => false,
            b',' | b'{' | b'}' | b'[' | b']' | b'"' => true,
            b':' => !takes_colons,
            // In `http://a` or `src/*.js`, they start no comment.
            b'/' if matches!(bytes.get(at + 1), Some(b'/' | b'*')) => {
                bytes.get(at + 2).is_some_and(u8::is_ascii_whitespace)
                    || (std::mem::take(&mut may_be_literal) && literals::is_literal(&text[start..at]))
            }
            // Not the apostrophe of a word, but the quote after a bracket or a prefix.
            b'\'' => (bytes[at - 1].is_ascii() && !bytes[at - 1].is_ascii_alphanumeric()) || &bytes[start..at] == b"f",
            _ => skip_blanks(bytes, at) > at,
        };
        if ends {
            break;
        }
        at += 1;
    }
    at
}

/// The end of a bare key, which runs up to its colon, blanks and all. With no colon, it is the words on its line.
pub fn bare_key(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut end = word(text, start, false);
    loop {
        let next = end + bytes[end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        match bytes.get(next) {
            Some(byte) if next > end && !b":,{}[]\"'`/#".contains(byte) && skip_blanks(bytes, next) == next => {
                end = word(text, next, false)
            }
            _ => return end,
        }
    }
}

/// Leaves out the blanks at the end of the line.
fn line_end(bytes: &[u8], at: usize) -> usize {
    let end = memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |newline| at + newline);
    at + bytes[at..end].trim_ascii_end().len()
}
