//! Whether a measurement can be of a text. Reports hardly ever say which version they measured.

use ferrite_text::Lines;

use crate::measured::{Measured, Spot};

/// With so many blocks in place, the columns of a Go profile are as good as a checksum.
const TELLING_BLOCKS: usize = 5;

/// The signs for and against.
pub struct Fit {
    /// Marks where no code is.
    misplaced: usize,
    /// How far the last mark is beyond the text's end.
    overshoot: usize,
    has_other_length: bool,
    has_proof: bool,
}

impl Fit {
    pub fn of(measured: &Measured, text: &str) -> Self {
        let lines = Lines::new(text.strip_suffix('\n').unwrap_or(text));
        let is_code = code_lines(&lines);
        let mut misplaced = 0;
        // Some tools mark whole stretches, with the blanks and comments in them, but none ends a stretch on one.
        for stretch in measured.lines.chunk_by(|a, b| a.number + 1 == b.number) {
            let mut ends = vec![stretch[0].number as usize, stretch[stretch.len() - 1].number as usize];
            ends.dedup();
            let is_whole_file = ends[0] == 1 && ends[ends.len() - 1] >= lines.count();
            misplaced += ends.iter().filter(|end| !is_whole_file && is_code.get(**end - 1) == Some(&false)).count();
        }
        let has_place = |spot: &Spot| {
            let row = (spot.line as usize).checked_sub(1).filter(|row| *row < lines.count());
            row.is_some_and(|row| spot.column as usize <= lines.line(row).len() + 1)
        };
        misplaced +=
            measured.blocks.iter().flat_map(|block| [block.start, block.end]).filter(|spot| !has_place(spot)).count();

        let newlines = lines.count() - 1 + usize::from(text.ends_with('\n'));
        let length = measured.length.map(|length| length as usize);
        Self {
            misplaced,
            overshoot: measured.lines.last().map_or(0, |line| (line.number as usize).saturating_sub(lines.count())),
            // Older versions of PHPUnit count the newlines.
            has_other_length: length.is_some_and(|length| length != newlines + 1 && length != newlines),
            has_proof: length == Some(newlines + 1) || measured.blocks.len() >= TELLING_BLOCKS,
        }
    }

    /// Nothing speaks against it.
    pub fn is_flawless(&self) -> bool {
        self.misplaced == 0 && self.overshoot == 0 && !self.has_other_length
    }

    /// Nothing speaks against it, and the report gives the text's length or columns.
    pub fn is_confirmed(&self) -> bool {
        self.is_flawless() && self.has_proof
    }

    /// More speaks against it than a tool's slip explains, such as Xdebug's mark after the last line.
    pub fn is_ruled_out(&self) -> bool {
        self.misplaced > 1 || self.overshoot > 1 || self.has_other_length
    }
}

/// False for each line that is blank, or is a comment in every language that has such lines.
fn code_lines(lines: &Lines) -> Vec<bool> {
    let mut is_in_comment = false;
    let is_code = |row| {
        let line = lines.line(row).trim();
        is_in_comment = line.starts_with("/*") || (is_in_comment && line.starts_with('*'));
        if is_in_comment {
            let after = line.split_once("*/").map(|(_, after)| after);
            is_in_comment = after.is_none();
            return after.is_some_and(|after| !after.is_empty());
        }
        !(line.is_empty() || line.starts_with("//") || line.starts_with("# "))
    };
    (0..lines.count()).map(is_code).collect()
}
