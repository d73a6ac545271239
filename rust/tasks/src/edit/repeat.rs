//! Recurring tasks.

use chrono::{Datelike, Days, NaiveDateTime};
use ferrite_dates::{DateFormat, Shift};

use super::finish::Below;
use super::{Draft, appended, without};
use crate::grammar::is_blank;
use crate::line::{Kind, Line};
use crate::style::State;

const WORDS: [(&str, &str); 7] = [
    ("hourly", "h"),
    ("daily", "d"),
    ("weekly", "w"),
    ("monthly", "m"),
    ("yearly", "y"),
    ("weekday", "mon-fri"),
    ("weekend", "sat-sun"),
];

/// The value of a `@repeat`.
struct Rule {
    period: Period,
    origin: Origin,
}

enum Period {
    Interval(Shift),
    /// For each day, from Sunday.
    Weekdays([bool; 7]),
}

/// What an interval counts from. The signs are org-mode's.
enum Origin {
    /// `1w`: the due date.
    Due,
    /// `++1w`: the due date, as many times as it takes to reach the future.
    DueUntilFuture,
    /// `.+1w`: the day of finishing.
    Finish,
}

impl Rule {
    fn parse(text: &str, dates: &DateFormat) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let (origin, text) = match (text.strip_prefix(".+"), text.strip_prefix("++")) {
            (Some(rest), _) => (Origin::Finish, rest),
            (_, Some(rest)) => (Origin::DueUntilFuture, rest),
            _ => (Origin::Due, text.trim_start_matches('+')),
        };
        let text = text.strip_prefix("every ").unwrap_or(text).trim();
        let meaning = WORDS.iter().find(|(word, _)| *word == text.trim_end_matches('s'));
        let text = meaning.map_or(text, |(_, meaning)| meaning);
        let interval = || Shift::parse(text).filter(|shift| !text.is_empty() && shift.0.values().any(|&by| by > 0.0));
        let period = weekdays(text, dates).map(Period::Weekdays).or_else(|| interval().map(Period::Interval))?;
        Some(Self { period, origin })
    }

    /// `None` beyond the year 9999.
    fn next(&self, due: NaiveDateTime, now: NaiveDateTime) -> Option<NaiveDateTime> {
        let today = now.date().and_time(due.time());
        match (&self.period, &self.origin) {
            (Period::Weekdays(days), origin) => {
                let from = if matches!(origin, Origin::Finish) { today } else { today.max(due) };
                let mut week = (1..=7).filter_map(|count| from.checked_add_days(Days::new(count)));
                week.find(|date| days[date.weekday().num_days_from_sunday() as usize])
            }
            (Period::Interval(shift), Origin::Due) => shift.apply(due).ok(),
            (Period::Interval(shift), Origin::Finish) => {
                let is_by_the_clock = shift.0.contains_key("hours") || shift.0.contains_key("minutes");
                shift.apply(if is_by_the_clock { now } else { today }).ok()
            }
            (Period::Interval(shift), Origin::DueUntilFuture) => {
                // In one step from the due date, so that the 31st survives February.
                let after = |times: u64| {
                    let amounts = shift.0.iter().map(|(unit, amount)| (unit.clone(), amount * times as f64));
                    Shift(amounts.collect()).apply(due).ok()
                };
                let (mut too_few, mut enough) = (0, u64::from(u32::MAX));
                while enough - too_few > 1 {
                    let middle = u64::midpoint(too_few, enough);
                    if after(middle).is_some_and(|date| date <= now) { too_few = middle } else { enough = middle }
                }
                after(enough)
            }
        }
    }
}

