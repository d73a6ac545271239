//! The date picker, in minihtml. That has no tables, so its columns are padded with non-breaking spaces.

use chrono::{Datelike, NaiveDateTime, Timelike};
use ferrite_dates::{DateFormat, Shift};
use ferrite_text::escape;

const STAMP: &str = "%Y-%m-%d-%H-%M";

/// The page that a link of the picker leads to; the present month for an empty link.
///
/// Links read `PAGE:Y-M-D-H-M`. The pages are `days`, `months`, `years` and `time`; `pick` is the user's choice.
pub fn calendar(link: &str, dates: &DateFormat) -> String {
    let (page, stamp) = link.split_once(':').unwrap_or_default();
    let date = NaiveDateTime::parse_from_str(stamp, STAMP).unwrap_or(dates.now());
    let moved = |unit: &str, amount: i32| Shift::by(unit, amount.into()).apply(date).unwrap_or(date);
    let locale = dates.locale();
    let body = match page {
        "months" => {
            let month = |index: usize| {
                cell(
                    "days",
                    moved("months", index as i32 - date.month0() as i32),
                    locale.short_months()[index],
                    6,
                    index == date.month0() as usize,
                )
            };
            format!("<p>{}</p>{}", cell("years", date, &date.year().to_string(), 0, false), grid((0..12).map(month), 4))
        }
        "years" => grid(
            (-6..6).map(|by| cell("months", moved("years", by), &moved("years", by).year().to_string(), 6, by == 0)),
            4,
        ),
        "time" => {
            let hours = (0..24).filter_map(|hour| {
                Some(cell("time", date.with_hour(hour)?, &hour.to_string(), 3, hour == date.hour()))
            });
            let minutes = (0..60).filter_map(|minute| {
                Some(cell("time", date.with_minute(minute)?, &format!("{minute:02}"), 3, minute == date.minute()))
            });
            let back = cell("days", date, &format!("Use {}", date.format("%H:%M")), 0, false);
            format!("<p>Hour</p>{}<p>Minute</p>{}<p>{back}</p>", grid(hours, 12), grid(minutes, 10))
        }
        _ => {
            let stepper = |unit: &str, label: &str| {
                [
                    cell("days", moved(unit, -1), "←", 2, false),
                    cell(unit, date, label, label.chars().count() + 1, false),
                    cell("days", moved(unit, 1), "→", 2, false),
                ]
                .concat()
            };
            let month = locale.lone_months().unwrap_or(locale.months())[date.month0() as usize];
            let weekdays =
                (1..=7).map(|day| padded(&locale.short_days()[day % 7].chars().take(2).collect::<String>(), 4));
            let lead = date.with_day(1).map_or(0, |first| first.weekday().num_days_from_monday());
            let days = (1..=31)
                .filter_map(|day| date.with_day(day))
                .map(|day| cell("pick", day, &day.day().to_string(), 4, day.date() == dates.now().date()));
            let cells = weekdays.chain((0..lead).map(|_| padded("", 4))).chain(days);
            let time = cell("time", date, &date.format("%H:%M").to_string(), 7, false);
            format!(
                "<p>{}{}</p>{}<p>{time}</p>",
                stepper("months", month),
                stepper("years", &date.year().to_string()),
                grid(cells, 7)
            )
        }
    };
    let style =
        "a{text-decoration:none}p{margin:.4em 0}.on{background-color:var(--foreground);color:var(--background)}";
    format!("<body id=\"ferrite-calendar\"><style>{style}</style>{body}</body>")
}

fn cell(page: &str, date: NaiveDateTime, label: &str, width: usize, is_current: bool) -> String {
    let (padding, class) =
        (padded("", width.saturating_sub(label.chars().count())), if is_current { " class=\"on\"" } else { "" });
    format!("{padding}<a href=\"{page}:{}\"{class}>{}</a>", date.format(STAMP), escape::html(label))
}

fn padded(label: &str, width: usize) -> String {
    "&nbsp;".repeat(width.saturating_sub(label.chars().count())) + &escape::html(label)
}

fn grid(cells: impl Iterator<Item = String>, columns: usize) -> String {
    cells.collect::<Vec<_>>().chunks(columns).map(|row| format!("<p>{}</p>", row.concat())).collect()
}
