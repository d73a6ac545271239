//! How to write a class's name at a place, and the lines that a completion adds elsewhere in the buffer.

use ferrite_language::Addition;
use ferrite_text::{Edit, Points};
use foldhash::HashSet;

use crate::php::{self, Document, Kind, Names, Tokens, header_start, namespace_of, short_name};
use crate::project::Project;

pub struct Speller<'p, 'a> {
    project: &'p Project<'a>,
    names: &'a Names,
    /// In lower case: the names that the buffer already uses, whose meaning an import would change.
    in_use: HashSet<String>,
    can_import: bool,
}

impl<'p, 'a> Speller<'p, 'a> {
    /// For the place after `previous`. The token that follows is the one being typed.
    pub fn new(project: &'p Project<'a>, previous: usize) -> Self {
        let tokens = &project.current.tokens;
        let is_class = |&at: &usize| {
            at != previous + 1 && tokens.text(at).starts_with(char::is_uppercase) && !tokens.is_accessor(at - 1)
        };
        let in_use = tokens.indices().filter(is_class).map(|at| tokens.text(at).to_ascii_lowercase()).collect();
        Self { project, names: project.current.names_at(previous), in_use, can_import: opens_with_code(tokens) }
    }

    /// Where it needs a `use` line, that is added to `imports`.
    pub fn spell(&self, full: &str, imports: &mut Vec<String>) -> String {
        let (short, names) = (short_name(full), self.names);
        if let Some(import) = names.classes.iter().find(|import| import.full.eq_ignore_ascii_case(full)) {
            return import.alias.to_string();
        }
        if names.class(short).eq_ignore_ascii_case(full) || imports.iter().any(|it| it == full) {
            return short.into();
        }
        // In the global namespace, a name may be one of PHP's own.
        let is_taken = names.import(short).is_some()
            || imports.iter().any(|other| short_name(other).eq_ignore_ascii_case(short))
            || (names.namespace.is_empty() && self.in_use.contains(&short.to_ascii_lowercase()))
            || self.project.class(&names.qualify(short)).is_some();
        if is_taken || !self.can_import || namespace_of(full).is_empty() {
            return format!("\\{full}");
        }
        imports.push(full.into());
        short.into()
    }
}

/// A template that begins with markup has no good place for imports.
fn opens_with_code(tokens: &Tokens) -> bool {
    tokens.source.starts_with("<?php")
}

/// The insertions that go with a completion at a point. `indent` is one level of the buffer's indentation.
pub fn edits(text: &str, point: usize, addition: &Addition, indent: &str) -> Vec<Edit> {
    let mut points = Points::new(text);
    let offset = points.offset_of(point);
    let document = php::read(text.into());
    let tokens = &document.tokens;
    let previous = tokens.before(offset);
    let line = &text[text[..offset].rfind('\n').map_or(0, |at| at + 1)..];
    let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
    let indented = |lines: &str| {
        lines.replace('\t', indent).replace('\n', &format!("\n{margin}")).replace(&format!("\n{margin}\n"), "\n\n")
    };

    let mut all = use_lines(&document, previous, &addition.imports);
    if !addition.above.is_empty() {
        let keyword = previous.saturating_sub(usize::from(tokens.text(previous) == "&"));
        let at = tokens.bytes(header_start(tokens, keyword)).start;
        all.push(Insertion { at, text: indented(&format!("{}\n", addition.above)) });
    }
    if !addition.below.is_empty() {
        let at = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
        all.push(Insertion { at, text: indented(&format!("\n{}", addition.below)) });
    }
    all.sort_by_key(|insertion| insertion.at);
    // The buffer may have changed since the list was made.
    all.retain(|insertion| text.is_char_boundary(insertion.at));
    let merged = all.chunk_by(|a, b| a.at == b.at).map(|run| {
        let point = points.at(run[0].at);
        Edit { begin: point, end: point, text: run.iter().map(|insertion| &*insertion.text).collect() }
    });
    merged.collect()
}

struct Insertion {
    at: usize,
    text: String,
}

/// In alphabetical order among those that are there, as Drupal's standard asks.
fn use_lines(document: &Document, previous: usize, wanted: &[String]) -> Vec<Insertion> {
    let (tokens, names) = (&document.tokens, document.names_at(previous));
    let key = |full: &str| full.to_ascii_lowercase().replace('\\', " ");
    let mut new: Vec<_> = wanted.iter().filter(|full| names.import(short_name(full)).is_none()).collect();
    new.sort_by_key(|full| key(full));
    // An import counts only from its own line on.
    let old: Vec<_> = names.classes.iter().filter(|import| import.statement < previous).collect();
    let Some(last) = old.last() else {
        let lines: String = new.iter().map(|full| format!("\nuse {full};")).collect();
        let at = end_of_preamble(tokens, names);
        let gap = if tokens.source.get(at..).is_none_or(|rest| rest.starts_with("\n\n")) { "" } else { "\n" };
        return Vec::from_iter((!new.is_empty()).then(|| Insertion { at, text: format!("\n{lines}{gap}") }));
    };
    let line = |full: &String| match old.iter().find(|import| key(&import.full) > key(full)) {
        Some(next) => Insertion { at: tokens.bytes(next.statement).start, text: format!("use {full};\n") },
        None => Insertion { at: end_of_statement(tokens, last.statement), text: format!("\nuse {full};") },
    };
    new.into_iter().map(line).collect()
}

fn end_of_statement(tokens: &Tokens, first: usize) -> usize {
    tokens.bytes(tokens.siblings(first).find(|&at| tokens.text(at) == ";").unwrap_or(first)).end
}

/// After `namespace`, `declare` and the file's own docblock, whichever is last.
fn end_of_preamble(tokens: &Tokens, names: &Names) -> usize {
    if names.keyword != 0 {
        return tokens.bytes(names.keyword + 1 + usize::from(tokens.kind(names.keyword + 1) == Kind::Name)).end;
    }
    let (declared, next) = match tokens.is(1, "declare") {
        true => (end_of_statement(tokens, 1), tokens.after(2) + 1),
        false => ("<?php".len(), 1),
    };
    let limit = if tokens.kind(next) == Kind::Nothing { usize::MAX } else { tokens.bytes(next).start };
    let mut early = tokens.comments.iter().take_while(|comment| comment.start < limit);
    let own = early.find(|comment| tokens.source[comment.start..comment.end].contains("@file"));
    own.map_or(declared, |comment| comment.end.max(declared))
}
