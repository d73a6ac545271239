//! Recognises a date by its layout. Unlike `strptime` it is strict, and notes where each field stands.

use std::ops::Range;

use chrono::{DateTime, Datelike, NaiveDateTime, Timelike};
use ferrite_workspace::{Cancelled, Task};

use super::{Field, Written, unix_decimals, zones};
use crate::locale::Order;
use crate::strftime::Directive;
use crate::strptime::{Fields, Part, Pattern, take_weekday};
use crate::{Clock, Locale};

/// No date is longer, in bytes.
const LONGEST: usize = 120;

/// Any of them may have a weekday before or after it, then a time, then a zone. Of two that fit alike, the first counts.
const DATES: &str = "%Y-%m-%d|%Y/%m/%d|%Y.%m.%d|%Y_%m_%d|%Y年%-m月%-d日|%d.%m.%Y|%d-%b-%Y|%d/%b/%Y:%T|%y-%m-%d %R|\
    %b %e %T %Y|%b %e %T %Z %Y|%b %e %T|%-d %B %Y|%-d. %B %Y|%-d %B, %Y|%B %-d, %Y|%B %-d %Y|%b. %-d, %Y|\
    %Y%m%d|%Y%m%dT%H%M|%Y%m%dT%H%M%S|%Y%m%d%H%M|%Y%m%d%H%M%S|%Y%m%d_%H%M%S|%Y%m%d-%H%M%S|%B %Y|%B %-d|%-d %B|%-d. %B|%s";
const DAY_FIRST: &str = "%d/%m/%Y|%d-%m-%Y";
const MONTH_FIRST: &str = "%m/%d/%Y|%m-%d-%Y";
const TIMES: &str = "%-I:%M:%S %p|%-I:%M:%S%p|%-I:%M %p|%-I:%M%p|%T|%R|%-I %p|%-I%p";

/// The layouts that a user's dates may have.
pub struct Finder {
    /// Times alone are among them.
    dates: Vec<Pattern>,
    times: Vec<Pattern>,
    weekday_before: Vec<Pattern>,
    weekday_after: Vec<Pattern>,
    before_time: Vec<Pattern>,
    locale: Locale,
    pub(super) now: NaiveDateTime,
}

/// A match under way.
#[derive(Clone)]
struct Attempt<'t> {
    text: &'t str,
    at: usize,
    fields: Vec<Field<'t>>,
    values: Fields,
    locale: Locale,
}

impl Finder {
    /// `formats` are the user's own, which come before the locale's and the common ones.
    pub fn new(formats: &[&str], locale: Locale, clock: &Clock) -> Self {
        let compiled = |list: &str| list.split('|').map(|format| Pattern::new(format, locale)).collect::<Vec<_>>();
        let numeric = match locale.order() {
            Order::MonthFirst => [MONTH_FIRST, DAY_FIRST],
            Order::DayFirst | Order::YearFirst => [DAY_FIRST, MONTH_FIRST],
        };
        let mut dates: Vec<_> = formats.iter().map(|format| Pattern::new(format.trim(), locale)).collect();
        dates.extend(["%c|%x|%X", DATES, numeric[0], numeric[1], TIMES].into_iter().flat_map(compiled));
        Self {
            dates,
            times: [TIMES, "%X"].into_iter().flat_map(compiled).collect(),
            weekday_before: compiled("%a, |%a "),
            weekday_after: compiled(" %a"),
            before_time: compiled("T| at |, | |_"),
            locale,
            now: clock.wall(),
        }
    }

