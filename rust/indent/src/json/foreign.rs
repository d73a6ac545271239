//! Finds the ends of tokens that JSON lacks: those of templates, JavaScript, Python, shells and word processors.
//!
//! Each function takes the offset at which such a token may start.

use std::ops::Range;

use memchr::{memchr, memmem};

use super::lexer::{self, Quoted};
use super::literals;

/// How far an end is looked for. A search that fails may start again at the next byte, so this keeps time linear.
const REACH: usize = 1000;

/// The calls whose one argument is the whole value, as MongoDB's shell and Python print them.
const WRAPPERS: &[&str] = &[
    "ObjectId",
    "ObjectID",
    "ISODate",
    "new Date",
    "UUID",
    "NumberInt",
    "NumberLong",
    "NumberDecimal",
    "Int32",
    "Long",
    "Double",
    "Decimal128",
    "Decimal",
];

fn rest_of_line(bytes: &[u8], at: usize) -> &[u8] {
    let near = &bytes[at..bytes.len().min(at + REACH)];
    &near[..memchr(b'\n', near).unwrap_or(near.len())]
}

/// The end of `{{a}}`, `${a}`, `{% a %}`, `<%= a %>` and their like.
#[inline]
pub fn placeholder(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes.get(at..at + 2)? {
        [b'{', b'{' | b'%' | b'#'] | [b'$' | b'#' | b'%' | b'@', b'{'] | [b'<', b'%' | b'?'] => {
            placeholder_length(rest_of_line(bytes, at)).map(|length| at + length)
        }
        _ => None,
    }
}

#[cold]
fn placeholder_length(line: &[u8]) -> Option<usize> {
    let through = |end: &[u8]| memmem::find(&line[2..], end).map(|at| 2 + at + end.len());
    match line {
        // An object that starts with a statement, or with a key that is a placeholder.
        [b'{', b'{', b'%', ..] => None,
        [b'{', b'{', b'{', ..] => through(b"}}").filter(|&end| line.get(end) == Some(&b'}')).map(|end| end + 1),
        [b'{', b'{', inside @ ..] => {
            // An object in doubled braces is only a mistake.
            let inside = inside.trim_ascii_start();
            let is_member = matches!(inside, [b'"' | b'\'', ..])
                && inside[lexer::string(inside, 0).end..].trim_ascii_start().starts_with(b":");
            through(b"}}").filter(|_| !is_member)
        }
        [b'{', b'%', ..] => through(b"%}"),
        [b'{', b'#', ..] => through(b"#}"),
        [b'<', b'%', ..] => through(b"%>"),
        [b'<', b'?', ..] => through(b"?>"),
        _ => {
            let mut depth = 0usize;
            let closes = |&byte: &u8| {
                depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
                byte == b'}' && depth == 0
            };
            line.iter().position(closes).map(|at| at + 1)
        }
    }
}

pub fn holds_placeholder(token: &str) -> bool {
    (0..token.len()).any(|at| placeholder(token.as_bytes(), at).is_some())
}

/// Whether a placeholder steers its template, and stands for no value.
pub fn is_statement(placeholder: &str) -> bool {
    if let Some(inside) = placeholder.strip_prefix("{{") {
        let inside = inside.trim_start_matches(['-', '~', ' ']);
        let word = inside.split([' ', '}']).next().unwrap_or_default();
        return inside.starts_with(['#', '/', '^', '!']) || matches!(word, "if" | "else" | "end" | "range" | "with");
    }
    placeholder.starts_with(['{', '<']) && !placeholder[2..].starts_with('=')
}

/// The end of a regular expression, with its flags.
pub fn regex(bytes: &[u8], start: usize) -> Option<usize> {
    let line = rest_of_line(bytes, start);
    if !matches!(line, [b'/', first, ..] if !b"/*".contains(first)) {
        return None;
    }
    let mut at = 1;
    let mut is_in_class = false;
    loop {
        match line.get(at)? {
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => break,
            _ => {}
        }
        at += 1;
    }
    let end = at + 1 + line[at + 1..].iter().take_while(|flag| b"dgimsuvxy".contains(flag)).count();
    // Otherwise it is a path.
    line.get(end).is_none_or(|next| b",}]).; \t\r".contains(next)).then_some(start + end)
}

/// A string with one of Python's prefixes, or in curly quotes.
#[inline]
pub fn string(text: &str, start: usize) -> Option<Quoted> {
    match text.as_bytes()[start..] {
        [b'u' | b'b' | b'r', b'"' | b'\'', ..] => Some(lexer::string(text.as_bytes(), start + 1)),
        [b'u' | b'b', b'r', b'"' | b'\'', ..] => Some(lexer::string(text.as_bytes(), start + 2)),
        [0xe2, 0x80, 0x98..=0x9e, ..] => curly_string(text, start),
        _ => None,
    }
}

