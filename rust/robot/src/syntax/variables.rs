//! The syntax of variables within one cell.

use std::ops::Range;

use super::names::letters;

/// The outermost `${…}`, `@{…}`, `&{…}` and `%{…}` of a text, with their sigils and braces.
pub fn variables(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = next_start(text, at)?;
        at = closing(text, start + 1)? + 1;
        Some(start..at)
    })
}

pub fn has_variable(text: &str) -> bool {
    variables(text).next().is_some()
}

fn next_start(text: &str, from: usize) -> Option<usize> {
    let bytes = &text.as_bytes()[from..];
    let is_start = |&at: &usize| b"$@&%".contains(&bytes[at]) && !is_escaped(bytes, at);
    memchr::memchr_iter(b'{', bytes).filter_map(|brace| brace.checked_sub(1)).find(is_start).map(|at| from + at)
}

fn is_escaped(bytes: &[u8], at: usize) -> bool {
    bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// Where the brace or the bracket at `open` is closed.
pub fn closing(text: &str, open: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let (left, right) = if bytes[open] == b'{' { (b'{', b'}') } else { (b'[', b']') };
    let (mut at, mut depth) = (open, 0);
    while let Some(&byte) = bytes.get(at) {
        depth += i32::from(byte == left) - i32::from(byte == right);
        if depth == 0 {
            return Some(at);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    None
}

/// Where a variable starts whose brace, or whose item's bracket, is not closed.
pub fn unclosed(text: &str) -> Option<usize> {
    let mut at = 0;
    while let Some(start) = next_start(text, at) {
        at = start + 1;
        loop {
            let Some(close) = closing(text, at) else { return Some(start) };
            at = close + 1;
            if !text[at..].starts_with('[') || text[start..].starts_with('%') {
                break;
            }
        }
    }
    None
}

/// The variable with which a cell starts, and what follows it.
pub fn leading_variable(text: &str) -> Option<(&str, &str)> {
    let first = text.starts_with(['$', '@', '&']).then(|| variables(text).next())??;
    (first.start == 0).then(|| text.split_at(first.end))
}

/// Whether a cell is one variable with that sigil, perhaps with items: `@{all}[0]`.
pub fn is_whole(text: &str, sigil: char) -> bool {
    text.starts_with(sigil) && leading_variable(text).is_some_and(|(_, rest)| after_items(rest).is_empty())
}

/// Whether a cell can be assigned to: `${a}`, `@{a} =` or `${a}[0]=`.
pub fn is_target(text: &str) -> bool {
    leading_variable(text).is_some_and(|(_, rest)| matches!(after_items(rest).trim_start(), "" | "="))
}

fn after_items(mut rest: &str) -> &str {
    while let Some(close) = rest.starts_with('[').then(|| closing(rest, 0)).flatten() {
        rest = &rest[close + 1..];
    }
    rest
}

/// What stands between a variable's braces.
pub fn inside(variable: &str) -> &str {
    variable.get(2..variable.len().saturating_sub(1)).unwrap_or_default()
}

/// The name in a definition, less the type of `${a: int}`.
pub fn defined_name(variable: &str) -> &str {
    let inside = inside(variable);
    inside.rsplit_once(": ").map_or(inside, |(name, _)| name)
}

/// The `user` of `${user.name}` or `${user + 1}`. It is not known where a variable goes on with the name.
pub fn base_of(name: &str) -> Option<&str> {
    let is_plain = |c: char| c.is_alphanumeric() || c == '_' || c.is_whitespace();
    let (end, _) = name.char_indices().skip(1).find(|&(_, c)| !is_plain(c))?;
    let is_computed = next_start(name, 0).is_some_and(|start| start <= end);
    (!is_computed && name[end..].chars().nth(1).is_some()).then(|| name[..end].trim_end())
}

/// `${42}`, `${-1.5e3}`, `${0xFF}` and the like need no definition.
pub fn is_number(name: &str) -> bool {
    let plain: String = letters(name).collect();
    let has_radix = |(prefix, radix): (&str, u32)| {
        plain.strip_prefix(prefix).is_some_and(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)))
    };
    plain.parse::<f64>().is_ok() || [("0b", 2), ("0o", 8), ("0x", 16)].into_iter().any(has_radix)
}

/// The names after each `$` of a Python expression, outside its strings and its `${…}`.
pub fn expression_names(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut names) = (text.as_bytes(), Vec::new());
    let (mut at, mut quote) = (0, None);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'\\' => at += 1,
            b'\'' | b'"' if quote.is_none() => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            b'$' if bytes.get(at) == Some(&b'{') => at = closing(text, at).map_or(bytes.len(), |close| close + 1),
            b'$' if quote.is_none() => {
                let length = text[at..].find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len() - at);
                if text[at..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
                    names.push(at..at + length);
                }
            }
            _ => {}
        }
    }
    names
}

/// `name=value`, split at the first `=` that is neither escaped nor inside a variable.
pub fn split_named(text: &str) -> Option<(&str, &str)> {
    let mut inner = variables(text).peekable();
    for at in memchr::memchr_iter(b'=', text.as_bytes()) {
        while inner.next_if(|variable| variable.end <= at).is_some() {}
        if inner.peek().is_none_or(|variable| at < variable.start) && !is_escaped(text.as_bytes(), at) {
            return Some((&text[..at], &text[at + 1..]));
        }
    }
    None
}

/// What stands before, between and after a text's variables.
pub fn literal_pieces(text: &str) -> Vec<&str> {
    let (mut pieces, mut end) = (Vec::new(), 0);
    for variable in variables(text) {
        pieces.push(&text[end..variable.start]);
        end = variable.end;
    }
    pieces.push(&text[end..]);
    pieces
}

/// Whether a text has the pieces in order, the first at its start and the last at its end.
pub fn fits_pieces(text: &str, pieces: &[impl AsRef<str>]) -> bool {
    let [first, middle @ .., last] = pieces else { return pieces.iter().all(|only| only.as_ref() == text) };
    let rest = text.strip_prefix(first.as_ref()).and_then(|rest| rest.strip_suffix(last.as_ref()));
    rest.and_then(|rest| middle.iter().try_fold(rest, |rest, piece| Some(rest.split_once(piece.as_ref())?.1))).is_some()
}

/// Whether a name that is partly variables, such as `Open ${what}`, may turn out to be `name`.
///
/// One that is nothing but variables could be any name, and does not count.
pub fn may_spell(computed: &str, name: &str) -> bool {
    let pieces: Vec<String> = literal_pieces(computed).into_iter().map(|piece| letters(piece).collect()).collect();
    pieces.len() > 1
        && pieces.iter().any(|piece| piece.contains(char::is_alphanumeric))
        && fits_pieces(&letters(name).collect::<String>(), &pieces)
}
