//! Moves finished tasks under the archive's heading.

use std::cmp::Ordering;
use std::ops::Range;

use chrono::NaiveDateTime;

use super::{Draft, appended};
use crate::grammar::is_blank;
use crate::line::Kind;

const RULE: &str = "＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿";

/// A task in the archive, with what belongs to it.
struct Entry {
    finished: Option<NaiveDateTime>,
    /// Whole lines.
    text: String,
}

impl Draft<'_, '_> {
    /// `only` limits it to some rows.
    pub(super) fn archive(&mut self, only: Option<&[usize]>) {
        let (list, section) = (self.list, self.list.archive());
        let parents = list.parents();
        let moving = self.rows_to_archive(only, section.as_ref(), &parents);
        let Some(last) = moving.last() else { return self.say("nothing to archive") };
        for rows in &moving {
            self.remove_rows(rows.clone());
        }
        if section.is_none() {
            // The end of a last line that has no newline goes with that line.
            let gap = if last.end == list.lines.len() { "\n" } else { "\n\n" };
            self.replace(list.text.len()..list.text.len(), &format!("{gap}{RULE}\n{}\n", list.style.archive_name));
        }
        if list.style.archive_as_tree {
            return self.graft(&moving, section, &parents);
        }
        let entries = moving.into_iter().map(|rows| self.entry(rows, &parents)).collect();
        match section {
            Some(section) => self.merge(section, entries),
            None => self.replace(list.text.len()..list.text.len(), &self.in_order(entries)),
        }
    }

    /// Each finished task with its notes, and for the tree with its subtasks. Never an open task or a heading.
    fn rows_to_archive(
        &mut self,
        only: Option<&[usize]>,
        section: Option<&Range<usize>>,
        parents: &[Option<usize>],
    ) -> Vec<Range<usize>> {
        let (list, is_tree) = (self.list, self.list.style.archive_as_tree);
        let heading = section.map(|section| section.start);
        let must_stay = |row: usize| {
            list.is_unfinished(row) || (is_tree && (list.lines[row].kind == Kind::Project || Some(row) == heading))
        };
        let mut is_held = vec![false; list.lines.len()];
        for (row, parent) in parents.iter().enumerate().rev().filter_map(|(row, parent)| Some((row, (*parent)?))) {
            is_held[parent] |= is_held[row] || must_stay(row);
        }
        let (mut moving, mut staying) = (Vec::<Range<usize>>::new(), 0);
        for row in (0..list.lines.len()).filter(|&row| list.lines[row].is_finished() && !list.is_unfinished(row)) {
            let is_wanted = only.is_none_or(|rows| rows.binary_search(&row).is_ok());
            let is_taken = moving.last().into_iter().chain(section).any(|rows| rows.contains(&row));
            if is_wanted && !is_taken && is_held[row] {
                staying += 1;
            } else if is_wanted && !is_taken {
                let end = if is_tree { list.block_end(row) } else { list.notes(row).end };
                // An archive's heading without a colon reads like a note.
                moving.push(row..heading.filter(|heading| (row..end).contains(heading)).unwrap_or(end));
            }
        }
        if staying > 0 {
            let what = if is_tree { "open subtasks or projects" } else { "open subtasks" };
            self.say(format!("finished tasks that stay, because they have {what}: {staying}"));
        }
        moving
    }

    /// The names of the projects that a row is under, the outermost first.
    pub(super) fn path_of(&self, row: usize, parents: &[Option<usize>]) -> Vec<&str> {
        let ancestors = std::iter::successors(parents[row], |&row| parents[row]);
        let mut names: Vec<_> = ancestors.filter_map(|row| self.list.project_name(row)).collect();
        names.reverse();
        names
    }