    /// The date that `text` is, from end to end.
    pub fn whole<'t>(&self, text: &'t str) -> Option<Written<'t>> {
        self.starting_at(text, 0).filter(|written| written.span.end == text.len() && written.is_whole())
    }

    /// The longest date or time that a byte offset is in or touches.
    pub fn around<'t>(&self, text: &'t str, offset: usize) -> Option<Written<'t>> {
        let found = (offset.saturating_sub(LONGEST)..=offset).rev().filter_map(|start| self.starting_at(text, start));
        found.filter(|written| written.span.end >= offset).max_by_key(|written| written.span.len())
    }

    /// The whole dates in a part of `text`, in order.
    pub fn within<'t>(&self, text: &'t str, part: Range<usize>, task: &Task) -> Result<Vec<Written<'t>>, Cancelled> {
        let mut found = Vec::new();
        let mut start = part.start;
        while start < part.end {
            task.check()?;
            task.report(start as u64, part.end as u64);
            match self.starting_at(&text[..part.end], start).filter(Written::is_whole) {
                Some(written) => {
                    start = written.span.end;
                    found.push(written);
                }
                None => start += 1,
            }
        }
        Ok(found)
    }

    fn starting_at<'t>(&self, text: &'t str, start: usize) -> Option<Written<'t>> {
        let (before, after) = text.split_at_checked(start)?;
        let is_decimal = before.strip_suffix('.').is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
        let has_digit = after.bytes().take(LONGEST).any(|byte| byte.is_ascii_digit());
        if !has_digit || is_decimal || after.starts_with(char::is_whitespace) || is_inside_word(text, start) {
            return None;
        }
        let plain = Attempt { text, at: start, fields: Vec::new(), values: Fields::default(), locale: self.locale };
        let after_weekday = plain.then_any(&self.weekday_before);
        let dates = [Some(plain), after_weekday]
            .into_iter()
            .flatten()
            .flat_map(|attempt| self.dates.iter().filter_map(move |pattern| attempt.then(pattern)));
        let with_weekdays = dates.flat_map(|date| [date.then_any(&self.weekday_after), Some(date)]).flatten();
        let found = with_weekdays.filter_map(|date| self.with_time_and_zone(date).finish(start, self.now.year()));
        found.reduce(|best, next| if next.span.end > best.span.end { next } else { best })
    }

    fn with_time_and_zone<'t>(&self, mut attempt: Attempt<'t>) -> Attempt<'t> {
        if !attempt.has("HIkls") {
            let mut parted = self.before_time.iter().filter_map(|separator| attempt.then(separator));
            match parted.find_map(|parted| parted.then_any(&self.times)) {
                Some(timed) => attempt = timed,
                None => return attempt,
            }
        }
        if !attempt.has("zs") && !attempt.is_before_end_of_range() {
            let mut zoned = attempt.clone();
            zoned.at += usize::from(zoned.rest().starts_with(' '));
            if zoned.take_zone().is_some() {
                return zoned;
            }
        }
        attempt
    }
}

