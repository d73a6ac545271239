//! One line of a list, and its tags, read by the definitions in [`crate::grammar`].

use std::ops::Range;

use serde::Serialize;

use crate::Style;
use crate::grammar::{self, is_blank, is_word};
use crate::style::State;

/// A bracket that is not closed within this many bytes holds no value, which keeps a line's cost linear.
const MAX_VALUE: usize = 2000;
/// The open bullets that also start ordinary text.
const DASHES: [char; 6] = ['-', '–', '—', '≡', '→', '›'];

/// What a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Blank,
    Task(State),
    Project,
    /// `--- ✄ ---`, or the rule above the archive.
    Separator,
    Note,
}

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Without its newline.
    pub text: &'a str,
    pub kind: Kind,
    /// Bytes of indentation.
    pub indent: usize,
    /// Where the bullet ends; `indent` if there is none.
    pub bullet_end: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag<'a> {
    /// Without the `@`.
    pub name: &'a str,
    /// Without the parentheses.
    pub value: Option<&'a str>,
    /// Bytes of the line, from the `@`.
    pub span: Range<usize>,
}

impl<'a> Line<'a> {
    pub fn parse(text: &'a str, style: &Style) -> Self {
        let body = text.trim_start_matches(is_blank);
        let indent = text.len() - body.len();
        let mut line = Self { text, kind: Kind::Note, indent, bullet_end: indent };
        if body.is_empty() {
            line.kind = Kind::Blank;
        } else if grammar::is_separator(body) {
            line.kind = Kind::Separator;
        } else if let Some(task) = line.as_task(style) {
            line = task;
        } else if grammar::heading_name(body).is_some() {
            line.kind = Kind::Project;
        }
        line
    }

    fn as_task(self, style: &Style) -> Option<Self> {
        let body = &self.text[self.indent..];
        let (state, length) = bullet(body, style)?;
        let task = Self { kind: Kind::Task(state), bullet_end: self.indent + length, ..self };
        if body.starts_with('-') && state == State::Open {
            // TaskPaper has one bullet, and says the rest with tags.
            return Some(Self { kind: Kind::Task(task.stamped()), ..task });
        }
        let is_letter = length == 1 && body.starts_with(grammar::LETTERS);
        let is_heading = is_letter && grammar::heading_name(body).is_some() && task.stamped() == State::Open;
        (!is_heading).then_some(task)
    }

    /// The state that the tags alone give.
    pub fn stamped(&self) -> State {
        self.tags().filter_map(|tag| grammar::state_of_stamp(tag.name)).min().unwrap_or(State::Open)
    }

    /// The kind for commands, which must know their own writing even where a setting gives one state the bullet of
    /// another: `+` for open tasks, or `x` for done ones.
    pub fn kind_as_written(&self, style: &Style) -> Kind {
        let Kind::Task(read) = self.kind else { return self.kind };
        let is_written_so =
            |&state: &State| state != read && style.bullet(state) == self.bullet() && state == self.stamped();
        let is_ambiguous = style.bullet(read) == self.bullet() && read != State::Open;
        Kind::Task(State::ALL.into_iter().find(is_written_so).filter(|_| !is_ambiguous).unwrap_or(read))
    }

    /// Empty if there is none.
    pub fn bullet(&self) -> &'a str {
        &self.text[self.indent..self.bullet_end]
    }

    /// What stands before a Markdown box: `- ` in `- [ ]`.
    pub fn marker(&self) -> Option<&'a str> {
        marker_length(self.bullet()).map(|length| &self.bullet()[..length])
    }

    /// A box without a blank after it is no task, but it is still something to do.
    pub fn is_loose_box(&self) -> bool {
        let is_box = |sign: char| grammar::state_of_sign(sign) == Some(State::Open) && !DASHES.contains(&sign);
        let starts_with_box = || matches!(grammar::box_at(self.body()), Some((State::Open, _)));
        self.kind == Kind::Note && (self.body().starts_with(is_box) || starts_with_box())
    }

    /// A note that may well be an item or a heading of its own: `-call Ann`, or Markdown's `## Home`.
    pub fn may_stand_alone(&self) -> bool {
        let body = self.body();
        body.starts_with(DASHES) || (body.starts_with('#') && body.trim_start_matches('#').starts_with(is_blank))
    }

    pub fn is_open(&self) -> bool {
        self.kind == Kind::Task(State::Open)
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.kind, Kind::Task(State::Done | State::Cancelled))
    }

    /// What follows the bullet and its gap.
    pub fn body(&self) -> &'a str {
        self.text[self.bullet_end..].trim_start_matches(is_blank)
    }

    /// In columns.
    pub fn depth(&self, tab_size: u8) -> usize {
        let tab = usize::from(tab_size.max(1));
        self.text[..self.indent].chars().fold(0, |depth, blank| match blank {
            '\t' => depth / tab * tab + tab,
            '\u{3000}' => depth + 2,
            '\u{180e}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => depth,
            _ => depth + 1,
        })
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag<'a>> + use<'a> {
        let (text, mut from) = (self.text, self.bullet_end);
        let is_project = self.kind == Kind::Project;
        std::iter::from_fn(move || {
            loop {
                let at = from + memchr::memchr(b'@', &text.as_bytes()[from..])?;
                from = at + 1;
                let may_start = text[..at].ends_with(|c| is_blank(c) || (is_project && c == ':'));
                if may_start && let Some(tag) = tag_at(text, at) {
                    from = tag.span.end;
                    return Some(tag);
                }
            }
        })
    }

    pub fn tag(&self, name: &str) -> Option<Tag<'a>> {
        self.tags().find(|tag| tag.name == name)
    }

    /// The name, if the body reads like a project's: a colon last, tags aside.
    pub fn project_name(&self) -> Option<&'a str> {
        grammar::heading_name(self.body())
    }
}

