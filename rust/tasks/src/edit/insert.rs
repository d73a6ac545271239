//! New tasks, dates and small edits at the caret.

use std::ops::Range;

use chrono::NaiveDate;

use super::Draft;
use crate::grammar::{is_blank, state_of_stamp};
use crate::line::{Kind, Line, Tag, parenthesized};
use crate::show::inline::{self, Mark};
use crate::style::State;
use crate::{List, Span};

impl Draft<'_, '_> {
    pub(super) fn new_tasks(&mut self, rows: &[usize], with_date: bool) {
        let (list, style) = (self.list, self.list.style);
        let created = if with_date { format!(" @created{}", list.tag_value(list.dates.now())) } else { String::new() };
        let bullet = [style.bullet(State::Open), style.gap()].concat();
        for &row in rows {
            let (line, end) = (list.lines[row], list.end(row));
            let indent = &line.text[..line.indent];
            let is_heading = line.kind == Kind::Separator || (line.kind == Kind::Project && !style.header_to_task);
            if is_heading || matches!(line.kind, Kind::Task(_)) {
                let margin = if is_heading { style.margin() } else { String::new() };
                let bullet = next_box(&line).unwrap_or_else(|| bullet.clone());
                self.replace_around_caret(end..end, &format!("\n{indent}{margin}{bullet}"), &created);
            } else {
                let (margin, words) = (if indent.is_empty() { style.margin() } else { String::new() }, line.body());
                let (words, ending) =
                    words.strip_suffix("  ").filter(|_| with_date).map_or((words, ""), |words| (words, "  "));
                self.replace_around_caret(
                    end - line.body().len()..end,
                    &[&margin, &bullet, words].concat(),
                    &[&created, ending].concat(),
                );
            }
        }
    }

    pub(super) fn add_due(&mut self, rows: &[usize]) {
        for &row in rows {
            let (line, start) = (self.list.lines[row], self.list.start(row));
            let end = start + line.text.strip_suffix("  ").unwrap_or(line.text).len().max(line.bullet_end);
            match line.tag("due") {
                _ if !matches!(line.kind, Kind::Task(_) | Kind::Project) => {}
                Some(Tag { value: Some(_), span, .. }) => {
                    self.replace_around_caret(start + span.end - 1..start + span.end - 1, "", "")
                }
                Some(Tag { span, .. }) => self.replace_around_caret(start + span.end..start + span.end, "(", ")"),
                None => self.replace_around_caret(end..end, " @due(", ")"),
            }
        }
    }

    pub(super) fn insert_date(&mut self) {
        let date = self.list.tag_value(self.list.dates.now());
        for (_, caret) in self.selection.clone() {
            self.replace_around_caret(caret..caret, &date, "");
        }
    }

    pub(super) fn expand_due(&mut self) {
        let list = self.list;
        let mut tags: Vec<_> = self.selection.iter().filter_map(|&(_, caret)| tag_at(list, caret)).collect();
        tags.dedup();
        for (row, tag) in tags {
            let Tag { name: "due", value: Some(value), .. } = tag else { continue };
            match list.due_date(&list.lines[row], value) {
                Some(date) => self.replace_around_caret(value_range(list, row, &tag), &list.tag_value(date), ""),
                None => self.say(format!("\"{}\" is not a date", value.trim())),
            }
        }
    }

    pub(super) fn set_date(&mut self, [year, month, day, hour, minute]: [u32; 5], region: Option<Span>) {
        let list = self.list;
        let date = NaiveDate::from_ymd_opt(year.min(10_000) as i32, month, day).filter(|_| (1..=9999).contains(&year));
        let Some(date) = date.and_then(|date| date.and_hms_opt(hour, minute, 0)) else {
            return self.say(format!("{year}-{month}-{day} {hour}:{minute} is not a date"));
        };
        let (text, caret) = (list.tag_value(date), self.selection.first().map_or(0, |&(_, caret)| caret));
        match list.offsets(region.as_slice())[..] {
            [(a, b)] => self.replace_around_caret(a.min(b)..a.max(b), &format!("{text} "), ""),
            _ => self.put_date(caret, &text),
        }
    }

