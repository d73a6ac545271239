//! Finds a tag's definition in the text that its file has now.

use std::ops::Range;

use ferrite_text::{Lines, Points};

use crate::Kind;
use crate::tag::{Pattern, Tag};
use crate::words::{indent, is_word, last_part, whole_words, words};

/// Words that introduce the name after them.
const DECLARERS: &[&str] = &[
    "class",
    "struct",
    "union",
    "enum",
    "interface",
    "trait",
    "module",
    "mod",
    "namespace",
    "impl",
    "object",
    "type",
    "package",
    "def",
    "define",
    "fn",
    "func",
    "function",
    "sub",
];
const C_TYPE_WORDS: &[&str] = &["struct", "union", "enum"];
/// How many identical lines are told apart by their surroundings, which takes a pass over the file for each.
const MAX_TWINS: usize = 200;

/// See [`Target::locate`](crate::Target::locate). `ask` may know the line, from 1, and is the last resort among twins.
pub fn locate(tag: &Tag, text: &str, ask: &dyn Fn() -> Option<usize>) -> Option<Range<usize>> {
    let (details, full_name) = (tag.details(), tag.name_text());
    let pattern = details.pattern();
    let finder = Finder {
        lines: Lines::new(text),
        name: written_name(&full_name, pattern.as_ref().map_or(text, |pattern| &pattern.text)),
        hint: details.line_number().map(|number| number.saturating_sub(1)),
        owner: details.owner().map(|(_, owner)| last_part(&owner).to_owned()),
    };
    let row = match &pattern {
        Some(pattern) => finder.by_pattern(pattern, ask).or_else(|| finder.by_likeness(&pattern.text)),
        None => finder.by_number(),
    }?;
    let line = finder.lines.line(row);
    let found = name_in_line(line, finder.name, details.kind_in(tag.language()));
    let (start, mut points) = (finder.lines.span(row).start, Points::new(text));
    Some(points.at(start + found.start)..points.at(start + found.end))
}

struct Finder<'a> {
    lines: Lines<'a>,
    name: &'a str,
    /// The row at the time of the build.
    hint: Option<usize>,
    owner: Option<String>,
}

