//! Dates that already stand in a text: finding them, stepping them and writing them anew.

mod change;
mod find;
mod rewrite;
mod step;
pub mod zones;

use std::ops::Range;

use chrono::NaiveDateTime;

use crate::Error;
use crate::zone::{Moment, Zone};
pub use change::{Change, Excerpt, Selection};
pub use find::Finder;
pub use rewrite::rewrite;
pub use step::{Step, Unit, step};

/// A date or a time in a text.
#[derive(Clone, Debug)]
pub struct Written<'t> {
    /// In bytes.
    span: Range<usize>,
    fields: Vec<Field<'t>>,
    /// For a Unix time it is in UTC. A missing year is this one, and other missing parts are the first of their kind.
    pub wall: NaiveDateTime,
}

/// One number or name of a date.
#[derive(Clone, Copy, Debug)]
struct Field<'t> {
    /// In bytes.
    start: usize,
    text: &'t str,
    /// The `strftime` directive that writes it. Any zone is `z`, and a fraction of any length is `f`.
    letter: char,
    /// What its layout puts before a single digit.
    pad: Option<char>,
}

impl Field<'_> {
    fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

impl<'t> Written<'t> {
    fn field(&self, letters: &str) -> Option<&Field<'t>> {
        self.fields.iter().find(|field| letters.contains(field.letter))
    }

    /// Whether it shows any of these directives.
    pub fn has(&self, letters: &str) -> bool {
        self.field(letters).is_some()
    }

    pub fn has_time(&self) -> bool {
        self.has("HIkls")
    }

    fn has_day(&self) -> bool {
        self.has("sj") || (self.has("de") && self.has("mbBh"))
    }

    /// Whether it names one day of one year.
    fn is_whole(&self) -> bool {
        self.has_day() && self.has("Yys")
    }

    /// In the zone that it names, or else in the user's.
    pub fn moment(&self, home: Zone) -> Result<Moment, Error> {
        if self.has("s") {
            return Ok(home.at(self.wall));
        }
        let zone = self.field("z").map_or(Ok(home), |zone| zones::resolve(zone.text, self.wall, home))?;
        Ok(zone.showing(self.wall))
    }
}

/// How many of a Unix time's digits are parts of a second: it may count milliseconds, microseconds or nanoseconds.
fn unix_decimals(text: &str) -> Option<u32> {
    match text.trim_start_matches(['@', '-']).len() {
        12 | 13 => Some(3),
        16 => Some(6),
        19 => Some(9),
        9 | 10 => Some(0),
        1..=11 if text.starts_with('@') => Some(0),
        _ => None,
    }
}
