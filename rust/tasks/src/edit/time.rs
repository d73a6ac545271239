//! Time spent.

use chrono::{NaiveDateTime, TimeDelta};

use super::{Draft, appended, without};
use crate::duration;
use crate::line::{Kind, Line};
use crate::style::State;

impl Draft<'_, '_> {
    /// ` @lasted(…)` or ` @wasted(…)` for a task that was started, less its pauses.
    pub(super) fn time_tag(&mut self, line: &Line, state: State, end: NaiveDateTime) -> Option<String> {
        let mut times = Vec::new();
        for tag in [line.tag("started")?].into_iter().chain(line.tags().filter(|tag| tag.name == "toggle")) {
            let Some(time) = tag.value.and_then(|value| self.list.dates.read_record(value)) else {
                self.say(format!("no time was added: {} holds no date", &line.text[tag.span]));
                return None;
            };
            times.push(time);
        }
        times.push(end);
        if !times.is_sorted() {
            self.say("no time was added: @started, @toggle and the finish are not in order");
            return None;
        }
        let spent = times.as_chunks().0.iter().map(|[from, to]| *to - *from).sum();
        let mut text = duration::write(spent, self.list.style.decimal_minutes);
        if text.is_empty() {
            text = if self.list.dates.has_time() { "a bit" } else { "less than day" }.to_owned();
        }
        Some(format!(" @{}({text})", if state == State::Done { "lasted" } else { "wasted" }))
    }

    /// ` @total(…)` for a project. An inner project's own total counts only if its tasks have gone to the archive.
    pub(super) fn total_tag(&self, row: usize) -> Option<String> {
        let list = self.list;
        let time = |row: usize, names: &[&str]| -> TimeDelta {
            list.lines[row]
                .tags()
                .filter(|tag| names.contains(&tag.name))
                .filter_map(|tag| duration::read(tag.value?))
                .sum()
        };
        let (mut total, mut nearest_timed) = (TimeDelta::zero(), usize::MAX);
        for row in list.subtree(row).rev() {
            let (mut own, inner) = (time(row, &["lasted", "wasted"]), time(row, &["total"]));
            if !inner.is_zero() && !list.subtree(row).contains(&nearest_timed) {
                own += inner;
            }
            if !own.is_zero() {
                (total, nearest_timed) = (total.checked_add(&own)?, row);
            }
        }
        (!total.is_zero()).then(|| format!(" @total({})", duration::write(total, list.style.decimal_minutes)))
    }

    pub(super) fn recalculate(&mut self, rows: &[usize]) {
        for &row in rows {
            let (list, line) = (self.list, self.list.lines[row]);
            let Kind::Task(state @ (State::Done | State::Cancelled)) = line.kind else { continue };
            let end = list.stamp(&line).and_then(|stamp| stamp.date).map_or(list.dates.now(), |(date, _)| date);
            // A time that cannot be worked out again stays as it is.
            if let Some(tag) = self.time_tag(&line, state, end) {
                let old = line.tags().filter(|tag| matches!(tag.name, "lasted" | "wasted")).map(|tag| tag.span);
                self.replace_line(row, &appended(&without(line.text, old), &tag));
            }
        }
    }
}