    /// Into the tag or over the date at the caret; else after the word there, and never inside it.
    fn put_date(&mut self, caret: usize, date: &str) {
        let list = self.list;
        let row = list.row_at(caret);
        let (line, start) = (&list.lines[row], list.start(row));
        if let Some((_, tag)) = tag_at(list, caret) {
            return self.replace_around_caret(value_range(list, row, &tag), date, "");
        }
        let column = (caret - start).max(line.text.len() - line.body().len());
        let old = line.text.match_indices('(').take_while(|(at, _)| *at <= column).last().and_then(|(at, _)| {
            let end = at + parenthesized(&line.text[at..])?;
            (column <= end && list.dates.read_record(&line.text[at..end]).is_some()).then_some(start + at..start + end)
        });
        if let Some(old) = old {
            return self.replace_around_caret(old, date, "");
        }
        // A date by itself would turn a project into a note, and a separator too.
        match (line.kind, line.tag("due")) {
            (Kind::Separator, _) => return self.say("a separator takes no date"),
            (Kind::Project, Some(due)) => return self.replace_around_caret(value_range(list, row, &due), date, ""),
            (Kind::Project, None) => {
                let end = start + line.text.trim_end_matches(is_blank).len();
                return self.replace_around_caret(end..end, &format!(" @due{date}"), "");
            }
            _ => {}
        }
        let (before, after) = line.text.split_at(column);
        if before.is_empty() || before.ends_with(is_blank) {
            let gap = if after.is_empty() || after.starts_with(is_blank) { "" } else { " " };
            self.replace_around_caret(start + column..start + column, date, gap);
        } else {
            let end = start + column + after.find(is_blank).unwrap_or(after.len());
            self.replace_around_caret(end..end, &format!(" {date}"), "");
        }
    }

    pub(super) fn remove_bold(&mut self) {
        let list = self.list;
        let around = |&(a, b): &Span| {
            let (row, (begin, end)) = (list.row_at(a), (a.min(b), a.max(b)));
            let is_empty_pair = ["**", "__"]
                .iter()
                .any(|mark| list.text[..begin].ends_with(mark) && list.text[end..].starts_with(mark));
            let bold = inline::marks(&list.lines[row]).into_iter().filter(|(mark, _)| *mark == Mark::Bold);
            let mut spans = bold.map(|(_, span)| list.start(row) + span.start..list.start(row) + span.end);
            spans
                .find(|span| span.start <= begin && end <= span.end)
                .or_else(|| is_empty_pair.then(|| begin - 2..end + 2))
        };
        let mut spans: Vec<_> = self.selection.iter().filter_map(around).collect();
        spans.dedup_by(|later, earlier| later.start < earlier.end);
        for span in spans {
            self.replace(span.start..span.start + 2, "");
            self.replace(span.end - 2..span.end, "");
        }
    }
}

/// What continues a Markdown list of boxes, with its gap.
fn next_box(line: &Line) -> Option<String> {
    let marker = line.marker()?;
    let sign = marker.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = marker[..marker.len() - sign.len()].parse::<u32>().ok();
    Some(number.map_or_else(|| format!("{marker}[ ] "), |number| format!("{}{sign}[ ] ", u64::from(number) + 1)))
}

pub(crate) fn tag_at<'a>(list: &List<'a>, offset: usize) -> Option<(usize, Tag<'a>)> {
    let row = list.row_at(offset);
    list.lines[row]
        .tags()
        .find(|tag| (tag.span.start..=tag.span.end).contains(&(offset - list.start(row))))
        .map(|tag| (row, tag))
}

/// A tag's parentheses in the text, or the place for them. A stamp's follow it after a blank.
fn value_range(list: &List, row: usize, tag: &Tag) -> Range<usize> {
    let (start, line) = (list.start(row), &list.lines[row]);
    let stamp = state_of_stamp(tag.name).map(|_| list.stamp_of_tag(line, tag));
    match stamp.and_then(|stamp| stamp.written) {
        Some(date) => start + date.start..start + date.end,
        None => start + tag.span.start + 1 + tag.name.len()..start + tag.span.end,
    }
}
