//! Completing and cancelling, and the second press that undoes them.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Draft, appended};
use crate::grammar::is_blank;
use crate::line::{Kind, Line};
use crate::style::State;

/// A line before and after it was finished. With it, a second press restores what the text alone cannot tell: which
/// bullet the task had, or whether it was a project.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finished {
    row: usize,
    before: String,
    after: String,
    /// What adding the next occurrence did to the lines under it.
    below: Option<Below>,
}

/// The text that follows a line, with a newline before each line of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Below {
    pub before: String,
    pub after: String,
}

impl Draft<'_, '_> {
    pub(super) fn toggle(&mut self, rows: &[usize], target: State, history: &[Finished]) {
        let list = self.list;
        // Later records win, and of those with one text, the one for the same row.
        let known: HashMap<_, _> = history
            .iter()
            .flat_map(|it| [((it.after.as_str(), Some(it.row)), it), ((it.after.as_str(), None), it)])
            .collect();
        // A recurring task rewrites the lines under it, and those are not looked at again.
        let mut next_row = 0;
        for &row in rows {
            if row < next_row {
                continue;
            }
            let line = list.lines[row];
            let record = known.get(&(line.text, Some(row))).or(known.get(&(line.text, None))).copied();
            let reopened = || record.map_or_else(|| self.reopened(row), |record| record.before.clone());
            match line.kind_as_written(list.style) {
                Kind::Task(State::Done) if target == State::Cancelled => {
                    self.say("a task that is done cannot be cancelled")
                }
                Kind::Task(state) if state == target => {
                    self.replace_line(row, &reopened());
                    if let Some(below) = record.and_then(|record| record.below.as_ref()) {
                        next_row = self.replace_below(row, &below.after, &below.before);
                    }
                }
                Kind::Task(State::Open) => {
                    let below = self.with_next_occurrence(row, rows, target);
                    self.finish_line(row, line.text.to_owned(), target, below.clone());
                    if let Some(below) = below {
                        next_row = self.replace_below(row, &below.before, &below.after);
                    }
                }
                Kind::Project => self.finish_line(row, line.text.to_owned(), target, None),
                Kind::Task(_) => self.finish_line(row, reopened(), target, record.and_then(|it| it.below.clone())),
                Kind::Blank | Kind::Separator | Kind::Note => {}
            }
        }
    }

    /// Does nothing unless `old` still follows the row. Returns the first row that it has left alone.
    fn replace_below(&mut self, row: usize, old: &str, new: &str) -> usize {
        let start = self.list.end(row);
        let rest = self.list.text[start..].strip_prefix(old);
        if !rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('\n')) {
            return row + 1;
        }
        self.replace(start..start + old.len(), new);
        self.list.row_at(start + old.len()) + 1
    }

    fn finish_line(&mut self, row: usize, before: String, target: State, below: Option<Below>) {
        let after = self.finished_text(row, &before, target);
        self.replace_line(row, &after);
        self.finished.push(Finished { row, before, after, below });
    }

    /// What an open task or a project becomes.
    pub(super) fn finished_text(&mut self, row: usize, before: &str, target: State) -> String {
        let style = self.list.style;
        let line = Line::parse(before, style);
        let (indent, rest) = (&before[..line.indent], &before[line.bullet_end..]);
        let is_project = line.kind == Kind::Project;
        let mut ending = self.new_stamp(target);
        ending.extend(self.time_tag(&line, target, self.now_as_stamped(&line)));
        if is_project {
            ending.extend(self.total_tag(row));
        }
        if rest.trim_matches(is_blank).is_empty() && ending.is_empty() {
            ending.push(' ');
        }
        appended(&[indent, &style.bullet_for(&line, target), if is_project { " " } else { "" }, rest].concat(), &ending)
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
}
