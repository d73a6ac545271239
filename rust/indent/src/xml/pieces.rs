//! Finds XML in other text.

use std::ops::Range;

use super::lexer::{self, Dialect, Kind, Lexer};
use super::vocabulary;

/// How many tags that never close, such as the `<T>` of a type, may lie between a closing tag and its own.
const MOST_UNCLOSED: usize = 8;

struct Open<'a> {
    name: &'a str,
    /// With the declaration before it, if there is one.
    start: usize,
    has_children: bool,
}

/// The outermost elements that hold others and are no part of a sentence, in order.
pub fn pieces(text: &str) -> Vec<Range<usize>> {
    let mut pieces = Vec::<Range<usize>>::new();
    let mut open = Vec::<Open>::new();
    let mut prolog = None;
    for token in Lexer::new(text, 0, Dialect::Xml) {
        let source = &text[token.span.clone()];
        match token.kind {
            Kind::Instruction if source.starts_with("<?xml") => prolog = Some(token.span.start),
            Kind::Instruction | Kind::Comment => {}
            Kind::Text if source.trim_ascii().is_empty() => {}
            Kind::Text | Kind::CData => prolog = None,
            Kind::Open | Kind::Single => {
                if let Some(parent) = open.last_mut() {
                    parent.has_children = true;
                }
                let start = prolog.take().unwrap_or(token.span.start);
                if token.kind == Kind::Open {
                    open.push(Open { name: lexer::name(source), start, has_children: false });
                }
            }
            Kind::Close => {
                let name = lexer::name(source);
                let Some(unclosed) = open.iter().rev().take(MOST_UNCLOSED).position(|it| it.name == name) else {
                    continue;
                };
                open.truncate(open.len() - unclosed);
                if let Some(element) = open.pop().filter(|it| it.has_children && !vocabulary::is_inline(name)) {
                    while pieces.pop_if(|inner| inner.start > element.start).is_some() {}
                    pieces.push(element.start..token.span.end);
                }
            }
        }
    }
    pieces
}
