//! Two ways to a [`Module`]: from oxc's syntax tree and scopes, or from tokens, which takes any text.

mod comments;
mod component;
mod forms;
mod jsdoc;
mod loose;
mod outline;
mod tree;
mod typing;

use std::borrow::Cow;

use ferrite_lexer::{Dialect, Tokens, with_room_for_tree};
use ferrite_modules::imports::{self, Form};
use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::SourceType;

use crate::language::is_component;
use crate::module::{COMPONENT_AT, DEFAULT, Detail, Module, Source, Value};
use crate::terms::Typing;

/// The part of a file that is code. Every byte keeps its offset.
pub fn code<'a>(name: &str, text: &'a str) -> Cow<'a, str> {
    component::script_of(name, text).map_or_else(|| Dialect::of(name).code(text), Cow::Owned)
}

pub fn module(name: &str, text: &str, detail: Detail) -> Module {
    let code = code(name, text);
    let from_tree = with_tree(name, &code, &|program, scoping| tree::read(program, scoping, detail));
    let mut module = from_tree.unwrap_or_else(|| loose::parse(&code, Dialect::of(name)));
    if is_component(name) {
        module.is_standard = true;
        module.add_export(DEFAULT, Value::Anonymous(COMPONENT_AT));
    }
    module.finish()
}

/// `None` for a file that is judged token by token.
pub fn typing(name: &str, text: &str) -> Option<Typing> {
    with_tree(name, &code(name, text), &typing::read)
}

type ReadTree<'r, T> = dyn for<'a> Fn(&Program<'a>, &Scoping) -> T + Sync + 'r;

fn with_tree<T: Send>(name: &str, code: &str, read: &ReadTree<T>) -> Option<T> {
    let kinds = match SourceType::from_path(name.to_ascii_lowercase()) {
        _ if is_component(name) => [Some(SourceType::ts()), Some(SourceType::tsx())],
        Ok(kind) if kind.is_javascript() => [Some(kind.with_jsx(true)), None],
        kind => [Some(kind.ok()?), None],
    };
    let parse = |kind: SourceType| {
        let allocator = Allocator::default();
        let options =
            ParseOptions { allow_return_outside_function: true, preserve_parens: false, ..Default::default() };
        let parsed =
            Some(Parser::new(&allocator, code, kind).with_options(options).parse()).filter(|it| !it.panicked)?;
        Some(read(&parsed.program, SemanticBuilder::new().build(&parsed.program).semantic.scoping()))
    };
    with_room_for_tree(code, || kinds.into_iter().flatten().find_map(parse))
}

pub fn sources(name: &str, text: &str) -> Box<[Source]> {
    let (code, dialect) = (code(name, text), Dialect::of(name));
    let tokens = Tokens::new(&code, dialect);
    let source = |import: imports::Import| {
        let is_assigned = || tokens.spell(import.tokens.start.wrapping_sub(2), &["exports", "="]);
        let is_spread = || tokens.before(import.tokens.start, 1).text == "...";
        Source {
            path: import.path.into(),
            is_passed_on: import.form == Form::ExportsAll || is_assigned() || is_spread(),
        }
    };
    let in_comments = tokens.comments.iter().filter(|it| code[(*it).clone()].contains("import"));
    let documented = in_comments.flat_map(|comment| jsdoc::paths(&code, comment.clone()));
    let documented = documented.map(|path| Source { path: path.into(), is_passed_on: false });
    imports::find(&tokens).into_iter().map(source).chain(documented).collect()
}
