//! The short dates that people type: `+3d`, `fri`, `2-3`, `31 23:`.

use chrono::{Datelike, Days, Months, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use crate::strptime::{Pattern, take_month, take_weekday};
use crate::time_of_day::{self, Split};
use crate::{Clock, Locale, Shift, phrase, strftime};

/// The format in which a user's dates are written, and the moment from which short ones count.
#[derive(Clone, Debug)]
pub struct DateFormat {
    text: String,
    /// Without the parentheses around it.
    pattern: Pattern,
    locale: Locale,
    clock: Clock,
    now: NaiveDateTime,
}

/// A short date, before its amounts are added.
pub(crate) struct Short {
    /// `None` is now.
    pub start: Option<NaiveDateTime>,
    pub shift: Shift,
}

impl DateFormat {
    /// `format` is a `strftime` format, with or without parentheses around it.
    pub fn new(format: &str, locale: Locale, clock: Clock) -> Self {
        let pattern = Pattern::new(unwrapped(format), locale);
        Self { text: format.to_owned(), pattern, locale, clock, now: clock.wall() }
    }

    /// The time on the wall.
    pub fn now(&self) -> NaiveDateTime {
        self.now
    }

    /// The language of its names.
    pub fn locale(&self) -> Locale {
        self.locale
    }

    /// Whether it shows the hour.
    pub fn has_time(&self) -> bool {
        self.pattern.position("HIkls").is_some()
    }

    /// A date in this format.
    pub fn write(&self, wall: NaiveDateTime) -> String {
        strftime::format(&self.text, &self.clock.showing(wall), self.locale)
    }

    /// A date that is exactly in this format, its parentheses aside.
    pub fn read_exactly(&self, text: &str) -> Option<NaiveDateTime> {
        self.read_start(unwrapped(text)).filter(|(_, rest)| rest.is_empty()).map(|(date, _)| date)
    }

    /// The date in this format, less its parentheses, at the start of `text`; and the rest.
    pub fn read_start<'t>(&self, text: &'t str) -> Option<(NaiveDateTime, &'t str)> {
        self.pattern.read_start(text, self.now.year(), &self.clock).filter(|(_, rest)| rest.len() < text.len())
    }

    /// A date that records something: in this format, else any with a year, a month and a day.
    pub fn read_record(&self, text: &str) -> Option<NaiveDateTime> {
        self.read_exactly(text).or_else(|| {
            let split = time_of_day::split(unwrapped(text), NaiveTime::MIN)?;
            self.on_the_wall(self.whole_date(&self.parts(&split.date)?)?, &split)
        })
    }

    /// A date in this format, else a short one, whose missing parts come from now. `++` counts from `origin`.
    pub fn read(&self, text: &str, origin: Option<NaiveDateTime>) -> Option<NaiveDateTime> {
        let Short { start, shift } = self.read_short(text, origin)?;
        shift.apply(start.unwrap_or(self.this_minute())).ok()
    }

    pub(crate) fn this_minute(&self) -> NaiveDateTime {
        self.now.with_nanosecond(0).and_then(|now| now.with_second(0)).unwrap_or(self.now)
    }

    pub(crate) fn read_short(&self, text: &str, origin: Option<NaiveDateTime>) -> Option<Short> {
        if let Some(exact) = self.read_exactly(text) {
            return Some(Short { start: Some(exact), shift: Shift::default() });
        }
        let text = unwrapped(text);
        let terse = if let Some(amount) = text.strip_prefix("++") {
            let shift = relative(amount, 1.0).or_else(|| phrase::only_amounts(amount))?;
            Some(Short { start: origin, shift })
        } else if let Some(amount) = text.strip_prefix('+') {
            relative(amount, 1.0).map(|shift| Short { start: None, shift })
        } else {
            let amount = text.strip_prefix('-').filter(|amount| !amount.starts_with('-') && !amount.is_empty());
            amount.and_then(|amount| relative(amount, -1.0)).map(|shift| Short { start: None, shift })
        };
        terse.or_else(|| self.read_phrase(text))
    }

    /// A day, a time and amounts, each if wanted: `next friday 9:30`, `2 weeks ago`, `2024-03-01 +90min`.
    fn read_phrase(&self, text: &str) -> Option<Short> {
        let (shift, rest) = phrase::take_amounts(text)?;
        if rest.is_empty() || rest.eq_ignore_ascii_case("now") {
            return Some(Short { start: None, shift });
        }
        // What is left of a malformed amount is no day of the month.
        if rest.starts_with(['+', '-']) && !rest.starts_with("--") {
            return None;
        }
        let split = time_of_day::split(&rest, self.this_minute().time())?;
        let start = self.on_the_wall(self.short_date(&split.date, self.now.date())?, &split)?;
        Some(Short { start: Some(start), shift })
    }

    /// `fri` and `this fri` may be today; `next fri` and `last fri` never are.
    fn named_day(&self, text: &str, today: NaiveDate) -> Option<NaiveDate> {
        let (which, name) = text.split_once(' ').unwrap_or(("this", text));
        let ahead = u64::from((self.weekday(name)? + 7 - today.weekday().num_days_from_sunday()) % 7);
        match which.to_lowercase().as_str() {
            "this" => today.checked_add_days(Days::new(ahead)),
            "next" => today.checked_add_days(Days::new(if ahead == 0 { 7 } else { ahead })),
            "last" => today.checked_sub_days(Days::new(7 - ahead)),
            _ => None,
        }
    }

    /// The day of the week that a word names, from Sunday, which is 0.
    pub fn weekday(&self, word: &str) -> Option<u32> {
        let mut rest = word;
        let weekday = take_weekday(&mut rest, self.locale)?;
        // The usual short forms that have more than three letters.
        let is_longer = ["tues", "weds", "thur", "thurs"].iter().any(|known| known.eq_ignore_ascii_case(word));
        (rest.is_empty() || is_longer).then_some(weekday)
    }

    /// The month that a word names, from 1.
    pub fn month(&self, word: &str) -> Option<u32> {
        let mut rest = word;
        take_month(&mut rest, self.locale).filter(|_| rest.is_empty() || word.eq_ignore_ascii_case("sept"))
    }

    /// A time that names its offset is moved to the clock's zone.
    fn on_the_wall(&self, date: NaiveDate, split: &Split) -> Option<NaiveDateTime> {
        let written = date.and_time(split.time);
        let Some(offset) = split.offset else { return Some(written) };
        (offset.abs().num_hours() < 24).then(|| self.clock.zone.at(written - offset).wall)
    }

    fn short_date(&self, text: &str, today: NaiveDate) -> Option<NaiveDate> {
        match text.to_lowercase().as_str() {
            "" | "0" | "now" | "today" => return Some(today),
            "tomorrow" => return today.succ_opt(),
            "yesterday" => return today.pred_opt(),
            _ => {}
        }
        if let Some(day) = text.strip_prefix("--") {
            return today.with_day(day.parse().ok()?);
        }
        if let Some(date) = self.named_day(text, today) {
            return Some(date);
        }
        let next = |month: u32, day: u32| {
            // Eight years hold a 29th of February.
            (0..=8)
                .filter_map(|years| NaiveDate::from_ymd_opt(today.year() + years, month, day))
                // An earlier day of this month is overdue, not a year away.
                .find(|date| date.year() > today.year() || month >= today.month())
        };
        let like_today =
            |year: i32, month: u32| (1..=today.day()).rev().find_map(|day| NaiveDate::from_ymd_opt(year, month, day));
        match self.parts(text)?[..] {
            [Part::Number(year @ 1900.., 4)] => like_today(year as i32, today.month()),
            [Part::Month(month)] => like_today(next(month, 1)?.year(), month),
            [Part::Month(month) | Part::Number(month, ..=2), Part::Number(year, 4)]
            | [Part::Number(year, 4), Part::Month(month) | Part::Number(month, ..=2)] => like_today(year as i32, month),
            [Part::Number(day, _)] => {
                let months = (0..=2).filter_map(|months| today.with_day(1)?.checked_add_months(Months::new(months)));
                months.filter_map(|first| first.with_day(day)).find(|&date| date > today)
            }
            [Part::Number(day @ 13.., _), Part::Number(month, _)] => next(month, day),
            [Part::Number(month, _) | Part::Month(month), Part::Number(day, _)]
            | [Part::Number(day, _), Part::Month(month)] => next(month, day),
            ref parts => self.whole_date(parts),
        }
    }

    /// Three numbers follow the order of the format's fields, unless a year of four digits says otherwise.
    fn whole_date(&self, parts: &[Part]) -> Option<NaiveDate> {
        use Part::{Month, Number};
        let [year_at, month_at, day_at] =
            ["Yy", "mbBh", "de"].map(|letters| self.pattern.position(letters).unwrap_or_default());
        let (year, month, day) = match *parts {
            [Number(year, 4), Number(month, _) | Month(month), Number(day, _)] => (year, month, day),
            [Month(month), Number(day, _), Number(year, _)] => (year, month, day),
            [Number(a, _), Month(month), Number(c, digits)] if digits == 4 || year_at > day_at => (c, month, a),
            [Number(year, _), Month(month), Number(day, _)] => (year, month, day),
            [Number(a, _), Number(b, _), Number(c, digits)] => {
                match (year_at <= month_at && digits < 4, day_at < month_at) {
                    (true, true) => (a, c, b),
                    (true, false) => (a, b, c),
                    (false, true) => (c, b, a),
                    (false, false) if a > 12 => (c, b, a),
                    (false, false) => (c, a, b),
                }
            }
            _ => return None,
        };
        NaiveDate::from_ymd_opt(year as i32 + if year < 100 { 2000 } else { 0 }, month, day)
    }

    fn parts(&self, text: &str) -> Option<Vec<Part>> {
        let mut parts = Vec::new();
        let words = text.split(|c: char| c.is_whitespace() || "-./,;'".contains(c)).filter(|word| !word.is_empty());
        for word in words {
            // Some languages have digits in the names of months.
            if let Some(month) = self.month(word) {
                parts.push(Part::Month(month));
                continue;
            }
            // `5th` and `20Dec2026` are several pieces.
            for piece in word.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
                let piece = str::from_utf8(piece).ok()?;
                if piece.starts_with(|c: char| c.is_ascii_digit()) {
                    parts.extend(numbers(piece)?);
                } else if let Some(month) = self.month(piece) {
                    parts.push(Part::Month(month));
                } else if !FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(piece)) {
                    self.weekday(piece)?;
                }
            }
        }
        Some(parts)
    }
}

