//! The variables that start with `$`, as VS Code's and JetBrains' clients spell them.

use chrono::{DateTime, FixedOffset, Local, Months, SecondsFormat, TimeDelta, Utc};

/// Day.js's names for the parts of a date, and strftime's. The longest come first.
const PARTS: [(&str, &str); 24] = [
    ("YYYY", "%Y"),
    ("MMMM", "%B"),
    ("dddd", "%A"),
    ("MMM", "%b"),
    ("ddd", "%a"),
    ("SSS", "%3f"),
    ("YY", "%y"),
    ("MM", "%m"),
    ("DD", "%d"),
    ("HH", "%H"),
    ("hh", "%I"),
    ("mm", "%M"),
    ("ss", "%S"),
    ("ZZ", "%z"),
    ("M", "%-m"),
    ("D", "%-d"),
    ("H", "%-H"),
    ("h", "%-I"),
    ("m", "%-M"),
    ("s", "%-S"),
    ("d", "%w"),
    ("A", "%p"),
    ("a", "%P"),
    ("Z", "%:z"),
];

/// For completion.
pub const NAMES: [&str; 14] = [
    "$guid",
    "$uuid",
    "$timestamp",
    "$isoTimestamp",
    "$datetime iso8601",
    "$localDatetime iso8601",
    "$randomInt",
    "$random.uuid",
    "$random.integer(0, 100)",
    "$random.float(0, 1)",
    "$random.alphabetic(10)",
    "$random.alphanumeric(10)",
    "$random.hexadecimal(10)",
    "$random.email",
];
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

pub fn value(expression: &str) -> Option<String> {
    let (name, rest) = expression.split_once([' ', '(']).unwrap_or((expression, ""));
    let numbers: Vec<i64> = rest.split([' ', ',', ')']).filter_map(|it| it.parse().ok()).collect();
    let letters = |from: &str| {
        let count = numbers.first().map_or(10, |&count| count.min(1 << 20));
        (0..count).map(|_| fastrand::choice(from.as_bytes()).map(|&byte| char::from(byte))).collect::<Option<String>>()
    };
    let now = Utc::now().fixed_offset();
    match (name, &numbers[..]) {
        ("$guid" | "$uuid" | "$random.uuid", _) => Some(uuid::Uuid::new_v4().to_string()),
        ("$randomInt" | "$random.integer", []) => Some(fastrand::i64(0..1000).to_string()),
        ("$randomInt" | "$random.integer", &[low, high]) if low < high => Some(fastrand::i64(low..high).to_string()),
        ("$random.alphabetic", _) => letters(LETTERS),
        // The domain is reserved, so that a server under test writes to nobody.
        ("$random.email", []) => Some(format!("{}@example.com", letters(LETTERS)?)),
        ("$random.float", _) => random_float(rest),
        ("$random.alphanumeric", _) => letters("abcdefghijklmnopqrstuvwxyz0123456789"),
        ("$random.hexadecimal", _) => letters("0123456789abcdef"),
        ("$timestamp", _) => Some(shifted(now, rest)?.timestamp().to_string()),
        ("$isoTimestamp", _) => formatted(now, "iso8601"),
        ("$datetime", _) => formatted(now, rest.trim()),
        ("$localDatetime", _) => formatted(Local::now().fixed_offset(), rest.trim()),
        _ => None,
    }
}

fn random_float(arguments: &str) -> Option<String> {
    let bounds = arguments.split([' ', ',', ')']).filter(|it| !it.is_empty()).map(|it| it.parse().ok());
    let [low, high] = match bounds.collect::<Option<Vec<f64>>>()?[..] {
        [] => [0.0, 1000.0],
        [low, high] if low < high => [low, high],
        _ => return None,
    };
    Some((low + fastrand::f64() * (high - low)).to_string())
}

/// By `-3 h`, or by nothing.
fn shifted(time: DateTime<FixedOffset>, shift: &str) -> Option<DateTime<FixedOffset>> {
    let Some((count, unit)) = shift.trim().split_once(' ') else { return shift.trim().is_empty().then_some(time) };
    let count: i32 = count.parse().ok()?;
    let months = |each: u32| {
        let months = Months::new(count.unsigned_abs().checked_mul(each)?);
        if count < 0 { time.checked_sub_months(months) } else { time.checked_add_months(months) }
    };
    let milliseconds = match unit.trim() {
        "y" => return months(12),
        "M" => return months(1),
        "w" => 604_800_000,
        "d" => 86_400_000,
        "h" => 3_600_000,
        "m" => 60_000,
        "s" => 1000,
        "ms" => 1,
        _ => return None,
    };
    time.checked_add_signed(TimeDelta::try_milliseconds(i64::from(count) * milliseconds)?)
}

fn formatted(time: DateTime<FixedOffset>, arguments: &str) -> Option<String> {
    let quoted = ['"', '\''].iter().find_map(|&quote| arguments.strip_prefix(quote)?.split_once(quote));
    let (mut format, shift) = quoted.or(arguments.split_once(' ')).unwrap_or((arguments, ""));
    let time = shifted(time, shift)?;
    match format {
        "iso8601" => return Some(time.to_rfc3339_opts(SecondsFormat::Millis, true)),
        "rfc1123" => return Some(time.format("%a, %d %b %Y %T %z").to_string().replace("+0000", "GMT")),
        _ => quoted?,
    };
    let mut out = String::new();
    while let Some(c) = format.chars().next() {
        let part = PARTS.iter().find(|(name, _)| format.starts_with(name));
        let literal = format.strip_prefix('[').and_then(|it| it.split_once(']')).map(|(it, _)| it);
        out += &part.map_or_else(|| literal.map_or(c.to_string(), String::from), |(_, it)| time.format(it).to_string());
        format = &format[part.map_or(literal.map_or(c.len_utf8(), |it| it.len() + 2), |(name, _)| name.len())..];
    }
    Some(out)
}
