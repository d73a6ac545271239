//! JSON, and the JavaScript and Python literals that pass for it.

mod foreign;
mod layout;
mod lexer;
mod literals;
mod parser;
mod pieces;
mod sort;
mod strict;
mod strings;
mod tree;
mod yaml;

pub use lexer::is_blank;
use parser::{Event, Form, Parser, Role};
pub use pieces::pieces;
use serde::de::IgnoredAny;
pub use tree::{read, scalar};

use crate::output::Output;
use crate::{Action, Error, Fault, Options, Problem};

/// Whether the first token is a bracket or a key, or the text holds nothing but values. Prose may start with a number.
pub fn starts_like_json(text: &str, start: usize, is_selection: bool) -> bool {
    let is_sound = |event: &Event| event.problem.is_none_or(Fault::is_in_string);
    let mut events =
        Parser::new(text, start).filter(|event| event.role != Role::Comment && event.problem != Some(Fault::Statement));
    match events.next() {
        // A Markdown fence would pass for three template strings.
        Some(first) if text[first.span.start..].starts_with("```") => false,
        _ if starts_with_label(&text[start..]) => false,
        Some(Event { role: Role::Key, form: Form::Bare, span, .. }) => {
            !text[span].starts_with(|c: char| c.is_ascii_digit()) && are_members(events, is_selection)
        }
        Some(first @ Event { role: Role::Open(_) | Role::Key, .. }) => is_sound(&first),
        Some(first) => is_sound(&first) && events.all(|event| is_sound(&event)),
        None => false,
    }
}

/// Whether a text starts as `[INFO] ready`, `[42] ready` or a Markdown link does.
fn starts_with_label(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('[') else { return false };
    let Some(end) = inside.bytes().take(200).position(|byte| b"[]{\"'\n".contains(&byte)) else { return false };
    let Some(after) = inside[end..].strip_prefix(']').map(|after| after.trim_start_matches(' ')) else { return false };
    let label = &inside[..end];
    if label.split([',', ' ']).all(|word| word.is_empty() || literals::is_literal(word)) {
        !label.contains(',') && after.starts_with(char::is_alphabetic)
    } else {
        after.starts_with(|c: char| !"\r\n,]}/#".contains(c))
    }
}

/// Whether the events after a bare key are members with commas between them. YAML, headers and log lines also start
/// with a word and a colon, so a whole buffer must look the part more than what the user has selected.
fn are_members(events: impl Iterator<Item = Event>, is_selection: bool) -> bool {
    let mut depth = 0usize;
    let mut is_after_comma = false;
    let mut members = 1;
    for event in events.filter(|event| event.role != Role::Comment) {
        if depth == 0 && is_after_comma != (event.role == Role::Key) {
            return false;
        }
        if !is_selection && event.problem.is_some_and(|fault| !fault.is_dialect() && !fault.is_in_string()) {
            return false;
        }
        is_after_comma = depth == 0 && event.role == Role::Comma;
        match event.role {
            Role::Key if depth == 0 => members += 1,
            Role::Open(_) => depth += 1,
            Role::Close(_) => depth -= 1,
            _ => {}
        }
    }
    is_selection || members > 1
}

pub fn transform(text: &str, start: usize, action: Action, options: &Options, out: &mut Output) -> Result<(), Error> {
    if action == Action::Format
        && let Some(inner) = unwrapped(&text[start..])
    {
        return transform(&inner, 0, action, options, out);
    }
    if action != Action::Yaml && !options.sort_keys && strict::write(text, start, action, options, out) {
        return Ok(());
    }
    let parser = Parser::new(text, start);
    if action == Action::Yaml || options.sort_keys {
        let broken = |event: Event| {
            event.problem.filter(|fault| fault.blurs_structure()).map(|kind| Problem { offset: event.span.start, kind })
        };
        if let Some(problem) = parser.clone().find_map(broken) {
            return Err(Error::Broken(problem));
        }
    }
    let begin = out.text.len();
    match (action, options.sort_keys) {
        (Action::Yaml, false) => yaml::write(text, parser, options, out),
        (Action::Yaml, true) => yaml::write(text, sort::sorted(text, parser), options, out),
        (_, false) => layout::write(text, parser, action, options, out),
        (_, true) => layout::write(text, sort::sorted(text, parser), action, options, out),
    }?;
    if action == Action::Format && options.margin.is_none() && !out.has_named_a_fault() {
        check_strictly(begin, out);
    }
    Ok(())
}

/// Format promises valid JSON or a message, so a strict parser has the last word on what was written from `begin`.
fn check_strictly(begin: usize, out: &mut Output) {
    let written = &out.text[begin..];
    if let Err(error) = serde_json::from_str::<IgnoredAny>(written) {
        let line_start: usize = written.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        out.report_at(begin + line_start + error.column().saturating_sub(1), Fault::NotJson);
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