impl Finder<'_> {
    fn by_pattern(&self, pattern: &Pattern, ask: &dyn Fn() -> Option<usize>) -> Option<usize> {
        let mut rows = self.rows(|line| pattern.fits(line));
        if rows.is_empty() && !pattern.text.is_ascii() {
            // The editor may have decoded the file in an encoding that the tags file does not name.
            let ascii = |text: &str| text.replace(|c: char| !c.is_ascii(), "");
            let wanted = Pattern { text: ascii(&pattern.text), ..*pattern };
            rows = self.rows(|line| !line.is_ascii() && wanted.fits(&ascii(line)));
        }
        // A pattern that was cut short at the name also fits longer names.
        if rows.iter().any(|&row| self.has_name(row)) {
            rows.retain(|&row| self.has_name(row));
        } else if !pattern.at_end && pattern.text.ends_with(self.name) {
            return None;
        }
        let is_clear = rows.len() < 2
            || self.hint.is_some()
            || (rows.len() <= MAX_TWINS && rows.iter().filter(|&&row| self.is_in_owner(row)).count() == 1);
        let told = if is_clear { None } else { ask().map(|line| line.saturating_sub(1)) };
        told.filter(|row| rows.contains(row)).or_else(|| self.choose(rows))
    }

    fn by_number(&self) -> Option<usize> {
        let hint = self.hint?;
        let exists = hint < self.lines.count();
        if exists && self.has_name(hint) && !is_comment(self.lines.line(hint)) {
            return Some(hint);
        }
        self.by_likeness("").or(exists.then_some(hint))
    }

    /// Among the lines that hold the name, the one most like what the definition's line used to be.
    fn by_likeness(&self, old_line: &str) -> Option<usize> {
        let old_lead = whole_words(old_line, self.name).next().map(|at| old_line[..at].trim());
        let old_words: Vec<_> = words(old_line).collect();
        let likeness = |row: usize| {
            let line = self.lines.line(row);
            let lead = line[..whole_words(line, self.name).next().unwrap_or_default()].trim();
            let is_statement = line.trim_end().ends_with(';') && !old_line.trim_end().ends_with(';');
            let is_same_lead = old_lead == Some(lead) && !lead.is_empty();
            let shared = words(lead).filter(|word| old_words.contains(word)).count();
            let is_use = lead.ends_with(['.', '=', '(', ',']) || lead.ends_with("return");
            (!is_comment(line), is_same_lead || declares(line, self.name), !is_use, !is_statement, is_same_lead, shared)
        };
        let mut rows: Vec<_> = (0..self.lines.count()).filter(|&row| self.has_name(row)).collect();
        let best = rows.iter().map(|&row| likeness(row)).max()?;
        rows.retain(|&row| likeness(row) == best);
        self.choose(rows)
    }

    /// Picks among equally good rows: by the class around them, then by nearness to the recorded line.
    fn choose(&self, mut rows: Vec<usize>) -> Option<usize> {
        let distance = |row: usize| self.hint.map(|hint| (row.abs_diff(hint), row < hint));
        let Some(owner) = self.owner.as_deref().filter(|_| rows.len() > 1) else {
            return rows.into_iter().min_by_key(|&row| distance(row));
        };
        let declared = self.rows(|line| !is_comment(line) && !line.trim_end().ends_with(';') && declares(line, owner));
        let below_declaration = |row: usize| {
            let above = declared[..declared.partition_point(|&declaration| declaration <= row)].last();
            above.map_or(usize::MAX, |declaration| row - declaration)
        };
        rows.sort_by_key(|&row| (distance(row), below_declaration(row)));
        rows.into_iter().take(MAX_TWINS).min_by_key(|&row| !self.is_in_owner(row))
    }

    fn is_in_owner(&self, row: usize) -> bool {
        let declares_it = |owner| self.parent_row(row).is_some_and(|parent| declares(self.lines.line(parent), owner));
        self.owner.as_deref().is_some_and(declares_it)
    }

    /// The nearest line above that is indented less and can open a block.
    fn parent_row(&self, row: usize) -> Option<usize> {
        let depth = indent(self.lines.line(row));
        (0..row).rev().find(|&above| {
            let line = self.lines.line(above);
            // One word is a label such as `public:`, and none is a lone brace.
            indent(line) < depth
                && words(line).nth(1).is_some()
                && !is_comment(line)
                && !line.trim_start().starts_with(['#', ')'])
        })
    }

    fn rows(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.lines.count()).filter(|&row| test(self.lines.line(row))).collect()
    }

    fn has_name(&self, row: usize) -> bool {
        whole_words(self.lines.line(row), self.name).next().is_some()
    }
}

/// The bytes of the name that the line defines, or the empty range at its first word.
fn name_in_line(line: &str, name: &str, kind: Kind) -> Range<usize> {
    let best = whole_words(line, name).min_by_key(|&at| {
        let (before, after) = (line[..at].trim_end(), line[at + name.len()..].trim_start());
        // In `struct point *point(void)` the first one is only the type.
        let is_type = C_TYPE_WORDS.iter().any(|word| before.ends_with(word));
        (kind == Kind::Function && !after.starts_with('('), kind != Kind::Type && is_type)
    });
    best.map_or(indent(line)..indent(line), |at| at..at + name.len())
}

/// A qualified tag such as `Cart.total` is written without its class.
fn written_name<'a>(name: &'a str, source: &str) -> &'a str {
    if source.contains(name) { name } else { last_part(name) }
}

fn declares(line: &str, name: &str) -> bool {
    whole_words(line, name).any(|at| {
        let before = line[..at].trim_end();
        let word = before.rsplit(|c| !is_word(c)).next().unwrap_or_default();
        // In C, `struct point *origin` only uses the type.
        let after = line[at + name.len()..].trim_start();
        let is_use = C_TYPE_WORDS.contains(&word)
            && after.starts_with(|c| is_word(c) || c == '*')
            && !after.starts_with("final");
        (DECLARERS.contains(&word) && !is_use) || (word == "for" && line.trim_start().starts_with("impl"))
    })
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let is_directive = line.strip_prefix('#').is_some_and(|rest| rest.trim_start().starts_with("define"));
    !is_directive && ["//", "/*", "* ", "# ", "-- "].iter().any(|opener| line.starts_with(opener))
}