/// Words that say nothing of the date.
const FILLERS: [&str; 7] = ["st", "nd", "rd", "th", "of", "on", "the"];

/// One number, or the three of `20261220` and `261220`.
fn numbers(digits: &str) -> Option<Vec<Part>> {
    let pieces = match digits.len() {
        ..=4 => vec![digits],
        length @ (6 | 8) => vec![&digits[..length - 4], &digits[length - 4..length - 2], &digits[length - 2..]],
        _ => return None,
    };
    pieces.into_iter().map(|piece| Some(Part::Number(piece.parse().ok()?, piece.len()))).collect()
}

#[derive(Clone, Copy)]
enum Part {
    /// A value and its number of digits.
    Number(u32, usize),
    Month(u32),
}

impl Shift {
    /// Reads `[number][h|d|w|m|y] [hours:minutes]`. With nothing else, it is one day.
    pub fn parse(text: &str) -> Option<Self> {
        relative(text, 1.0)
    }
}

fn relative(text: &str, sign: f64) -> Option<Shift> {
    let number = |digits: &str| if digits.is_empty() { Some(0.0) } else { digits.parse::<u32>().ok().map(f64::from) };
    let (mut shift, mut text) = (Shift::default(), text.trim());
    if let Some((before, minutes)) = text.split_once([':', '.']) {
        text = before.trim_end_matches(|c: char| c.is_ascii_digit());
        shift.0.insert("minutes".into(), sign * (60.0 * number(&before[text.len()..])? + number(minutes)?));
        text = text.trim_end();
        if text.is_empty() {
            return Some(shift);
        }
    }
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let count = if unit.len() == text.len() { 1.0 } else { number(&text[..text.len() - unit.len()])? };
    let unit = unit.trim_start().to_lowercase();
    // Without a number, the start of a unit may be the start of a weekday: `mon`, `we`.
    let is_plain = |known: &str| unit.len() <= 1 || unit.len() + 1 >= known.len() || text.starts_with(char::is_numeric);
    let units = ["days", "weeks", "months", "years", "hours"];
    let unit = units.into_iter().find(|known| known.starts_with(&unit) && is_plain(known))?;
    shift.0.insert(unit.into(), sign * count);
    Some(shift)
}

fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).map_or(text, str::trim)
}
