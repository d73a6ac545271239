use std::collections::BTreeMap;

use chrono::{Datelike, Months, NaiveDateTime, TimeDelta};
use serde::Deserialize;

use crate::Error;

/// Amounts by unit: those of Python's `timedelta`, and whole `months` and `years`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(transparent)]
pub struct Shift(pub BTreeMap<String, f64>);

impl Shift {
    /// One amount.
    pub fn by(unit: &str, amount: f64) -> Self {
        Self([(unit.to_owned(), amount)].into())
    }

    /// Moves a wall time. A day that the new month lacks becomes its last.
    pub fn apply(&self, wall: NaiveDateTime) -> Result<NaiveDateTime, Error> {
        self.add_time(self.add_months(wall)?)
    }

    /// Its hours and smaller units, which it then lacks.
    pub(crate) fn take_time_of_day(&mut self) -> Self {
        let is_calendar = |unit: &str| matches!(unit, "years" | "months" | "weeks" | "days");
        Self(self.0.extract_if(.., |unit, _| !is_calendar(unit)).collect())
    }

    pub(crate) fn add_months(&self, wall: NaiveDateTime) -> Result<NaiveDateTime, Error> {
        let mut months = 0.0;
        for (unit, size) in [("months", 1.0), ("years", 12.0)] {
            let amount = self.0.get(unit).map_or(0.0, |amount| amount * size);
            if amount.fract() != 0.0 {
                return Err(Error::ShiftFraction(unit.to_owned()));
            }
            months += amount;
        }
        let count = Months::new(months.abs() as u32);
        let moved = if months < 0.0 { wall.checked_sub_months(count) } else { wall.checked_add_months(count) };
        self.in_range(moved)
    }

    pub(crate) fn add_time(&self, time: NaiveDateTime) -> Result<NaiveDateTime, Error> {
        let mut total = Some(TimeDelta::zero());
        for (unit, amount) in self.0.iter().filter(|(unit, _)| !matches!(unit.as_str(), "months" | "years")) {
            let size = microseconds(unit).ok_or_else(|| Error::ShiftKey(unit.clone()))?;
            // Whole and fraction apart, so that a large amount keeps its microseconds.
            let whole = (amount.trunc() as i64).checked_mul(size as i64);
            let part = whole.and_then(|whole| whole.checked_add((amount.fract() * size).round_ties_even() as i64));
            total = total.zip(part).and_then(|(total, part)| total.checked_add(&TimeDelta::microseconds(part)));
        }
        self.in_range(total.and_then(|total| time.checked_add_signed(total)))
    }

    /// The error names the unit that contributes most.
    fn in_range(&self, time: Option<NaiveDateTime>) -> Result<NaiveDateTime, Error> {
        time.filter(|time| (1..=9999).contains(&time.year())).ok_or_else(|| {
            let weight = |(unit, amount): &(&String, &f64)| amount.abs() * microseconds(unit).unwrap_or_default();
            let largest = self.0.iter().max_by(|a, b| weight(a).total_cmp(&weight(b)));
            Error::ShiftRange(largest.map(|(unit, _)| unit.clone()).unwrap_or_default())
        })
    }
}

/// For months and years it is only an average.
fn microseconds(unit: &str) -> Option<f64> {
    Some(match unit {
        "microseconds" => 1.0,
        "milliseconds" => 1e3,
        "seconds" => 1e6,
        "minutes" => 6e7,
        "hours" => 3.6e9,
        "days" => 8.64e10,
        "weeks" => 6.048e11,
        "months" => 2.63e12,
        "years" => 3.156e13,
        _ => return None,
    })
}
