//! Two ways to a [`Module`]: from oxc's syntax tree and scopes, or from tokens, which takes any text.

mod loose;
mod tree;

use ferrite_lexer::{Dialect, Tokens, with_room_for_tree};
use ferrite_modules::imports::{self, Form};
use oxc_span::SourceType;

use crate::module::{Detail, Module, Source};

pub fn module(name: &str, text: &str, detail: Detail) -> Module {
    let kind = SourceType::from_path(name).ok();
    let from_tree = kind.and_then(|kind| with_room_for_tree(text, || tree::parse(text, kind, detail)));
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