    fn entry(&self, rows: Range<usize>, parents: &[Option<usize>]) -> Entry {
        let (list, style, margin) = (self.list, self.list.style, self.list.style.margin());
        let line = list.lines[rows.start];
        let path = self.path_of(rows.start, parents).join(" / ");
        let task = &line.text[line.indent..];
        let mut text = margin.clone();
        text += &match style.project_tag {
            _ if path.is_empty() || line.tag("project").is_some() => {
                appended(task, if line.body().is_empty() { " " } else { "" })
            }
            true => appended(task, &format!(" @project({path})")),
            false => [line.bullet(), style.gap(), &path, ":", &line.text[line.bullet_end..]].concat(),
        };
        for note in &list.lines[rows.start + 1..rows.end] {
            text.extend(["\n", &margin, &margin, note.text.trim_start_matches(is_blank)]);
        }
        Entry { finished: list.finish_date(&line), text: text + "\n" }
    }

    /// Sorts the dated tasks of the section together with the new ones. All else keeps its order, below them.
    fn merge(&mut self, section: Range<usize>, new: Vec<Entry>) {
        let list = self.list;
        let is_final_blank = |row: usize| row + 1 == list.lines.len() && list.lines[row].text.is_empty();
        let end = section.end - usize::from(is_final_blank(section.end - 1));
        let blocks = self.archived_blocks(section.start, end);
        let first = blocks.first().map_or(end, |block| block.start);
        let (mut old, mut rest) = (Vec::new(), String::new());
        for block in blocks {
            let finished = self.archived_date(block.start);
            let text = format!("{}\n", list.text_of(block));
            match finished {
                Some(_) => old.push(Entry { finished, text }),
                None => rest += &text,
            }
        }
        let entries = if list.style.new_on_top { [new, old] } else { [old, new] };
        let newline = if first == list.lines.len() { "\n" } else { "" };
        let text = [newline, &self.in_order(entries.into_iter().flatten().collect()), &rest].concat();
        self.replace(list.start(first)..list.start(end), &text);
    }

    /// Divides the rows between the notes of a heading in the archive and `end`. A blank line is a block by itself.
    pub(super) fn archived_blocks(&self, heading: usize, end: usize) -> Vec<Range<usize>> {
        let list = self.list;
        let after_notes = |row: usize| (row..end).find(|&row| list.lines[row].kind != Kind::Note).unwrap_or(end);
        let (mut blocks, mut row) = (Vec::new(), after_notes(heading + 1));
        while row < end {
            let mut next = row + 1;
            if list.lines[row].kind != Kind::Blank {
                // What has been put under a task stays with it. One that names its project was archived by itself,
                // and is further in only because the margin has changed.
                let is_entry =
                    |&inner: &usize| list.lines[inner].is_finished() && list.lines[inner].tag("project").is_some();
                let is_task = matches!(list.lines[row].kind, Kind::Task(_));
                let is_inside =
                    |&inner: &usize| list.lines[inner].kind == Kind::Note || list.depth(inner) > list.depth(row);
                let filled = (row + 1..end).filter(|&inner| list.lines[inner].kind != Kind::Blank);
                let inside = filled.take_while(|inner| is_inside(inner) && !(is_task && is_entry(inner)));
                next = inside.last().map_or(next, |last| last + 1);
            }
            blocks.push(row..next);
            row = next;
        }
        blocks
    }

    pub(super) fn archived_date(&self, row: usize) -> Option<NaiveDateTime> {
        let line = &self.list.lines[row];
        line.is_finished().then(|| self.list.finish_date(line)).flatten()
    }

    /// The archive's order: by `new_on_top`, and what has no date last.
    pub(super) fn by_date(&self, a: Option<NaiveDateTime>, b: Option<NaiveDateTime>) -> Ordering {
        a.is_none().cmp(&b.is_none()).then(if self.list.style.new_on_top { b.cmp(&a) } else { a.cmp(&b) })
    }

    fn in_order(&self, mut entries: Vec<Entry>) -> String {
        entries.sort_by(|a, b| self.by_date(a.finished, b.finished));
        entries.into_iter().map(|entry| entry.text).collect()
    }
}