impl<'t> Attempt<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn has(&self, letters: &str) -> bool {
        self.fields.iter().any(|field| letters.contains(field.letter))
    }

    fn then_any(&self, patterns: &[Pattern]) -> Option<Self> {
        patterns.iter().find_map(|pattern| self.then(pattern))
    }

    fn then(&self, pattern: &Pattern) -> Option<Self> {
        let mut next = self.clone();
        let parts = pattern.parts();
        for (index, part) in parts.iter().enumerate() {
            match *part {
                Part::Blank => {
                    // A tab parts columns, and a line break everything.
                    let blanks = next.rest().len() - next.rest().trim_start_matches([' ', '\u{a0}', '\u{202f}']).len();
                    next.at += Some(blanks).filter(|blanks| *blanks > 0)?;
                }
                Part::Literal(wanted) => {
                    next.rest().strip_prefix(|c: char| c.eq_ignore_ascii_case(&wanted))?;
                    next.at += wanted.len_utf8();
                }
                Part::Field(directive) => {
                    let is_field =
                        |index: Option<usize>| matches!(index.and_then(|it| parts.get(it)), Some(Part::Field(_)));
                    next.take_field(directive, is_field(index.checked_sub(1)) || is_field(Some(index + 1)))?;
                    if "Ss".contains(directive.letter) && pattern.position("f").is_none() {
                        next.take_fraction();
                    }
                }
            }
        }
        // A layout that ends in a field must not end in the middle of a number or a name.
        let ends_in = |letters: &str| matches!(parts.last(), Some(Part::Field(last)) if letters.contains(last.letter));
        let is_cut = if ends_in("aAbBhpP") {
            is_inside_word(next.text, next.at)
        } else {
            matches!(parts.last(), Some(Part::Field(_))) && next.rest().starts_with(|c: char| c.is_ascii_digit())
        };
        (!is_cut).then_some(next)
    }

    /// `is_packed` if nothing parts it from a neighbour.
    fn take_field(&mut self, directive: Directive, is_packed: bool) -> Option<()> {
        let (letter, rest) = (directive.letter, self.rest());
        let mut length = match letter {
            'z' | 'Z' => return self.take_zone(),
            's' => {
                let unsigned = rest.strip_prefix("@-").or(rest.strip_prefix('@')).unwrap_or(rest);
                let length = rest.len() - unsigned.len() + digits(unsigned);
                unix_decimals(&rest[..length]).map(|_| length)?
            }
            _ => rest.len() - self.values.read(letter, rest, self.locale)?.len(),
        };
        let pad = match (directive.pad, letter) {
            (Some('-'), _) => None,
            (Some('_'), _) | (None, 'e' | 'k' | 'l') => Some(' '),
            _ => Some('0'),
        };
        let needs_two = "MS".contains(letter) || (is_packed && "mdH".contains(letter));
        if length == 0 || (length == 1 && needs_two && pad == Some('0')) {
            return None;
        }
        if "de".contains(letter) && ["st", "nd", "rd", "th"].iter().any(|ending| rest[length..].starts_with(ending)) {
            length += 2;
        }
        self.push(letter, length, pad);
        Some(())
    }

    fn take_fraction(&mut self) {
        let rest = self.rest();
        let Some(after) = rest.strip_prefix(['.', ',']) else { return };
        let count = digits(after);
        // In a table of values, a comma starts the next column.
        let is_column = rest.starts_with(',')
            && (self.has("s") || !count.is_multiple_of(3) || after[count..].starts_with([',', '.', '\n']));
        let has_one = self.fields.iter().any(|field| field.letter == 's' && unix_decimals(field.text) != Some(0));
        if (1..=9).contains(&count) && !is_column && !has_one {
            self.at += 1;
            self.push('f', count, Some('0'));
        }
    }

    fn take_zone(&mut self) -> Option<()> {
        let length = zones::length(self.rest())?;
        let goes_on = self.rest()[length..].strip_prefix([':', '.']).is_some_and(|after| digits(after) > 0);
        (!goes_on).then(|| self.push('z', length, None))
    }

    /// In `10:00-11:00` the second time is no offset, unless ISO's `T` came before.
    fn is_before_end_of_range(&self) -> bool {
        let is_iso = self.fields.iter().any(|it| it.letter == 'H' && self.text[..it.start].ends_with(['T', 't']));
        self.rest().starts_with('-') && !self.has("S") && !is_iso
    }

    fn push(&mut self, letter: char, length: usize, pad: Option<char>) {
        self.fields.push(Field { start: self.at, text: &self.rest()[..length], letter, pad });
        self.at += length;
    }

    fn finish(self, start: usize, this_year: i32) -> Option<Written<'t>> {
        if is_inside_word(self.text, self.at) {
            return None;
        }
        let mut written = Written { span: start..self.at, wall: self.values.wall(this_year)?, fields: self.fields };
        let nanoseconds = written.field("f").map_or(Some(0), |it| format!("{:0<9}", it.text).parse::<u32>().ok())?;
        written.wall = match written.field("s") {
            Some(unix) => unix_time(unix.text, nanoseconds)?,
            None => written.wall.with_nanosecond(nanoseconds)?,
        };
        let weekday = written.field("aA").and_then(|field| take_weekday(&mut { field.text }, self.locale));
        let has_wrong_weekday =
            written.is_whole() && weekday.is_some_and(|day| day != written.wall.weekday().num_days_from_sunday());
        let says_enough = if written.has("aACgGuUVwW") {
            written.has_day()
        } else {
            written.has_day() || written.has_time() || (written.has("Yy") && written.has("mbBh"))
        };
        (says_enough && !has_wrong_weekday && (1..=9999).contains(&written.wall.year())).then_some(written)
    }
}

/// `fraction` is what follows its point, in nanoseconds.
fn unix_time(text: &str, fraction: u32) -> Option<NaiveDateTime> {
    let count: i128 = text.trim_start_matches('@').parse().ok()?;
    let sign = if text.contains('-') { -1 } else { 1 };
    let nanoseconds = count * 10_i128.pow(9 - unix_decimals(text)?) + sign * i128::from(fraction);
    let seconds = i64::try_from(nanoseconds.div_euclid(1_000_000_000)).ok()?;
    Some(DateTime::from_timestamp(seconds, nanoseconds.rem_euclid(1_000_000_000) as u32)?.naive_utc())
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Scripts without letter case do not part their words, so a date may stand right beside one.
fn is_inside_word(text: &str, offset: usize) -> bool {
    let is_word = |c: char| c.is_ascii_digit() || c.is_lowercase() || c.is_uppercase();
    text[..offset].ends_with(is_word) && text[offset..].starts_with(is_word)
}
