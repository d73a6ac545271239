use chrono::{Datelike, NaiveDate};

use crate::Locale;

/// A date's place in a locale's own calendar, for the `%E` directives.
pub struct Era {
    pub name: &'static str,
    pub year: i32,
    /// The format of a whole year.
    pub layout: &'static str,
}

impl Era {
    pub fn of(date: NaiveDate, locale: Locale) -> Option<Self> {
        locale.eras()?.iter().find_map(|entry| Self::from_entry(entry, date))
    }

    /// An entry reads `direction:first year's number:start:end:name:layout`.
    fn from_entry(entry: &'static str, date: NaiveDate) -> Option<Self> {
        let [direction, first, start, end, name, layout] = entry.splitn(6, ':').collect::<Vec<_>>()[..] else {
            return None;
        };
        let (start, end, day) = (bound(start)?, bound(end)?, (date.year(), date.month(), date.day()));
        let sign = if direction == "+" { 1 } else { -1 };
        let year = first.parse::<i32>().ok()? + sign * (day.0 - start.0).abs();
        (start.min(end)..=start.max(end)).contains(&day).then_some(Self { name, year, layout })
    }
}

fn bound(text: &str) -> Option<(i32, u32, u32)> {
    match text.split('/').collect::<Vec<_>>()[..] {
        ["+*"] => Some((i32::MAX, 0, 0)),
        ["-*"] => Some((i32::MIN, 0, 0)),
        [year, month, day] => {
            let year: i32 = year.parse().ok()?;
            // There is no year 0 in the data.
            Some((year + i32::from(year < 0), month.parse().ok()?, day.parse().ok()?))
        }
        _ => None,
    }
}
