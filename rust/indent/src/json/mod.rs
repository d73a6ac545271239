//! JSON, and the JavaScript and Python literals that pass for it.

mod layout;
mod lexer;
mod parser;
mod sort;
mod strings;
mod yaml;

use parser::{Event, Parser, Role};

use crate::output::Output;
use crate::{Action, Error, Fault, Options, Problem};

/// Whether the first token is a bracket or a key, or the text holds nothing but values. Prose may start with a number.
pub fn starts_like_json(text: &str, start: usize) -> bool {
    let mut events = Parser::new(text, start).filter(|event| event.role != Role::Comment);
    match events.next() {
        // A Markdown fence would pass for three template strings.
        _ if text[start..].starts_with("```") => false,
        Some(Event { role: Role::Open(_) | Role::Key, problem, .. }) => problem.is_none(),
        Some(first) => first.problem.is_none() && events.all(|event| event.problem.is_none()),
        None => false,
    }
}

pub fn transform(text: &str, start: usize, action: Action, options: &Options, out: &mut Output) -> Result<(), Error> {
    if action == Action::Format
        && let Some(inner) = unwrapped(&text[start..])
    {
        return transform(&inner, 0, action, options, out);
    }
    let parser = Parser::new(text, start);
    if action == Action::Yaml || options.sort_keys {
        let repairable = |event: &Event| event.lacks_comma || event.problem == Some(Fault::NotAValue);
        if let Some(event) = parser.clone().find(|event| event.problem.is_some() && !repairable(event)) {
            return Err(Error::Broken(Problem {
                offset: event.span.start,
                kind: event.problem.unwrap_or(Fault::Stray),
            }));
        }
    }
    match (action, options.sort_keys) {
        (Action::Yaml, false) => yaml::write(text, parser, options, out),
        (Action::Yaml, true) => yaml::write(text, sort::sorted(text, parser), options, out),
        (_, false) => layout::write(text, parser, action, options, out),
        (_, true) => layout::write(text, sort::sorted(text, parser), action, options, out),
    }
}

/// The object or array that a string holds, as logs print it: with its quotes, or with only their backslashes.
fn unwrapped(text: &str) -> Option<String> {
    let is_bare = text.trim_start_matches(['{', '[']).starts_with("\\\"");
    let mut inner: String = match text.starts_with('"') {
        true => serde_json::from_str(text).ok()?,
        false => serde_json::from_str(&is_bare.then(|| format!("\"{text}\""))?).ok()?,
    };
    while let Ok(deeper) = serde_json::from_str(&inner) {
        inner = deeper;
    }
    let inner = inner.trim_ascii();
    let is_sound = inner.starts_with(['{', '[']) && Parser::new(inner, 0).all(|event| event.problem.is_none());
    is_sound.then(|| inner.to_owned())
}
