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

/// In points.
#[derive(Debug, Default, Serialize)]
pub struct Display {
    /// For the status bar.
    pub stats: String,
    /// By region key: `past_due`, `due_soon`, `misformatted`, `critical`, `high`, `low` and `today`.
    pub regions: BTreeMap<&'static str, Vec<Span>>,
    /// The time left or overdue, in minihtml, at the start of each due tag.
    pub remaining: Vec<(usize, String)>,
    /// The counts of each project, at the end of its line.
    pub counts: Vec<(usize, String)>,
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
        let (mut display, mut points, mut dues) =
            (Display { stats: self.stats(), ..Display::default() }, Points::new(self.text), Vec::new());
        for (row, line) in self.lines.iter().enumerate().filter(|(_, line)| !line.is_finished()) {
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
        display.remaining = around(&dues, near).iter().map(|&(point, date)| (point, self.time_left(date))).collect();
        let tallies: Vec<_> = self.tallies().map(|(row, tally)| (points.at(self.end(row)), tally)).collect();
        display.counts = around(&tallies, near).iter().map(|(point, tally)| (*point, tally.label())).collect();
        display
    }

    /// For the `@due` at a point: its span, the date that its short form stands for, and the time left, as minihtml.
    pub fn due_preview(&self, point: usize) -> Option<(Span, Option<String>, Option<String>)> {
        let mut points = Points::new(self.text);
        let (row, Tag { name: "due", value: Some(value), span }) = tag_at(self, points.offset_of(point))? else {
            return None;
        };
        let (line, Range { start, end }) = (&self.lines[row], span);
        let date = self.due_date(line, value);
        let meant = date
            .map_or_else(|| "not a date".to_owned(), |date| self.dates.write(date).trim_matches(['(', ')']).to_owned());
        let span = (points.at(self.start(row) + start), points.at(self.start(row) + end));
        (!line.is_finished()).then(|| {
            (span, (meant != value.trim()).then(|| escape::html(meant)), date.map(|date| self.time_left(date)))
        })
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

    /// The projects that hold tasks, at any depth.
    fn tallies(&self) -> impl Iterator<Item = (usize, Tally)> {
        let mut tallies = vec![Tally::default(); self.lines.len()];
        let has_estimates = self.text.contains("@est");
        for (row, parent) in self.parents().into_iter().enumerate().rev() {
            let (line, inner) = (&self.lines[row], tallies[row]);
            let Some(outer) = parent.map(|parent| &mut tallies[parent]) else { continue };
            outer.open += inner.open + usize::from(line.is_open());
            outer.done += inner.done + usize::from(line.is_finished());
            let estimate = (has_estimates && line.is_open()).then(|| duration::read(line.tag("est")?.value?)).flatten();
            outer.estimate += inner.estimate + estimate.unwrap_or_default();
        }
        tallies
            .into_iter()
            .enumerate()
            .filter(|(row, tally)| self.lines[*row].kind == Kind::Project && tally.open + tally.done > 0)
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

fn around<T>(labels: &[(usize, T)], point: usize) -> &[(usize, T)] {
    let start = labels
        .partition_point(|(at, _)| *at < point)
        .saturating_sub(MAX_LABELS / 2)
        .min(labels.len().saturating_sub(MAX_LABELS));
    &labels[start..labels.len().min(start + MAX_LABELS)]
}
