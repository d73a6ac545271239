//! Start tags.

use std::ops::Range;

/// Offsets are in the whole text.
pub struct Tag {
    pub name: Range<usize>,
    pub attributes: Vec<Attribute>,
    pub is_self_closing: bool,
    pub end: usize,
}

pub struct Attribute {
    pub name: Range<usize>,
    /// Without its quotes.
    pub value: Option<Range<usize>>,
}

/// Reads the one whose `<` is at `start`. With `has_braces`, nothing between braces ends a name or a value.
pub fn read(text: &str, start: usize, has_braces: bool) -> Option<Tag> {
    let bytes = text.as_bytes();
    bytes.get(start + 1).filter(|byte| byte.is_ascii_alphabetic())?;
    let until = |mut at: usize, ends: &dyn Fn(usize) -> bool| {
        while at < bytes.len() && !ends(at) {
            at = if has_braces && bytes[at] == b'{' { closing_brace(text, at) } else { at } + 1;
        }
        at.min(bytes.len())
    };
    let ends_word = |at: usize| bytes[at].is_ascii_whitespace() || bytes[at] == b'>' || bytes[at..].starts_with(b"/>");
    let after_blanks = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
    let name = start + 1..until(start + 1, &ends_word);
    let mut attributes = Vec::new();
    let mut at = after_blanks(name.end);
    while at < bytes.len() && !ends_word(at) {
        let name = at..until(at, &|at| ends_word(at) || bytes[at] == b'=');
        at = after_blanks(name.end);
        let mut value = None;
        if bytes.get(at) == Some(&b'=') {
            at = after_blanks(at + 1);
            let quote = bytes.get(at).filter(|byte| matches!(byte, b'"' | b'\''));
            let range = match quote {
                Some(&quote) => at + 1..until(at + 1, &|at| bytes[at] == quote),
                None => at..until(at, &ends_word),
            };
            at = after_blanks((range.end + usize::from(quote.is_some())).min(bytes.len()));
            value = Some(range);
        }
        attributes.push(Attribute { name, value });
    }
    let is_self_closing = bytes.get(at) == Some(&b'/');
    Some(Tag { name, attributes, is_self_closing, end: (at + 1 + usize::from(is_self_closing)).min(bytes.len()) })
}

/// The brace that closes the one at `open`, or else the end.
pub fn closing_brace(text: &str, open: usize) -> usize {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (open, 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => return at,
            b'}' => depth -= 1,
            b'/' if bytes[at..].starts_with(b"// ") => at += text[at..].find('\n').unwrap_or(bytes.len() - at),
            b'"' | b'\'' | b'`' => {
                at += 1;
                while bytes.get(at).is_some_and(|&it| it != byte && (it != b'\n' || byte == b'`')) {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
            }
            _ => {}
        }
        at += 1;
    }
    bytes.len()
}
