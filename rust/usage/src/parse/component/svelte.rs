//! In Svelte, code stands between braces, and after the colon of some directives.

use std::ops::Range;

use ferrite_lexer::{Dialect, Tokens};

use super::script::Script;
use super::tag::{self, Attribute, Tag, closing_brace};

const RUNES: [&str; 7] = ["$state", "$derived", "$effect", "$props", "$bindable", "$inspect", "$host"];

pub fn read(text: &str) -> String {
    let mut script = Script::new(text);
    let mut at = 0;
    while let Some(start) = text.get(at..).and_then(|rest| rest.find(['<', '{'])).map(|found| at + found) {
        let rest = &text[start..];
        at = if rest.starts_with("<!--") {
            script.find(start, "-->")
        } else if rest.starts_with('{') {
            braces(&mut script, start)
        } else {
            tag::read(text, start, true).map_or(start + 1, |tag| element(&mut script, &tag))
        };
    }
    script.finish()
}

/// It returns where to go on.
fn element(script: &mut Script, tag: &Tag) -> usize {
    let text = script.text;
    let name = &text[tag.name.clone()];
    if matches!(name, "script" | "style") && !tag.is_self_closing {
        let end = script.find(tag.end, &format!("</{name}"));
        if name == "script" {
            script.statements(tag.end..end);
            unwrap_stores(script, tag.end..end);
        }
        return end;
    }
    if !name.contains('-') {
        script.component(tag.name.clone());
    }
    tag.attributes.iter().for_each(|it| attribute(script, it));
    tag.end
}

fn attribute(script: &mut Script, Attribute { name, value }: &Attribute) {
    let text = script.text;
    if let Some((directive, rest)) = text[name.clone()].split_once(':').filter(|(it, _)| !it.starts_with('{')) {
        let names_function = matches!(directive, "use" | "transition" | "in" | "out" | "animate");
        if names_function || (value.is_none() && matches!(directive, "bind" | "class" | "style")) {
            let start = name.start + directive.len() + 1;
            script.name(start..start + rest.find('|').unwrap_or(rest.len()), false);
        }
    }
    let Range { mut start, end } = value.clone().unwrap_or(name.clone());
    while let Some(open) = text.get(start..end).and_then(|rest| rest.find('{')) {
        start = braces(script, start + open);
    }
}

/// Reads from an opening brace, and returns where the closing one is.
fn braces(script: &mut Script, open: usize) -> usize {
    let text = script.text;
    let close = closing_brace(text, open);
    let inside = &text[open + 1..close];
    let is_marked = inside.starts_with(['#', ':', '/', '@']);
    let keyword = if is_marked { inside.split(char::is_whitespace).next().unwrap_or_default() } else { "" };
    let rest = inside[keyword.len()..].trim_start();
    let rest = rest.strip_prefix(if keyword == ":else" { "if" } else { "..." }).unwrap_or(rest);
    let start = close - rest.len();
    match keyword {
        "#each" | "#await" => {
            let (value, pattern) =
                rest.split_once(if keyword == "#each" { " as " } else { " then " }).unwrap_or((rest, ""));
            expression(script, start..start + value.len());
            script.enter(&keyword[1..]);
            let key = pattern.find('(').unwrap_or(pattern.len());
            script.declare(&pattern[..key]);
            expression(script, close - pattern.len() + key..close);
        }
        "#snippet" => {
            script.enter(&keyword[1..]);
            script.declare(&rest[rest.find('(').unwrap_or(rest.len())..]);
        }
        ":then" | ":catch" => script.declare(rest),
        "@const" => {
            let (pattern, value) = rest.split_once('=').unwrap_or_default();
            expression(script, close - value.len()..close);
            script.declare(pattern);
        }
        _ if keyword.starts_with('/') => script.leave(&keyword[1..]),
        _ => expression(script, start..close),
    }
    close
}

fn expression(script: &mut Script, range: Range<usize>) {
    script.expression(range.clone());
    unwrap_stores(script, range);
}

/// `$count` is a use of `count`.
fn unwrap_stores(script: &mut Script, range: Range<usize>) {
    let Some(code) = script.text.get(range.clone()).filter(|code| code.contains('$')) else { return };
    let tokens = Tokens::new(code, Dialect::JavaScript);
    for (index, token) in tokens.all().iter().enumerate() {
        let store = token.name().filter(|name| !RUNES.contains(name)).and_then(|name| name.strip_prefix('$'));
        if store.is_some_and(|it| it.starts_with(char::is_alphabetic)) && tokens.before(index, 1).text != "." {
            script.blank(range.start + token.start..range.start + token.start + 1);
        }
    }
}
