//! Queries over tags, values and text, in the manner of TaskPaper: `@who(ann) and not @done and @due < fri`.

mod parse;

use std::cmp::Ordering;
use std::ops::Range;

use chrono::{NaiveDateTime, TimeDelta};
use ferrite_text::UserRegex;
pub use parse::QueryError;

use crate::grammar::state_of_stamp;
use crate::line::{Kind, Line, Tag};
use crate::{List, duration};

/// Texts and names are in lower case.
pub(crate) enum Query {
    Any(Vec<Query>),
    All(Vec<Query>),
    Not(Box<Query>),
    Text(String),
    /// Under a project whose name holds the text.
    Project(String),
    Tag {
        name: String,
        test: Option<Test>,
    },
}

/// What a tag's value must be.
pub(crate) enum Test {
    Compare { accepts: fn(Ordering) -> bool, operand: Operand },
    Contains(String),
    BeginsWith(String),
    EndsWith(String),
    Matches(UserRegex),
}

/// A value in a query, in each way that it can be read.
pub(crate) struct Operand {
    text: String,
    number: Option<f64>,
    span: Option<TimeDelta>,
    date: Option<NaiveDateTime>,
    /// Otherwise whole days are compared.
    has_time: bool,
}

/// A line and its notes.
pub(crate) struct Item<'l, 'a> {
    pub list: &'l List<'a>,
    pub parents: &'l [Option<usize>],
    pub rows: Range<usize>,
}

impl Query {
    pub fn matches(&self, item: &Item) -> bool {
        let mut lines = item.list.lines[item.rows.clone()].iter();
        match self {
            Self::Any(queries) => queries.iter().any(|query| query.matches(item)),
            Self::All(queries) => queries.iter().all(|query| query.matches(item)),
            Self::Not(query) => !query.matches(item),
            Self::Text(text) => lines.any(|line| line.body().to_lowercase().contains(text)),
            Self::Project(text) => {
                let ancestors = std::iter::successors(item.parents[item.rows.start], |&row| item.parents[row]);
                let names = ancestors.filter_map(|row| item.list.project_name(row));
                let archived_from = lines.next().and_then(|line| line.tag("project")?.value);
                names.chain(archived_from).any(|name| name.to_lowercase().contains(text))
            }
            Self::Tag { name, test } => lines.any(|line| {
                // A bullet says as much as a stamp.
                let has_bullet = state_of_stamp(name).is_some_and(|state| line.kind == Kind::Task(state));
                let passes = |tag: &Tag| test.as_ref().is_none_or(|test| test.passes(item.list, line, tag));
                (has_bullet && test.is_none())
                    || line.tags().any(|tag| tag.name.to_lowercase() == *name && passes(&tag))
            }),
        }
    }
}

impl Test {
    fn passes(&self, list: &List, line: &Line, tag: &Tag) -> bool {
        let stamped = state_of_stamp(tag.name).and_then(|_| list.stamp_of_tag(line, tag).written);
        let value =
            stamped.map(|date| line.text[date].trim_matches(['(', ')'])).or(tag.value).unwrap_or_default().trim();
        match self {
            Self::Compare { accepts, operand } => operand.order_of(value, list, line, tag).is_some_and(accepts),
            Self::Contains(text) => value.to_lowercase().contains(text),
            Self::BeginsWith(text) => value.to_lowercase().starts_with(text),
            Self::EndsWith(text) => value.to_lowercase().ends_with(text),
            Self::Matches(regex) => regex.find(value).is_some(),
        }
    }
}

impl Operand {
    /// How a tag's value stands to this: as dates, numbers, spans of time or text, the first that fits both.
    fn order_of(&self, value: &str, list: &List, line: &Line, tag: &Tag) -> Option<Ordering> {
        if has_value(value, &self.text) {
            return Some(Ordering::Equal);
        }
        let is_due = tag.name == "due";
        let date = || if is_due { list.due_date(line, value) } else { list.dates.read_record(value) };
        if value.is_empty() {
            None
        } else if let Some(own) = self.date
            && let Some(date) = date()
        {
            Some(if self.has_time { date.cmp(&own) } else { date.date().cmp(&own.date()) })
        } else if let Some((number, own)) = value.parse::<f64>().ok().zip(self.number) {
            number.partial_cmp(&own)
        } else if let Some((span, own)) = duration::read(value).zip(self.span) {
            Some(span.cmp(&own))
        } else {
            // `soon` is neither before nor after a date, and `many` neither more nor less than 3.
            let is_quantity = self.span.is_some() || self.number.is_some() || (is_due && self.date.is_some());
            (!is_quantity).then(|| value.to_lowercase().cmp(&self.text))
        }
    }
}

/// Whether a tag's value is `wanted` or lists it, in any letter case: `@who(Ann, Bob)` has `ann`.
pub(crate) fn has_value(value: &str, wanted: &str) -> bool {
    let wanted = wanted.trim().to_lowercase();
    value.split(',').chain([value]).any(|part| part.trim().to_lowercase() == wanted)
}
