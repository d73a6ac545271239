//! The crate through its public interface. The editor's tests compare it with Python itself.
#![allow(clippy::unwrap_used)]

mod any_date;
mod regions;
mod written;

use chrono::{DateTime, NaiveDateTime};
use ferrite_dates::{Clock, DateFormat, Error, Locale, Request, Shift};
use proptest::prelude::*;

const STAMP: &str = "(%y-%m-%d %H:%M)";

/// A computer in Berlin at this time in UTC.
fn clock(utc: &str) -> Clock {
    let time = NaiveDateTime::parse_from_str(utc, "%F %T%.f").unwrap();
    Clock::fixed(time.and_utc().timestamp_micros(), "Europe/Berlin").unwrap()
}

fn request(format: &str, tz_in: &str, tz_out: &str) -> Request {
    Request {
        format: format.into(),
        tz_in: Some(tz_in.into()),
        tz_out: Some(tz_out.into()),
        locale: Some("de-DE".into()),
        ..Request::default()
    }
}

#[test]
fn the_manuals_table_holds_at_its_own_instant() {
    let rows = [
        ("%d/%m/%Y %I:%M %p", "", "", "12/08/2014 08:55 "),
        ("%d. %b %y", "", "", "12. Aug 14"),
        ("%H:%M:%S.%f%z", "", "", "20:55:00.473603+0200"),
        ("%Y-%m-%dT%H:%M:%S.%f%z", "", "", "2014-08-12T20:55:00.473603+0200"),
        ("iso", "", "UTC", "2014-08-12T18:55:00+00:00"),
        // The manual's `%c` is that of Windows, which is `%x %X`.
        ("%x %X UTC%z", "local", "", "12.08.2014 20:55:00 UTC+0200"),
        ("%X %Z", "Europe/Berlin", "", "20:55:00 CEST"),
        ("%d/%m/%Y %I:%M %Z", "America/St_Johns", "", "12/08/2014 08:55 NDT"),
        ("%x %X %Z (UTC%z)", "", "EST", "12.08.2014 13:55:00 EST (UTC-0500)"),
        ("%x %X %Z (UTC%z)", "", "America/New_York", "12.08.2014 14:55:00 EDT (UTC-0400)"),
        ("unix", "", "", "1407869700"),
        // Beyond the manual.
        ("%c", "", "", "Di 12 Aug 2014 20:55:00 CEST"),
        ("unix", "asia/tokyo", "nowhere", "1407869700"),
        ("%s %Z", "", "Asia/Kathmandu", "1407869700 +0545"),
        ("iso:%", "", "Etc/GMT+5", "2014-08-12%13:55:00-05:00"),
        ("isolated %#Z 日本😀", "utc", "local", "isolated cest 日本😀"),
        ("%6Y %%f %q %v %+ %.3f %3f %:z %Ey %-a %9999d %", "", "", "002014 %f %q %v %+ %.3f %3f +02:00 14 Di %9999d %"),
    ];
    for (format, tz_in, tz_out, expected) in rows {
        assert_eq!(request(format, tz_in, tz_out).render(&clock("2014-08-12 18:55:00.473603")).unwrap(), expected);
    }
}

#[test]
fn a_time_that_a_clock_change_skips_or_doubles_still_gives_a_date() {
    let render = |utc, zone| request("%R %Z", zone, "").render(&clock(utc)).unwrap();
    assert_eq!(render("2024-03-10 01:30:00", "America/New_York"), "02:30 EST");
    assert_eq!(render("2024-11-03 00:30:00", "America/New_York"), "01:30 EDT");
    assert_eq!(render("2024-10-27 01:30:00", "local"), "02:30 CET");
}

#[test]
fn shifts_add_up_and_name_their_faults() {
    let shifted = |amounts: &[(&str, f64)]| {
        let shift = Shift(amounts.iter().map(|&(unit, amount)| (unit.to_owned(), amount)).collect());
        Request { shift: Some(shift), ..request("%F %T.%f", "", "") }.render(&clock("2024-01-31 09:00:00"))
    };
    assert_eq!(shifted(&[("days", -1.5), ("milliseconds", 0.5)]).unwrap(), "2024-01-29 22:00:00.000500");
    assert_eq!(shifted(&[("months", 1.0)]).unwrap(), "2024-02-29 10:00:00.000000");
    assert_eq!(shifted(&[("years", 1.0), ("months", -7.0)]).unwrap(), "2024-06-30 10:00:00.000000");
    assert_eq!(shifted(&[("dayz", 1.0)]), Err(Error::ShiftKey("dayz".into())));
    assert_eq!(shifted(&[("months", 0.5)]), Err(Error::ShiftFraction("months".into())));
    for (unit, amount) in [("weeks", 1e300), ("days", -800_000.0), ("years", 1e12)] {
        assert_eq!(shifted(&[("hours", 1.0), (unit, amount)]), Err(Error::ShiftRange(unit.into())));
    }
}

#[test]
fn locales_have_many_spellings() {
    for name in ["de_DE", "de-de", "de_DE.UTF-8", "de", "de-Latn-DE"] {
        assert_eq!(Locale::named(name).unwrap().months()[2], "März");
    }
    assert_eq!(Locale::named("C.UTF-8"), Ok(Locale::C));
    assert_eq!(Locale::named("xx_YY"), Err(Error::Locale("xx_YY".into())));
    let era = Request { locale: Some("ja_JP".into()), ..request("%EY %Od", "", "") };
    assert_eq!(era.render(&clock("2024-01-31 09:00:00")).unwrap(), "令和06年 三十一");
}

