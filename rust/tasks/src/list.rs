use std::ops::Range;

use chrono::NaiveDateTime;
use ferrite_dates::{Clock, DateFormat};
use ferrite_text::Points;

use crate::line::{BLANKS, Kind, Line, Tag, parenthesized, state_of_stamp};
use crate::{Span, Style};

/// A parsed list.
pub struct List<'a> {
    pub(crate) text: &'a str,
    pub(crate) style: &'a Style,
    pub(crate) dates: DateFormat,
    pub(crate) lines: Vec<Line<'a>>,
    /// Each line's first byte, and one past the end of the text.
    starts: Vec<usize>,
}

/// The record of when a task was finished.
pub(crate) struct Stamp {
    /// Bytes of the line, from the tag to the end of its date.
    pub span: Range<usize>,
    /// The date, and where it starts in the line.
    pub date: Option<(NaiveDateTime, usize)>,
}

impl<'a> List<'a> {
    /// Parses a list, whose short dates count from the clock.
    pub fn new(text: &'a str, style: &'a Style, clock: Clock) -> Self {
        let mut starts = vec![0];
        starts.extend(memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(|end| end + 1));
        let lines = starts.windows(2).map(|pair| Line::parse(&text[pair[0]..pair[1] - 1], style)).collect();
        Self { text, style, dates: style.dates(clock), lines, starts }
    }

    pub(crate) fn start(&self, row: usize) -> usize {
        self.starts[row].min(self.text.len())
    }

    /// Before the line's newline.
    pub(crate) fn end(&self, row: usize) -> usize {
        self.starts[row + 1] - 1
    }

    pub(crate) fn row_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn offsets(&self, selection: &[Span]) -> Vec<Span> {
        let mut points = Points::new(self.text);
        let mut convert = |&(a, b): &Span| {
            let (low, high) = (points.offset_of(a.min(b)), points.offset_of(a.max(b)));
            if a <= b { (low, high) } else { (high, low) }
        };
        selection.iter().map(&mut convert).collect()
    }

    /// The rows that byte spans touch, in order. One that ends at the start of a line does not touch that.
    pub(crate) fn rows_of(&self, selection: &[Span]) -> Vec<usize> {
        let rows = |&(a, b): &Span| self.row_at(a.min(b))..=self.row_at(a.max(b) - usize::from(a != b));
        let mut rows: Vec<_> = selection.iter().flat_map(rows).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    pub(crate) fn depth(&self, row: usize) -> usize {
        self.lines[row].depth(self.style.tab_size)
    }

    /// The rows indented under one, without the blank ones at their end.
    pub(crate) fn subtree(&self, row: usize) -> Range<usize> {
        let (depth, filled) =
            (self.depth(row), (row + 1..self.lines.len()).filter(|&next| self.lines[next].kind != Kind::Blank));
        row + 1..filled.take_while(|&next| self.depth(next) > depth).last().unwrap_or(row) + 1
    }

    /// The notes directly under a row.
    pub(crate) fn notes(&self, row: usize) -> Range<usize> {
        row + 1..row + 1 + self.lines[row + 1..].iter().take_while(|line| line.kind == Kind::Note).count()
    }

    /// The row after all that belongs to one: what is indented under it, and the notes directly under any of that.
    pub(crate) fn block_end(&self, row: usize) -> usize {
        let mut end = row + 1;
        for next in (row + 1..self.lines.len()).filter(|&next| self.lines[next].kind != Kind::Blank) {
            if self.depth(next) <= self.depth(row) && (self.lines[next].kind != Kind::Note || next > end) {
                break;
            }
            end = next + 1;
        }
        end
    }

    /// For each row, the task, project or separator that it is indented under.
    pub(crate) fn parents(&self) -> Vec<Option<usize>> {
        let mut open: Vec<(usize, usize)> = Vec::new();
        let parent_of = |row: usize| {
            if matches!(self.lines[row].kind, Kind::Blank | Kind::Note) {
                return None;
            }
            let depth = self.depth(row);
            while open.pop_if(|(_, outer)| *outer >= depth).is_some() {}
            let parent = open.last().map(|&(parent, _)| parent);
            open.push((row, depth));
            parent
        };
        (0..self.lines.len()).map(parent_of).collect()
    }

    /// The archive's heading, and the rows up to the next project that is not under it.
    pub(crate) fn archive(&self) -> Option<Range<usize>> {
        let name = Some(self.style.archive_name.trim()).filter(|name| !name.is_empty())?;
        let heading = self.lines.iter().position(|line| line.text.trim() == name)?;
        let ends_it = |&row: &usize| self.lines[row].kind == Kind::Project && self.depth(row) <= self.depth(heading);
        Some(heading..(heading + 1..self.lines.len()).find(ends_it).unwrap_or(self.lines.len()))
    }

    /// The value of a `@due` tag. `None` if it is no date.
    pub(crate) fn due_date(&self, line: &Line, value: &str) -> Option<NaiveDateTime> {
        let created = value.contains("++").then(|| self.dates.read_record(line.tag("created")?.value?)).flatten();
        self.dates.read(value, created)
    }

    pub(crate) fn due_of(&self, line: &Line) -> Option<NaiveDateTime> {
        self.due_date(line, line.tag("due")?.value.filter(|value| !value.trim().is_empty())?)
    }

    /// A date as the value of a tag, which needs its parentheses even if `date_format` has none.
    pub(crate) fn tag_value(&self, date: NaiveDateTime) -> String {
        let text = self.dates.write(date);
        if text.starts_with('(') { text } else { format!("({text})") }
    }

    /// The last `@done` or `@cancelled`. Where those are switched off, it is the date by itself.
    pub(crate) fn stamp(&self, line: &Line) -> Option<Stamp> {
        if let Some(tag) = line.tags().filter(|tag| state_of_stamp(tag.name).is_some()).last() {
            return Some(self.stamp_of_tag(line, &tag));
        }
        if self.style.done_tag {
            return None;
        }
        let mut blanks = line.text.rmatch_indices(BLANKS).map(|(at, _)| at + 1).take_while(|&at| at > line.bullet_end);
        blanks.find_map(|at| {
            self.date_at(line.text, at, true).map(|(date, end)| Stamp { span: at..end, date: Some((date, at)) })
        })
    }

    pub(crate) fn stamp_of_tag(&self, line: &Line, tag: &Tag) -> Stamp {
        let rest = &line.text[tag.span.start + 1 + tag.name.len()..];
        let rest = rest.strip_prefix(&self.style.before_date_space).unwrap_or(rest).trim_start_matches(BLANKS);
        let at = line.text.len() - rest.len();
        let found = self.date_at(line.text, at, false);
        Stamp {
            span: tag.span.start..found.map_or(tag.span.end, |(_, end)| end),
            date: found.map(|(date, _)| (date, at)),
        }
    }

    /// The date that starts at a byte of a line, and where it ends.
    fn date_at(&self, text: &str, at: usize, is_strict: bool) -> Option<(NaiveDateTime, usize)> {
        match parenthesized(&text[at..]).map(|length| &text[at..at + length]) {
            Some(date) if is_strict => Some((self.dates.read_exactly(date)?, at + date.len())),
            Some(date) => Some((self.dates.read_record(date)?, at + date.len())),
            None if self.style.date_format.starts_with('(') => None,
            None => self.dates.read_start(&text[at..]).map(|(date, rest)| (date, text.len() - rest.len())),
        }
    }
}
