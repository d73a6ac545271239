//! `strftime` as Python has it on Linux: the GNU C library's, after Python's own `%f`, `%z`, `%:z` and `%Z`.
//!
//! chrono's formatter is not used: it gives some directives other meanings, and fails on flags and widths.

use chrono::{Datelike, Timelike};

use crate::Locale;
use crate::era::Era;
use crate::zone::Moment;

/// A wider field is left as typed, so that a slip cannot fill the buffer.
const MAX_WIDTH: usize = 1000;

/// `%`, then flags, a width, a modifier and a letter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Directive {
    pub pad: Option<char>,
    upper: bool,
    swap_case: bool,
    width: usize,
    pub modifier: Option<char>,
    pub letter: char,
    /// Its length in the format, after the `%`.
    pub length: usize,
}

enum Field {
    /// A value, its usual number of digits, and what usually fills them.
    Number(i64, usize, char),
    Text(String),
}

impl Directive {
    pub fn parse(after_percent: &str) -> Option<Self> {
        let mut directive = Self::default();
        let rest = after_percent.trim_start_matches(['_', '-', '0', '^', '#']);
        for flag in after_percent[..after_percent.len() - rest.len()].chars() {
            match flag {
                '^' => directive.upper = true,
                '#' => directive.swap_case = true,
                _ => directive.pad = Some(flag),
            }
        }
        let mut chars = rest.trim_start_matches(|c: char| c.is_ascii_digit()).chars();
        let digits = &rest[..rest.len() - chars.as_str().len()];
        directive.width =
            if digits.is_empty() { 0 } else { digits.parse().ok().filter(|&width| width <= MAX_WIDTH)? };
        directive.letter = chars.next()?;
        if matches!(directive.letter, 'E' | 'O' | ':') {
            (directive.modifier, directive.letter) = (Some(directive.letter), chars.next()?);
        }
        directive.length = after_percent.len() - chars.as_str().len();
        Some(directive)
    }

    fn field(&mut self, moment: &Moment, locale: Locale) -> Option<Field> {
        let takes = match self.modifier {
            Some('E') => "cCxXyYnpPrRstTuzZ%",
            Some('O') => "bBCdegGhHIjklmMnpPrRsStTuUVwWyzZ%",
            Some(_) => "z",
            None => "",
        };
        if self.modifier.is_some() && !takes.contains(self.letter) {
            return None;
        }
        let era = (self.modifier == Some('E')).then(|| Era::of(moment.wall.date(), locale)).flatten();
        let layout = match (&era, self.letter) {
            (Some(era), 'C') => return Some(Field::Text(era.name.to_owned())),
            (Some(era), 'y') => return Some(Field::Number(era.year.into(), 2, '0')),
            (Some(era), 'Y') => Some(era.layout),
            _ => locale.layout(self.letter, self.modifier == Some('E')),
        };
        if let Some(layout) = layout {
            return Some(Field::Text(format(layout, moment, locale)));
        }
        let Some((value, digits, fill)) = number(self.letter, moment) else {
            return self.text(moment, locale).map(Field::Text);
        };
        let own_digits = locale
            .digits()
            .filter(|_| self.modifier == Some('O'))
            .and_then(|all| all.get(usize::try_from(value).ok()?));
        Some(own_digits.map_or(Field::Number(value, digits, fill), |own| Field::Text((*own).to_owned())))
    }

    fn text(&mut self, moment: &Moment, locale: Locale) -> Option<String> {
        let (wall, is_lone) = (moment.wall, self.modifier == Some('O'));
        let (day, month) = (wall.weekday().num_days_from_sunday() as usize, wall.month0() as usize);
        let text = match self.letter {
            'a' => locale.short_days()[day].to_owned(),
            'A' => locale.days()[day].to_owned(),
            'b' | 'h' => {
                locale.lone_short_months().filter(|_| is_lone).unwrap_or(locale.short_months())[month].to_owned()
            }
            'B' => locale.lone_months().filter(|_| is_lone).unwrap_or(locale.months())[month].to_owned(),
            'p' | 'P' => locale.am_pm()[usize::from(wall.hour() >= 12)].to_owned(),
            'Z' => moment.abbreviation(),
            'z' => moment.offset_text(if self.modifier == Some(':') { ":" } else { "" }),
            'f' if self.length == 1 => format!("{:06}", wall.nanosecond() / 1000 % 1_000_000),
            's' => moment.utc().and_utc().timestamp().to_string(),
            'n' => "\n".to_owned(),
            't' => "\t".to_owned(),
            '%' => "%".to_owned(),
            _ => return None,
        };
        if self.letter == 'P' || (self.swap_case && matches!(self.letter, 'p' | 'Z')) {
            self.upper = false;
            return Some(text.to_lowercase());
        }
        self.upper |= self.swap_case;
        Some(text)
    }

    fn write(&self, field: Field, out: &mut String) {
        let (text, width, fill) = match (field, self.pad) {
            (Field::Text(text), pad) => (text, self.width, if pad == Some('0') { '0' } else { ' ' }),
            (Field::Number(value, ..), Some('-')) => (value.to_string(), self.width, ' '),
            (Field::Number(value, digits, usual), pad) => {
                (value.to_string(), self.width.max(digits), pad.map_or(usual, |pad| if pad == '0' { '0' } else { ' ' }))
            }
        };
        out.extend(std::iter::repeat_n(fill, width.saturating_sub(text.chars().count())));
        out.push_str(&if self.upper { text.to_uppercase() } else { text });
    }
}

/// What is not a directive stays as typed.
pub fn format(pattern: &str, moment: &Moment, locale: Locale) -> String {
    let (mut out, mut rest) = (String::with_capacity(pattern.len() * 2), pattern);
    while let Some((before, after)) = rest.split_once('%') {
        out.push_str(before);
        let known =
            Directive::parse(after).and_then(|mut directive| Some((directive.field(moment, locale)?, directive)));
        rest = match known {
            Some((field, directive)) => {
                directive.write(field, &mut out);
                &after[directive.length..]
            }
            None => {
                out.push('%');
                after
            }
        };
    }
    out + rest
}

fn number(letter: char, moment: &Moment) -> Option<(i64, usize, char)> {
    let wall = moment.wall;
    let (from_sunday, from_monday) = (wall.weekday().num_days_from_sunday(), wall.weekday().num_days_from_monday());
    let (value, digits): (i64, _) = match letter {
        'C' => ((wall.year() / 100).into(), 2),
        'd' | 'e' => (wall.day().into(), 2),
        'g' => ((wall.iso_week().year() % 100).into(), 2),
        'G' => (wall.iso_week().year().into(), 1),
        'H' | 'k' => (wall.hour().into(), 2),
        'I' | 'l' => (wall.hour12().1.into(), 2),
        'j' => (wall.ordinal().into(), 3),
        'm' => (wall.month().into(), 2),
        'M' => (wall.minute().into(), 2),
        'S' => (wall.second().into(), 2),
        'u' => ((from_monday + 1).into(), 1),
        'U' => (((wall.ordinal0() + 7 - from_sunday) / 7).into(), 2),
        'V' => (wall.iso_week().week().into(), 2),
        'w' => (from_sunday.into(), 1),
        'W' => (((wall.ordinal0() + 7 - from_monday) / 7).into(), 2),
        'y' => ((wall.year() % 100).into(), 2),
        'Y' => (wall.year().into(), 1),
        _ => return None,
    };
    Some((value, digits, if matches!(letter, 'e' | 'k' | 'l') { ' ' } else { '0' }))
}
