//! Finds the lines of many tags in one text.

use ferrite_text::Lines;

use crate::tag::{Pattern, Tag};

pub struct Rows<'a> {
    pub lines: Lines<'a>,
    /// In the order of their text.
    sorted: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Self {
        let lines = Lines::new(text);
        let mut sorted: Vec<_> = (0..lines.count()).collect();
        sorted.sort_by_key(|&row| lines.line(row));
        Self { lines, sorted }
    }

    /// The rows whose text a pattern describes.
    pub fn fitting(&self, pattern: &Pattern) -> Vec<usize> {
        let line = |row: &usize| self.lines.line(*row);
        let mut candidates = &self.sorted[..];
        if pattern.at_start {
            candidates = &candidates[candidates.partition_point(|row| line(row) < pattern.text.as_str())..];
            candidates = &candidates[..candidates.partition_point(|row| line(row).starts_with(&pattern.text))];
        }
        candidates.iter().filter(|row| pattern.fits(line(row))).copied().collect()
    }

    /// The row that fits a tag and is nearest to the one it records; else that one.
    pub fn of(&self, tag: &Tag) -> Option<usize> {
        let details = tag.details();
        let recorded = details.line_number().map(|number| number.saturating_sub(1));
        let fitting = details.pattern().map(|pattern| self.fitting(&pattern)).unwrap_or_default();
        fitting.into_iter().min_by_key(|row| row.abs_diff(recorded.unwrap_or(0))).or(recorded)
    }
}
