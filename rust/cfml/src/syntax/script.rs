//! A function's declaration in script.

use std::ops::Range;

use super::{Attributes, Function, Kind, Parameter, Tokens};

const MODIFIERS: [&str; 8] = ["public", "private", "package", "remote", "static", "final", "abstract", "default"];
const TYPES: [&str; 9] = ["any", "array", "boolean", "date", "function", "numeric", "query", "string", "struct"];

/// Whether a token is the `function` of `function name(`.
pub fn declares(tokens: &Tokens, index: usize) -> bool {
    tokens[index].is("function")
        && tokens[index + 1].is_word()
        && tokens[index + 2].is("(")
        && (tokens.starts_line(index) || !tokens.before(index).is_any(&["=", "(", ",", ":", "return"]))
}

/// It ends before `limit`, the next one's token, whatever its brackets say.
pub fn function(tokens: &Tokens, index: usize, limit: usize) -> Function {
    let (first, returns) = head(tokens, index);
    let limit = if tokens[limit].is_word() { head(tokens, limit).0.max(index + 3) } else { limit };
    let closed = |open: usize| tokens.partner(open).filter(|&close| close > open && close < limit);
    let unclosed = || (index + 3..limit).find(|&it| tokens[it].is("{") || tokens.starts_line(it)).unwrap_or(limit);
    let close = closed(index + 2).unwrap_or_else(unclosed);
    let attributes = Attributes::read(tokens, close + usize::from(tokens[close].is(")"))).with_comment(tokens, first);
    let last = match attributes.end {
        end if tokens[end].is(";") && end < limit => Some(end),
        end => closed(end),
    };
    let items = tokens.items(index + 2, close).into_iter().flat_map(|item| split_at_lines(tokens, item));
    let parameters = items.filter_map(|it| parameter(tokens, it, &attributes));
    Function {
        name: tokens[index + 1].text.to_owned(),
        returns: returns.or(attributes.get("returntype")).unwrap_or_default().to_owned(),
        hint: attributes.text("hint"),
        parameters: parameters.collect(),
        is_private: (first..index).any(|it| tokens[it].is("private"))
            || attributes.text("access").eq_ignore_ascii_case("private"),
        is_implicit: false,
        at: tokens[index + 1].at,
        span: tokens[first].at..last.map_or(tokens[limit].at.min(tokens.source.len() + 1) - 1, |it| tokens[it].end()),
    }
}

/// The first token of its modifiers, and its return type.
fn head<'a>(tokens: &Tokens<'a>, index: usize) -> (usize, Option<&'a str>) {
    let (mut first, mut returns) = (index, None);
    while first > 0 && index - first < 64 {
        let word = (first - 1).saturating_sub(if tokens[first - 1].is("]") { 2 } else { 0 });
        if tokens[first - 1].is_any(&MODIFIERS) {
            first -= 1;
        } else if returns.is_none() && tokens[word].is_word() && !tokens.starts_line(first) {
            let mut start = word;
            while start >= 2 && tokens[start - 1].is_dot() && tokens[start - 2].is_word() && tokens.is_attached(start) {
                start -= 2;
            }
            (returns, first) = (Some(tokens.text(start, first - 1)), start);
        } else {
            break;
        }
    }
    (first, returns)
}

/// Lucee forgives a missing comma before a line such as `boolean deep`.
fn split_at_lines(tokens: &Tokens, item: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let starts = move |it: usize| {
        (tokens[it].is_any(&TYPES) || tokens[it].is("required")) && tokens[it + 1].is_word() && tokens.starts_line(it)
    };
    let end = item.end;
    let from = move |start: usize| {
        let mut later = std::iter::successors(Some(tokens.after(start)), |&it| Some(tokens.after(it)));
        start..later.find(|&it| it >= end || starts(it)).map_or(end, |it| it.min(end))
    };
    std::iter::successors(Some(from(item.start)), move |last| (last.end < end).then(|| from(last.end)))
}

/// `required type name = default attribute="value"`, of which only the name must be there.
fn parameter(tokens: &Tokens, range: Range<usize>, function: &Attributes) -> Option<Parameter> {
    let is_required = tokens[range.start].is("required") && range.len() > 1 && tokens[range.start + 1].is_word();
    let (mut words, mut at) = (Vec::new(), range.start + usize::from(is_required));
    while at < range.end && tokens[at].is_word() && words.len() < 2 {
        let is_attribute = tokens[at].is_any(&["hint", "inject"]) && tokens[at + 1].is("=");
        if is_attribute && !words.is_empty() && !tokens[at - 1].is_any(&TYPES) {
            break;
        }
        let last = tokens.path_end(at);
        let last = if tokens[last + 1].is("[") { tokens.after(last + 1) - 1 } else { last };
        words.push(tokens.text(at, last));
        at = last + 1;
    }
    let (name, value) = (words.pop()?, at + 1);
    if at < range.end && tokens[at].is("=") {
        let starts_attribute = |it: usize| {
            it > value
                && tokens[it].is_word()
                && tokens[it + 1].is("=")
                && (tokens[it - 1].kind != Kind::Sign || tokens.partner(it - 1).is_some())
        };
        at = std::iter::successors(Some(value), |&it| Some(tokens.after(it)))
            .find(|&it| it >= range.end || starts_attribute(it))?;
    }
    let own = if at < range.end { Attributes::read(tokens, at) } else { Attributes::default() };
    let get = |key: &str| own.get(key).or(function.get(&format!("{name}.{key}")));
    Some(Parameter {
        name: name.to_owned(),
        kind: words.pop().or_else(|| get("type")).unwrap_or_default().to_owned(),
        is_required: is_required || get("required").is_some_and(|it| it.eq_ignore_ascii_case("true")),
        default: if at > value { tokens.text(value, at - 1).to_owned() } else { own.text("default") },
        hint: get("hint").or(function.get(name).filter(|_| name != "hint")).unwrap_or_default().to_owned(),
        values: Vec::new(),
    })
}
