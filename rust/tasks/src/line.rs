//! One line of a list, and its tags. `PlainTasks.sublime-syntax` draws the same distinctions.

use std::ops::Range;

use crate::Style;
use crate::style::State;

const BULLETS: [(State, &[&str]); 3] = [
    (State::Open, &["☐", "-", "❍", "❑", "■", "□", "▪", "▫", "–", "—", "≡", "→", "›", "[ ]"]),
    (State::Done, &["✔", "✓", "☑", "√", "+", "[x]"]),
    (State::Cancelled, &["✘", "❌", "x", "[-]"]),
];
pub const BLANKS: [char; 2] = [' ', '\t'];
/// A bracket that is not closed within this many bytes holds no value, which keeps a line's cost linear.
const MAX_VALUE: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        let body = text.trim_start_matches(BLANKS);
        let indent = text.len() - body.len();
        let mut line = Self { text, kind: Kind::Note, indent, bullet_end: indent };
        if body.trim_start().is_empty() {
            line.kind = Kind::Blank;
        } else if body.starts_with(['-', '＿']) && is_separator(body.trim_end()) {
            line.kind = Kind::Separator;
        } else if let Some((state, bullet)) = bullet(body, style) {
            // TaskPaper has one bullet, and says the rest with tags.
            let stamped = || line.tags().find_map(|tag| state_of_stamp(tag.name));
            line.kind = Kind::Task(if bullet == "-" { stamped().unwrap_or(state) } else { state });
            line.bullet_end += bullet.len();
        } else if line.project_name().is_some() {
            line.kind = Kind::Project;
        }
        line
    }

    pub fn is_open(&self) -> bool {
        self.kind == Kind::Task(State::Open)
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.kind, Kind::Task(State::Done | State::Cancelled))
    }

    /// What follows the bullet and its gap.
    pub fn body(&self) -> &'a str {
        self.text[self.bullet_end..].trim_start_matches(BLANKS)
    }

    /// In columns.
    pub fn depth(&self, tab_size: u8) -> usize {
        let tab = usize::from(tab_size.max(1));
        self.text[..self.indent]
            .bytes()
            .fold(0, |depth, byte| if byte == b'\t' { depth / tab * tab + tab } else { depth + 1 })
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag<'a>> + use<'a> {
        let (text, mut from) = (self.text, self.bullet_end);
        std::iter::from_fn(move || {
            loop {
                let at = from + memchr::memchr(b'@', &text.as_bytes()[from..])?;
                from = at + 1;
                if let Some(tag) = tag_at(text, at) {
                    from = tag.span.end;
                    return Some(tag);
                }
            }
        })
    }

    pub fn tag(&self, name: &str) -> Option<Tag<'a>> {
        self.tags().find(|tag| tag.name == name)
    }

    /// The name, if the body reads like a project's: a word or `#` first, and a colon last, tags aside.
    pub fn project_name(&self) -> Option<&'a str> {
        let start = self.text.len() - self.body().len();
        if !self.body().starts_with(|c| is_word(c) || c == '#') || !self.body().contains(':') {
            return None;
        }
        let mut end = self.text.trim_end().len();
        for tag in self.tags().collect::<Vec<_>>().iter().rev() {
            if tag.span.end == end {
                end = self.text[..tag.span.start].trim_end().len();
            }
        }
        self.text.get(start..end)?.strip_suffix(':').map(str::trim_end)
    }
}

pub fn state_of_stamp(tag: &str) -> Option<State> {
    match tag {
        "done" => Some(State::Done),
        "cancelled" | "canceled" => Some(State::Cancelled),
        _ => None,
    }
}

fn bullet<'s>(body: &str, style: &'s Style) -> Option<(State, &'s str)> {
    let known = BULLETS.iter().flat_map(|(state, bullets)| bullets.iter().map(|bullet| (*state, *bullet)));
    let own = [State::Open, State::Done, State::Cancelled].map(|state| (state, style.bullet(state)));
    let has_gap = |rest: &str| {
        rest.starts_with(BLANKS)
            || style.tasks_bullet_space.as_ref().is_some_and(|gap| !gap.is_empty() && rest.starts_with(gap))
    };
    // Most bullets differ in their first character, which is quicker to compare than a string.
    let first = body.chars().next()?;
    // The user's own come first, in case one of them gives a known bullet another meaning.
    own.into_iter()
        .chain(known)
        .find(|(_, bullet)| bullet.starts_with(first) && body.strip_prefix(bullet).is_some_and(has_gap))
}

fn is_separator(body: &str) -> bool {
    let Some(rest) = body.strip_prefix("---") else { return body.chars().all(|c| c == '＿') };
    let middle = rest.trim_end_matches('-');
    let (width, dashes) = (middle.chars().count(), rest.len() - middle.len());
    width <= 5 && dashes >= 3 && width + dashes >= 6
}

fn tag_at(text: &str, at: usize) -> Option<Tag<'_>> {
    let rest = &text[at + 1..];
    if !text[..at].ends_with(BLANKS) || !rest.starts_with(is_word) {
        return None;
    }
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let end = rest[letters..].find(|c| !is_word(c) && c != '-' && c != '.').map_or(rest.len(), |more| letters + more);
    let name = rest[..end].trim_end_matches(['-', '.']);
    let after = &rest[name.len()..];
    let value = parenthesized(after).map(|length| &after[1..length - 1]);
    Some(Tag { name, value, span: at..at + 1 + name.len() + value.map_or(0, |value| value.len() + 2) })
}

/// The length of the balanced parentheses that start `text`.
pub fn parenthesized(text: &str) -> Option<usize> {
    let mut depth = 1;
    let inside = text.strip_prefix('(')?.bytes().take(MAX_VALUE).position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    inside.map(|length| length + 2)
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// What a column of a line is on. Keys and hovers depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