#[test]
fn short_dates_count_from_now() {
    // A Monday in a month of 30 days, at 10:20 in Berlin.
    let dates = DateFormat::new(STAMP, Locale::C, clock("2024-04-15 08:20:45"));
    let created = dates.read_exactly("(24-02-27 08:00)");
    let cases = [
        ("", "24-04-15 10:20"),
        (" 0", "24-04-15 10:20"),
        ("1", "24-05-01 10:20"),
        ("--1", "24-04-01 10:20"),
        ("15", "24-05-15 10:20"),
        ("16", "24-04-16 10:20"),
        ("31 23:", "24-05-31 23:20"),
        ("2-3", "25-02-03 10:20"),
        ("4.15", "24-04-15 10:20"),
        ("2-29", "28-02-29 10:20"),
        ("16.1.1 1:1", "16-01-01 01:01"),
        ("23:", "24-04-15 23:20"),
        ("+", "24-04-16 10:20"),
        (" +1d", "24-04-16 10:20"),
        ("+w", "24-04-22 10:20"),
        ("+3W", "24-05-06 10:20"),
        ("++", "24-02-28 08:00"),
        ("+2:", "24-04-15 12:20"),
        ("+:555", "24-04-15 19:35"),
        ("+2 12:", "24-04-17 22:20"),
        ("+2m", "24-06-15 10:20"),
        ("-1y", "23-04-15 10:20"),
        ("fri", "24-04-19 10:20"),
        ("Monday 5pm", "24-04-15 17:00"),
        ("tomorrow 12:30 AM", "24-04-16 00:30"),
        ("3 jan", "25-01-03 10:20"),
        ("Jan 15, 2017", "17-01-15 10:20"),
        ("2024-03-01T09:05:30", "24-03-01 09:05"),
    ];
    for (text, expected) in cases {
        assert_eq!(dates.read(text, created).map(|date| dates.write(date)), Some(format!("({expected})")), "{text}");
    }
    for text in
        ["someday", "2030-45-99", "32", "2-30", "25:00", "+x", "friendly", "1-2-3-4", "+99999999y", "-", "1 2 3 4"]
    {
        assert_eq!(dates.read(text, None), None, "{text}");
    }
}

#[test]
fn three_numbers_follow_the_format_and_two_do_not() {
    for (format, expected) in [(STAMP, "2001-02-03"), ("(%d.%m.%Y)", "2003-02-01"), ("(%b %d, %Y)", "2003-01-02")] {
        let dates = DateFormat::new(format, Locale::C, clock("2024-01-01 08:20:45"));
        assert_eq!(dates.read("1-2-3", None).unwrap().date().to_string(), expected);
        assert_eq!(dates.read("2.3", None).unwrap().date().to_string(), "2024-02-03");
    }
}

#[test]
fn a_format_is_read_as_python_reads_it() {
    let dates = DateFormat::new("(%y-%m-%d)", Locale::C, clock("2024-01-01 08:20:45"));
    assert_eq!(dates.read("69-1-2", None).unwrap().to_string(), "1969-01-02 00:00:00");
    assert_eq!(dates.read("68-01-02", None).unwrap().to_string(), "2068-01-02 00:00:00");
    assert_eq!(dates.read_record("5"), None);
}

proptest! {
    #[test]
    fn what_is_written_is_read_back(
        minutes in 0..50_000_000i64,
        format in prop::sample::select(&[STAMP, "%Y%m%d%H%M", "(%b %e, %Y %H:%M)", "%A %-d %B %Y, %R", "%c", "%x %X", "%s", "%j/%y %k.%M %z"][..]),
        locale in prop::sample::select(&["C", "de_DE", "en_US", "ru_RU", "fr_FR", "ja_JP"][..]),
    ) {
        let dates = DateFormat::new(format, Locale::named(locale).unwrap(), Clock::fixed(0, "UTC").unwrap());
        let time = DateTime::from_timestamp(minutes * 60, 0).unwrap().naive_utc();
        prop_assert_eq!(dates.read_exactly(&dates.write(time)), Some(time), "{}", dates.write(time));
    }

    #[test]
    fn any_text_is_a_date_in_range_or_none(text in "[0-9+:. dwmTpé/-]{0,12}", format in "[%_^#0-9EO:cdYyé ]{0,8}") {
        let dates = DateFormat::new(&format, Locale::C, clock("2024-01-31 09:00:00"));
        if let Some(date) = dates.read(&text, None) {
            prop_assert!((0..=9999).contains(&chrono::Datelike::year(&date)));
            prop_assert_eq!(dates.write(date).matches('é').count(), format.matches('é').count());
        }
    }
}

#[test]
fn named_zones_follow_the_rules_of_2026() {
    let winter = clock("2027-01-15 12:00:00");
    assert_eq!(request("%R %z", "", "America/Vancouver").render(&winter).unwrap(), "05:00 -0700");
    assert_eq!(request("iso", "canada/pacific", "").render(&winter).unwrap(), "2027-01-15T13:00:00-07:00");
    assert_eq!(request("%Z", "", "Europe/Paris").render(&clock("2500-07-01 12:00:00")).unwrap(), "CEST");
}

#[test]
fn default_in_a_format_is_what_the_setting_would_give() {
    let render = |format, default: &str| {
        let request = Request { default_format: Some(default.into()), ..request(format, "UTC", "EST") };
        request.render(&clock("2014-08-12 18:55:00")).unwrap()
    };
    assert_eq!(render("$default %Z", "iso"), "2014-08-12T15:55:00-05:00 EST");
    assert_eq!(render("$default|$default", "iso:%"), "2014-08-12%15:55:00-05:00|2014-08-12%15:55:00-05:00");
    assert_eq!(render("$default %Z", "unix"), "1407869700 EST");
    assert_eq!(render("$defaultY", "%H%"), "15%Y");
    assert_eq!(request("$default", "", "").render(&clock("2014-08-12 18:55:00")).unwrap(), "$default");
}
