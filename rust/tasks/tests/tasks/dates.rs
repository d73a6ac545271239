//! What `@due(…)` may hold.

use ferrite_tasks::Style;
use proptest::prelude::*;

use crate::clock;

fn read(text: &str) -> Option<String> {
    Style::default().dates(clock()).read(text, None).map(|date| date.format("%Y-%m-%d %H:%M").to_string())
}

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(read(text).as_deref(), Some(*expected), "{text}");
    }
}

#[test]
fn an_earlier_day_of_this_month_is_overdue() {
    check(&[
        ("3-1", "2024-03-01 12:00"),
        ("Mar 9", "2024-03-09 12:00"),
        ("9 march", "2024-03-09 12:00"),
        ("3-11", "2024-03-11 12:00"),
        ("2-28", "2025-02-28 12:00"),
    ]);
}

#[test]
fn dates_are_read_as_people_write_them() {
    check(&[
        ("March 5th, 2020", "2020-03-05 12:00"),
        ("the 2nd of May", "2024-05-02 12:00"),
        ("21st", "2024-03-21 12:00"),
        ("2026-12-20 at 10:00", "2026-12-20 10:00"),
        ("20261220", "2026-12-20 12:00"),
        ("261220", "2026-12-20 12:00"),
        ("20261220T1030", "2026-12-20 10:30"),
        ("20Dec2026", "2026-12-20 12:00"),
        ("Sept 3", "2024-09-03 12:00"),
        ("Dec. 3, '27", "2027-12-03 12:00"),
        ("Dec 2027", "2027-12-10 12:00"),
        ("12/2027", "2027-12-10 12:00"),
        ("2027", "2027-03-10 12:00"),
        ("June", "2024-06-10 12:00"),
        ("20/12", "2024-12-20 12:00"),
        ("2026-12-20 10h30", "2026-12-20 10:30"),
        ("2026-12-20 9h", "2026-12-20 09:00"),
        ("5 p.m. tomorrow", "2024-03-11 17:00"),
        ("thurs at 9am", "2024-03-14 09:00"),
        ("Fri Mar  1 10:00:00 2024", "2024-03-01 10:00"),
        ("2026-12-20T10:00:00.250Z", "2026-12-20 10:00"),
        ("Sun, 20 Dec 2026 10:00:00 +0230", "2026-12-20 07:30"),
    ]);
    for text in ["th", "of the", "12345", "20261320", "25h", "13pm", "+mon", "Dec 32", "maybe 3", "10:00 11:00"] {
        assert_eq!(read(text), None, "{text}");
    }
}

proptest! {
    #[test]
    fn a_whole_date_is_read_in_any_spelling(
        minutes in 0..30_000_000i64,
        day in prop::sample::select(vec!["%Y-%m-%d", "%Y%m%d", "%B %-dth, %Y", "%a %-d %b %Y", "%d%b%Y", "%Y/%-m/%-d"]),
        time in prop::sample::select(vec![" %H:%M", " at %-I:%M %p", " %Hh%M", "T%H:%M:%S", ", %-I:%M%P"]),
    ) {
        let date = clock().wall() + chrono::TimeDelta::minutes(minutes);
        let text = date.format(&[day, time].concat()).to_string();
        prop_assert_eq!(Style::default().dates(clock()).read(&text, None), Some(date), "{}", text);
    }
}
