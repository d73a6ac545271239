//! Spans of time as lists write them: `1:30`, `1 day`, `2 days, 2:05`, `0.75`, and estimates such as `1h30m`
//! and `1 hour and 5 minutes`.

use chrono::TimeDelta;

use crate::grammar::is_blank;
use crate::line::Line;

const DAY: i64 = 86_400;

/// Empty for zero. The sign is dropped.
pub fn write(span: TimeDelta, is_decimal: bool) -> String {
    let total = span.num_seconds().abs();
    let (days, seconds) = (total / DAY, total % DAY);
    let days = match days {
        0 => None,
        1 => Some("1 day".to_owned()),
        _ => Some(format!("{days} days")),
    };
    let time = match seconds {
        0 => None,
        _ if is_decimal => Some(format!("{:.2}", seconds as f64 / 3600.0)),
        _ if seconds % 60 == 0 => Some(format!("{}:{:02}", seconds / 3600, seconds / 60 % 60)),
        _ => Some(format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)),
    };
    days.into_iter().chain(time).collect::<Vec<_>>().join(", ")
}

/// As an estimate is typed.
pub fn write_estimate(span: TimeDelta) -> String {
    match (span.num_hours(), span.num_minutes() % 60) {
        (0, minutes) => format!("{minutes}m"),
        (hours, 0) => format!("{hours}h"),
        (hours, minutes) => format!("{hours}h{minutes}m"),
    }
}

/// A task's `@est(…)`, or Todo+'s short form, `@2h30m`.
pub fn estimate(line: &Line) -> Option<TimeDelta> {
    line.tags().find_map(|tag| match tag.value {
        Some(value) if tag.name == "est" => read(value),
        // A unit tells it from `@2024`.
        None if tag.name.starts_with(|c: char| c.is_ascii_digit()) && tag.name.contains(char::is_alphabetic) => {
            read(tag.name)
        }
        _ => None,
    })
}

/// A number with no unit is hours; after hours, it is minutes.
pub fn read(text: &str) -> Option<TimeDelta> {
    let (mut rest, mut seconds) = (text.trim(), 0.0);
    let mut last_size = 0.0;
    while !rest.is_empty() {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ':');
        let amount = &rest[..rest.len() - after.len()];
        let after = after.trim_start();
        rest = after.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let unit = after[..after.len() - rest.len()].to_lowercase();
        let sizes = [
            ("hours", 3600.0),
            ("hrs", 3600.0),
            ("minutes", 60.0),
            ("mins", 60.0),
            ("seconds", 1.0),
            ("secs", 1.0),
            ("days", 86_400.0),
            ("weeks", 604_800.0),
            ("wks", 604_800.0),
        ];
        let named = sizes.iter().find(|(name, _)| name.starts_with(&unit))?.1;
        let mut size = if unit.is_empty() && last_size == 3600.0 && !amount.contains(':') { 60.0 } else { named };
        last_size = size;
        for part in amount.split(':') {
            seconds += part.parse::<f64>().ok()? * size;
            size /= 60.0;
        }
        rest = rest.trim_start_matches(|c| c == ',' || is_blank(c));
        rest = rest.strip_prefix("and ").unwrap_or(rest).trim_start();
    }
    // The bound keeps any sum of these from overflowing.
    (seconds < 4e9).then(|| TimeDelta::seconds(seconds.round() as i64))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn what_is_written_is_read_back(seconds in 0..9_000_000i64) {
            let span = TimeDelta::seconds(seconds);
            prop_assert_eq!(read(&write(span, false)), Some(span));
            prop_assert!((read(&write(span, true)).unwrap() - span).num_seconds().abs() <= 18);
            prop_assert_eq!(read(&write_estimate(span)), Some(TimeDelta::minutes(seconds / 60)));
        }
    }
}
