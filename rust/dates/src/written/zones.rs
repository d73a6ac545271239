//! The zone that follows a written time: `Z`, `+01:00`, `CET`, `(UTC+0100)`, `[Europe/Paris]`.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use ferrite_text::pattern;

use crate::zone::Zone;
use crate::{Error, Rules, rules};

/// Mail gives these zones' abbreviations a fixed meaning, although `CST` and `PST` are in use elsewhere too.
const NORTH_AMERICA: [&str; 4] = ["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"];

/// The length of the zone at the start of `text`. An offset may have a name before or after it.
pub fn length(text: &str) -> Option<usize> {
    let with_offset = pattern!(
        r"(?x-u) ^(?:
            (?: (?:[A-Z]{3,5} | [+-]\d{2,4}) \x20 )? \( UTC [+-]\d{4} \)
            | (?:UTC|GMT) [+-] \d\d? (?: :?\d\d )? \b
            | [+-] (?:[01]\d|2[0-3]) (?: :?[0-5]\d )? \b
                (?: \[ [A-Za-z/_+0-9-]+ \] | \x20 \( [A-Z]{3,5} \) | \x20 (?:UTC|GMT) \b )?
            | (?:[Zz]|UTC?|GMT) \b
        )"
    );
    if let Some(found) = with_offset.find(text) {
        return Some(found.len());
    }
    let word = pattern!(r"(?-u)^[A-Z]{3,5}\b").find(text)?.as_str();
    is_abbreviation(word).then_some(word.len())
}

/// What `text` means near a time, to a user in the zone `home`.
pub fn resolve(text: &str, near: NaiveDateTime, home: Zone) -> Result<Zone, Error> {
    if text.contains('/') && !text.ends_with(']') {
        return Zone::named(text, home);
    }
    offset_in(text).map_or_else(|| abbreviated(text, near, home), Ok).map(Zone::Fixed)
}

fn offset_in(text: &str) -> Option<i32> {
    if ["Z", "z", "UT", "UTC", "GMT"].contains(&text) {
        return Some(0);
    }
    let found = pattern!(r"(?-u)([+-])(\d\d?):?(\d\d)?\b").captures(text)?;
    let minutes = found.get(3).map_or(Ok(0), |minutes| minutes.as_str().parse::<i32>()).ok()?;
    let size = found[2].parse::<i32>().ok()? * 3600 + minutes * 60;
    Some(if &found[1] == "-" { -size } else { size })
}

/// The user's own zone has the first say, then North America, then the rest of the world if that is of one mind.
fn abbreviated(word: &str, near: NaiveDateTime, home: Zone) -> Result<i32, Error> {
    let rules = Rules::current();
    let named = |names: &[&str]| names.iter().filter_map(|name| rules.zone(name)).map(Zone::Named).collect();
    let circles: [&dyn Fn() -> Vec<Zone>; 3] = [&|| vec![home], &|| named(&NORTH_AMERICA), &|| named(&rules::names())];
    for circle in circles {
        let zones = circle();
        let moments = zones.iter().flat_map(|zone| seasons(near).map(|time| zone.at(time)));
        let mut offsets = moments.filter(|moment| moment.abbreviation() == word).map(|moment| moment.offset);
        if let Some(first) = offsets.next() {
            return offsets
                .all(|other| other == first)
                .then_some(first)
                .ok_or_else(|| Error::AmbiguousZone(word.into()));
        }
    }
    Err(Error::Zone(word.to_owned()))
}

fn seasons(near: NaiveDateTime) -> [NaiveDateTime; 4] {
    [0, -91, -182, -273].map(|days| near + TimeDelta::days(days))
}

/// Whether any zone has gone by this word since 2000. In a log, the word after a time is more often `GET` or `INFO`.
fn is_abbreviation(word: &str) -> bool {
    static KNOWN: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
        let rules = Rules::current();
        let years = (0..7).flat_map(|step| NaiveDate::from_ymd_opt(2001 + 5 * step, 1, 15)?.and_hms_opt(0, 0, 0));
        let times: Vec<_> = years.flat_map(seasons).collect();
        let zones = rules::names().into_iter().filter_map(|name| rules.zone(name));
        zones.flat_map(|zone| times.iter().map(|time| zone.abbreviation(*time))).collect()
    });
    KNOWN.contains(word)
}
