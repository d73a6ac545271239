use chrono::{DateTime, Local, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};

use crate::Error;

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
    /// Its offsets come from the system, whose rules may be newer than the bundled ones.
    System,
    Named(Tz),
}

/// A time on some zone's clocks.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub wall: NaiveDateTime,
    /// Seconds east of UTC.
    pub offset: i32,
    zone: Zone,
    /// An instant at which the zone has that offset. It differs from the moment's own for a time that was skipped.
    named_at: NaiveDateTime,
}

impl Zone {
    /// An IANA name in any letter case, or `local`.
    pub fn named(name: &str, local: Self) -> Result<Self, Error> {
        if name.eq_ignore_ascii_case("local") {
            return Ok(local);
        }
        find(name).map(Self::Named).ok_or_else(|| Error::Zone(name.to_owned()))
    }

    pub fn at(self, utc: NaiveDateTime) -> Moment {
        let offset = match self {
            Self::System => Local.offset_from_utc_datetime(&utc),
            Self::Named(zone) => zone.offset_from_utc_datetime(&utc).fix(),
        };
        Moment { wall: utc + offset, offset: offset.local_minus_utc(), zone: self, named_at: utc }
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

    /// Such as `CEST`, or `+0545` where there is no name.
    pub fn abbreviation(&self) -> String {
        let zone = match self.zone {
            Zone::Named(zone) => Some(zone),
            Zone::System => system_zone(),
        };
        let named = zone.map(|zone| zone.offset_from_utc_datetime(&self.named_at));
        match named.filter(|named| named.fix().local_minus_utc() == self.offset) {
            Some(named) => named.to_string(),
            None if self.offset == 0 => "UTC".to_owned(),
            None if self.offset % 3600 == 0 => format!("{:+03}", self.offset / 3600),
            None => self.offset_text(""),
        }
    }

    /// Such as `+0200`, with seconds only if it has some.
    pub fn offset_text(&self, separator: &str) -> String {
        let (sign, size) = (if self.offset < 0 { '-' } else { '+' }, self.offset.abs());
        let seconds = if size % 60 == 0 { String::new() } else { format!("{separator}{:02}", size % 60) };
        format!("{sign}{:02}{separator}{:02}{seconds}", size / 3600, size / 60 % 60)
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    TZ_VARIANTS.iter().map(|zone| zone.name())
}

fn find(name: &str) -> Option<Tz> {
    name.parse().ok().or_else(|| TZ_VARIANTS.iter().copied().find(|zone| zone.name().eq_ignore_ascii_case(name)))
}

/// Looked up each time, since a laptop travels.
fn system_zone() -> Option<Tz> {
    let from_variable = || find(std::env::var("TZ").ok()?.trim_start_matches(':').rsplit("zoneinfo/").next()?);
    from_variable().or_else(|| find(&iana_time_zone::get_timezone().ok()?))
}
