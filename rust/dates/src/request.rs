use chrono::Datelike;
use serde::Deserialize;

use crate::when::Reader;
use crate::zone::{Moment, Zone};
use crate::{Clock, Error, Locale, Rules, Shift, rules, strftime};

const UNIX: &str = "unix";
const DEFAULT: &str = "$default";

/// A date to write: the arguments of `insert_date`.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Request {
    /// A `strftime` format, `iso`, `iso:X` or `unix`.
    pub format: String,
    /// What `$default` in the format stands for. Without it, that is plain text.
    pub default_format: Option<String>,
    /// The zone that the computer's clock is declared to show. Nothing is converted.
    pub tz_in: Option<String>,
    /// The zone to convert to.
    pub tz_out: Option<String>,
    /// How far to move.
    pub shift: Option<Shift>,
    /// The system's by default.
    pub locale: Option<String>,
    /// A date to write in place of now.
    pub when: Option<String>,
}

/// A row of the list of zones.
#[derive(Clone, Debug)]
pub struct ZoneTime {
    /// IANA's, or `local`.
    pub name: &'static str,
    /// The day, the time and the offset there.
    pub time: String,
}

/// A request whose names have been looked up.
pub(crate) struct Writer<'a> {
    request: &'a Request,
    pub reader: Reader<'a>,
    zone_out: Option<Zone>,
}

impl Request {
    /// The text to insert.
    pub fn render(&self, clock: &Clock) -> Result<String, Error> {
        let writer = self.writer(clock)?;
        writer.write(|zone| {
            let reader = Reader { zone, ..writer.reader };
            given(&self.when).map_or_else(|| Ok(reader.now()), |when| reader.read(when))
        })
    }

    pub(crate) fn writer<'a>(&'a self, clock: &'a Clock) -> Result<Writer<'a>, Error> {
        let has_zones = self.format != UNIX;
        let zone_out = given(&self.tz_out).filter(|_| has_zones).map(|name| Zone::named(name, clock.zone));
        let reader = Reader {
            clock,
            zone: if has_zones { self.zone_in(clock)? } else { clock.zone },
            locale: Locale::chosen(self.locale.as_deref())?,
            format: self.default_format.as_deref().unwrap_or(&self.format),
        };
        Ok(Writer { request: self, reader, zone_out: zone_out.transpose()? })
    }

    pub(crate) fn zone_in(&self, clock: &Clock) -> Result<Zone, Error> {
        given(&self.tz_in).map_or(Ok(clock.zone), |name| Zone::named(name, clock.zone))
    }
}

impl Writer<'_> {
    /// `moment` gives the date for a user in a zone: that of `tz_in`, or for `unix` the computer's own.
    pub fn write(&self, moment: impl Fn(Zone) -> Result<Moment, Error>) -> Result<String, Error> {
        let Request { format, default_format, .. } = self.request;
        let whole = |format: &str| {
            let zone = if format == UNIX { self.reader.clock.zone } else { self.reader.zone };
            Ok(written_as(format, &self.moved(moment(zone)?)?, self.reader.locale))
        };
        let Some(default) = default_format.as_deref().filter(|_| format.contains(DEFAULT)) else {
            return whole(format);
        };
        let moment = self.moved(moment(self.reader.zone)?)?;
        let around: Vec<_> =
            format.split(DEFAULT).map(|it| strftime::format(it, &moment, self.reader.locale)).collect();
        Ok(around.join(&whole(default)?))
    }

    fn moved(&self, mut moment: Moment) -> Result<Moment, Error> {
        if let Some(shift) = &self.request.shift {
            moment = moment.moved_to(shift.add_months(moment.wall)?).later_by(shift)?;
        }
        let moment = self.zone_out.map_or(moment, |zone| zone.at(moment.utc()));
        if (1..=9999).contains(&moment.wall.year()) { Ok(moment) } else { Err(Error::Range) }
    }
}

fn written_as(format: &str, moment: &Moment, locale: Locale) -> String {
    let write = |format| strftime::format(format, moment, locale);
    let separator = format.strip_prefix("iso:").filter(|rest| rest.chars().count() == 1);
    match separator.or((format == "iso").then_some("T")) {
        Some(separator) => [&write("%4Y-%m-%d"), separator, &write("%T%:z")].concat(),
        None if format == UNIX => write("%s"),
        None => write(format),
    }
}

/// Every zone, in order, after the local one.
pub fn zone_times(clock: &Clock) -> Vec<ZoneTime> {
    let locale = Locale::system();
    let rules = Rules::current();
    let named = rules::names().into_iter().filter_map(|name| Some((name, Zone::Named(rules.zone(name)?))));
    [("local", clock.zone)]
        .into_iter()
        .chain(named)
        .map(|(name, zone)| ZoneTime { name, time: strftime::format("%a %H:%M  %:z", &zone.at(clock.utc), locale) })
        .collect()
}

fn given(value: &Option<String>) -> Option<&str> {
    value.as_deref().map(str::trim).filter(|value| !value.is_empty())
}
