use chrono::{DateTime, Local, NaiveDateTime, TimeDelta, TimeZone, Utc};

use crate::rules::{Rules, ZoneRules};
use crate::{Error, Shift};

/// One reading of the computer's clock, and the zone that the computer is in.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub(crate) utc: NaiveDateTime,
    pub(crate) zone: Zone,
}

impl Clock {
    /// Reads it now.
    pub fn read() -> Self {
        Self { utc: Utc::now().naive_utc(), zone: Zone::System }
    }

    /// A clock that stands at a number of microseconds since 1970, on a computer in a named zone.
    pub fn fixed(microseconds: i64, zone: &str) -> Result<Self, Error> {
        let utc =
            DateTime::from_timestamp_micros(microseconds).ok_or_else(|| Error::NotADate(microseconds.to_string()))?;
        Ok(Self { utc: utc.naive_utc(), zone: Zone::named(zone, Zone::System)? })
    }

    /// What it shows.
    pub fn wall(&self) -> NaiveDateTime {
        self.zone.at(self.utc).wall
    }

    /// The instant at which it shows a time, with its zone's offset then.
    pub(crate) fn showing(&self, wall: NaiveDateTime) -> Moment {
        self.zone.showing(wall)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    /// Its offsets come from the system, so that the time is the one on the computer's own clock.
    System,
    Named(&'static ZoneRules),
    /// Seconds east of UTC.
    Fixed(i32),
}

/// A time on some zone's clocks.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub wall: NaiveDateTime,
    /// Seconds east of UTC.
    pub offset: i32,
    pub zone: Zone,
    /// An instant at which the zone has that offset. It differs from the moment's own for a time that was skipped.
    named_at: NaiveDateTime,
}

impl Zone {
    /// An IANA name in any letter case, or `local`.
    pub fn named(name: &str, local: Self) -> Result<Self, Error> {
        if name.eq_ignore_ascii_case("local") {
            return Ok(local);
        }
        Rules::current().zone(name).map(Self::Named).ok_or_else(|| Error::Zone(name.to_owned()))
    }

    pub fn at(self, utc: NaiveDateTime) -> Moment {
        let offset = match self {
            Self::System => Local.offset_from_utc_datetime(&utc).local_minus_utc(),
            Self::Named(rules) => rules.offset(utc),
            Self::Fixed(offset) => offset,
        };
        Moment { wall: utc + TimeDelta::seconds(offset.into()), offset, zone: self, named_at: utc }
    }

    /// As in Python, a time that a clock change doubles or skips gets the offset from before the change.
    pub fn showing(self, wall: NaiveDateTime) -> Moment {
        let [before, after] = [-1, 1].map(|days| self.at(wall + TimeDelta::days(days)));
        let candidates =
            [before, self.at(wall), after].map(|near| self.at(wall - TimeDelta::seconds(near.offset.into())));
        candidates.into_iter().find(|candidate| candidate.wall == wall).unwrap_or(Moment { wall, ..before })
    }
}

impl Moment {
    pub fn utc(&self) -> NaiveDateTime {
        self.wall - TimeDelta::seconds(self.offset.into())
    }

    /// The same instant on a zone's clocks.
    pub fn seen_from(self, zone: Zone) -> Self {
        if zone == self.zone { self } else { zone.at(self.utc()) }
    }

    /// Another time on the same clocks. If it is the same, so is its place in a doubled hour.
    pub fn moved_to(self, wall: NaiveDateTime) -> Self {
        if wall == self.wall { self } else { self.zone.showing(wall) }
    }

    /// After time has passed. Months and years do not count.
    pub fn later_by(self, shift: &Shift) -> Result<Self, Error> {
        Ok(if shift.0.is_empty() { self } else { self.zone.at(shift.add_time(self.utc())?) })
    }

    /// Such as `CEST`, or `+0545` where there is no name.
    pub fn abbreviation(&self) -> String {
        let name = match self.zone {
            Zone::Named(rules) => Some(rules.abbreviation(self.named_at)),
            Zone::System => self.system_abbreviation(),
            Zone::Fixed(_) => None,
        };
        match name {
            Some(name) => name,
            None if self.offset == 0 => "UTC".to_owned(),
            None if self.offset % 3600 == 0 => format!("{:+03}", self.offset / 3600),
            None => self.offset_text(""),
        }
    }

    /// The system may go by older rules than Ferrite's, so the name comes from the first that give its offset.
    fn system_abbreviation(&self) -> Option<String> {
        let rules = Rules::current();
        let from_variable =
            || rules.zone(std::env::var("TZ").ok()?.trim_start_matches(':').rsplit("zoneinfo/").next()?);
        // Looked up each time, since a laptop travels.
        let zone = from_variable().or_else(|| rules.zone(&iana_time_zone::get_timezone().ok()?))?;
        let agreeing = rules.editions(zone.name()).find(|edition| edition.offset(self.named_at) == self.offset)?;
        Some(agreeing.abbreviation(self.named_at))
    }

    /// Such as `+0200`, with seconds only if it has some.
    pub fn offset_text(&self, separator: &str) -> String {
        let (sign, size) = (if self.offset < 0 { '-' } else { '+' }, self.offset.abs());
        let seconds = if size % 60 == 0 { String::new() } else { format!("{separator}{:02}", size % 60) };
        format!("{sign}{:02}{separator}{:02}{seconds}", size / 3600, size / 60 % 60)
    }
}
