//! A report's entries, by the last part of their names.

use std::hash::BuildHasher;

use ferrite_workspace::Platform;
use foldhash::fast::FixedState;

use crate::names;
use crate::report::Report;

/// Two lists side by side, in the order of the hashes. A map of names would outweigh the lines of an LCOV report.
pub struct Namesakes {
    hashes: Vec<u64>,
    entries: Vec<usize>,
    platform: Platform,
}

impl Namesakes {
    pub fn new(report: &Report, platform: Platform) -> Self {
        let mut pairs: Vec<_> = report.files.iter().map(|entry| hash(&entry.name, platform)).zip(0..).collect();
        pairs.sort_unstable();
        let (hashes, entries) = pairs.into_iter().unzip();
        Self { hashes, entries, platform }
    }

    pub fn of(&self, name: &str) -> &[usize] {
        let wanted = hash(name, self.platform);
        let start = self.hashes.partition_point(|hash| *hash < wanted);
        &self.entries[start..self.hashes.partition_point(|hash| *hash <= wanted)]
    }
}

fn hash(name: &str, platform: Platform) -> u64 {
    FixedState::default().hash_one(platform.fold_case(names::last_part(name)))
}
