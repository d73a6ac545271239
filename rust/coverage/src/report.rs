//! What is kept of a report: four bytes for each line.

use std::fmt;

/// The kinds of report, which are told apart by their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Clover,
    Cobertura,
    Lcov,
}

/// How far a line has run. Where a report has a line twice, the greater counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// Never.
    Uncovered,
    /// It has, but not each of its branches.
    Partial,
    /// Wholly.
    Covered,
}

impl Mark {
    pub(crate) fn new(has_run: bool, missed_a_branch: bool) -> Self {
        match (has_run, missed_a_branch) {
            (false, _) => Self::Uncovered,
            (true, true) => Self::Partial,
            (true, false) => Self::Covered,
        }
    }
}

/// Counts of lines. A line with a missed branch counts as covered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Those that have run.
    pub covered: u64,
    /// Those that could run.
    pub all: u64,
}

impl Totals {
    /// Zero if there are no lines.
    pub fn percent(&self) -> f64 {
        if self.all == 0 { 0.0 } else { self.covered as f64 / self.all as f64 * 100.0 }
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{} lines ({:.2}%)", self.covered, self.all, self.percent())
    }
}

/// One source file's part of a report.
#[derive(Debug, PartialEq, Eq)]
pub struct FileCoverage {
    /// As the report spells it.
    pub name: String,
    /// As the report gives them, or else counted.
    pub totals: Totals,
    /// In order, each a line's number above two bits of its mark.
    lines: Box<[u32]>,
}

impl FileCoverage {
    /// `marks` may be in any order and repeat lines. Line 0, and numbers that no buffer reaches, are dropped.
    pub(crate) fn new(name: String, marks: impl Iterator<Item = (u64, Mark)>, totals: Option<Totals>) -> Self {
        let possible = marks.filter(|(line, _)| (1..1 << 30).contains(line));
        let mut lines: Vec<_> = possible.map(|(line, mark)| (line as u32) << 2 | mark as u32).collect();
        lines.sort_unstable();
        lines.dedup_by(|later, kept| {
            let is_same_line = *later >> 2 == *kept >> 2;
            if is_same_line {
                *kept = *later;
            }
            is_same_line
        });
        let covered = lines.iter().filter(|&&line| line & 3 != Mark::Uncovered as u32).count() as u64;
        Self { name, totals: totals.unwrap_or(Totals { covered, all: lines.len() as u64 }), lines: lines.into() }
    }

    /// Line numbers from 1, in order.
    pub fn marks(&self) -> impl Iterator<Item = (u64, Mark)> {
        let marks = [Mark::Uncovered, Mark::Partial, Mark::Covered];
        self.lines.iter().map(move |&line| (u64::from(line >> 2), marks[line as usize & 3]))
    }
}

/// A whole report.
#[derive(Debug, PartialEq, Eq)]
pub struct Report {
    /// What it turned out to be.
    pub format: Format,
    /// By name.
    pub files: Vec<FileCoverage>,
    /// The folders from which Cobertura's relative names start.
    pub sources: Vec<String>,
}

impl Report {
    /// Joins the parts of one file: Cobertura has one for each class, and LCOV one for each test.
    pub(crate) fn new(format: Format, mut parts: Vec<FileCoverage>, sources: Vec<String>) -> Self {
        parts.sort_by(|a, b| a.name.cmp(&b.name));
        let (mut parts, mut files) = (parts.into_iter().peekable(), Vec::new());
        while let Some(first) = parts.next() {
            let others: Vec<_> = std::iter::from_fn(|| parts.next_if(|part| part.name == first.name)).collect();
            files.push(if others.is_empty() {
                first
            } else {
                FileCoverage::new(first.name.clone(), others.iter().chain([&first]).flat_map(FileCoverage::marks), None)
            });
        }
        Self { format, files, sources }
    }
}
