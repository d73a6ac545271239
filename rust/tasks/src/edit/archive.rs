//! Moves finished tasks under the archive's heading.

use std::ops::Range;

use chrono::NaiveDateTime;

use super::{Draft, appended};
use crate::line::{BLANKS, Kind, Line};

const RULE: &str = "＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿";

/// Whole lines, and when their task was finished.
type Entry = (Option<NaiveDateTime>, String);

impl Draft<'_, '_> {
    /// `only` limits it to some rows.
    pub(super) fn archive(&mut self, only: Option<&[usize]>) {
        let (list, section) = (self.list, self.list.archive());
        let parents = list.parents();
        let mut has_open_tasks = vec![false; list.lines.len()];
        for (row, parent) in parents.iter().enumerate().rev().filter_map(|(row, parent)| Some((row, (*parent)?))) {
            has_open_tasks[parent] |= has_open_tasks[row] || list.lines[row].is_open();
        }
        let is_wanted = |row: &usize| only.is_none_or(|rows| rows.binary_search(row).is_ok());
        let is_archived = |row: &usize| section.as_ref().is_some_and(|section| section.contains(row));
        let finished =
            (0..list.lines.len()).filter(|row| list.lines[*row].is_finished() && is_wanted(row) && !is_archived(row));
        let (staying, moving): (Vec<_>, Vec<_>) = finished.partition(|&row| has_open_tasks[row]);
        if !staying.is_empty() {
            self.say(format!("finished tasks that stay, because they have open subtasks: {}", staying.len()));
        }
        if moving.is_empty() {
            return self.say("nothing to archive");
        }
        let (mut entries, mut last_end) = (Vec::new(), 0);
        for row in moving {
            // A heading without a colon reads like a note, and must not travel.
            let notes = list.notes(row);
            last_end = section
                .as_ref()
                .map(|section| section.start)
                .filter(|heading| notes.contains(heading))
                .unwrap_or(notes.end);
            entries.push(self.entry(row..last_end, &parents));
            self.remove_rows(row..last_end);
        }
        match section {
            Some(section) => self.merge(section, entries),
            None => {
                // The end of a last line that has no newline goes with that line.
                let gap = if last_end == list.lines.len() { "\n" } else { "\n\n" };
                let text = format!("{gap}{RULE}\n{}\n{}", list.style.archive_name, self.in_order(entries));
                self.replace(list.text.len()..list.text.len(), &text);
            }
        }
    }

    fn entry(&self, rows: Range<usize>, parents: &[Option<usize>]) -> Entry {
        let (list, style, margin) = (self.list, self.list.style, self.list.style.margin());
        let line = list.lines[rows.start];
        let ancestors = std::iter::successors(parents[rows.start], |&row| parents[row]);
        let mut names: Vec<_> = ancestors.filter_map(|row| self.name_as_project(&list.lines[row])).collect();
        names.reverse();
        let (path, task) = (names.join(" / "), &line.text[line.indent..]);
        let mut text = margin.clone();
        text += &match style.project_tag {
            _ if path.is_empty() || line.tag("project").is_some() => {
                appended(task, if line.body().is_empty() { " " } else { "" })
            }
            true => appended(task, &format!(" @project({path})")),
            false => [&line.text[line.indent..line.bullet_end], style.gap(), &path, ":", &line.text[line.bullet_end..]]
                .concat(),
        };
        for note in &list.lines[rows.start + 1..rows.end] {
            text.extend(["\n", &margin, &margin, note.text.trim_start_matches(BLANKS)]);
        }
        (self.finish_date(&line), text + "\n")
    }

    /// A finished project still names the tasks under it.
    fn name_as_project<'t>(&self, line: &Line<'t>) -> Option<&'t str> {
        let before_stamp = || Line { text: &line.text[..self.list.stamp(line)?.span.start], ..*line }.project_name();
        if line.kind == Kind::Project { line.project_name() } else { line.is_finished().then(before_stamp).flatten() }
    }

    /// Sorts the dated tasks of the section together with the new ones. All else keeps its order, below them.
    fn merge(&mut self, section: Range<usize>, new: Vec<Entry>) {
        let list = self.list;
        let whole_lines =
            |rows: Range<usize>| format!("{}\n", &list.text[list.start(rows.start)..list.end(rows.end - 1)]);
        let is_final_blank = |row: usize| row + 1 == list.lines.len() && list.lines[row].text.is_empty();
        let end = section.end - usize::from(is_final_blank(section.end - 1));
        let first = list.notes(section.start).end.min(end);
        let (mut old, mut rest, mut row) = (Vec::new(), String::new(), first);
        while row < end {
            let date = list.lines[row].is_finished().then(|| self.finish_date(&list.lines[row])).flatten();
            // What has been put under a task or a project in the archive stays with it.
            let has_block = list.lines[row].kind != Kind::Blank;
            let next = if has_block { list.block_end(row).min(end) } else { row + 1 };
            match date {
                Some(_) => old.push((date, whole_lines(row..next))),
                None => rest += &whole_lines(row..next),
            }
            row = next;
        }
        let entries = if list.style.new_on_top { [new, old] } else { [old, new] };
        let newline = if first == list.lines.len() { "\n" } else { "" };
        let text = [newline, &self.in_order(entries.into_iter().flatten().collect()), &rest].concat();
        self.replace(list.start(first)..list.start(end), &text);
    }

    fn in_order(&self, mut entries: Vec<Entry>) -> String {
        let newest_first = self.list.style.new_on_top;
        entries.sort_by(|(a, _), (b, _)| {
            a.is_none().cmp(&b.is_none()).then(if newest_first { b.cmp(a) } else { a.cmp(b) })
        });
        entries.into_iter().map(|(_, text)| text).collect()
    }

    fn finish_date(&self, line: &Line) -> Option<NaiveDateTime> {
        Some(self.list.stamp(line)?.date?.0)
    }
}
