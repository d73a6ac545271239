//! Java within CFML, which has other rules for strings and must not be read as script.

use memchr::{memchr, memmem};

use super::{Kind, Token};

/// How many tokens may stand between a function's parameters and its body.
const REACH: usize = 40;

/// Whether a brace after these tokens opens `java { … }`, or the body of a function with `type="java"`.
pub fn follows(tokens: &[Token]) -> bool {
    if let [.., before, last] = tokens
        && last.is("java")
    {
        return before.is_any(&["=", "(", ",", ":", "return"]);
    }
    let count = tokens.iter().rev().take(REACH).take_while(|it| it.kind != Kind::Sign || it.is("=")).count();
    let (head, attributes) = tokens.split_at(tokens.len() - count);
    let is_java = |it: &Token| it.string().unwrap_or(it.text).eq_ignore_ascii_case("java");
    head.last().is_some_and(|it| it.is(")")) && attributes.windows(3).any(|it| it[0].is("type") && is_java(&it[2]))
}

/// Up to the brace that closes it.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        let rest = bytes.get(at..)?;
        at += match rest {
            [] => return None,
            [b'}', ..] if depth == 0 => return Some(at),
            [brace @ (b'{' | b'}'), ..] => {
                depth = if *brace == b'{' { depth + 1 } else { depth - 1 };
                1
            }
            [b'/', b'/', ..] => memchr(b'\n', rest)?,
            [b'/', b'*', tail @ ..] => memmem::find(tail, b"*/")? + 4,
            [b'"', b'"', b'"', ..] => literal_length(rest, &rest[..3])?,
            [b'"' | b'\'', ..] => literal_length(rest, &rest[..1])?,
            _ => 1,
        };
    }
}

fn literal_length(bytes: &[u8], quote: &[u8]) -> Option<usize> {
    let mut at = quote.len();
    while !bytes.get(at..)?.starts_with(quote) {
        at += if *bytes.get(at)? == b'\\' { 2 } else { 1 };
    }
    Some(at + quote.len())
}
