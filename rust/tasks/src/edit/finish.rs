//! Completing, cancelling and reopening.

use std::collections::{HashMap, HashSet};

use ferrite_dates::Shift;
use serde::{Deserialize, Serialize};

use super::{Draft, appended, without};
use crate::line::{BLANKS, Kind, Line, state_of_stamp};
use crate::style::State;

/// The tags that finishing and archiving add, beside the stamp.
const ADDED_TAGS: [&str; 4] = ["lasted", "wasted", "total", "project"];

/// A line before and after it was finished. With it, a second press restores what the text alone cannot tell: which
/// bullet the task had, or whether it was a project.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finished {
    row: usize,
    before: String,
    after: String,
    /// The next occurrence that was added.
    repeat: Option<String>,
}

impl Draft<'_, '_> {
    pub(super) fn toggle(&mut self, rows: &[usize], target: State, history: &[Finished]) {
        let list = self.list;
        // Later records win, and of those with one text, the one for the same row.
        let known: HashMap<_, _> = history
            .iter()
            .flat_map(|it| [((it.after.as_str(), Some(it.row)), it), ((it.after.as_str(), None), it)])
            .collect();
        let mut withdrawn = HashSet::new();
        for &row in rows {
            let line = list.lines[row];
            let record = known.get(&(line.text, Some(row))).or(known.get(&(line.text, None))).copied();
            let reopened = || record.map_or_else(|| self.reopened(row), |record| record.before.clone());
            match line.kind {
                _ if withdrawn.contains(&row) => {}
                Kind::Task(State::Done) if target == State::Cancelled => {
                    self.say("a task that is done cannot be cancelled")
                }
                Kind::Task(state) if state == target => {
                    self.replace_line(row, &reopened());
                    if let Some(repeat) = record.and_then(|record| record.repeat.as_deref())
                        && let next = list.block_end(row)
                        && list.lines.get(next).is_some_and(|line| line.text == repeat)
                        && withdrawn.insert(next)
                    {
                        self.replace(list.end(next - 1)..list.end(next), "");
                    }
                }
                Kind::Task(State::Open) | Kind::Project => self.finish_line(row, line.text.to_owned(), target),
                Kind::Task(_) => self.finish_line(row, reopened(), target),
                Kind::Blank | Kind::Separator | Kind::Note => {}
            }
        }
    }

    fn finish_line(&mut self, row: usize, before: String, target: State) {
        let (list, style) = (self.list, self.list.style);
        let line = Line::parse(&before, style);
        let (indent, rest) = (&before[..line.indent], &before[line.bullet_end..]);
        let is_project = line.kind == Kind::Project;
        let mut ending = self.new_stamp(target);
        // To the precision of the stamp, so that recalculating gives the same.
        let now = list.dates.read_exactly(&list.dates.write(list.dates.now())).unwrap_or(list.dates.now());
        ending.extend(self.time_tag(&line, target, now));
        if is_project {
            ending.extend(self.total_tag(row));
        }
        if rest.trim_matches(BLANKS).is_empty() && ending.is_empty() {
            ending.push(' ');
        }
        let after =
            appended(&[indent, style.bullet(target), if is_project { " " } else { "" }, rest].concat(), &ending);
        self.replace_line(row, &after);

        let repeat = self.next_occurrence(&line);
        // It may be there already, from an earlier finishing of this task.
        let repeat = repeat.filter(|repeat| list.lines.get(list.block_end(row)).is_none_or(|line| line.text != repeat));
        if let Some(repeat) = &repeat {
            self.insert_below(list.block_end(row) - 1, repeat);
        }
        self.finished.push(Finished { row, before, after, repeat });
    }

    fn new_stamp(&self, target: State) -> String {
        let style = self.list.style;
        let has_tag = style.done_tag || style.taskpaper_compatible;
        let tag = if target == State::Done { " @done" } else { " @cancelled" };
        let space = if style.taskpaper_compatible { "" } else { &style.before_date_space };
        let date = self.list.dates.write(self.list.dates.now());
        match (has_tag, style.done_date) {
            (true, true) => [tag, space, &date].concat(),
            (true, false) => tag.to_owned(),
            (false, true) => format!(" {date}"),
            (false, false) => String::new(),
        }
    }

    /// Removes only what finishing adds.
    fn reopened(&self, row: usize) -> String {
        let (list, line) = (self.list, self.list.lines[row]);
        let mut pieces: Vec<_> = list.stamp(&line).map(|stamp| stamp.span).into_iter().collect();
        for tag in line.tags() {
            if state_of_stamp(tag.name).is_some() {
                pieces.push(list.stamp_of_tag(&line, &tag).span);
            } else if ADDED_TAGS.contains(&tag.name) && tag.value.is_some() {
                pieces.push(tag.span);
            }
        }
        pieces.sort_by_key(|piece| piece.start);
        let bare = without(line.text, pieces);
        let (indent, rest) = (&bare[..line.indent], &bare[line.bullet_end..]);
        let as_project = [indent, rest.trim_start_matches(BLANKS)].concat();
        let has_tasks = || list.lines[list.subtree(row)].iter().any(|line| line.kind != Kind::Note);
        if Line::parse(&as_project, list.style).kind == Kind::Project && (line.tag("total").is_some() || has_tasks()) {
            return as_project;
        }
        [indent, list.style.bullet(State::Open), if rest.is_empty() { list.style.gap() } else { rest }].concat()
    }

    /// For a task with `@repeat`: the same task, with its due date moved on.
    fn next_occurrence(&mut self, line: &Line) -> Option<String> {
        let (list, every) = (self.list, line.tag("repeat").filter(|_| line.is_open())?.value?.trim());
        let words = [("daily", "d"), ("weekly", "w"), ("monthly", "m"), ("yearly", "y")];
        let amount = words
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(every))
            .map_or(every.trim_start_matches('+'), |(_, unit)| unit);
        let from = list.due_of(line).unwrap_or(list.dates.now());
        let Some(due) = Shift::parse(amount).filter(|_| !amount.is_empty()).and_then(|shift| shift.apply(from).ok())
        else {
            self.say(format!("@repeat({every}) is not an interval such as 1w, so no next task was added"));
            return None;
        };
        let fresh =
            without(line.text, line.tags().filter(|tag| matches!(tag.name, "started" | "toggle")).map(|tag| tag.span));
        let due = format!("@due{}", list.tag_value(due));
        Some(match Line::parse(&fresh, list.style).tag("due") {
            Some(old) => [&fresh[..old.span.start], &due, &fresh[old.span.end..]].concat(),
            None => appended(&fresh, &format!(" {due}")),
        })
    }
}
