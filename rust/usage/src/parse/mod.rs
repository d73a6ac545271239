//! Two ways to a [`Module`]: from oxc's syntax tree and scopes, or from tokens, which takes any text.

mod loose;
mod tree;

use std::thread;

use ferrite_lexer::{Dialect, Tokens};
use ferrite_modules::imports::{self, Form};
use oxc_span::SourceType;

use crate::module::{Detail, Module, Source};

/// Anything larger is a bundle, whose scopes are not worth the memory.
const MOST_TREE_BYTES: usize = 1 << 20;
/// oxc may read what is inside `(` or `<` twice, so each level can cost another pass. Real code stays far below this.
const MOST_MEAN_DEPTH: usize = 16;
const SPARE_DEPTH: usize = 1 << 20;
const MOST_NESTING: usize = 10_000;
/// oxc recurses without a limit, and each token can be a level. This is twice the most that one was measured to need.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 32 << 10 } else { 4 << 10 };

pub fn module(name: &str, text: &str, detail: Detail) -> Module {
    let parse_tree = |(kind, tokens): (SourceType, usize)| {
        // The stack is only reserved. If even that is refused, or oxc panics, the tokens will do.
        let thread = thread::Builder::new().stack_size((1 << 20) + tokens * STACK_PER_TOKEN);
        thread::scope(|scope| thread.spawn_scoped(scope, || tree::parse(text, kind, detail)).ok()?.join().ok()?)
    };
    let kind = SourceType::from_path(name).ok().filter(|_| text.len() <= MOST_TREE_BYTES);
    let from_tree = kind.and_then(|kind| Some((kind, most_tokens(text)?))).and_then(parse_tree);
    from_tree.unwrap_or_else(|| loose::parse(text, Dialect::of(name))).finish()
}

pub fn sources(name: &str, text: &str) -> Box<[Source]> {
    let dialect = Dialect::of(name);
    let code = dialect.code(text);
    let tokens = Tokens::new(&code, dialect);
    let source = |import: imports::Import| {
        let is_assigned = || tokens.spell(import.tokens.start.wrapping_sub(2), &["exports", "="]);
        let is_spread = || tokens.before(import.tokens.start, 1).text == "...";
        Source {
            path: import.path.into(),
            is_passed_on: import.form == Form::ExportsAll || is_assigned() || is_spread(),
        }
    };
    imports::find(&tokens).into_iter().map(source).collect()
}

/// A bound that holds however the text is read. `None` if it nests too deeply.
fn most_tokens(text: &str) -> Option<usize> {
    let (mut tokens, mut in_word, mut rereading) = (0, false, 0);
    let (mut round, mut angled, mut other) = (0_usize, 0_usize, 0_usize);
    for byte in text.bytes() {
        let was_in_word = std::mem::replace(&mut in_word, byte.is_ascii_alphabetic());
        if byte.is_ascii_whitespace() || (in_word && was_in_word) {
            continue;
        }
        match byte {
            b'(' => round += 1,
            b')' => round = round.saturating_sub(1),
            b'<' => angled += 1,
            b'>' => angled = angled.saturating_sub(1),
            b';' => angled = 0,
            b'[' | b'{' => other += 1,
            b']' | b'}' => other = other.saturating_sub(1),
            _ => {}
        }
        (tokens, rereading) = (tokens + 1, rereading + round + angled);
        if round + other > MOST_NESTING || rereading > SPARE_DEPTH + tokens * MOST_MEAN_DEPTH {
            return None;
        }
    }
    Some(tokens)
}
