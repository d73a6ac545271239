//! Moves the date at a caret up or down, and keeps the way it is written.

use std::ops::Range;

use chrono::{Datelike, NaiveDateTime, Timelike};
use serde::Deserialize;

use super::change::misses;
use super::{Change, Excerpt, Field, Finder, Written, unix_decimals};
use crate::strptime::take_word;
use crate::zone::Zone;
use crate::{Clock, Error, Locale, Shift, strftime};

/// The arguments of `ferrite_step_date`.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Step {
    /// How many units; negative goes back.
    pub by: i32,
    /// By default, that of the field at the caret.
    pub unit: Option<Unit>,
    /// The user's own formats, which are recognised beside the common ones.
    pub formats: Vec<String>,
    /// The system's by default.
    pub locale: Option<String>,
}

/// What a step counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Unit {
    Years,
    Months,
    Weeks,
    Days,
    Hours,
    Minutes,
    Seconds,
}

/// Steps the date or time at each selection. Excerpts are in order. A zone stays as written.
pub fn step(step: &Step, excerpts: &[Excerpt], clock: &Clock) -> Result<Change, Error> {
    let locale = Locale::chosen(step.locale.as_deref())?;
    let finder = Finder::new(&step.formats.iter().map(String::as_str).collect::<Vec<_>>(), locale, clock);
    let mut edits = Vec::new();
    let mut summary = None;
    let mut missed = 0;
    let mut done_up_to = 0;
    for excerpt in excerpts {
        let selected = excerpt.selected();
        let Some(date) = finder.around(&excerpt.text, selected.start) else {
            missed += 1;
            continue;
        };
        let mut editor = excerpt.editor();
        let whole = editor(date.span.clone(), String::new());
        // Two carets may be in one date.
        if whole.begin < done_up_to {
            continue;
        }
        done_up_to = whole.end;
        let shift = step.unit.map_or_else(|| date.shift_at(&selected, step.by), |unit| unit.times(step.by));
        let stepped = Stepped { old: &date, wall: shift.apply(date.wall).map_err(|_| Error::Range)?, locale };
        let count = edits.len();
        for field in &date.fields {
            let (span, text) = stepped.replacement(field, &excerpt.text)?;
            if text != excerpt.text[span.clone()] {
                edits.push(editor(span, text));
            }
        }
        if edits.len() == count && step.by != 0 {
            return Err(Error::StepTooSmall(excerpt.text[date.span].to_owned()));
        }
        summary.get_or_insert_with(|| stepped.in_words(clock));
    }
    Ok(Change::new(edits, excerpts, summary.ok_or(Error::NothingToStep)? + &misses(missed)))
}

impl Unit {
    fn times(self, count: impl Into<f64>) -> Shift {
        let name = match self {
            Self::Years => "years",
            Self::Months => "months",
            Self::Weeks => "weeks",
            Self::Days => "days",
            Self::Hours => "hours",
            Self::Minutes => "minutes",
            Self::Seconds => "seconds",
        };
        Shift::by(name, count.into())
    }
}

impl Written<'_> {
    /// By the field at the selection's start, or else the one before it. A date that is selected whole goes by days.
    fn shift_at(&self, selected: &Range<usize>, by: i32) -> Shift {
        if selected.start <= self.span.start && self.span.end <= selected.end && self.has("dej") {
            return Unit::Days.times(by);
        }
        let mut fields = self.fields.iter().filter(|field| field.letter != 'z');
        let field = fields.clone().rfind(|field| field.start <= selected.start).or_else(|| fields.next());
        match field.map_or('d', |field| field.letter) {
            'Y' | 'y' | 'G' | 'g' | 'C' => Unit::Years.times(by),
            'm' | 'b' | 'B' | 'h' => Unit::Months.times(by),
            'U' | 'V' | 'W' => Unit::Weeks.times(by),
            'p' | 'P' => Unit::Hours.times(12.0 * f64::from(by)),
            'H' | 'I' | 'k' | 'l' => Unit::Hours.times(by),
            'M' => Unit::Minutes.times(by),
            'S' | 's' | 'f' => Unit::Seconds.times(by),
            _ => Unit::Days.times(by),
        }
    }
}

/// A written date and its new value.
struct Stepped<'a> {
    old: &'a Written<'a>,
    wall: NaiveDateTime,
    locale: Locale,
}

