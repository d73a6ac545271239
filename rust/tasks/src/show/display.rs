//! Everything that is drawn on a list after each edit.

use std::collections::BTreeMap;
use std::ops::Range;

use chrono::{NaiveDateTime, TimeDelta, Timelike};
use ferrite_text::{Points, escape};
use serde::Serialize;

use crate::edit::tag_at;
use crate::line::{Kind, Line, Tag};
use crate::{List, Span, duration};

/// Phantoms and annotations are slow to lay out, so only this many of each are made, around the visible text.
const MAX_LABELS: usize = 200;
/// The editor moves every region at each edit, so only this many lines get them, around the visible text.
const MAX_MARKED_LINES: usize = 12_000;
/// How many characters of a running task the status bar shows.
const TIMER_WORDS: usize = 40;

/// In points.
#[derive(Debug, Default)]
pub struct Display {
    /// For the status bar.
    pub stats: String,
    /// The part of the list that `regions` are of.
    pub marked: Span,
    /// By region key: `past_due`, `due_soon`, `misformatted`, `critical`, `high`, `low` and `today`.
    pub regions: BTreeMap<&'static str, Vec<Span>>,
    /// The time left or overdue, in minihtml, at the start of each due tag.
    pub remaining: Vec<Label>,
    /// The counts of each project, at the end of its line.
    pub counts: Vec<Label>,
    /// For the status bar, while a task's clock runs.
    pub timer: Option<String>,
}

/// Text that is drawn at a point.
#[derive(Debug, Serialize)]
#[allow(missing_docs)]
pub struct Label {
    pub point: usize,
    pub text: String,
}

/// What is shown of the `@due` at the caret. The texts are minihtml.
#[derive(Debug)]
pub struct DuePreview {
    /// The tag.
    pub span: Span,
    /// The date that a short form stands for.
    pub meant: Option<String>,
    /// The time left or overdue.
    pub left: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    open: usize,
    done: usize,
    estimate: TimeDelta,
}

