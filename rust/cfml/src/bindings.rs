//! The places where a file gives a variable a value.

use crate::Outline;
use crate::syntax::{Kind, Tokens, links};

/// Tags, each with an attribute that names a variable which it sets.
const SETTERS: [(&str, &str); 14] = [
    ("loop", "index"),
    ("loop", "item"),
    ("query", "name"),
    ("query", "result"),
    ("savecontent", "variable"),
    ("http", "result"),
    ("file", "variable"),
    ("directory", "name"),
    ("invoke", "returnvariable"),
    ("object", "name"),
    ("xml", "variable"),
    ("wddx", "output"),
    ("procresult", "name"),
    ("param", "name"),
];

/// Each holds a token's place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The first of the expression after `=`.
    Value(usize),
    /// The first of the expression after `in`.
    Element(usize),
    /// The tag that sets it.
    Tag(usize),
    /// `var name;`, or a closure's or a `catch`'s parameter.
    Declaration,
}

pub struct Binding<'a> {
    /// With its scope and its keys: `local.a.b`.
    pub written: &'a str,
    pub at: usize,
    /// It has `var` or `local.`, or is a parameter.
    pub is_local: bool,
    /// The offset of its function's name.
    pub home: Option<usize>,
    pub source: Source,
}

/// In the order of the text.
pub fn of<'a>(tokens: &Tokens<'a>, outline: &Outline) -> Vec<Binding<'a>> {
    let mut all = Vec::new();
    let mut add = |written: &'a str, is_declared: bool, source| {
        let at = written.as_ptr() as usize - tokens.source.as_ptr() as usize;
        let is_local = is_declared || written.get(..6).is_some_and(|it| it.eq_ignore_ascii_case("local."));
        all.push(Binding { written, at, is_local, home: outline.function_at(at).map(|it| it.at), source });
    };
    for (at, token) in tokens.all.iter().enumerate() {
        let before = tokens.before(at);
        if token.kind == Kind::Sign && token.text == "(" {
            parameters(tokens, at).for_each(|it| add(tokens[it].text, true, Source::Declaration));
        } else if !matches!(token.kind, Kind::Word | Kind::TagOpen) || before.is_dot() {
            continue;
        } else if token.kind == Kind::TagOpen || tokens[at + 2].is("=") || tokens[at + 3].is("=") {
            let name = token.tag_name();
            let name = name.get(..2).filter(|it| it.eq_ignore_ascii_case("cf")).map_or(name, |_| &name[2..]);
            let is_tag = name.len() < token.text.len() || tokens[at + 1].is_word();
            let named = SETTERS.iter().filter(|it| is_tag && it.0.eq_ignore_ascii_case(name));
            let values = named.filter_map(|(_, attribute)| links::argument(tokens, at, attribute));
            values.filter(|it| is_path(it)).for_each(|it| add(it, false, Source::Tag(at)));
        }
        if token.is_word() {
            let last = tokens.path_end(at);
            let (next, is_var) = (&tokens[last + 1], before.is("var"));
            let is_in_for = before.is("(") && tokens.before(at.wrapping_sub(1)).is("for");
            let source = match next.text {
                "=" if is_var || is_in_for || starts_statement(tokens, at) => Source::Value(last + 2),
                "=>" => Source::Declaration,
                _ if next.is("in") && (is_var || is_in_for) => Source::Element(last + 2),
                _ if is_var => Source::Declaration,
                _ => continue,
            };
            add(tokens.text(at, last), is_var || source == Source::Declaration, source);
        }
    }
    all
}

/// As against a struct's key, a named argument or an attribute.
fn starts_statement(tokens: &Tokens, at: usize) -> bool {
    let before = tokens.before(at);
    match before.text {
        "{" => !tokens.before(at - 1).is_any(&["=", "(", ",", "[", "return", "<cfreturn", "?", "?:", ":"]),
        "(" | "," | "[" => false,
        _ if before.is_any(&["<cfset", ";", "}", "else", "param"]) => true,
        _ if tokens[at].is_in_tag => false,
        ")" | ":" | ">" | "" => true,
        _ => tokens.starts_line(at),
    }
}

/// The names in the parentheses of a closure or a `catch`.
fn parameters<'t>(tokens: &'t Tokens, open: usize) -> impl Iterator<Item = usize> + 't {
    let has_them =
        |&close: &usize| tokens.before(open).is_any(&["function", "catch"]) || tokens[close + 1].is_any(&["=>", "->"]);
    let items = tokens.partner(open).filter(has_them).map(|close| tokens.items(open, close)).unwrap_or_default();
    items
        .into_iter()
        .filter_map(|item| item.take_while(|&it| !tokens[it].is("=")).filter(|&it| tokens[it].is_word()).last())
}

fn is_path(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|it| it.is_alphanumeric() || "._$".contains(it))
}
