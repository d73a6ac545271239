//! A definition's source, to be read without going there.

use ferrite_language::{Description, Locator, render};
use ferrite_text::{Lines, Points};
use ferrite_workspace::{Task, read_text};

use super::hits::Target;
use crate::recipe::Recipe;
use crate::words::indent;

const MOST_LINES: usize = 40;
const MOST_COMMENT_LINES: usize = 15;
/// A minified file is one line.
const MOST_CHARACTERS: usize = 300;
const LEADS: [&str; 8] = ["//", "/*", "*", "# ", "#[", "--", ";", "@"];

impl Target<'_> {
    /// A pop-up of the definition, with a link to it. `buffer` is its file's text if that is open. `None` if the
    /// definition is no longer there.
    pub fn peek(&self, buffer: Option<String>, recipe: &Recipe, task: &Task) -> Option<String> {
        let (row, path) = (self.row(), self.path());
        let text = buffer.or_else(|| read_text(&path))?;
        let offset = Points::new(&text).offset_of(self.locate_exactly(&text, recipe, task)?.start);
        let place = Some(Locator::new(Some(&path), row.file, &text).place(offset..offset));
        let source = excerpt(&Lines::new(&text), offset);
        Some(render::description(&Description { signature: row.label, source, place, ..Description::default() }))
    }
}

/// The line at an offset, with the comment above it and the block below, as the indentation marks them.
fn excerpt(lines: &Lines, offset: usize) -> String {
    let row = lines.row(offset);
    let depth = indent(lines.line(row));
    let leads = |row: &usize| LEADS.iter().any(|lead| lines.line(*row).trim_start().starts_with(lead));
    let first = (0..row).rev().take(MOST_COMMENT_LINES).take_while(leads).last().unwrap_or(row);
    let mut last = row;
    for below in (row + 1..lines.count()).filter(|&below| !lines.line(below).trim().is_empty()) {
        let line = lines.line(below);
        let code = line.trim();
        let closes = code.starts_with(['}', ')', ']']) || code == "end";
        let goes_on =
            indent(line) > depth || code.starts_with('{') || matches!(code, "public:" | "private:" | "protected:");
        if !(goes_on || (closes && indent(line) == depth)) {
            break;
        }
        last = below;
        if last > row + MOST_LINES || !(goes_on || code.ends_with(['{', ':', '(']) || code == ")") {
            break;
        }
    }
    let shown = (first..=last.min(row + MOST_LINES)).map(|row| {
        let line = lines.line(row);
        line.get(indent(line).min(depth)..).unwrap_or(line).chars().take(MOST_CHARACTERS).collect::<String>()
    });
    shown.chain((last > row + MOST_LINES).then(|| "…".to_owned())).collect::<Vec<_>>().join("\n")
}
