//! Reopening a task from its text alone.

use std::ops::Range;

use super::{Draft, without};
use crate::duration;
use crate::grammar::{is_blank, state_of_stamp};
use crate::line::{Line, Tag};
use crate::stamp::Stamp;
use crate::style::State;

impl Draft<'_, '_> {
    /// Removes what finishing and archiving add, and nothing of the user's.
    pub(super) fn reopened(&self, row: usize) -> String {
        let (list, line) = (self.list, self.list.lines[row]);
        let bullet = list.style.bullet_for(&line, State::Open);
        let stamp = self.stamp_to_remove(&line).map(|stamp| stamp.span);
        let was_project = list.project_name(row).is_some();
        let (mut pieces, mut has_total) = (Vec::from_iter(stamp.clone()), false);
        for tag in line.tags() {
            // They are added after the stamp. Where there is none, there must be another sign.
            let is_added =
                |sign: &dyn Fn() -> bool| stamp.as_ref().map_or_else(sign, |stamp| stamp.end <= tag.span.start);
            match tag.name {
                name if state_of_stamp(name).is_some() => {
                    // An earlier one without a date is a word of the task, unless it would keep the task finished.
                    let earlier = list.stamp_of_tag(&line, &tag);
                    pieces.extend((earlier.written.is_some() || bullet.starts_with('-')).then_some(earlier.span));
                }
                "lasted" | "wasted" if tag.value.is_some() && is_added(&|| line.tag("started").is_some()) => {
                    pieces.push(tag.span)
                }
                "total" if was_project && tag.value.and_then(duration::read).is_some() && is_added(&|| true) => {
                    has_total = true;
                    pieces.push(tag.span);
                }
                "project" if is_added(&|| list.archive().is_some_and(|section| section.contains(&row))) => {
                    pieces.extend(self.project_span(&line, &tag))
                }
                _ => {}
            }
        }
        pieces.sort_by_key(|piece| piece.start);
        let bare = without(line.text, pieces);
        let (indent, rest) = (&line.text[..line.indent], bare.get(line.bullet_end..).unwrap_or_default());
        // The blanks before a stamp go with it. Two at the very end are Markdown's line break.
        let rest = if line.text.ends_with("  ") { rest } else { rest.trim_end_matches(is_blank) };
        // Only a total tells a finished project from a task that ends in a colon.
        if has_total {
            return [indent, rest.trim_start_matches(is_blank)].concat();
        }
        [indent, &bullet, if rest.is_empty() { list.style.gap() } else { rest }].concat()
    }

    /// A date without a tag counts too if only tags follow it: `done_tag` may have been off at the time.
    fn stamp_to_remove(&self, line: &Line) -> Option<Stamp> {
        let is_last = |stamp: &Stamp| {
            let rest = line.text[stamp.span.end..].trim_start_matches(is_blank);
            rest.is_empty() || rest.starts_with('@')
        };
        self.list.stamp(line).or_else(|| self.list.bare_stamp(line).filter(is_last))
    }

    /// All of a `@project(…)`, though the name in it may have brackets without partners: `1) Setup`, `Bugs :(`.
    fn project_span(&self, line: &Line, tag: &Tag) -> Option<Range<usize>> {
        let start = tag.span.start + "@project(".len();
        let rest = line.text.get(start..).filter(|_| line.text[..start].ends_with('('))?;
        let closers = || rest.match_indices(')').map(|(at, _)| at);
        if tag.value.is_some() && !line.text[tag.span.end..].contains(')') {
            return Some(tag.span.clone());
        }
        // The surest sign is a project of that name.
        let names: Vec<_> = (0..self.list.lines.len()).filter_map(|row| self.list.project_name(row)).collect();
        let is_known = |&at: &usize| rest[..at].rsplit(" / ").next().is_some_and(|name| names.contains(&name));
        let guessed = || {
            let before_next_tag = rest.find(" @").unwrap_or(rest.len());
            let Some(value) = tag.value else { return closers().take_while(|&at| at < before_next_tag).last() };
            let (mut depth, mut end) = (0, value.len());
            for (at, bracket) in rest[..before_next_tag].match_indices(['(', ')']).filter(|(at, _)| *at > value.len()) {
                match bracket {
                    "(" => depth += 1,
                    _ if depth > 0 => depth -= 1,
                    _ if rest[..at].ends_with([':', ';', '-']) => {}
                    _ => end = at,
                }
            }
            Some(end)
        };
        closers().rfind(is_known).or_else(guessed).map(|at| tag.span.start..start + at + 1)
    }
}