/// `mon`, `tue, thu`, `mondays and fridays`, `mon-fri`.
fn weekdays(text: &str, dates: &DateFormat) -> Option<[bool; 7]> {
    let day = |word: &str| dates.weekday(word).or_else(|| dates.weekday(word.strip_suffix('s')?));
    let mut days = [false; 7];
    for word in text.split(|c| is_blank(c) || c == ',' || c == '/').filter(|word| !matches!(*word, "" | "and")) {
        let (first, last) = word.split_once('-').filter(|_| day(word).is_none()).unwrap_or((word, word));
        let (first, last) = (day(first)?, day(last)?);
        for index in first..=if last < first { last + 7 } else { last } {
            days[index as usize % 7] = true;
        }
    }
    days.contains(&true).then_some(days)
}

impl Draft<'_, '_> {
    /// What follows a task with `@repeat` once it is finished: its notes and finished subtasks, and then the next
    /// occurrence, with all the notes and all the subtasks open. The `selected` subtasks are finished with it.
    pub(super) fn with_next_occurrence(&mut self, row: usize, selected: &[usize], target: State) -> Option<Below> {
        let list = self.list;
        let next = self.next_occurrence(row)?;
        let archive = list.archive().map(|section| section.start);
        let end = list.block_end(row);
        let end = archive.filter(|heading| (row + 1..end).contains(heading)).unwrap_or(end);
        // It may be there already, from an earlier finishing of this task.
        if list.lines.get(end).is_some_and(|line| self.is_same_or_later(line, &Line::parse(&next, list.style))) {
            return None;
        }
        let (mut kept, mut fresh) = (String::new(), format!("\n{next}"));
        let (mut is_kept, mut is_repeated) = (true, true);
        for inner in row + 1..end {
            let line = &list.lines[inner];
            let is_open = list.is_unfinished(inner);
            let is_finished_now = is_open && line.kind != Kind::Note && selected.binary_search(&inner).is_ok();
            // Notes go the way of the line above them.
            if is_open || !matches!(line.kind, Kind::Note | Kind::Blank) {
                is_kept = is_finished_now || (line.is_finished() && !is_open);
                // A finished subtask that recurs has a next occurrence of its own.
                is_repeated = is_open || !line.is_finished() || line.tag("repeat").is_none();
            }
            if is_finished_now {
                kept.extend(["\n", &self.finished_text(inner, line.text, target)]);
            } else if is_kept {
                kept.extend(["\n", line.text]);
            }
            if is_repeated {
                let text = if line.is_finished() && !is_open { &self.reopened(inner) } else { line.text };
                fresh.extend(["\n", &self.unstarted(text)]);
            }
        }
        Some(Below { before: list.text[list.end(row)..list.end(end - 1)].to_owned(), after: kept + &fresh })
    }

    /// The same task, with its due date moved on.
    fn next_occurrence(&mut self, row: usize) -> Option<String> {
        let (list, line) = (self.list, &self.list.lines[row]);
        let every = line.tag("repeat")?.value?;
        let rule = Rule::parse(every, &list.dates);
        let Some(due) =
            rule.and_then(|rule| rule.next(list.due_of(line).unwrap_or(list.dates.now()), list.dates.now()))
        else {
            self.say(format!(
                "@repeat({every}) is not an interval such as 1w or a day such as mon, so no next task was added"
            ));
            return None;
        };
        let fresh = self.unstarted(line.text);
        let due = format!("@due{}", list.tag_value(due));
        Some(match Line::parse(&fresh, list.style).tag("due") {
            Some(old) => [&fresh[..old.span.start], &due, &fresh[old.span.end..]].concat(),
            None => appended(&fresh, &format!(" {due}")),
        })
    }

    fn unstarted(&self, text: &str) -> String {
        let line = Line::parse(text, self.list.style);
        let clock = line.tags().filter(|tag| line.kind != Kind::Note && matches!(tag.name, "started" | "toggle"));
        without(text, clock.map(|tag| tag.span))
    }

    fn is_same_or_later(&self, line: &Line, next: &Line) -> bool {
        let undated = |line: &Line| without(line.text, line.tag("due").map(|tag| tag.span));
        undated(line) == undated(next) && self.list.due_of(line) >= self.list.due_of(next)
    }
}
