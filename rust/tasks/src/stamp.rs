//! The record of when a task was finished, in today's `date_format` or any earlier one.

use std::ops::Range;

use chrono::NaiveDateTime;

use crate::List;
use crate::grammar::{is_blank, state_of_stamp};
use crate::line::{Line, Tag, parenthesized};

/// No date is written in more bytes.
const MAX_DATE: usize = 100;
const AFTER_NUMBERS: [&str; 6] = ["am", "pm", "st", "nd", "rd", "th"];

/// In bytes of the line.
pub(crate) struct Stamp {
    /// From the tag to the end of its date.
    pub span: Range<usize>,
    /// Where its date is written.
    pub written: Option<Range<usize>>,
    /// `None` also for a date that names no day, such as `(10:15)`.
    pub date: Option<NaiveDateTime>,
}

impl List<'_> {
    /// The last `@done` or `@cancelled`. Where those are switched off, it is the date by itself.
    pub(crate) fn stamp(&self, line: &Line) -> Option<Stamp> {
        match line.tags().filter(|tag| state_of_stamp(tag.name).is_some()).last() {
            Some(tag) => Some(self.stamp_of_tag(line, &tag)),
            None if self.style.done_tag => None,
            None => self.bare_stamp(line),
        }
    }

    pub(crate) fn finish_date(&self, line: &Line) -> Option<NaiveDateTime> {
        self.stamp(line)?.date
    }

    /// The last date in `date_format` that stands by itself.
    pub(crate) fn bare_stamp(&self, line: &Line) -> Option<Stamp> {
        let words = line.text.rmatch_indices(is_blank).map(|(at, blank)| at + blank.len());
        words.take_while(|&at| at > line.bullet_end).find_map(|at| {
            let (date, length) = self.exact_date(&line.text[at..])?;
            Some(Stamp { span: at..at + length, written: Some(at..at + length), date: Some(date) })
        })
    }

    pub(crate) fn stamp_of_tag(&self, line: &Line, tag: &Tag) -> Stamp {
        let rest = &line.text[tag.span.start + 1 + tag.name.len()..];
        let rest = rest.strip_prefix(&self.style.before_date_space).unwrap_or(rest).trim_start_matches(is_blank);
        let at = line.text.len() - rest.len();
        let found = self.exact_date(rest).map(|(date, length)| (Some(date), length)).or_else(|| self.other_date(rest));
        match found {
            Some((date, length)) => Stamp { span: tag.span.start..at + length, written: Some(at..at + length), date },
            None => Stamp { span: tag.span.clone(), written: None, date: None },
        }
    }

    /// The date in `date_format` that starts `text`, and its length.
    fn exact_date(&self, text: &str) -> Option<(NaiveDateTime, usize)> {
        match parenthesized(text) {
            Some(length) => Some((self.dates.read_exactly(&text[..length])?, length)),
            None if self.style.date_format.starts_with('(') => None,
            None => self.dates.read_start(text).map(|(date, rest)| (date, text.len() - rest.len())),
        }
    }

    /// The same for another format. A date without parentheses runs to the next tag.
    fn other_date(&self, text: &str) -> Option<(Option<NaiveDateTime>, usize)> {
        let enclosed = parenthesized(text);
        let up_to_tag = || text.bytes().take(MAX_DATE + 1).take_while(|&byte| byte != b'@').count();
        let length = enclosed.unwrap_or_else(up_to_tag);
        let written = text.get(..length).filter(|_| length <= MAX_DATE)?.trim_end_matches(is_blank);
        let date = self.dates.read_record(written.trim_matches(['[', ']', '<', '>']));
        (date.is_some() || self.looks_like_date(written, enclosed.is_some())).then_some((date, written.len()))
    }

    /// Tells `(10:15)` and `(01 Mar)` from a remark such as `(see issue 12)`.
    fn looks_like_date(&self, text: &str, is_enclosed: bool) -> bool {
        let runs = |is_part: fn(char) -> bool| text.split(move |c| !is_part(c)).filter(|run| !run.is_empty());
        let numbers = runs(char::is_numeric).count();
        let is_name = |word: &&str| self.dates.weekday(word).is_some() || self.dates.month(word).is_some();
        let follows_number = |word: &&str| {
            // Chinese, Japanese and Korean put one character after each number.
            let is_unit = !word.is_ascii() && word.chars().count() == 1 && numbers > 1;
            is_unit || (numbers > 0 && AFTER_NUMBERS.contains(&word.to_lowercase().as_str()))
        };
        let names = runs(char::is_alphabetic).filter(is_name).count();
        let others = runs(char::is_alphabetic).filter(|word| !is_name(word) && !follows_number(word)).count();
        if !is_enclosed {
            return others == 0 && numbers + names >= 2;
        }
        // People do not pad their numbers, so beside `01` the words are names in another language.
        let is_padded = runs(char::is_numeric).any(|number| number.len() == 2 && number.starts_with('0'));
        others < numbers || (others == 0 && names > 0) || (is_padded && numbers == 1 && others <= 2)
    }
}