/// The state and the length of the bullet that starts `body`.
fn bullet(body: &str, style: &Style) -> Option<(State, usize)> {
    let has_gap = |&(_, length): &(State, usize)| {
        let rest = &body[length..];
        rest.is_empty()
            || rest.starts_with(is_blank)
            || style.tasks_bullet_space.as_ref().is_some_and(|gap| !gap.is_empty() && rest.starts_with(gap))
    };
    let first = body.chars().next()?;
    let boxed = || {
        let marker = marker_length(body).unwrap_or(0);
        grammar::box_at(&body[marker..]).map(|(state, length)| (state, marker + length)).filter(has_gap)
    };
    let sign = || {
        let variation = body[first.len_utf8()..].chars().next().filter(|c| grammar::VARIATIONS.contains(c));
        Some((grammar::state_of_sign(first)?, first.len_utf8() + variation.map_or(0, char::len_utf8))).filter(has_gap)
    };
    let letter = || grammar::LETTERS.contains(&first).then_some((State::Cancelled, 1)).filter(has_gap);
    // The user's own come last: a setting adds a bullet, and never gives a known one another meaning.
    let own = || {
        let used = State::ALL.into_iter().filter(|&state| {
            let bullet = style.bullet(state);
            bullet.starts_with(first) && body.starts_with(bullet)
        });
        used.map(|state| (state, style.bullet(state).len())).find(has_gap)
    };
    boxed().or_else(sign).or_else(letter).or_else(own)
}

/// Of the `- ` or `12. ` that starts an item in Markdown.
fn marker_length(body: &str) -> Option<usize> {
    let after_number = || {
        let rest = body.trim_start_matches(|c: char| c.is_ascii_digit());
        rest.strip_prefix(['.', ')']).filter(|_| rest.len() < body.len())
    };
    let rest = body.strip_prefix(grammar::MARKERS).or_else(after_number)?;
    rest.starts_with(is_blank).then(|| body.len() - rest.trim_start_matches(is_blank).len())
}

fn tag_at(text: &str, at: usize) -> Option<Tag<'_>> {
    let rest = &text[at + 1..];
    if !rest.starts_with(is_word) {
        return None;
    }
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let more = rest[letters..].find(|c| !is_word(c) && !grammar::JOINERS.contains(&c));
    let words = rest[..more.map_or(rest.len(), |more| letters + more)].trim_end_matches(grammar::JOINERS);
    let after = rest[words.len()..].trim_start_matches(grammar::SUFFIXES);
    let name = &rest[..rest.len() - after.len()];
    let value = parenthesized(after).map(|length| &after[1..length - 1]);
    Some(Tag { name, value, span: at..at + 1 + name.len() + value.map_or(0, |value| value.len() + 2) })
}

/// The length of the balanced parentheses that start `text`.
pub fn parenthesized(text: &str) -> Option<usize> {
    let mut depth = 1;
    let inside = text.strip_prefix('(')?.bytes().take(MAX_VALUE).position(|byte| {
        depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
        depth == 0 || depth > grammar::MAX_NESTING
    });
    inside.filter(|_| depth == 0).map(|length| length + 2)
}

/// What a column of a line is on. Keys and hovers depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Place {
    /// The bullet of an open task.
    OpenBullet,
    /// The bullet of a done or cancelled task.
    FinishedBullet,
    /// The end of `@started`, `@toggle` or `@created` with no date.
    BareDateTag,
    /// Between the parentheses of an open `@due(…)`.
    InDue,
    /// From the first tag of a finished task on.
    FinishedTags,
    /// Any other tag.
    Tag,
    /// None of these.
    Text,
}

/// `column` is in code points.
pub fn place(text: &str, column: usize, style: &Style) -> Place {
    let (line, at) = (Line::parse(text, style), ferrite_text::Points::new(text).offset_of(column));
    match line.tags().find(|tag| (tag.span.start..=tag.span.end).contains(&at)) {
        Some(Tag { name: "started" | "toggle" | "created", value: None, span })
            if span.end == at && !text[at..].starts_with('(') =>
        {
            Place::BareDateTag
        }
        _ if line.is_finished() && line.tags().next().is_some_and(|first| first.span.start <= at) => {
            Place::FinishedTags
        }
        Some(Tag { name: "due", value: Some(_), span }) if (span.start + "@due(".len()..span.end).contains(&at) => {
            Place::InDue
        }
        Some(_) => Place::Tag,
        None if !matches!(line.kind, Kind::Task(_)) || !(line.indent..=line.bullet_end).contains(&at) => Place::Text,
        None if line.is_open() => Place::OpenBullet,
        None => Place::FinishedBullet,
    }
}
