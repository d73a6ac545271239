//! Makes outlines. Any text has one, and a bad line costs only itself.

mod builder;
mod coffee;
mod holders;
mod idioms;
mod javascript;

use std::collections::HashSet;

use ferrite_lexer::Dialect;

use crate::outline::{NodeId, Outline, ScopeId};

/// What is nested deeper is passed over, which keeps the stack small.
const MOST_DEPTH: usize = 120;

/// Whatever a buffer is called, it holds CoffeeScript.
pub fn coffee(name: &str, text: String) -> Outline {
    let dialect = Some(Dialect::of(name)).filter(|it| it.is_coffee()).unwrap_or(Dialect::Coffee);
    let outline = coffee::outline(&dialect.code(&text));
    Outline { text, ..outline }.finished()
}

/// Or JSON, whose value is what it exports.
pub fn javascript(name: &str, text: String) -> Outline {
    let outline = javascript::outline(name, &text);
    Outline { text, ..outline }.finished()
}

/// Collects what either language's reader finds. The outline has no text yet, and its lists are not sorted.
struct Builder<'a> {
    code: &'a str,
    outline: Outline,
    scope: ScopeId,
    declared: HashSet<(ScopeId, &'a str), foldhash::fast::RandomState>,
    /// The bindings whose blocks have not ended.
    open_bindings: Vec<usize>,
    /// What the open functions give by `return`.
    results: Vec<(ScopeId, NodeId)>,
}
