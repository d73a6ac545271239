//! The time of day within a date that someone typed.

use std::sync::LazyLock;

use chrono::{NaiveTime, TimeDelta, Timelike};
use regex::{Captures, Regex};

/// `23:`, `:30` and `1:01:05`; `10h30`; `5pm`; the `T1030` of a compact date; and `noon` or `midnight`.
static FORMS: LazyLock<[Regex; 5]> = LazyLock::new(|| {
    let half = r"\s*(?<half>[ap])\.?m\b\.?";
    let zone = r"\s*(?<zone>z\b|(?:utc|gmt)?(?<sign>[+-])(?<ahead>[0-9]{2}):?(?<more>[0-9]{2})?\b|utc\b|gmt\b)";
    let seconds = r"(?::(?<second>[0-9]*)(?:\.[0-9]+)?)?";
    [
        format!(r"(?<time>(?<hour>[0-9]*):(?<minute>[0-9]*){seconds}(?:{half})?(?:{zone})?)"),
        r"(?<time>(?<hour>[0-9]+)h(?:(?<minute>[0-9]+)m?)?)\b".to_owned(),
        format!(r"(?<time>(?<hour>[0-9]+){half})"),
        format!(r"[0-9]{{8}}t?(?<time>(?<hour>[0-9]{{2}})(?<minute>[0-9]{{2}})(?<second>[0-9]{{2}})?(?:{zone})?)$"),
        r"\b(?<time>(?<noon>noon)|midnight)\b".to_owned(),
    ]
    .map(|form| Regex::new(&format!("(?i-u){form}")).expect("the patterns are constant"))
});

/// A typed date, taken apart.
pub struct Split {
    /// All but the time.
    pub date: String,
    pub time: NaiveTime,
    /// How far ahead of UTC the time is, if it says so.
    pub offset: Option<TimeDelta>,
}

/// Takes the time out, wherever it stands. Missing parts come from `default`. `None` if there is no such time.
pub fn split(text: &str, default: NaiveTime) -> Option<Split> {
    let Some(found) = FORMS.iter().find_map(|form| form.captures(text)) else {
        return Some(Split { date: text.to_owned(), time: default, offset: None });
    };
    let number = |name: &str, if_empty: u32| match found.name(name).map(|digits| digits.as_str()) {
        None => Some(0),
        Some("") => Some(if_empty),
        Some(digits) => digits.parse().ok(),
    };
    let mut hour = if found.name("noon").is_some() { 12 } else { number("hour", default.hour())? };
    if let Some(half) = found.name("half") {
        let is_afternoon = half.as_str().eq_ignore_ascii_case("p");
        hour = (1..=12).contains(&hour).then_some(hour % 12 + 12 * u32::from(is_afternoon))?;
    }
    let time = NaiveTime::from_hms_opt(hour, number("minute", default.minute())?, number("second", 0)?)?;

    let span = found.name("time")?.range();
    let before = &text[..span.start];
    let before = before.strip_suffix(['T', 't']).filter(|date| date.ends_with(char::is_numeric)).unwrap_or(before);
    let words = before.split_whitespace().chain(text[span.end..].split_whitespace());
    let words: Vec<_> = words.filter(|word| !word.eq_ignore_ascii_case("at") && *word != "@").collect();
    Some(Split { date: words.join(" ").trim_matches([',', ' ']).to_owned(), time, offset: offset(&found) })
}

fn offset(found: &Captures) -> Option<TimeDelta> {
    found.name("zone")?;
    let number = |name: &str| found.name(name).and_then(|digits| digits.as_str().parse().ok()).unwrap_or(0);
    let ahead = TimeDelta::minutes(60 * number("ahead") + number("more"));
    Some(if found.name("sign").is_some_and(|sign| sign.as_str() == "-") { -ahead } else { ahead })
}
