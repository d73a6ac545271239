use serde::Deserialize;

use crate::zone::{Moment, Zone};
use crate::{Clock, DateFormat, Error, Locale, Shift, strftime};

/// A date to write: the arguments of `insert_date`.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Request {
    /// A `strftime` format, `iso`, `iso:X` or `unix`.
    pub format: String,
    /// The zone that the computer's clock is declared to show. Nothing is converted.
    pub tz_in: Option<String>,
    /// The zone to convert to.
    pub tz_out: Option<String>,
    /// How far to move.
    pub shift: Option<Shift>,
    /// The system's by default.
    pub locale: Option<String>,
    /// A short date to write in place of now.
    pub when: Option<String>,
}

impl Request {
    /// The text to insert.
    pub fn render(&self, clock: &Clock) -> Result<String, Error> {
        let locale = given(&self.locale).map_or_else(|| Ok(Locale::system()), Locale::named)?;
        if self.format == "unix" {
            return Ok(strftime::format("%s", &self.moment(clock, clock.zone, locale)?, locale));
        }
        let zone = |name| Zone::named(name, clock.zone);
        let mut moment = self.moment(clock, given(&self.tz_in).map_or(Ok(clock.zone), zone)?, locale)?;
        if let Some(name) = given(&self.tz_out) {
            moment = zone(name)?.at(moment.utc());
        }
        let separator = self.format.strip_prefix("iso:").filter(|rest| rest.chars().count() == 1);
        let write = |format| strftime::format(format, &moment, locale);
        Ok(match separator.or((self.format == "iso").then_some("T")) {
            Some(separator) => [&write("%4Y-%m-%d"), separator, &write("%T%:z")].concat(),
            None => write(&self.format),
        })
    }

    fn moment(&self, clock: &Clock, zone: Zone, locale: Locale) -> Result<Moment, Error> {
        let now = clock.zone.at(clock.utc);
        let mut wall = match given(&self.when) {
            Some(when) => DateFormat::new("%Y-%m-%d %H:%M", locale, *clock)
                .read(when, None)
                .ok_or_else(|| Error::NotADate(when.to_owned()))?,
            None => now.wall,
        };
        if let Some(shift) = &self.shift {
            wall = shift.add_months(wall)?;
        }
        // The clock knows which of a doubled hour it is in; its wall time alone does not.
        let moment = if zone == clock.zone && wall == now.wall { now } else { zone.showing(wall) };
        self.shift.as_ref().map_or(Ok(moment), |shift| Ok(zone.at(shift.add_time(moment.utc())?)))
    }
}

/// The name of every zone, in order, with the time there.
pub fn zone_times(clock: &Clock) -> Vec<(&'static str, String)> {
    let (mut names, locale): (Vec<_>, _) = (crate::rules::names(), Locale::system());
    names.sort_unstable();
    let time =
        |name| Some(strftime::format("%a %H:%M  %:z", &Zone::named(name, clock.zone).ok()?.at(clock.utc), locale));
    ["local"].into_iter().chain(names).filter_map(|name| Some((name, time(name)?))).collect()
}

fn given(value: &Option<String>) -> Option<&str> {
    value.as_deref().map(str::trim).filter(|value| !value.is_empty())
}
