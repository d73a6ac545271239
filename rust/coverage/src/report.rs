//! What is kept of a report.

use std::fmt;
use std::ops::Range;

use crate::measured::{Mark, Measured, Overlap};
use crate::names;
use crate::packed::Packed;
use crate::totals::Totals;

/// The kinds of report, which are told apart by their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Clover,
    Cobertura,
    Go,
    Jacoco,
    Lcov,
}

impl Format {
    /// LCOV and Go list a file again for each test or package. The others repeat a line for each class that shares it.
    pub(crate) fn overlap(self) -> Overlap {
        if self == Self::Cobertura || self == Self::Jacoco { Overlap::Repeats } else { Overlap::Adds }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Clover => "Clover",
            Self::Cobertura => "Cobertura",
            Self::Go => "Go",
            Self::Jacoco => "JaCoCo",
            Self::Lcov => "LCOV",
        })
    }
}

/// One source file's part of a report.
#[derive(Debug, PartialEq)]
pub struct Entry {
    /// As the report spells it.
    pub name: String,
    /// As the report gives them, or else counted.
    pub totals: Totals,
    /// The module that it belongs to, in a JaCoCo report of several.
    pub(crate) module: Option<Box<str>>,
    /// Tells apart entries of one name that may be different files.
    pub(crate) twin: u32,
    length: Option<u32>,
    has_counts: bool,
    packed: Packed,
}

impl Entry {
    /// Empties `measured`, whose lines may be in any order, and leaves its memory for the next file.
    pub(crate) fn take(name: String, measured: &mut Measured, overlap: Overlap) -> Self {
        let has_counts = measured.lines.iter().any(|line| line.hits > 1);
        measured.tidy(overlap);
        let totals = measured.totals();
        let packed = Packed::new(measured);
        measured.lines.clear();
        measured.blocks.clear();
        measured.methods.clear();
        measured.totals = None;
        Self { name, totals, module: None, twin: 0, length: measured.length.take(), has_counts, packed }
    }

    /// All that the report says of it.
    pub fn measured(&self) -> Measured {
        Measured { totals: Some(self.totals), length: self.length, ..self.packed.unpack() }
    }

    /// Line numbers from 1, in order.
    pub fn marks(&self) -> impl Iterator<Item = (u64, Mark)> + use<> {
        self.packed.unpack().lines.into_iter().map(|line| (line.number.into(), line.mark()))
    }
}

/// A whole report.
#[derive(Debug, PartialEq)]
pub struct Report {
    /// What it turned out to be.
    pub format: Format,
    /// By name.
    pub files: Vec<Entry>,
    /// The folders from which Cobertura's relative names start.
    pub sources: Vec<String>,
    /// False if its hits only say whether a line has run.
    pub has_counts: bool,
    /// The lines that its own total counts beyond those of its files.
    pub unlisted: Totals,
}

impl Report {
    /// Joins the parts of one file, however they spell it: Cobertura has one for each class, and LCOV one for each test.
    pub(crate) fn new(format: Format, parts: Vec<Entry>) -> Self {
        let has_counts = format == Format::Clover || parts.iter().any(|part| part.has_counts);
        let mut parts: Vec<_> =
            parts.into_iter().map(|part| Part { name: names::normal(&part.name), entry: part }).collect();
        parts.sort_by(|a, b| a.key().cmp(&b.key()));
        let mut files = Vec::with_capacity(parts.len());
        let mut parts = parts.into_iter().peekable();
        while let Some(first) = parts.next() {
            let others: Vec<_> = std::iter::from_fn(|| parts.next_if(|part| part.key() == first.key())).collect();
            if others.is_empty() {
                files.push(first.entry);
                continue;
            }
            let each = [&first].into_iter().chain(&others).map(|part| part.entry.measured());
            let mut sum = Measured::sum(each, format.overlap());
            let Entry { name, module, twin, .. } = first.entry;
            files.push(Entry { module, twin, ..Entry::take(name, &mut sum, format.overlap()) });
        }
        files.shrink_to_fit();
        Self { format, files, sources: Vec::new(), has_counts, unlisted: Totals::default() }
    }

    /// An entry's name under each of the sources, in its normal spelling.
    pub(crate) fn full_names(&self, entry: &Entry) -> Vec<String> {
        if self.sources.is_empty() || names::is_absolute(&entry.name) {
            return vec![names::normal(&entry.name)];
        }
        self.sources.iter().map(|source| names::normal(&(names::as_prefix(source) + &entry.name))).collect()
    }

    /// The entries that have one's name, itself included.
    pub(crate) fn twins(&self, entry: usize) -> Range<usize> {
        let own = &self.files[entry].name;
        let is_twin = |other: &&Entry| {
            names::last_part(&other.name) == names::last_part(own) && names::normal(&other.name) == names::normal(own)
        };
        let before = self.files[..entry].iter().rev().take_while(is_twin).count();
        entry - before..entry + 1 + self.files[entry + 1..].iter().take_while(is_twin).count()
    }
}

struct Part {
    name: String,
    entry: Entry,
}

impl Part {
    fn key(&self) -> impl Ord {
        (&self.name, &self.entry.module, self.entry.twin)
    }
}