impl Stepped<'_> {
    /// A field's bytes in `text`, and what they become.
    fn replacement(&self, field: &Field, text: &str) -> Result<(Range<usize>, String), Error> {
        Ok(match field.letter {
            'z' | 'f' => (field.span(), field.text.to_owned()),
            's' => (field.span(), self.unix_time(field.text)?),
            'a' | 'A' | 'b' | 'B' | 'h' | 'p' | 'P' => self.name(field, text),
            _ => self.number(field, text),
        })
    }

    fn unix_time(&self, old: &str) -> Result<String, Error> {
        let count: i128 = old.trim_start_matches('@').parse().map_err(|_| Error::NotADate(old.to_owned()))?;
        let scale = 10_i128.pow(unix_decimals(old).unwrap_or_default());
        let new = count + i128::from((self.wall - self.old.wall).num_seconds()) * scale;
        Ok(format!("{}{new}", if old.starts_with('@') { "@" } else { "" }))
    }

    fn number(&self, field: &Field, text: &str) -> (Range<usize>, String) {
        let value = strftime::format(&format!("%-{}", field.letter), &Zone::Fixed(0).at(self.wall), Locale::C);
        let digits = field.text.trim_end_matches(char::is_alphabetic);
        let ending = if digits == field.text { "" } else { ordinal_ending(self.wall.day()) };
        let mut span = field.span();
        let padded = match self.pad(field, text) {
            Some(' ') => {
                span.start -= usize::from(digits.len() == 1);
                format!("{value:>2}")
            }
            Some(_) => format!("{value:0>width$}", width = digits.len()),
            None => value,
        };
        (span, padded + ending)
    }

    /// Two digits do not show whether one would be padded. Then the day follows the month and the month the day.
    fn pad(&self, field: &Field, text: &str) -> Option<char> {
        let shown = |field: &Field| match field.text.as_bytes() {
            [b'0', b'0'..=b'9', ..] => Some(true),
            [_] | [_, _, b'a'..=b'z', ..] | [_, b'a'..=b'z', ..] => Some(false),
            _ => None,
        };
        let partner = match field.letter {
            'd' | 'e' => self.old.field("m"),
            'm' => self.old.field("de"),
            _ => None,
        };
        let is_spaced = field.pad == Some(' ') && (field.text.len() == 2 || text[..field.start].ends_with("  "));
        match shown(field).or_else(|| partner.and_then(shown)) {
            Some(true) => Some('0'),
            _ if is_spaced => Some(' '),
            Some(false) => None,
            None => field.pad,
        }
    }

    /// In the old name's language, length and letter case.
    fn name(&self, field: &Field, text: &str) -> (Range<usize>, String) {
        let is_own = |field: &Field| self.lookup(field, self.locale).is_some();
        let is_all_own = self.old.fields.iter().filter(|field| "aAbBh".contains(field.letter)).all(is_own);
        let languages = if is_all_own { [self.locale, Locale::C] } else { [Locale::C, self.locale] };
        let Some((names, old)) = languages.into_iter().find_map(|language| self.lookup(field, language)) else {
            return (field.span(), field.text.to_owned());
        };
        let new = match field.letter {
            // By the days that have passed, since a date without its year may not be of this one.
            'a' | 'A' => (old as i64 + (self.wall.date() - self.old.wall.date()).num_days()).rem_euclid(7) as usize,
            'p' | 'P' => usize::from(self.wall.hour() >= 12),
            _ => self.wall.month0() as usize,
        };
        // Some lists are padded to one width, as ` 9月` is to `10月`.
        let is_padded = names[old].starts_with(' ');
        if is_padded && !text[..field.start].ends_with("  ") {
            return (field.span(), names[new].trim().to_owned());
        }
        let span = field.start - usize::from(is_padded)..field.span().end;
        (span, in_case_of(field.text, names[old].trim(), names[new].trim_end()))
    }

    /// The list of names that a field is from, and its place there.
    fn lookup(&self, field: &Field, language: Locale) -> Option<(&'static [&'static str], usize)> {
        // "May" is both long and short, so it follows the layout or the weekday.
        let is_short = field.letter != 'B' || self.old.field("aA").is_some_and(|day| day.text.chars().count() <= 3);
        let lone = language.lone_months().unwrap_or_default();
        let lists: &[&'static [&'static str]] = match field.letter {
            'a' | 'A' => &[language.short_days(), language.days()],
            'p' | 'P' => &[language.am_pm()],
            _ if is_short => &[language.short_months(), language.months(), lone],
            _ => &[language.months(), lone, language.short_months()],
        };
        lists.iter().find_map(|&names| {
            let mut rest = field.text;
            take_word(&mut rest, &[names]).filter(|_| rest.is_empty()).map(|index| (names, index as usize))
        })
    }

    /// It shows how the date was read, which `03/04/2024` does not.
    fn in_words(&self, clock: &Clock) -> String {
        let old = self.old;
        let date = match (old.is_whole(), old.has_day()) {
            (true, _) => "%A %-d %B %Y",
            (false, true) => "%-d %B",
            (false, false) if old.has("mbBh") => "%OB %Y",
            (false, false) => "",
        };
        let time = if old.has("Ss") {
            "%T"
        } else if old.has_time() {
            "%R"
        } else {
            ""
        };
        let moment = if old.has("s") { clock.zone } else { Zone::Fixed(0) }.at(self.wall);
        strftime::format(format!("{date} {time}").trim(), &moment, self.locale)
    }
}

/// `new`, changed as `written` is changed from `listed`.
fn in_case_of(written: &str, listed: &str, new: &str) -> String {
    if written == listed {
        new.to_owned()
    } else if written == listed.to_uppercase() {
        new.to_uppercase()
    } else if written == listed.to_lowercase() {
        new.to_lowercase()
    } else {
        let mut chars = new.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
    }
}

fn ordinal_ending(day: u32) -> &'static str {
    match day {
        1 | 21 | 31 => "st",
        2 | 22 => "nd",
        3 | 23 => "rd",
        _ => "th",
    }
}
