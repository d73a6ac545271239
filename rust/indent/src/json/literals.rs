//! The bare words that are values in JSON, JavaScript or Python, and how JSON spells them.

use std::borrow::Cow;

use crate::Fault;

/// A number without its sign, taken apart.
enum Number<'a> {
    Decimal { whole: &'a str, fraction: &'a str, exponent: &'a str },
    Based { digits: &'a str, radix: u32 },
    NotFinite,
}

#[inline]
pub fn is_literal(word: &str) -> bool {
    keyword(word).is_some() || number(word.strip_prefix(['-', '+']).unwrap_or(word)).is_some()
}

/// A literal's value as JSON writes it. A number that is JSON already stays as it is.
pub fn as_json(word: &str) -> Result<Cow<'_, str>, Fault> {
    if let Some(keyword) = keyword(word) {
        return Ok(keyword.into());
    }
    let sign = if word.starts_with('-') { "-" } else { "" };
    match number(word.strip_prefix(['-', '+']).unwrap_or(word)) {
        // JavaScript reads `010` as eight, and people as ten.
        Some(Number::Decimal { whole, .. }) if whole.len() > 1 && whole.starts_with('0') => Err(Fault::LeadingZero),
        Some(Number::Decimal { whole, fraction, exponent }) => {
            let is_json = !whole.is_empty()
                && fraction != "."
                && word.len() == sign.len() + whole.len() + fraction.len() + exponent.len()
                && !word.contains('_');
            if is_json {
                return Ok(word.into());
            }
            let whole = if whole.is_empty() { "0" } else { whole };
            let fraction = if fraction == "." { ".0" } else { fraction };
            Ok(format!("{sign}{whole}{fraction}{exponent}").replace('_', "").into())
        }
        Some(Number::Based { digits, radix }) => match u128::from_str_radix(&digits.replace('_', ""), radix) {
            Ok(value) => Ok(format!("{sign}{value}").into()),
            Err(_) => Err(Fault::ForeignNumber),
        },
        Some(Number::NotFinite) | None => Err(Fault::ForeignNumber),
    }
}

#[inline]
fn keyword(word: &str) -> Option<&'static str> {
    match word {
        "true" | "True" => Some("true"),
        "false" | "False" => Some("false"),
        "null" | "None" | "undefined" => Some("null"),
        _ => None,
    }
}

#[inline]
fn number(word: &str) -> Option<Number<'_>> {
    let (whole, rest) = word.split_at(digits(word, 10));
    let (fraction, rest) = rest.split_at(rest.strip_prefix('.').map_or(0, |after| 1 + digits(after, 10)));
    if whole.is_empty() && fraction.len() < 2 {
        return matches!(word, "NaN" | "Infinity" | "nan" | "inf").then_some(Number::NotFinite);
    }
    let radix = match rest.as_bytes() {
        [] => return Some(Number::Decimal { whole, fraction, exponent: "" }),
        // JavaScript's and Python 2's big integers.
        b"n" | b"L" if fraction.is_empty() => return Some(Number::Decimal { whole, fraction, exponent: "" }),
        [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => {
            let is_power = !power.is_empty() && power.iter().all(u8::is_ascii_digit);
            return is_power.then_some(Number::Decimal { whole, fraction, exponent: rest });
        }
        [b'x' | b'X', ..] => 16,
        [b'o' | b'O', ..] => 8,
        [b'b' | b'B', ..] => 2,
        _ => return None,
    };
    let rest = &rest[1..];
    let is_number = whole == "0" && fraction.is_empty() && !rest.is_empty() && digits(rest, radix) == rest.len();
    is_number.then_some(Number::Based { digits: rest, radix })
}

/// The length of the digits that a text starts with, and of single underscores between them.
#[inline]
fn digits(text: &str, radix: u32) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let mut at = 0;
    while is_digit(at) || (at > 0 && bytes.get(at) == Some(&b'_') && is_digit(at + 1)) {
        at += 1;
    }
    at
}
