//! Joins a changed file's new tags with its old ones, where the old were made in a way that cannot be repeated.

use std::collections::HashMap;

use crate::rows::Rows;
use crate::tag::Tag;
use crate::words::{last_part, whole_words};

/// The new tags, and each old one whose definition is still in the text. A definition that both have comes once.
pub fn merge(old: &[Tag], new: &[Tag], text: &str) -> Vec<Box<[u8]>> {
    let rows = Rows::new(text);
    let mut namesakes = HashMap::<_, Vec<_>>::new();
    for (number, tag) in new.iter().enumerate() {
        namesakes.entry(tag.name).or_default().push((number, rows.of(tag)));
    }
    let mut merged: Vec<_> = new.iter().map(Some).collect();
    for tag in old {
        let namesakes = namesakes.get(tag.name).map_or(&[][..], Vec::as_slice);
        let fitting = tag.details().pattern().map(|pattern| rows.fitting(&pattern)).unwrap_or_default();
        let on_its_line = |(number, row): &(usize, Option<usize>)| fitting.contains(row.as_ref()?).then_some(*number);
        let again: Vec<_> = namesakes.iter().filter_map(on_its_line).collect();
        if again.is_empty() {
            if !fitting.is_empty() || (namesakes.is_empty() && survives_an_edit(tag, &rows, new.is_empty())) {
                merged.push(Some(tag));
            }
        } else if fitting.len() == 1 && has_same_owner(tag, &new[again[0]]) {
            // The old tag has the fields and the kind that the user chose.
            again.into_iter().for_each(|number| merged[number] = None);
            merged.push(Some(tag));
        }
    }
    merged.into_iter().flatten().map(|tag| tag.line.into()).collect()
}

fn has_same_owner(old: &Tag, new: &Tag) -> bool {
    match (old.details().owner(), new.details().owner()) {
        (Some((_, old)), Some((_, new))) => last_part(&old) == last_part(&new),
        (_, new) => new.is_none(),
    }
}

/// Whether a line still introduces the name as the tag's own line did. With less to go by, any mention counts.
fn survives_an_edit(tag: &Tag, rows: &Rows, is_language_unknown: bool) -> bool {
    let name = tag.name_text();
    let lead = |line| lead_of(line, &name);
    let pattern = tag.details().pattern().filter(|_| !is_language_unknown);
    let mut leads = (0..rows.lines.count()).filter_map(|row| lead(rows.lines.line(row)));
    match &pattern {
        Some(pattern) => lead(&pattern.text).is_some_and(|old| !old.is_empty() && leads.any(|new| new == old)),
        None => leads.next().is_some(),
    }
}

fn lead_of<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    whole_words(line, name).next().map(|at| line[..at].trim())
}
