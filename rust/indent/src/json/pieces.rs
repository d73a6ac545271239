//! Finds objects and arrays in other text.

use std::ops::Range;

use memchr::memchr2;

use super::parser::{Parser, Role};
use crate::Fault;

/// The outermost ones, in order. A search goes on from where the last one failed, so time is linear.
pub fn pieces(text: &str) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut at = 0;
    while let Some(found) = memchr2(b'{', b'[', &text.as_bytes()[at..]) {
        let start = at + found;
        let attempt = attempt(text, start);
        if attempt.is_data {
            pieces.push(start..attempt.end);
        }
        at = attempt.end.max(start + 1);
    }
    pieces
}

struct Attempt {
    is_data: bool,
    end: usize,
}

fn attempt(text: &str, start: usize) -> Attempt {
    let before = &text[..start];
    // Elsewhere, `{color: red}` is likelier CSS or prose.
    let is_expression = before.trim_ascii_end().ends_with(['=', '(']);
    let is_subscript =
        text[start..].starts_with('[') && before.ends_with(|c: char| c.is_alphanumeric() || "_)]".contains(c));
    let is_allowed = |fault: Fault| match fault {
        Fault::BareString => is_expression,
        _ => fault.is_dialect() || matches!(fault, Fault::ForeignEscape | Fault::LineBreakInString),
    };
    let mut depth = 0usize;
    // `[1]` and `{}` are as likely anything else, and have no layout.
    let mut has_parts = false;
    for event in Parser::new(text, start) {
        if !event.problem.is_none_or(is_allowed) || event.lacks_comma {
            let end = if matches!(event.role, Role::Open(_)) { event.span.start } else { event.span.end };
            return Attempt { is_data: false, end };
        }
        match event.role {
            Role::Open(_) => depth += 1,
            Role::Close(_) => depth -= 1,
            Role::Key => has_parts = true,
            Role::Comma => has_parts |= !is_subscript,
            _ => {}
        }
        if depth == 0 {
            return Attempt { is_data: has_parts, end: event.span.end };
        }
    }
    Attempt { is_data: false, end: text.len() }
}
