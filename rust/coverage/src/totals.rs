//! How much of something has run.

use std::fmt;
use std::iter::Sum;

/// What a tool counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    /// Nearly every tool's.
    #[default]
    Lines,
    /// Go's.
    Statements,
    /// A sum over both.
    Mixed,
}

/// The counts of a file, a folder or a project. A line with a missed branch counts as covered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    /// Those that have run.
    pub covered: u64,
    /// Those that could run.
    pub all: u64,
    /// What they are.
    pub unit: Unit,
    /// The report's own share, from 0 to 1, where it lists too few lines for the counts to give that.
    pub stated_share: Option<f64>,
}

impl Totals {
    /// So many lines of so many.
    pub fn lines(covered: u64, all: u64) -> Self {
        Self { covered, all, ..Self::default() }
    }

    /// Zero if there are no lines.
    pub fn percent(&self) -> f64 {
        let counted = if self.all == 0 { 0.0 } else { self.covered as f64 / self.all as f64 };
        self.stated_share.unwrap_or(counted) * 100.0
    }

    /// Whether there is nothing that could run.
    pub fn is_empty(&self) -> bool {
        self.all == 0 && self.stated_share.is_none()
    }
}

impl Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.filter(|part| part.all > 0).fold(Self::default(), |sum, part| Self {
            covered: sum.covered.saturating_add(part.covered),
            all: sum.all.saturating_add(part.all),
            unit: if sum.all == 0 || sum.unit == part.unit { part.unit } else { Unit::Mixed },
            stated_share: None,
        })
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unit = match self.unit {
            Unit::Lines => "lines",
            Unit::Statements => "statements",
            Unit::Mixed => "lines and statements",
        };
        match self.stated_share {
            Some(_) => write!(out, "{:.2}% (the report lists only {} of the lines)", self.percent(), self.all),
            None => write!(out, "{}/{} {unit} ({:.2}%)", self.covered, self.all, self.percent()),
        }
    }
}
