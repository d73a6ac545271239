//! What Any Date takes: a date as programs write it, or a short one, in the user's zone or in one that it names.

use crate::short::Short;
use crate::written::{Finder, Written, zones};
use crate::zone::{Moment, Zone};
use crate::{Clock, DateFormat, Error, Locale, Shift, phrase};

/// Reads dates for a user whose clock is declared to show `zone`.
pub struct Reader<'a> {
    pub clock: &'a Clock,
    pub zone: Zone,
    pub locale: Locale,
    /// The user's own format, which is understood too.
    pub format: &'a str,
}

impl Reader<'_> {
    pub fn now(&self) -> Moment {
        // The clock knows which of a doubled hour it is in; its wall time alone does not.
        let own = self.clock.zone.at(self.clock.utc);
        if self.zone == self.clock.zone { own } else { self.zone.showing(own.wall) }
    }

    /// The moment that `text` means, on the clocks of the user's zone.
    pub fn read(&self, text: &str) -> Result<Moment, Error> {
        let not_a_date = || Error::NotADate(text.to_owned());
        let (shift, rest) = phrase::take_amounts(text).ok_or_else(not_a_date)?;
        let finder = Finder::new(&[self.format], self.locale, self.clock);
        let written = finder.whole(&rest);
        // Only a year in full is beyond doubt: `01/02/03` is first of all a short date.
        let moment = match written {
            Some(written) if written.has("Ys") => self.read_written(&written, shift)?,
            _ => match (self.read_short(text)?, written) {
                (Some(moment), _) => moment,
                (None, Some(written)) => self.read_written(&written, shift)?,
                (None, None) => return Err(not_a_date()),
            },
        };
        Ok(moment.seen_from(self.zone))
    }

    fn read_written(&self, written: &Written, shift: Shift) -> Result<Moment, Error> {
        let start = if written.has_time() {
            written.moment(self.zone)?
        } else {
            self.zone.showing(written.wall.date().and_time(self.dates(self.now()).this_minute().time()))
        };
        moved(start, shift)
    }

    fn read_short(&self, text: &str) -> Result<Option<Moment>, Error> {
        if let Some(short) = self.dates(self.now()).read_short(text, None) {
            return Self::resolve(short, self.now()).map(Some);
        }
        let Some((text, name)) = text.rsplit_once(' ') else {
            return Ok(None);
        };
        let near = self.dates(self.now()).read(text, None);
        let Some(near) = near.filter(|_| zones::length(name) == Some(name.len()) || name.contains('/')) else {
            return Ok(None);
        };
        // "Tomorrow" is that zone's tomorrow.
        let there = self.now().seen_from(zones::resolve(name, near, self.zone)?);
        let short = self.dates(there).read_short(text, None);
        short.map(|short| Self::resolve(short, there)).transpose()
    }

    fn resolve(short: Short, now: Moment) -> Result<Moment, Error> {
        moved(short.start.map_or(now, |wall| now.zone.showing(wall)), short.shift)
    }

    fn dates(&self, now: Moment) -> DateFormat {
        DateFormat::new("%Y-%m-%d %H:%M", self.locale, Clock { utc: now.utc(), zone: now.zone })
    }
}

/// Days and larger units keep the time of day over a clock change. Smaller ones are time that passes.
fn moved(start: Moment, mut shift: Shift) -> Result<Moment, Error> {
    let elapsed = shift.take_time_of_day();
    let moment = shift.apply(start.wall).map(|wall| start.moved_to(wall)).and_then(|day| day.later_by(&elapsed));
    moment.map_err(|error| if matches!(error, Error::ShiftRange(_)) { Error::Range } else { error })
}
