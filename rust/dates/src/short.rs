//! The short dates that people type: `+3d`, `fri`, `2-3`, `31 23:`.

use chrono::{Datelike, Days, Months, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use crate::strptime::{Pattern, take_month, take_weekday};
use crate::{Clock, Locale, Shift, strftime};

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
            let (date, time) = split_time(unwrapped(text), NaiveTime::MIN)?;
            Some(self.whole_date(&self.parts(date)?)?.and_time(time))
        })
    }

    /// A date in this format, else a short one, whose missing parts come from now. `++` counts from `origin`.
    pub fn read(&self, text: &str, origin: Option<NaiveDateTime>) -> Option<NaiveDateTime> {
        if let Some(exact) = self.read_exactly(text) {
            return Some(exact);
        }
        let (text, now) = (unwrapped(text), self.now.with_nanosecond(0)?.with_second(0)?);
        if let Some(amount) = text.strip_prefix("++") {
            return relative(amount, 1.0)?.apply(origin.unwrap_or(now)).ok();
        }
        if let Some(amount) = text.strip_prefix('+') {
            return relative(amount, 1.0)?.apply(now).ok();
        }
        if let Some(amount) = text.strip_prefix('-').filter(|amount| !amount.starts_with('-') && !amount.is_empty()) {
            return relative(amount, -1.0)?.apply(now).ok();
        }
        let (date, time) = split_time(text, now.time())?;
        Some(self.short_date(date, now.date())?.and_time(time))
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
        let mut rest = text;
        if let Some(weekday) = take_weekday(&mut rest, self.locale).filter(|_| rest.is_empty()) {
            return today
                .checked_add_days(Days::new(((weekday + 7 - today.weekday().num_days_from_sunday()) % 7).into()));
        }
        let next = |month: u32, day: u32| {
            // Eight years hold a 29th of February.
            (0..=8)
                .filter_map(|years| NaiveDate::from_ymd_opt(today.year() + years, month, day))
                .find(|&date| date >= today)
        };
        match self.parts(text)?[..] {
            [Part::Number(day, _)] => {
                let months = (0..=2).filter_map(|months| today.with_day(1)?.checked_add_months(Months::new(months)));
                months.filter_map(|first| first.with_day(day)).find(|&date| date > today)
            }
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
        for word in text.split(['-', '.', '/', ',', ' ']).filter(|word| !word.is_empty()) {
            let (mut after_month, mut after_weekday) = (word, word);
            if word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_digit()) {
                parts.push(Part::Number(word.parse().ok()?, word.len()));
            } else if let Some(month) = take_month(&mut after_month, self.locale).filter(|_| after_month.is_empty()) {
                parts.push(Part::Month(month));
            } else {
                take_weekday(&mut after_weekday, self.locale).filter(|_| after_weekday.is_empty())?;
            }
        }
        Some(parts)
    }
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
    let unit = ["days", "weeks", "months", "years", "hours"].into_iter().find(|known| known.starts_with(&unit))?;
    shift.0.insert(unit.into(), sign * count);
    Some(shift)
}

/// Takes `23:`, `:30`, `1:01:05`, `5pm` or `10:00 AM` off the end. Missing parts come from `default`.
fn split_time(text: &str, default: NaiveTime) -> Option<(&str, NaiveTime)> {
    let half = text.split_at_checked(text.len().saturating_sub(2)).and_then(|(rest, word)| {
        let half = ["am", "pm"].iter().position(|half| word.eq_ignore_ascii_case(half))?;
        rest.trim_end().ends_with(|c: char| c.is_ascii_digit()).then_some((rest.trim_end(), half as u32))
    });
    let rest = half.map_or(text, |(rest, _)| rest);
    let date = rest.trim_end_matches(|c: char| c.is_ascii_digit() || c == ':');
    let clock = &rest[date.len()..];
    if half.is_none() && !clock.contains(':') {
        return Some((text, default));
    }
    let part = |digits: &str, default: u32| if digits.is_empty() { Some(default) } else { digits.parse().ok() };
    let (hour, minute, second) = match clock.split(':').collect::<Vec<_>>()[..] {
        [hour] => (hour, "0", "0"),
        [hour, minute] => (hour, minute, "0"),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = part(hour, default.hour())?;
    let hour = half.map_or(Some(hour), |(_, half)| (1..=12).contains(&hour).then_some(hour % 12 + 12 * half))?;
    let date = date.strip_suffix('T').filter(|date| date.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(date);
    Some((date.trim_end(), NaiveTime::from_hms_opt(hour, part(minute, default.minute())?, part(second, 0)?)?))
}

fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).map_or(text, str::trim)
}
