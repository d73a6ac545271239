//! Whether a measurement can be of a text. Reports hardly ever say which version they measured.

use ferrite_text::Lines;

use crate::measured::{Measured, Method, Spot};

/// With so many blocks in place, the columns of a Go profile are as good as a checksum.
const TELLING_BLOCKS: usize = 5;
/// So many lines from the first on, with no gap, are not the statements of a script.
const TELLING_LINES: usize = 20;
/// The most lines that are taken to have gone from the top of a file.
const MAX_REMOVED: i64 = 1000;

/// The signs for and against.
pub struct Fit {
    /// Marks where no code is.
    misplaced: usize,
    /// How far the last mark is beyond the text's end.
    overshoot: usize,
    /// Whether the length or a column is wrong, which is never a slip.
    is_refuted: bool,
    has_proof: bool,
    /// The length is right only as older versions of PHPUnit count it, which is also how one more line looks.
    is_suspect: bool,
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
            row.is_some_and(|row| is_code[row] && is_between_words(lines.line(row), spot.column))
        };
        let blocks_fit = measured.blocks.iter().all(|block| has_place(&block.start) && has_place(&block.end));
        // PHPUnit, which gives the length, also gives the line where each method is declared, or its attributes.
        if measured.length.is_some() {
            let is_declared = |method: &&Method| {
                let line = line_at(&lines, method.line.into());
                line.contains(&method.name) || line.contains("#[")
            };
            misplaced += measured.methods.iter().filter(|method| !is_declared(method)).count();
        }

        let newlines = lines.count() - 1 + usize::from(text.ends_with('\n'));
        let length = measured.length.map(|length| length as usize);
        Self {
            misplaced,
            overshoot: measured.lines.last().map_or(0, |line| (line.number as usize).saturating_sub(lines.count())),
            // Older versions of PHPUnit count the newlines.
            is_refuted: !blocks_fit
                || stops_short(measured, &lines, &is_code)
                || length.is_some_and(|length| length != newlines + 1 && length != newlines),
            is_suspect: length == Some(newlines),
            has_proof: length == Some(newlines + 1) || measured.blocks.len() >= TELLING_BLOCKS,
        }
    }

    /// Nothing speaks against it.
    pub fn is_flawless(&self) -> bool {
        self.misplaced == 0 && self.overshoot == 0 && !self.is_refuted
    }

    /// Nothing speaks against it, and the report gives the text's length or columns.
    pub fn is_confirmed(&self) -> bool {
        self.is_flawless() && self.has_proof
    }

    /// More speaks against it than a tool's slip explains, such as Xdebug's mark after the last line.
    pub fn is_ruled_out(&self) -> bool {
        self.misplaced + usize::from(self.is_suspect) > 1 || self.overshoot > 1 || self.is_refuted
    }
}

/// The text that was measured, if `text` is that with lines added or removed above all its code, such as a licence.
///
/// The names of the methods must agree on how many.
pub fn without_shift(measured: &Measured, text: &str) -> Option<String> {
    let lines = Lines::new(text);
    let is_plain = |method: &&Method| method.name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let methods: Vec<_> = measured.methods.iter().filter(is_plain).collect();
    let [first, _, ..] = methods[..] else { return None };
    let is_code = code_lines(&lines);
    let code: Vec<_> = (1..).zip(is_code).filter_map(|(number, is_code)| is_code.then_some(number)).collect();
    let mut agreed = Vec::new();
    // Some tools give the line of a method's name, and most that of its first statement: the next line of code.
    for step in [0, 1] {
        let starts_at = |method: &Method, number: i64| {
            let heading = code.binary_search(&number).ok().and_then(|index| index.checked_sub(step));
            heading.is_some_and(|index| line_at(&lines, code[index]).contains(&format!(" {}(", method.name)))
        };
        let shifts = code.iter().map(|number| number - i64::from(first.line));
        agreed.extend(
            shifts.filter(|shift| methods.iter().all(|method| starts_at(method, i64::from(method.line) + shift))),
        );
    }
    let undone = |shift: i64| match usize::try_from(shift) {
        Ok(added) => Some(text[lines.span(added).start..].to_owned()),
        Err(_) => (-shift <= MAX_REMOVED).then(|| "\n".repeat(-shift as usize) + text),
    };
    let mut fitting = agreed
        .into_iter()
        .filter(|shift| *shift < lines.count() as i64)
        .filter_map(undone)
        .filter(|text| Fit::of(measured, text).is_flawless());
    fitting.next().filter(|tested| tested != text && fitting.next().is_none())
}

/// V8's tools list every line of a file, comments and all, except those that a comment tells them to ignore.
fn stops_short(measured: &Measured, lines: &Lines, is_code: &[bool]) -> bool {
    let listed = measured.lines.len();
    let lists_every_line = listed >= TELLING_LINES && measured.lines[listed - 1].number as usize == listed;
    lists_every_line
        && listed < lines.count()
        && is_code[..listed].contains(&false)
        && !lines.line(listed).contains(" ignore")
        && is_code[listed..].contains(&true)
}

/// Empty if there is none.
fn line_at<'a>(lines: &Lines<'a>, number: i64) -> &'a str {
    usize::try_from(number - 1).ok().filter(|row| *row < lines.count()).map_or("", |row| lines.line(row))
}

/// `column` counts bytes from 1.
fn is_between_words(line: &str, column: u32) -> bool {
    let Some((before, after)) = line.as_bytes().split_at_checked(column.saturating_sub(1) as usize) else {
        return false;
    };
    ![before.last(), after.first()].iter().all(|byte| byte.is_some_and(u8::is_ascii_alphanumeric))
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
