use ferrite_dates::{DateFormat, Error, Locale, Request};
use proptest::prelude::*;

use crate::{STAMP, clock, request};

/// On Friday the 29th of March at 10:20:45 in Berlin, two days before its clocks go forward.
fn read(when: &str) -> Result<String, Error> {
    Request { when: Some(when.into()), ..request("iso: ", "", "") }.render(&clock("2024-03-29 09:20:45"))
}

fn check(cases: &[(&str, &str)]) {
    for (when, expected) in cases {
        assert_eq!(read(when).as_deref(), Ok(*expected), "{when}");
    }
}

#[test]
fn weekdays_may_be_this_next_or_last() {
    check(&[
        ("friday", "2024-03-29 10:20:00+01:00"),
        ("this Fri", "2024-03-29 10:20:00+01:00"),
        ("next friday", "2024-04-05 10:20:00+02:00"),
        ("Last Friday", "2024-03-22 10:20:00+01:00"),
        ("next sat at 5pm", "2024-03-30 17:00:00+01:00"),
        ("last Samstag noon", "2024-03-23 12:00:00+01:00"),
        ("next mon 9:00", "2024-04-01 09:00:00+02:00"),
    ]);
}

#[test]
fn amounts_add_up_and_only_days_keep_the_time_over_a_clock_change() {
    check(&[
        ("+90min", "2024-03-29 11:50:45+01:00"),
        ("-30 seconds", "2024-03-29 10:20:15+01:00"),
        ("-1h30m", "2024-03-29 08:50:45+01:00"),
        ("1 day 2 hours ago", "2024-03-28 08:20:45+01:00"),
        ("in an hour", "2024-03-29 11:20:45+01:00"),
        ("+1.5h", "2024-03-29 11:50:45+01:00"),
        ("+2d", "2024-03-31 10:20:45+02:00"),
        ("+48h", "2024-03-31 11:20:45+02:00"),
        ("+1m", "2024-04-29 10:20:45+02:00"),
        ("last month", "2024-02-29 10:20:45+01:00"),
        ("next week 9:00", "2024-04-05 09:00:00+02:00"),
        ("2024-01-31 8:00 +1 month -5min", "2024-02-29 07:55:00+01:00"),
    ]);
}

#[test]
fn instants_are_shown_in_the_users_zone() {
    for when in [
        "1700000000",
        "@1700000000.25",
        "1700000000999",
        "1700000000000000000",
        "2023-11-14T22:13:20Z",
        "2023-11-14t22:13:20.123456z",
        "20231114T221320Z",
        "2023-11-15T03:58:20+05:45",
        "2023-11-14 17:13:20 -0500",
        "2023-11-14T17:13:20-05",
        "2023-11-14T23:13:20+01:00[Europe/Paris]",
        "Tue, 14 Nov 2023 22:13:20 GMT",
        "Tue Nov 14 14:13:20 PST 2023",
        "Tue Nov 14 17:13:20 2023 EST (UTC-0500)",
        "Mi 15 Nov 2023 07:13:20 JST",
        "14.11.2023 23:13:20",
        "2023-11-15 7:13:20 asia/tokyo",
    ] {
        assert_eq!(read(when).as_deref(), Ok("2023-11-14 23:13:20+01:00"), "{when}");
    }
    check(&[
        ("@-1", "1970-01-01 00:59:59+01:00"),
        ("2024-10-27T01:30:00Z", "2024-10-27 02:30:00+01:00"),
        ("2024-03-01T10:00-05:00", "2024-03-01 16:00:00+01:00"),
        ("tomorrow 9:00 UTC", "2024-03-30 10:00:00+01:00"),
        ("01.03.2024", "2024-03-01 10:20:00+01:00"),
    ]);
}

#[test]
fn what_is_not_understood_is_refused() {
    for when in
        ["next", "next someday", "+90 miles", "+1h30x", "ago", "2024-02-30T10:00Z", "2024-03-01T10:00+25:00", "12345"]
    {
        assert_eq!(read(when), Err(Error::NotADate(when.into())));
    }
    assert_eq!(read("2024-03-01 10:00 IST"), Err(Error::AmbiguousZone("IST".into())));
    assert_eq!(read("9:00 Mars/Olympus"), Err(Error::Zone("Mars/Olympus".into())));
    assert_eq!(read("in 9000 years"), Err(Error::Range));
}

#[test]
fn task_lists_share_the_words() {
    let dates = DateFormat::new(STAMP, Locale::C, clock("2024-03-29 09:20:45"));
    for (text, expected) in [("next fri", "(24-04-05 10:20)"), ("+90min", "(24-03-29 11:50)")] {
        assert_eq!(dates.write(dates.read(text, None).unwrap()), expected);
    }
}

proptest! {
    #[test]
    fn an_instant_that_was_written_is_read_back(
        seconds in 1_000_000_000..4_000_000_000i64,
        format in prop::sample::select(&["iso", "iso: ", "unix", "%c (UTC%z)", "%a, %d %b %Y %T %z", "%FT%T.%f%z"][..]),
        zone in prop::sample::select(&["UTC", "local", "America/St_Johns", "Asia/Kathmandu", "Pacific/Apia"][..]),
    ) {
        let now = clock("2024-03-29 09:20:45");
        let render = |format, when| {
            Request { when: Some(when), locale: Some("C".into()), ..request(format, "", zone) }.render(&now).unwrap()
        };
        prop_assert_eq!(render("unix", render(format, format!("@{seconds}"))), seconds.to_string());
    }

    #[test]
    fn any_words_give_a_date_or_an_error(when in "(next |last |in | ago|fri|min|[hdmyTZ@é/]|[0-9]{1,13}|[ +:.-]){0,7}") {
        if let Ok(text) = read(&when) {
            prop_assert!(text[..4].parse::<u32>().is_ok(), "{text}");
        }
    }
}
