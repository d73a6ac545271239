//! Reads a date in a known format as Python's `strptime` does: a missing time is midnight, and `%y` 69 is 1969.

use chrono::{DateTime, NaiveDate, NaiveDateTime};

use crate::strftime::Directive;
use crate::{Clock, Locale};

/// A format, ready to match.
#[derive(Clone, Debug)]
pub struct Pattern {
    parts: Vec<Part>,
    locale: Locale,
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Blank,
    Literal(char),
    Field(Directive),
}

/// What has been read so far.
#[derive(Clone, Copy, Default)]
pub struct Fields {
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    day_of_year: Option<i64>,
    time: [i64; 3],
    is_twelve_hour: bool,
    is_afternoon: bool,
    timestamp: Option<i64>,
}

impl Pattern {
    pub fn new(format: &str, locale: Locale) -> Self {
        let mut pattern = Self { parts: Vec::new(), locale };
        pattern.add(format);
        pattern
    }

    fn add(&mut self, format: &str) {
        let mut chars = format.chars();
        while let Some(c) = chars.next() {
            let Some(directive) = (c == '%').then(|| Directive::parse(chars.as_str())).flatten() else {
                self.parts.push(if c.is_whitespace() { Part::Blank } else { Part::Literal(c) });
                continue;
            };
            chars = chars.as_str()[directive.length..].chars();
            match (self.locale.layout(directive.letter, false), directive.letter) {
                (Some(layout), _) => self.add(layout),
                (_, '%') => self.parts.push(Part::Literal('%')),
                (_, 'n' | 't') => self.parts.push(Part::Blank),
                _ => self.parts.push(Part::Field(directive)),
            }
        }
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The place of the first of these directives, among all.
    pub fn position(&self, letters: &str) -> Option<usize> {
        self.parts.iter().position(|part| matches!(part, Part::Field(field) if letters.contains(field.letter)))
    }

    /// The date at the start of `text`, and the rest. `year` stands in for a missing one.
    pub fn read_start<'t>(&self, text: &'t str, year: i32, clock: &Clock) -> Option<(NaiveDateTime, &'t str)> {
        let (mut fields, mut rest) = (Fields::default(), text);
        for part in &self.parts {
            rest = match *part {
                Part::Blank => rest.trim_start(),
                Part::Literal(wanted) => rest.strip_prefix(|c: char| c.eq_ignore_ascii_case(&wanted))?,
                Part::Field(field) => fields.read(field.letter, rest.trim_start_matches(' '), self.locale)?,
            };
        }
        if let Some(seconds) = fields.timestamp {
            return Some((clock.zone.at(DateTime::from_timestamp(seconds, 0)?.naive_utc()).wall, rest));
        }
        Some((fields.wall(year)?, rest))
    }
}

impl Fields {
    /// `year` stands in for a missing one.
    pub fn wall(&self, year: i32) -> Option<NaiveDateTime> {
        let year = self.year.map_or(year, |year| year as i32);
        let date = match (self.day_of_year, self.day) {
            (Some(day), None) => NaiveDate::from_yo_opt(year, day as u32),
            (_, day) => NaiveDate::from_ymd_opt(year, self.month.unwrap_or(1) as u32, day.unwrap_or(1) as u32),
        };
        let [hour, minute, second] = self.time.map(|part| part as u32);
        let hour = if self.is_twelve_hour { hour % 12 + 12 * u32::from(self.is_afternoon) } else { hour };
        date?.and_hms_opt(hour, minute, second.min(59))
    }

    /// Reads one directive's value at the start of `text`, and returns the rest.
    pub fn read<'t>(&mut self, letter: char, mut text: &'t str, locale: Locale) -> Option<&'t str> {
        let rest = &mut text;
        match letter {
            'Y' => self.year = Some(take_number(rest, 4..=4, 9999)?),
            'y' => {
                self.year = take_number(rest, 2..=2, 99).map(|year| year + if year < 69 { 2000 } else { 1900 })?.into()
            }
            'm' => self.month = Some(take_number(rest, 1..=2, 12)?),
            'b' | 'B' | 'h' => self.month = Some(take_month(rest, locale)?.into()),
            'd' | 'e' => self.day = Some(take_number(rest, 1..=2, 31)?),
            'j' => self.day_of_year = Some(take_number(rest, 1..=3, 366)?),
            'H' | 'k' => self.time[0] = take_number(rest, 1..=2, 23)?,
            'I' | 'l' => (self.time[0], self.is_twelve_hour) = (take_number(rest, 1..=2, 12)?, true),
            'M' => self.time[1] = take_number(rest, 1..=2, 59)?,
            'S' => self.time[2] = take_number(rest, 1..=2, 61)?,
            's' => self.timestamp = Some(take_number(rest, 1..=11, i64::MAX)?),
            // Many locales have no words for these, and write nothing.
            'p' | 'P' => match take_word(rest, &[locale.am_pm(), Locale::C.am_pm()]) {
                Some(half) => self.is_afternoon = half == 1,
                None => locale.am_pm()[0].is_empty().then_some(())?,
            },
            'a' | 'A' => drop(take_weekday(rest, locale)?),
            'f' | 'C' | 'g' | 'G' | 'u' | 'U' | 'V' | 'w' | 'W' => drop(take_number(rest, 1..=6, i64::MAX)?),
            // Lists hold wall times, so a zone is passed over.
            'z' | 'Z' => *rest = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "+-:".contains(c)),
            _ => return None,
        }
        Some(text)
    }
}

/// The longest run of digits that is no greater than `max`.
fn take_number(text: &mut &str, digits: std::ops::RangeInclusive<usize>, max: i64) -> Option<i64> {
    let available = text.bytes().take(*digits.end()).take_while(u8::is_ascii_digit).count();
    let value_of =
        |length: usize| text.bytes().take(length).fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
    let mut readings = (*digits.start()..=available).rev().map(|length| (length, value_of(length)));
    let (length, value) = readings.find(|(_, value)| *value <= max)?;
    *text = &text[length..];
    Some(value)
}

/// From 1. English is always understood, since a list may come from another computer.
pub fn take_month(text: &mut &str, locale: Locale) -> Option<u32> {
    let lone = locale.lone_months().unwrap_or_default();
    let lists = [locale.months(), lone, locale.short_months(), Locale::C.months(), Locale::C.short_months()];
    take_word(text, &lists).map(|index| index + 1)
}

/// From Sunday, which is 0.
pub fn take_weekday(text: &mut &str, locale: Locale) -> Option<u32> {
    take_word(text, &[locale.days(), locale.short_days(), Locale::C.days(), Locale::C.short_days()])
}

/// The index in its list of the longest word that starts `text`, in any letter case.
pub fn take_word(text: &mut &str, lists: &[&[&str]]) -> Option<u32> {
    let fits = |word: &str| {
        let start = text.get(..word.len()).unwrap_or_default();
        !word.is_empty()
            && (start.eq_ignore_ascii_case(word) || (!word.is_ascii() && start.to_lowercase() == word.to_lowercase()))
    };
    let words = lists.iter().flat_map(|list| list.iter().map(|word| word.trim()).enumerate());
    let (index, word) = words.filter(|(_, word)| fits(word)).min_by_key(|(_, word)| usize::MAX - word.len())?;
    *text = &text[word.len()..];
    Some(index as u32)
}
