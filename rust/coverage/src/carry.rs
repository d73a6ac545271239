//! Follows lines from one version of a text to another.

use gix_imara_diff::{Algorithm, Diff, InternedInput};

/// Where the lines of the earlier version are in the later one. A line that has changed is nowhere.
pub struct Carry(Vec<Option<u32>>);

impl Carry {
    /// Blanks at the end of a line do not count, since saving may trim them.
    pub fn new(earlier: &str, later: &str) -> Self {
        if earlier == later {
            return Self::unchanged(earlier);
        }
        let mut input = InternedInput::default();
        input.update_before(earlier.lines().map(str::trim_end));
        input.update_after(later.lines().map(str::trim_end));
        let mut diff = Diff::compute(Algorithm::Myers, &input);
        diff.postprocess_lines(&input);
        let mut kept = (0..input.after.len() as u32).filter(|row| !diff.is_added(*row));
        let follow = |row| if diff.is_removed(row) { None } else { kept.next().map(|row| row + 1) };
        Self((0..input.before.len() as u32).map(follow).collect())
    }

    pub(crate) fn unchanged(text: &str) -> Self {
        Self((1..=text.lines().count() as u32).map(Some).collect())
    }

    /// Lines count from 1.
    pub fn forward(&self, line: u32) -> Option<u32> {
        *self.0.get(line.checked_sub(1)? as usize)?
    }

    /// The other way.
    pub fn back(&self, line: u32) -> Option<u32> {
        self.0.iter().position(|later| *later == Some(line)).map(|row| row as u32 + 1)
    }

    /// Like [`forward`](Self::forward), but a changed line goes to just after the last unchanged one before it.
    pub fn near(&self, line: u32) -> u32 {
        let before = || (1..line.min(self.0.len() as u32 + 1)).rev().find_map(|line| self.forward(line));
        self.forward(line).unwrap_or_else(|| before().map_or(1, |line| line + 1))
    }
}
