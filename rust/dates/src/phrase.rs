//! Amounts of time in words: `+90min`, `in 2 weeks`, `1h30m ago`, `next month`.

use crate::Shift;

/// The sum of the amounts in `text`, and the other words.
///
/// A sign holds until the next one, and `ago` turns all that came before it. `None` if an amount runs into a word.
pub fn take_amounts(text: &str) -> Option<(Shift, String)> {
    let amount = ferrite_text::pattern!(
        r"^(?i-u)(?:in +)?(?:([+-])? *([0-9]{1,12}(?:\.[0-9]+)?) *|(next|last|this|an?) +)([a-z]+)(?: +(ago)\b)?"
    );
    // Alone, `9h` and `10h30` are times of day.
    let time_of_day = ferrite_text::pattern!(r"^(?i-u)[0-9]+h(?:[0-9]+m?)?\b");
    let has_ago = text.to_lowercase().ends_with(" ago");
    let mut shift = Shift::default();
    let mut words = Vec::new();
    let mut sign = 1.0;
    let mut last_unit = "";
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let is_time = shift.0.is_empty() && !has_ago && time_of_day.is_match(rest);
        let found =
            amount.captures(rest).filter(|_| !is_time).and_then(|found| Some((unit(&found[4], last_unit)?, found)));
        let length = match found {
            Some((unit, found)) => {
                sign = found.get(1).map_or(sign, |sign| if sign.as_str() == "-" { -1.0 } else { 1.0 });
                let count = match found.get(3).map(|word| word.as_str().to_lowercase()).as_deref() {
                    Some("last") => -1.0,
                    Some("this") => 0.0,
                    Some(_) => 1.0,
                    None => sign * found[2].parse::<f64>().ok()?,
                };
                *shift.0.entry(unit.to_owned()).or_default() += count;
                if found.get(5).is_some() {
                    shift.0.values_mut().for_each(|count| *count = -*count);
                }
                last_unit = unit;
                found[0].len()
            }
            None if !text[..text.len() - rest.len()].chars().next_back().is_none_or(char::is_whitespace) => {
                return None;
            }
            None => {
                let word = rest.split_whitespace().next()?;
                words.push(word);
                word.len()
            }
        };
        rest = rest[length..].trim_start();
    }
    Some((shift, words.join(" ")))
}

/// `text`, if it has nothing but amounts.
pub fn only_amounts(text: &str) -> Option<Shift> {
    take_amounts(text).filter(|(_, rest)| rest.is_empty()).map(|(shift, _)| shift)
}

/// `m` is months, as in task lists, except after hours.
fn unit(word: &str, previous: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    let singular = word.strip_suffix('s').filter(|singular| singular.len() > 1).unwrap_or(&word);
    Some(match singular {
        "s" | "sec" | "second" => "seconds",
        "m" if previous == "hours" => "minutes",
        "min" | "minute" => "minutes",
        "h" | "hr" | "hour" => "hours",
        "d" | "day" => "days",
        "w" | "wk" | "week" => "weeks",
        "m" | "month" => "months",
        "y" | "yr" | "year" => "years",
        _ => return None,
    })
}
