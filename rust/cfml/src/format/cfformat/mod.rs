//! The layout that cfformat gives.
//!
//! A group's content is laid out first as if it had lines of its own, and goes beside its brackets if it then fits.

mod align;
mod chains;
mod declarations;
mod job;
mod lists;
mod literals;
mod page;
mod parts;
mod script;
mod statements;
mod style;
mod template;

use std::cell::Cell;
use std::ops::Range;

use super::ignored::Ignored;
use super::meaning::solid;
use crate::syntax::{Kind, Token, Tokens};
use job::{After, Job};
use page::Page;
pub use style::Style;

/// The new text, and the first place that was left as it is. With a `method` of a script component, only that changes.
pub fn lay_out<'a>(
    name: &str,
    tokens: &Tokens<'a>,
    method: Option<Range<usize>>,
    style: &'a Style,
    casing: &'a dyn Fn(&str) -> Option<String>,
) -> (String, Option<(usize, &'static str)>) {
    let source = tokens.source;
    let job = Job { source, style, ignored: Ignored::of(tokens), casing, depth: Cell::new(0), fault: Cell::new(None) };
    let (whole, mut page) = (0..source.len(), Page::new(style, usize::from(method.is_some())));
    let range = method.clone().unwrap_or(whole.clone());
    if method.is_some() {
        let before = source[..range.start].trim_end_matches([' ', '\t']);
        let starts_line = before.ends_with('\n') && !job.ignored.holds(range.start);
        page.push(if starts_line { before } else { &source[..range.start] });
        page.indent(usize::from(starts_line));
    }
    let ends_line = if tokens.scripts.first() == Some(&whole) {
        let Some(code) = job.code(&tokens.with_comments(range.clone())) else {
            return (source.to_owned(), job.fault.get());
        };
        matches!(code.run(0..code.pieces.len(), &mut page), After::Statement | After::Block | After::Line)
    } else {
        job.template(tokens, whole, &mut page)
    };
    let tail = &source[source[..range.end].trim_ascii_end().len()..];
    if method.is_some() || job.ignored.holds(source.len().saturating_sub(1)) {
        page.push(tail);
    } else {
        page.lines(tail.matches('\n').count().max(usize::from(ends_line)), 0);
    }
    (align::aligned(name, page.text, &style.alignment), job.fault.get())
}

/// The old text, with the chosen ranges as they are in the new one.
pub fn only(chosen: &[Range<usize>], old: &Tokens, new: &Tokens) -> String {
    let counterparts = |olds: &[Token], news: &[Token]| {
        let pairs = solid(olds).zip(solid(news)).filter(|(it, _)| it.kind != Kind::Template);
        pairs.map(|(old, new)| (old.span(), new.span())).collect::<Vec<_>>()
    };
    let mut pairs = counterparts(&old.all, &new.all);
    let comments = counterparts(&old.comments, &new.comments);
    let mut chosen = chosen.to_vec();
    chosen.sort_by_key(|it| it.start);
    // A comment may have changed places with a comma, so no range ends at one that a comma touches.
    pairs.extend(comments.into_iter().filter(|(it, _)| {
        !old.source[..it.start].trim_end().ends_with(',') && !old.source[it.end..].trim_start().starts_with(',')
    }));
    pairs.sort_by_key(|(old, _)| old.start);
    let (mut out, mut end) = (String::new(), 0);
    for range in chosen {
        let from = &pairs[pairs.partition_point(|(it, _)| it.start < range.start.max(end))..];
        let inside = &from[..from.partition_point(|(it, _)| it.end <= range.end)];
        let (Some(first), Some(last)) = (inside.first(), inside.last()) else { continue };
        let line_start = |text: &str, at: usize| {
            Some(text[..at].trim_end_matches([' ', '\t']))
                .filter(|it| it.is_empty() || it.ends_with('\n'))
                .map(str::len)
        };
        let starts = line_start(old.source, first.0.start).zip(line_start(new.source, first.1.start));
        let (old_start, new_start) = starts.filter(|it| it.0 >= end).unwrap_or((first.0.start, first.1.start));
        out.extend([&old.source[end..old_start], new.source.get(new_start..last.1.end).unwrap_or_default()]);
        end = last.0.end;
    }
    out + &old.source[end..]
}
