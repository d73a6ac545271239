use std::ops::Range;

use chrono::NaiveDateTime;
use ferrite_dates::{Clock, DateFormat};
use ferrite_text::Points;
use ferrite_workspace::{Task, parallel};

use crate::grammar::is_blank;
use crate::line::{Kind, Line, Tag};
use crate::style::State;
use crate::{Span, Style};

/// So many lines are worth a thread.
const SHARE: usize = 8192;

/// A parsed list.
pub struct List<'a> {
    pub(crate) text: &'a str,
    pub(crate) style: &'a Style,
    pub(crate) dates: DateFormat,
    pub(crate) lines: Vec<Line<'a>>,
    /// Each line's first byte, and one past the end of the text.
    starts: Vec<usize>,
    /// Each line's indent, in columns.
    depths: Vec<usize>,
}

impl<'a> List<'a> {
    /// Parses a list, whose short dates count from the clock.
    pub fn new(text: &'a str, style: &'a Style, clock: Clock) -> Self {
        let mut starts = vec![0];
        starts.extend(memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(|end| end + 1));
        let parse = |rows: &Range<usize>| -> Vec<_> {
            rows.clone().map(|row| Line::parse(&text[starts[row]..starts[row + 1] - 1], style)).collect()
        };
        let count = starts.len() - 1;
        let shares: Vec<_> = (0..count).step_by(SHARE).map(|first| first..count.min(first + SHARE)).collect();
        let lines = parallel::map(&shares, &Task::default(), parse).expect("nothing can cancel it").concat();
        let depths = lines.iter().map(|line| line.depth(style.tab_size)).collect();
        Self { text, style, dates: style.dates(clock), lines, starts, depths }
    }

    /// What each line is.
    pub fn kinds(&self) -> Vec<Kind> {
        self.lines.iter().map(|line| line.kind).collect()
    }

    pub(crate) fn start(&self, row: usize) -> usize {
        self.starts[row].min(self.text.len())
    }

    /// Before the line's newline.
    pub(crate) fn end(&self, row: usize) -> usize {
        self.starts[row + 1] - 1
    }

    /// Rows that are not empty, without the last newline.
    pub(crate) fn text_of(&self, rows: Range<usize>) -> &'a str {
        &self.text[self.start(rows.start)..self.end(rows.end - 1)]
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
        self.depths[row]
    }

    /// The rows indented under one, without the blank ones at their end.
    pub(crate) fn subtree(&self, row: usize) -> Range<usize> {
        let (depth, filled) =
            (self.depth(row), (row + 1..self.lines.len()).filter(|&next| self.lines[next].kind != Kind::Blank));
        row + 1..filled.take_while(|&next| self.depth(next) > depth).last().unwrap_or(row) + 1
    }

    /// The notes directly under a row. A line that is indented less than the row is not its note.
    pub(crate) fn notes(&self, row: usize) -> Range<usize> {
        let is_own = |line: &&Line| {
            line.kind == Kind::Note
                && !line.is_loose_box()
                && line.depth(self.style.tab_size) >= self.depth(row) + usize::from(line.may_stand_alone())
        };
        row + 1..row + 1 + self.lines[row + 1..].iter().take_while(is_own).count()
    }

    /// The row after all that belongs to one: its notes, and what is indented under it.
    pub(crate) fn block_end(&self, row: usize) -> usize {
        let (depth, notes) = (self.depth(row), self.notes(row));
        let filled = (notes.end..self.lines.len()).filter(|&next| self.lines[next].kind != Kind::Blank);
        filled.take_while(|&next| self.depth(next) > depth).last().map_or(notes.end, |last| last + 1)
    }

    /// Whether a row is still to do, by any reading of it.
    pub(crate) fn is_unfinished(&self, row: usize) -> bool {
        let line = &self.lines[row];
        line.is_open() || line.is_loose_box() || line.kind_as_written(self.style) == Kind::Task(State::Open)
    }

    /// The name of a project, finished or not.
    pub(crate) fn project_name(&self, row: usize) -> Option<&'a str> {
        let line = &self.lines[row];
        match line.kind {
            Kind::Project => line.project_name(),
            _ if line.is_finished() => {
                let end = self.stamp(line).map_or(line.text.len(), |stamp| stamp.span.start);
                Line { text: &line.text[..end], ..*line }.project_name()
            }
            _ => None,
        }
    }

    /// For each row, the task, project or separator that it is indented under.
    pub(crate) fn parents(&self) -> Vec<Option<usize>> {
        let mut open: Vec<(usize, usize)> = Vec::new();
        let parent_of = |row: usize| {
            if matches!(self.lines[row].kind, Kind::Blank | Kind::Note) && !self.lines[row].is_loose_box() {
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
        let heading = self.lines.iter().position(|line| line.text.trim_matches(is_blank) == name)?;
        // A project that has been finished ends it too, while it still has its tasks.
        let has_tasks =
            |row: usize| self.lines[self.subtree(row)].iter().any(|line| matches!(line.kind, Kind::Task(_)));
        let ends_it = |&row: &usize| {
            self.depth(row) <= self.depth(heading)
                && (self.lines[row].kind == Kind::Project || (self.project_name(row).is_some() && has_tasks(row)))
        };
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

    /// When a task was started, and then paused and resumed by turns; or the tag that holds no date.
    pub(crate) fn clock_presses<'t>(&self, line: &Line<'t>) -> Result<Vec<NaiveDateTime>, Tag<'t>> {
        let Some(started) = line.tag("started") else { return Ok(Vec::new()) };
        let tags = [started].into_iter().chain(line.tags().filter(|tag| tag.name == "toggle"));
        tags.map(|tag| tag.value.and_then(|value| self.dates.read_record(value)).ok_or(tag)).collect()
    }

    /// A date as the value of a tag, which needs its parentheses even if `date_format` has none.
    pub(crate) fn tag_value(&self, date: NaiveDateTime) -> String {
        let text = self.dates.write(date);
        if text.starts_with('(') { text } else { format!("({text})") }
    }
}
