//! The services, routes and permissions of a module's YAML files.
//!
//! Each entry is cut out by its indentation and parsed alone, so one that is half typed costs only itself.

use std::ops::Range;

use saphyr_parser::{Event, Parser};

/// The fields that anything asks for.
const KEPT: [&str; 8] = ["class", "alias", "parent", "abstract", "deprecated", "path", "title", "description"];
/// These keys are instructions to Drupal.
const NOT_ENTRIES: [&str; 4] = ["_defaults", "_instanceof", "route_callbacks", "permission_callbacks"];

#[derive(Debug, Default)]
pub struct Entry {
    pub name: Box<str>,
    /// From its name to its end.
    pub bytes: Range<usize>,
    /// If it is no mapping.
    pub value: Box<str>,
    fields: Vec<Field>,
}

#[derive(Debug)]
struct Field {
    key: &'static str,
    value: Box<str>,
}

impl Entry {
    pub fn field(&self, key: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.key == key).map(|field| &*field.value)
    }
}

/// The entries at the top, or those under one key there.
pub fn entries(text: &str, section: Option<&str>) -> Vec<Entry> {
    let mut pieces = cut(text, 0..text.len());
    if let Some(section) = section {
        let is_it =
            |piece: &Range<usize>| text[piece.clone()].strip_prefix(section).is_some_and(|it| it.starts_with(':'));
        let inside = |piece: Range<usize>| Some(piece.start + text[piece.clone()].find('\n')?..piece.end);
        pieces = pieces.into_iter().find(is_it).and_then(inside).map_or_else(Vec::new, |bytes| cut(text, bytes));
    }
    pieces.into_iter().filter_map(|bytes| entry(text, bytes)).filter(|it| !NOT_ENTRIES.contains(&&*it.name)).collect()
}

/// At each line that is indented no more than the first. A piece starts after its indentation.
fn cut(text: &str, bytes: Range<usize>) -> Vec<Range<usize>> {
    let (mut pieces, mut level, mut at) = (Vec::<Range<usize>>::new(), None, bytes.start);
    for line in text[bytes].split_inclusive('\n') {
        let content = line.trim_start_matches(' ');
        let indentation = line.len() - content.len();
        let end = at + line.trim_end().len();
        if !content.trim().is_empty() && !content.starts_with('#') && !line.starts_with("---") {
            match pieces.last_mut() {
                Some(last) if Some(indentation) > level || content.starts_with([']', '}', '-']) => last.end = end,
                _ => pieces.push(at + indentation..end),
            }
            level = level.or(Some(indentation));
        }
        at += line.len();
    }
    pieces
}

fn entry(text: &str, bytes: Range<usize>) -> Option<Entry> {
    let mut entry = Entry { bytes: bytes.clone(), ..Entry::default() };
    let (mut depth, mut key) = (0, None);
    // What was read before an error counts.
    for (event, _) in Parser::new_from_str(&text[bytes]).map_while(Result::ok) {
        match event {
            Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
            Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                key = key.filter(|_| depth > 2);
            }
            Event::Scalar(value, ..) if depth == 1 && entry.name.is_empty() => entry.name = value.into(),
            Event::Scalar(value, ..) if depth == 1 => entry.value = value.into(),
            Event::Scalar(value, ..) if depth == 2 => match key.take() {
                None => key = Some(KEPT.into_iter().find(|kept| *kept == value)),
                Some(kept) => entry.fields.extend(kept.map(|key| Field { key, value: value.into() })),
            },
            Event::Alias(_) if depth == 2 => key = None,
            _ => {}
        }
    }
    (!entry.name.is_empty()).then_some(entry)
}
