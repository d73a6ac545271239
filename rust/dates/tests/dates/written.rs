use ferrite_dates::{Change, Error, Excerpt, Request, Selection, Step, Unit, rewrite, step};
use ferrite_workspace::Task;
use proptest::prelude::*;

use crate::{clock, request};

const NOW: &str = "2024-06-15 10:00:00";

/// `‸` is a caret and `«…»` a selection, in the text and in the result.
fn changed(marked: &str, work: impl Fn(&[Excerpt]) -> Result<Change, Error>) -> Result<String, Error> {
    let mut chars = Vec::new();
    let mut selections = Vec::new();
    let mut anchor = None;
    for c in marked.chars() {
        match c {
            '«' => anchor = Some(chars.len()),
            '‸' | '»' => {
                selections.push(Selection { anchor: anchor.take().unwrap_or(chars.len()), caret: chars.len() })
            }
            _ => chars.push(c),
        }
    }
    let excerpts: Vec<_> =
        selections.into_iter().map(|selection| Excerpt { start: 0, text: chars.iter().collect(), selection }).collect();
    let change = work(&excerpts)?;
    for edit in change.edits.iter().rev() {
        chars.splice(edit.begin..edit.end, edit.text.chars());
    }
    for &Selection { anchor, caret } in change.selections.iter().rev() {
        chars.insert(caret, if anchor == caret { '‸' } else { '»' });
        chars.splice(anchor..anchor, (anchor != caret).then_some('«'));
    }
    Ok(chars.into_iter().collect())
}

fn by(by: i32, locale: &str) -> Step {
    Step { by, locale: Some(locale.into()), ..Step::default() }
}

fn stepped(marked: &str, how: &Step) -> Result<String, Error> {
    changed(marked, |excerpts| step(how, excerpts, &clock(NOW)))
}

fn rewritten(marked: &str, format: &str, tz_out: &str) -> Result<String, Error> {
    let request: Request = request(format, "", tz_out);
    changed(marked, |excerpts| rewrite(&request, excerpts, &clock(NOW), &Task::default()))
}

#[test]
fn the_field_at_the_caret_steps_and_carries() {
    for (before, count, after) in [
        ("é😀 2024-02-2‸9.", 1, "é😀 2024-03-0‸1."),
        ("2024-01‸-31", 1, "2024-02‸-29"),
        ("‸2024-02-29", -1, "‸2023-02-28"),
        ("«2024-12-31»", 1, "«2025-01-01»"),
        ("2024-«12»-31", 2, "2025-«02»-28"),
        ("2024-12-31T23:59:59.250+01:00‸", 1, "2025-01-01T00:00:00.250+01:00‸"),
        ("<2024-03-01 F‸ri 10:00-11:00>", 1, "<2024-03-02 S‸at 10:00-11:00>"),
        ("<2024-03-01 Fri 10:00-1‸1:00>", 1, "<2024-03-01 Fri 10:00-1‸2:00>"),
        ("@due(24-03-0‸1 10:00)", -1, "@due(24-02-2‸9 10:00)"),
        ("[31/Dec/2024:2‸3:00:00 +0000]", 1, "[01/Jan/2025:0‸0:00:00 +0000]"),
        ("log_2024033‸1_1200.txt", 1, "log_2024040‸1_1200.txt"),
        ("于2024年9‸月30日", 1, "于2024年10‸月30日"),
        ("at 23:5‸9", 1, "at 00:0‸0"),
        ("11:59‸ am", 1, "12:00‸ pm"),
        ("3/1/2024 9:00 P‸M", 1, "3/2/2024 9:00 A‸M"),
        ("1700000000000‸", -1, "1699999999000‸"),
        ("2024-‸03-‸01 and 9‸:00 or ‸", 1, "2024-‸04-‸01 and 10‸:00 or ‸"),
    ] {
        assert_eq!(stepped(before, &by(count, "en_US")).as_deref(), Ok(after), "{before}");
    }
}

#[test]
fn names_padding_and_letter_case_are_kept() {
    for (locale, before, count, after) in [
        ("C", "Thursday, February 29th‸, 2024", 1, "Friday, March 1st‸, 2024"),
        ("C", "Septem‸ber 5, 2024", -4, "May‸ 5, 2024"),
        ("C", "Fri, 3‸1 May 2024 10:00:00 GMT", 1, "Sat, 1‸ Jun 2024 10:00:00 GMT"),
        ("C", "Sat Mar  9‸ 10:00:00 2024", 1, "Sun Mar 10‸ 10:00:00 2024"),
        ("C", "Sun Mar 10‸ 10:00:00 2024", -1, "Sat Mar  9‸ 10:00:00 2024"),
        ("C", "31‸-DEC-2024", 1, "01‸-JAN-2025"),
        ("C", "mon 31‸ jan", 1, "tue 1‸ feb"),
        ("C", "3/10‸/2024", -1, "3/9‸/2024"),
        ("C", "03/10‸/2024", -1, "03/09‸/2024"),
        ("C", "31‸/03/2024", 1, "01‸/04/2024"),
        ("en_GB", "03/12‸/2024", 1, "03/01‸/2025"),
        ("de_DE", "Donnerstag, 29‸. Februar 2024", 1, "Freitag, 1‸. März 2024"),
        ("de_DE", "Tue, 30‸ Apr 2024", 1, "Wed, 1‸ May 2024"),
        ("fr_FR", "31‸ Juillet 2024", 1, "1‸ Août 2024"),
        ("ru_RU", "31‸ января 2024", 1, "1‸ февраля 2024"),
    ] {
        assert_eq!(stepped(before, &by(count, locale)).as_deref(), Ok(after), "{before}");
    }
}

