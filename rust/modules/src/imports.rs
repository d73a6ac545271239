//! Import statements and `require` calls, found among the tokens of JavaScript or CoffeeScript, finished or not.
//!
//! Every number here is a token's index.

use std::ops::Range;

use ferrite_lexer::{Kind, Tokens};

/// The name under which a module as a whole is imported (`* as m`, `require`) or exported (`module.exports =`).
pub const WHOLE: &str = "*";
/// The name of a default export.
pub const DEFAULT: &str = "default";

/// One path, and what is taken from it.
#[derive(Debug)]
pub struct Import<'a> {
    /// As written.
    pub path: &'a str,
    /// What becomes of the names.
    pub form: Form,
    /// The module's name for each thing, and the token that names it here.
    pub names: Vec<(&'a str, usize)>,
    /// The statement, the call with its target, or the parameter that receives it.
    pub tokens: Range<usize>,
}

/// The ways to import.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// They become variables.
    Binds,
    /// `export { a } from`.
    Exports,
    /// `export * from`.
    ExportsAll,
    /// A call inside an expression. Its one name, if any, is the member that is taken from it.
    Value,
}

/// All of them, in order.
pub fn find<'a>(tokens: &Tokens<'a>) -> Vec<Import<'a>> {
    let mut found = Vec::new();
    for (index, token) in tokens.all().iter().enumerate() {
        let is_keyword =
            token.kind == Kind::Name && matches!(token.text, "import" | "export" | "require" | "include" | "define");
        if is_keyword && !matches!(tokens.before(index, 1).text, "." | "?.") {
            found.extend(statement(tokens, index).or_else(|| call(tokens, index)));
            found.extend(list(tokens, index).unwrap_or_default());
        }
    }
    found
}

/// The entries of `{ a, b as c, d: e }`: the first name of each, and the token of its last.
pub fn pairs<'a>(tokens: &Tokens<'a>, inside: Range<usize>) -> Vec<(&'a str, usize)> {
    let pair = |start: usize, end: usize| {
        let is_marked = tokens[start].text == "type" && tokens[start + 1].name().is_some_and(|it| it != "as");
        let at = start + usize::from(is_marked && start + 1 < end);
        let last = if matches!(tokens[at + 1].text, "as" | ":") { at + 2 } else { at };
        Some((tokens[at].name().or(tokens[at].quoted())?, last)).filter(|_| tokens[last].name().is_some())
    };
    // CoffeeScript may put them on lines of their own, with no commas.
    let in_piece = |piece: Range<usize>| {
        let (start, end) = (piece.start, piece.end);
        piece.filter(move |&at| at == start || tokens[at].starts_line).filter_map(move |at| pair(at, end))
    };
    tokens.split(inside).into_iter().flat_map(in_piece).collect()
}

/// `import a, { b } from 'path'`, and `export` in its place.
fn statement<'a>(tokens: &Tokens<'a>, start: usize) -> Option<Import<'a>> {
    let mut form = match tokens[start].text {
        "import" => Form::Binds,
        "export" => Form::Exports,
        _ => return None,
    };
    let (mut at, mut names) = (start + 1, Vec::new());
    at += usize::from(matches!(tokens[at].text, "type" | "typeof") && !matches!(tokens[at + 1].text, "from" | ","));
    if tokens[at].name().is_some() {
        names.push((DEFAULT, at));
        at += 1 + usize::from(tokens[at + 1].text == ",");
    }
    if tokens[at].text == "{" {
        // Where the list is half typed, its brace may pair with one far below.
        let end = (at + 1..).find(|&at| matches!(tokens[at].text, "}" | "{" | "(" | ";" | "=" | ""))?;
        names.extend(pairs(tokens, at + 1..end));
        at = end + 1;
    } else if tokens.spell(at, &["*", "as"]) {
        names.push((WHOLE, at + 2));
        at += 3;
    } else if tokens[at].text == "*" {
        (form, at) = (Form::ExportsAll, at + 1);
    }
    let path = tokens[at + 1].quoted().filter(|_| tokens[at].text == "from")?;
    Some(Import { path, form, names, tokens: start..at + 2 })
}

/// `require('path')`, with or without brackets, and what it is assigned to.
fn call<'a>(tokens: &Tokens<'a>, start: usize) -> Option<Import<'a>> {
    let brackets = usize::from(tokens[start + 1].text == "(");
    let is_call = !matches!(tokens[start].text, "define" | "export") && !tokens[start + 1].starts_line;
    let path = tokens[start + 1 + brackets].quoted().filter(|_| is_call)?;
    let mut end = start + 2 + brackets + usize::from(brackets == 1 && tokens[start + 3].text == ")");
    let member = tokens[end + 1].name().filter(|_| brackets == 1 && tokens[end].text == ".");
    end += 2 * usize::from(member.is_some());

    let target = start.wrapping_sub(2 + usize::from(tokens.before(start, 1).text == "await"));
    let is_assigned = tokens[target.wrapping_add(1)].text == "="
        && (tokens[end].starts_line || matches!(tokens[end].text, ";" | "," | ")" | "}"));
    let pattern = tokens.partner(target).filter(|_| is_assigned && tokens[target].text == "}" && member.is_none());
    let is_variable = tokens[target].name().is_some() && !matches!(tokens.before(target, 1).text, "." | "@");
    let (form, names, start) = match pattern {
        Some(open) => (Form::Binds, pairs(tokens, open + 1..target), open),
        None if is_assigned && is_variable => (Form::Binds, vec![(member.unwrap_or(WHOLE), target)], target),
        None => (Form::Value, Vec::from_iter(member.map(|member| (member, end - 1))), start),
    };
    Some(Import { path, form, names, tokens: start..end })
}

/// `define ['path'], (name) ->`.
fn list<'a>(tokens: &Tokens<'a>, start: usize) -> Option<Vec<Import<'a>>> {
    let mut open = start + 1 + usize::from(tokens[start + 1].text == "(");
    open += 2 * usize::from(tokens[start].text == "define" && tokens[open].quoted().is_some());
    // `require['a']` is a member.
    if !matches!(tokens[start].text, "define" | "require")
        || tokens[open].text != "["
        || tokens[start].end() == tokens[open].start
    {
        return None;
    }
    let close = (open + 1..).find(|&at| tokens[at].quoted().is_none() && tokens[at].text != ",")?;
    let first = (close + 1..close + 4).find(|&at| tokens[at].text == "(").map_or(close, |bracket| bracket + 1);
    let parameters = (first..).take_while(|&at| tokens[at].name().is_some() || tokens[at].text == ",");
    let mut parameters = parameters.filter(|&at| tokens[at].text != ",");
    let import = |path| {
        let local = parameters.next();
        let tokens = local.map_or(start..start, |at| at..at + 1);
        Import { path, form: Form::Binds, names: Vec::from_iter(local.map(|at| (WHOLE, at))), tokens }
    };
    Some((open..close).filter_map(|at| tokens[at].quoted()).map(import).collect())
}
