//! PHPUnit's Cobertura lists only the lines inside methods and functions. A file's true share is that of the package
//! which is named after it, and the project's true counts are the root's.

use foldhash::HashMap;

use crate::measured::{Measured, Overlap};
use crate::report::{Entry, Report};
use crate::totals::Totals;

/// PHP prints at least 14 digits.
const PRECISION: f64 = 1e-12;
/// The most lines that are tried as a file's unlisted ones.
const MAX_UNLISTED: u64 = 10_000;

/// What a report says of itself.
pub struct Stated {
    totals: Option<Totals>,
    shares: HashMap<String, f64>,
}

impl Stated {
    pub fn new(totals: Option<Totals>) -> Self {
        Self { totals, shares: HashMap::default() }
    }

    pub fn add_package(&mut self, name: String, share: f64) {
        self.shares.insert(name, share.clamp(0.0, 1.0));
    }

    /// An empty entry for each file, since one without functions has no class.
    pub fn scripts(&self) -> impl Iterator<Item = Entry> {
        let files = self.shares.keys().filter(|name| name.ends_with(".php"));
        files.map(|name| Entry::take(name.clone(), &mut Measured::default(), Overlap::Repeats))
    }

    /// Gives each file its true counts where only one set adds up to the root's, and otherwise its true share.
    pub fn correct(self, report: &mut Report) {
        if !report.files.iter().any(|file| self.shares.contains_key(&file.name)) {
            return;
        }
        let listed: Totals = report.files.iter().map(|file| file.totals).sum();
        let room = self.totals.map_or(0, |totals| totals.all.saturating_sub(listed.all)).min(MAX_UNLISTED);
        let least = |file: &Entry| match self.shares.get(&file.name) {
            Some(share) => least_with_share(file.totals, *share, room),
            None => Some(file.totals),
        };
        let counts: Option<Vec<_>> = report.files.iter().map(least).collect();
        if let Some(counts) = counts.filter(|counts| Some(counts.iter().copied().sum()) == self.totals) {
            report.files.iter_mut().zip(counts).for_each(|(file, totals)| file.totals = totals);
            return;
        }
        for file in &mut report.files {
            let share = self.shares.get(&file.name).copied();
            file.totals.stated_share = share.filter(|share| (share * 100.0 - file.totals.percent()).abs() >= 0.005);
        }
        if let Some(totals) = self.totals {
            report.unlisted =
                Totals::lines(totals.covered.saturating_sub(listed.covered), totals.all.saturating_sub(listed.all));
        }
    }
}

/// The smallest counts that take in the listed lines and give the share.
fn least_with_share(listed: Totals, share: f64, room: u64) -> Option<Totals> {
    (listed.all..=listed.all + room).find_map(|all| {
        let totals = Totals::lines((share * all as f64).round() as u64, all);
        let holds_listed = totals.covered >= listed.covered && all - totals.covered >= listed.all - listed.covered;
        (holds_listed && (totals.percent() / 100.0 - share).abs() < PRECISION).then_some(totals)
    })
}