#[test]
fn a_step_may_name_its_unit_and_the_users_formats() {
    let weeks = Step { unit: Some(Unit::Weeks), formats: vec!["%d|%m|%y (week %V)".into()], ..by(1, "C") };
    assert_eq!(stepped("26|0‸2|24 (week 09)", &weeks).unwrap(), "04|0‸3|24 (week 10)");
    let hours = Step { unit: Some(Unit::Hours), ..by(1, "C") };
    assert_eq!(stepped("‸2024-03-01", &hours), Err(Error::StepTooSmall("2024-03-01".into())));
}

#[test]
fn what_is_no_date_is_not_stepped() {
    for text in [
        "‸",
        "v1.2‸.3",
        "2024-02-3‸0",
        "x2024-03-0‸1",
        "10.0.0.1‸",
        "12‸345",
        "0.17000‸00000",
        "5 ma‸rbles",
        "2024-03-01 ‸",
    ] {
        assert_eq!(stepped(text, &by(1, "C")), Err(Error::NothingToStep), "{text}");
    }
    assert_eq!(stepped("9999-12-31‸", &by(1, "C")), Err(Error::Range));
}

#[test]
fn dates_are_rewritten_at_carets_and_throughout_selections() {
    for (before, format, zone, after) in [
        ("é «1700000000»,", "iso", "UTC", "é «2023-11-14T22:13:20+00:00»,"),
        ("«\"1700000000123\"»", "%T.%f", "", "«\"23:13:20.123000\"»"),
        ("«100000000»", "%F", "", "«1973-03-03»"),
        ("2023-11-14T22:13:20Z‸", "unix", "", "1700000000‸"),
        ("‸2023-11-14 23:‸13:20", "%R %Z", "Asia/Tokyo", "‸07:13 JST‸"),
        ("‸2024-03-01", "%A", "", "‸Freitag"),
        ("«2024-03-01» 10:00", "%x", "", "«01.03.2024» 10:00"),
        (
            "«2024-03-01 10:00:00,123 GET /\nid 9876543210 at 1700000000»",
            "%F",
            "",
            "«2024-03-01 GET /\nid 9876543210 at 2023-11-14»",
        ),
        ("«2024-03-01 10:00:00,200,ok»", "%R", "", "«10:00,200,ok»"),
        ("‸2024-03-01 10:00-11:00", "%R", "", "‸10:00-11:00"),
        ("‸2024-03-01", " ", "", "‸2024-03-01"),
    ] {
        assert_eq!(rewritten(before, format, zone).as_deref(), Ok(after), "{before}");
    }
}

#[test]
fn a_rewrite_refuses_what_is_no_whole_date() {
    for text in ["«5»", "«fri»", "10:0‸0", "«March 5»", "«2024-02-30T10:00:00Z»"] {
        assert_eq!(rewritten(text, "iso", ""), Err(Error::NothingToRewrite), "{text}");
    }
    assert_eq!(rewritten("‸1700000000 ‸2024-03-01 10:00 IST", "iso", ""), Err(Error::AmbiguousZone("IST".into())));
}

#[test]
fn a_rewrite_can_be_cancelled() {
    let task = Task::default();
    task.cancel();
    let result = changed("«1700000000»", |excerpts| rewrite(&request("iso", "", ""), excerpts, &clock(NOW), &task));
    assert!(matches!(result, Err(Error::Cancelled(_))));
}

proptest! {
    #[test]
    fn a_step_gives_what_the_format_would_write(
        seconds in 1_000_000_000..3_000_000_000i64,
        days in -400..400i32,
        format in prop::sample::select(&["iso", "unix", "%c", "%x", "%F %a %R", "%a, %-d %b %Y %T", "%Y%m%d", "%d.%m.%Y"][..]),
        locale in prop::sample::select(&["C", "de_DE", "en_GB", "en_US", "ja_JP"][..]),
    ) {
        let written = |seconds: i64| {
            let when = Some(format!("@{seconds}"));
            Request { when, locale: Some(locale.into()), ..request(format, "", "UTC") }.render(&clock(NOW)).unwrap()
        };
        let how = Step { unit: Some(Unit::Days), formats: vec![format.into()], ..by(days, locale) };
        let result = stepped(&format!("(‸{})", written(seconds)), &how).unwrap();
        prop_assert_eq!(result, format!("(‸{})", written(seconds + i64::from(days) * 86_400)));
    }

    #[test]
    fn the_text_around_a_date_is_never_touched(
        left in "(2024|03|1|Mar|Fri|am|[TZé日😀 :/.,+-]){0,8}",
        right in "(2024|03|1|Mar|Fri|am|[TZé日😀 :/.,+-]){0,8}",
    ) {
        let text = format!("1 May\n{left}‸{right}\n2024");
        for result in [stepped(&text, &by(1, "C")), rewritten(&text, "iso", "")].into_iter().flatten() {
            prop_assert!(result.starts_with("1 May\n") && result.ends_with("\n2024"), "{result}");
        }
    }
}
