//! Listing tags.

use std::collections::BTreeMap;

use ferrite_text::{Points, excerpt};

use crate::edit::tag_at;
use crate::{List, Span};

/// A tag of an open task.
#[derive(Debug)]
pub struct OpenTag {
    /// In points.
    pub span: Span,
    /// With its `@` and its value.
    pub tag: String,
    /// From 1.
    pub line: usize,
    /// That line's text.
    pub excerpt: String,
}

impl List<'_> {
    /// In the order of the text.
    pub fn open_tags(&self) -> Vec<OpenTag> {
        let (mut points, mut found) = (Points::new(self.text), Vec::new());
        for (row, line) in self.lines.iter().enumerate().filter(|(_, line)| line.is_open()) {
            for tag in line.tags() {
                let span = (points.at(self.start(row) + tag.span.start), points.at(self.start(row) + tag.span.end));
                found.push(OpenTag {
                    span,
                    tag: line.text[tag.span].to_owned(),
                    line: row + 1,
                    excerpt: excerpt(line.text),
                });
            }
        }
        found
    }

    /// The name of each tag and how often it is used, leaving out the one that is being typed at a point.
    pub fn tag_names(&self, typed_at: usize) -> BTreeMap<String, usize> {
        let (typed, mut counts) = (tag_at(self, Points::new(self.text).offset_of(typed_at)), BTreeMap::new());
        let all = self.lines.iter().enumerate().flat_map(|(row, line)| line.tags().map(move |tag| (row, tag)));
        all.filter(|used| Some(used) != typed.as_ref()).for_each(|(_, tag)| *counts.entry(tag.name).or_default() += 1);
        counts.into_iter().map(|(name, count)| (name.to_owned(), count)).collect()
    }
}
