//! Reads the comment above a declaration, in the form that JSDoc, phpDoc and their kin share.

use crate::description::{Block, Parameter, Run};

/// They file a declaration away, and say nothing about it.
const SILENT_TAGS: [&str; 5] = ["ingroup", "addtogroup", "defgroup", "{", "}"];

/// What a comment says.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Comment {
    /// Its prose and examples, and each tag other than `@param` as a paragraph.
    pub text: Vec<Block>,
    /// Each is labelled with its name alone.
    pub parameters: Vec<Parameter>,
}

/// What the lines that are being gathered will become.
#[derive(Clone, Copy, Default, PartialEq)]
enum Part<'a> {
    #[default]
    Prose,
    Item,
    Tag(&'a str),
    /// `@example`, which runs up to the next tag.
    Example,
    /// Between fences, or between `@code` and `@endcode`.
    Fenced,
}

impl Comment {
    /// `comment` still has its `/**`, `//` or `#` marks. Any text can be read.
    pub fn read(comment: &str) -> Self {
        let mut read = Self::default();
        let mut part = Part::Prose;
        let mut lines = Vec::new();
        for line in comment.lines().map(without_marks) {
            let words = line.trim();
            let is_fence = words.starts_with("```") || words == "@code" || words == "@endcode";
            let (next, first_line) = match (part, words.strip_prefix('@')) {
                (Part::Fenced, _) if is_fence => (Part::Prose, ""),
                _ if is_fence => (Part::Fenced, ""),
                (Part::Fenced, _) | (Part::Example, None) => {
                    lines.push(line);
                    continue;
                }
                (_, Some(tagged)) => match tagged.split_once(char::is_whitespace).unwrap_or((tagged, "")) {
                    ("example", rest) => (Part::Example, rest),
                    (tag, rest) => (Part::Tag(tag), rest),
                },
                _ if words.is_empty() => (Part::Prose, ""),
                (Part::Prose | Part::Item, _) if words.starts_with("- ") => (Part::Item, &words[2..]),
                _ => {
                    lines.push(words);
                    continue;
                }
            };
            read.add(std::mem::replace(&mut part, next), &lines);
            lines = vec![first_line];
        }
        read.add(part, &lines);
        read
    }

    /// The parameter that a declaration calls `label`, with what the comment says of `name`.
    pub fn parameter(&self, name: &str, label: &str) -> Parameter {
        let documented = self.parameters.iter().find(|parameter| parameter.label == name);
        Parameter { label: label.into(), ..documented.cloned().unwrap_or_default() }
    }

    fn add(&mut self, part: Part, lines: &[&str]) {
        let joined = lines.join(if matches!(part, Part::Example | Part::Fenced) { "\n" } else { " " });
        let text = joined.trim();
        match part {
            Part::Tag("param" | "arg" | "argument") => self.parameters.extend(parameter(text)),
            Part::Tag(tag) if SILENT_TAGS.contains(&tag) => {}
            Part::Tag(tag) => {
                let lead = [Run::Italic(format!("@{tag}")), Run::Plain(" ".into())];
                self.text.push(Block::Paragraph(lead.into_iter().chain(runs(text)).collect()));
            }
            _ if text.is_empty() => {}
            Part::Prose => self.text.push(Block::Paragraph(runs(text))),
            Part::Item => self.text.push(Block::Item(runs(text))),
            Part::Example | Part::Fenced => self.text.push(Block::Code(joined.trim_matches('\n').into())),
        }
    }
}

/// It keeps the indentation after the marks, which matters in an example.
fn without_marks(line: &str) -> &str {
    let line = line.trim();
    let line = line.strip_suffix("*/").or(line.strip_suffix("###")).unwrap_or(line);
    let rest = match line.strip_prefix("/*") {
        Some(rest) => rest.trim_start_matches(['*', '!']),
        None if line.starts_with("//") => line.trim_start_matches('/'),
        None if line.starts_with('#') => line.trim_start_matches('#').trim_start_matches('*'),
        None => line.strip_prefix('*').unwrap_or(line),
    };
    rest.strip_prefix(' ').unwrap_or(rest).trim_end()
}

/// `{Type} name text`, `[Type] name text`, `Type $name text`, or any of these without its type.
fn parameter(text: &str) -> Option<Parameter> {
    let is_variable = |word: &str| word.trim_start_matches(['&', '.']).starts_with('$');
    let (facts, rest) = match text.as_bytes().first()? {
        b'{' => split_group(text, '{', '}')?,
        b'[' if !text.ends_with(']') && text[1..].starts_with(char::is_uppercase) => split_group(text, '[', ']')?,
        _ => match text.split_once(' ') {
            Some((kind, rest)) if !is_variable(kind) && is_variable(rest.trim_start()) => (kind, rest),
            _ => ("", text),
        },
    };
    let rest = rest.trim_start();
    let (written, about) = rest.split_once(' ').unwrap_or((rest, ""));
    let name = written.trim_matches(['[', ']', '&', '.', ':']).split('=').next().filter(|name| !name.is_empty())?;
    Some(Parameter { label: name.into(), facts: facts.into(), text: about.trim_start_matches(['-', ' ']).into() })
}

/// What the brackets at the start of a text hold, and what follows them.
fn split_group(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((&text[1..end], &text[end + 1..]))
}

/// What stands between two backticks is code.
fn runs(text: &str) -> Vec<Run> {
    if text.matches('`').count() % 2 == 1 {
        return vec![Run::Plain(text.into())];
    }
    let pieces = text.split('`').enumerate().filter(|(_, piece)| !piece.is_empty());
    pieces
        .map(|(place, piece)| if place % 2 == 1 { Run::Code(piece.into()) } else { Run::Plain(piece.into()) })
        .collect()
}