fn curly_string(text: &str, start: usize) -> Option<Quoted> {
    let mut chars = text[start..].char_indices();
    let closers: &[char] = match chars.next()?.1 {
        '“' | '”' | '„' => &['”', '“', '"'],
        _ => &['’', '‘', '\''],
    };
    let end = chars
        .take_while(|&(at, c)| c != '\n' && at < 10 * REACH)
        .filter(|(_, c)| closers.contains(c))
        .map(|(at, c)| start + at + c.len_utf8())
        .find(|&end| {
            ends_item(text, end) || text.as_bytes().get(lexer::skip_blanks(text.as_bytes(), end)) == Some(&b':')
        })?;
    Some(Quoted { end, is_closed: true, is_plain: false })
}

/// The true end of the string at `span`, if the quote that seemed to close it is part of its text.
#[cold]
pub fn past_inner_quotes(text: &str, span: &Range<usize>) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = bytes[span.end - 1];
    let next = lexer::skip_blanks(bytes, span.end);
    if !b"\"'".contains(&quote) || ends_item(text, span.end) || bytes[next] == b':' {
        return None;
    }
    // With a blank before it, what could be the next item or an operator is taken for that.
    if next > span.end && (b"\"'`{[+?|&".contains(&bytes[next]) || is_bare_item(text, next)) {
        return None;
    }
    let mut at = span.end;
    let mut inner_quotes = 1;
    while at < span.end + REACH {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 1,
            byte if byte == quote => {
                let is_after = |at: usize, marks: &[u8]| {
                    bytes[..at].trim_ascii_end().last().is_some_and(|last| marks.contains(last))
                };
                if bytes.get(lexer::skip_blanks(bytes, at + 1)) == Some(&b':') || is_after(at, b"{[(+") {
                    return None;
                }
                let after_comma = (bytes.get(at + 1) == Some(&b',')).then(|| lexer::skip_blanks(bytes, at + 2));
                let sentence_goes_on = after_comma.is_some_and(|next| {
                    bytes.get(next).is_some_and(u8::is_ascii_alphabetic) && !is_bare_item(text, next)
                });
                if ends_item(text, at + 1) && !sentence_goes_on {
                    // In `["a, "b"]`, a quote is missing rather than one too many.
                    return (inner_quotes % 2 == 0 || !is_after(span.end - 1, b",")).then_some(at + 1);
                }
                if is_after(at, b",") && inner_quotes % 2 == 1 {
                    return None;
                }
                inner_quotes += 1;
            }
            _ => {}
        }
        at += 1;
    }
    None
}

/// Whether a literal or a bare key starts here.
fn is_bare_item(text: &str, start: usize) -> bool {
    let end = lexer::word(text, start, false);
    literals::is_literal(&text[start..end]) || text[end..].trim_ascii_start().starts_with(':')
}

/// Whether a comma, a closing bracket, a comment or the end of the line is next.
fn ends_item(text: &str, end: usize) -> bool {
    let bytes = text.as_bytes();
    let next = lexer::skip_blanks(bytes, end);
    bytes.get(next).is_none_or(|byte| b",}]".contains(byte))
        || bytes[end..next].contains(&b'\n')
        || lexer::comment(bytes, next).is_some_and(|_| next > end)
}

pub struct Wrapper {
    pub argument: Range<usize>,
    pub end: usize,
}

/// A call such as `ObjectId("…")`.
pub fn wrapper(text: &str, start: usize) -> Option<Wrapper> {
    let bytes = text.as_bytes();
    let name =
        WRAPPERS.iter().find(|name| text[start..].strip_prefix(**name).is_some_and(|rest| rest.starts_with('(')))?;
    let from = lexer::skip_blanks(bytes, start + name.len() + 1);
    let to = match bytes.get(from)? {
        b'"' | b'\'' => Some(lexer::string(bytes, from)).filter(|string| string.is_closed)?.end,
        _ => {
            let to = from + bytes[from..].iter().take_while(|byte| b"0123456789.-".contains(byte)).count();
            literals::as_json(&text[from..to]).ok().map(|_| to)?
        }
    };
    let close = lexer::skip_blanks(bytes, to);
    (bytes.get(close) == Some(&b')') && ends_item(text, close + 1))
        .then_some(Wrapper { argument: from..to, end: close + 1 })
}

/// The end of a string without quotes: plain words, up to the end of the item. Code and variables are none.
pub fn bare_string(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = start;
    loop {
        let end = lexer::word(text, at, true);
        let word = &text[at..end];
        let is_key = word.ends_with(':')
            || (at > start && word.starts_with(char::is_alphabetic) && word.contains(':') && !word.contains("://"));
        let is_code = word.contains(['(', ')', '{', '}', '[', ']', '<', '>', ';'])
            || word.starts_with(['$', '%', '@', '"', '\'', '`'])
            || word.starts_with("...")
            || word.bytes().all(|byte| b"+*/?|&=!".contains(&byte))
            || regex(bytes, at).is_some();
        let next = lexer::skip_blanks(bytes, end);
        if is_key || is_code || bytes.get(next).is_some_and(|byte| b"{[.+?(".contains(byte)) {
            return None;
        }
        if ends_item(text, end) {
            return Some(end);
        }
        if next == end {
            return None;
        }
        at = next;
    }
}
