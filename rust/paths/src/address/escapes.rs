//! Backslash escapes and entities.

use pulldown_cmark::{Event, Parser};

use crate::pattern;

/// A character, and how many bytes the file takes to write it.
pub struct Written {
    pub character: char,
    pub length: usize,
}

/// The first character of a text. `None` at its end, and at an escape such as `\n` or `\"` that ends an address.
pub fn first(text: &str, has_entities: bool) -> Option<Written> {
    let character = text.chars().next()?;
    let plain = Written { character, length: character.len_utf8() };
    match character {
        '\\' => backslashed(text),
        '&' if has_entities => entity(text).or(Some(plain)),
        _ => Some(plain),
    }
}

/// As JSON, string literals, shells, Markdown and TeX have them.
fn backslashed(text: &str) -> Option<Written> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    match text[1..].chars().next()? {
        'u' => {
            let character = char::decode_utf16([unit(0)?, unit(6).unwrap_or_default()]).next()?.ok()?;
            Some(Written { character, length: 6 * character.len_utf16() })
        }
        'x' => {
            let byte = u8::from_str_radix(text.get(2..4)?, 16).ok().filter(u8::is_ascii)?;
            Some(Written { character: byte.into(), length: 4 })
        }
        '"' | '\\' => None,
        character => character.is_ascii_punctuation().then_some(Written { character, length: 2 }),
    }
}

/// Only with its semicolon: `&copy=1` is a parameter.
fn entity(text: &str) -> Option<Written> {
    let name = pattern!(r"^&#?[0-9A-Za-z]{1,32};").find(text)?.as_str();
    // The Markdown parser has HTML's table of entities.
    let decoded = Parser::new(name).find_map(|event| if let Event::Text(text) = event { Some(text) } else { None })?;
    let character = decoded.chars().next()?;
    let is_known = character != '&' || ["&amp;", "&AMP;"].contains(&name) || name.starts_with("&#");
    is_known.then_some(Written { character, length: name.len() })
}
