//! Time spent.

use chrono::{DurationRound, NaiveDateTime, TimeDelta};

use super::{Draft, appended, without};
use crate::duration;
use crate::line::{Kind, Line};
use crate::style::State;

impl Draft<'_, '_> {
    /// Starts the clock of each open task, or pauses or resumes it.
    pub(super) fn toggle_timer(&mut self, rows: &[usize]) {
        let list = self.list;
        let now = list.dates.now();
        // A clock needs the time of day, which `date_format` may lack.
        let value =
            if list.dates.has_time() { list.tag_value(now) } else { now.format("(%Y-%m-%d %H:%M)").to_string() };
        for &row in rows.iter().filter(|&&row| list.lines[row].is_open()) {
            let line = &list.lines[row];
            let (text, what) = match line.tag("started") {
                None => (appended(line.text, &format!(" @started{value}")), "started"),
                Some(tag) if tag.value.is_none_or(|value| value.trim().is_empty()) => {
                    ([&line.text[..tag.span.start], "@started", &value, &line.text[tag.span.end..]].concat(), "started")
                }
                Some(_) => {
                    let is_running = line.tags().filter(|tag| tag.name == "toggle").count() % 2 == 0;
                    (appended(line.text, &format!(" @toggle{value}")), if is_running { "paused" } else { "resumed" })
                }
            };
            self.replace_line(row, &text);
            self.say(what);
        }
        self.say("put the caret on an open task to start it");
    }

    /// The present to the precision of a stamp, so that recalculating gives the same. If the task's clock was pressed
    /// later than that, it is the present minute.
    pub(super) fn now_as_stamped(&self, line: &Line) -> NaiveDateTime {
        let (dates, now) = (&self.list.dates, self.list.dates.now());
        let stamped = dates.read_exactly(&dates.write(now)).unwrap_or(now);
        let presses = self.list.clock_presses(line).unwrap_or_default();
        if presses.last().is_some_and(|last| *last > stamped) {
            now.duration_trunc(TimeDelta::minutes(1)).unwrap_or(now)
        } else {
            stamped
        }
    }

    /// ` @lasted(…)` or ` @wasted(…)` for a task that was started, less its pauses.
    pub(super) fn time_tag(&mut self, line: &Line, state: State, end: NaiveDateTime) -> Option<String> {
        let mut times = match self.list.clock_presses(line) {
            Ok(times) if times.is_empty() => return None,
            Ok(times) => times,
            Err(tag) => {
                self.say(format!("no time was added: {} holds no date", &line.text[tag.span]));
                return None;
            }
        };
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
            let end = list.finish_date(&line).unwrap_or(list.dates.now());
            // A time that cannot be worked out again stays as it is.
            if let Some(tag) = self.time_tag(&line, state, end) {
                let old = line.tags().filter(|tag| matches!(tag.name, "lasted" | "wasted")).map(|tag| tag.span);
                self.replace_line(row, &appended(&without(line.text, old), &tag));
            }
        }
    }
}