impl List<'_> {
    /// `near` is a point in the visible text.
    pub fn display(&self, near: usize) -> Display {
        let mut points = Points::new(self.text);
        let rows = around(self.row_at(points.offset_of(near)), self.lines.len(), MAX_MARKED_LINES);
        let marked = (points.at(self.start(rows.start)), points.at(self.end(rows.end - 1)));
        let mut display = Display { stats: self.stats(), timer: self.timer(), marked, ..Display::default() };
        let mut dues = Vec::new();
        for (row, line) in rows.clone().zip(&self.lines[rows.clone()]).filter(|(_, line)| !line.is_finished()) {
            for tag in line.tags() {
                let (key, date) = self.mark(line, &tag);
                if key.is_none() && date.is_none() {
                    continue;
                }
                let span = (points.at(self.start(row) + tag.span.start), points.at(self.start(row) + tag.span.end));
                dues.extend(date.map(|date| (span.0, date)));
                if let Some(key) = key {
                    display.regions.entry(key).or_default().push(span);
                }
            }
        }
        display.remaining =
            nearest(&dues, near).iter().map(|&(point, date)| Label { point, text: self.time_left(date) }).collect();
        let tallies: Vec<_> = self.tallies(rows).map(|(row, tally)| (points.at(self.end(row)), tally)).collect();
        display.counts =
            nearest(&tallies, near).iter().map(|&(point, tally)| Label { point, text: tally.label() }).collect();
        display
    }

    /// The time spent on the task whose clock was pressed last, of those that run.
    fn timer(&self) -> Option<String> {
        memchr::memmem::find(self.text.as_bytes(), b"@started")?;
        let now = self.dates.now();
        let running = self.lines.iter().filter(|line| line.is_open()).filter_map(|line| {
            let presses = self.clock_presses(line).ok()?;
            (presses.len() % 2 == 1 && presses.is_sorted() && presses.last() <= Some(&now)).then_some((line, presses))
        });
        let running: Vec<_> = running.collect();
        let (line, presses) = running.iter().max_by_key(|(_, presses)| presses.last())?;
        let spent: TimeDelta = presses.chunks(2).map(|pair| *pair.get(1).unwrap_or(&now) - pair[0]).sum();
        let time = duration::write(TimeDelta::minutes(spent.num_minutes()), false);
        let words = line.body().split(" @").next().unwrap_or_default().trim_end();
        let (words, cut) = words.char_indices().nth(TIMER_WORDS).map_or((words, ""), |(at, _)| (&words[..at], "…"));
        let estimate = duration::estimate(line).map(|span| format!(" of {}", duration::write_estimate(span)));
        let others = (running.len() > 1).then(|| format!(" (+{} running)", running.len() - 1));
        let time = if time.is_empty() { "0:00" } else { &time };
        Some(format!("⏱ {time}{} {words}{cut}{}", estimate.unwrap_or_default(), others.unwrap_or_default()))
    }

    /// For the `@due` at a point.
    pub fn due_preview(&self, point: usize) -> Option<DuePreview> {
        let mut points = Points::new(self.text);
        let (row, Tag { name: "due", value: Some(value), span }) = tag_at(self, points.offset_of(point))? else {
            return None;
        };
        let (line, Range { start, end }) = (&self.lines[row], span);
        let date = self.due_date(line, value);
        let meant = date
            .map_or_else(|| "not a date".to_owned(), |date| self.dates.write(date).trim_matches(['(', ')']).to_owned());
        let span = (points.at(self.start(row) + start), points.at(self.start(row) + end));
        let meant = (meant != value.trim()).then(|| escape::html(meant));
        (!line.is_finished()).then(|| DuePreview { span, meant, left: date.map(|date| self.time_left(date)) })
    }

    /// A tag's region key, and its date if it is a due tag.
    pub(super) fn mark(&self, line: &Line, tag: &Tag) -> (Option<&'static str>, Option<NaiveDateTime>) {
        let Some(value) = tag.value.filter(|value| tag.name == "due" && !value.trim().is_empty()) else {
            return (
                ["critical", "high", "low", "today"].into_iter().find(|name| *name == tag.name && line.is_open()),
                None,
            );
        };
        let date = self.due_date(line, value);
        let key = match date.map(|date| (date - self.dates.now()).num_milliseconds()) {
            None => Some("misformatted"),
            Some(..=0) => Some("past_due"),
            Some(left) => ((left as f64) < self.style.highlight_due_soon * 3.6e6).then_some("due_soon"),
        };
        (key, date)
    }

    fn time_left(&self, date: NaiveDateTime) -> String {
        let now = self.dates.now();
        let left = date - now.with_nanosecond(0).and_then(|now| now.with_second(0)).unwrap_or(now);
        let format = if date <= now { &self.style.due_overdue_format } else { &self.style.due_remain_format };
        let time = duration::write(left, self.style.decimal_minutes);
        escape::html(format.replace("{time}", if time.is_empty() { "a little bit" } else { &time }))
    }

    /// The projects among some rows that hold tasks, at any depth.
    fn tallies(&self, rows: Range<usize>) -> impl Iterator<Item = (usize, Tally)> {
        let parents = self.parents();
        let is_outermost = |row: &usize| parents[*row].is_none() && self.lines[*row].kind == Kind::Project;
        let end = (rows.end..self.lines.len()).find(is_outermost).unwrap_or(self.lines.len());
        let mut tallies = vec![Tally::default(); end - rows.start];
        for row in (rows.start..end).rev() {
            let (line, inner) = (&self.lines[row], tallies[row - rows.start]);
            let Some(parent) = parents[row].and_then(|parent| parent.checked_sub(rows.start)) else { continue };
            let outer = &mut tallies[parent];
            outer.open += inner.open + usize::from(line.is_open());
            outer.done += inner.done + usize::from(line.is_finished());
            let estimate = line.is_open().then(|| duration::estimate(line)).flatten();
            outer.estimate += inner.estimate + estimate.unwrap_or_default();
        }
        rows.zip(tallies).filter(|(row, tally)| self.lines[*row].kind == Kind::Project && tally.open + tally.done > 0)
    }
}

impl Tally {
    fn label(&self) -> String {
        let left = if self.estimate.is_zero() {
            String::new()
        } else {
            format!(", {} left", duration::write_estimate(self.estimate))
        };
        format!("{} open, {} done{left}", self.open, self.done)
    }
}

fn nearest<T>(labels: &[(usize, T)], point: usize) -> &[(usize, T)] {
    &labels[around(labels.partition_point(|(at, _)| *at < point), labels.len(), MAX_LABELS)]
}

/// At most so many of `count` places, with `middle` as near to their middle as can be.
fn around(middle: usize, count: usize, most: usize) -> Range<usize> {
    let start = middle.saturating_sub(most / 2).min(count.saturating_sub(most));
    start..count.min(start + most)
}
