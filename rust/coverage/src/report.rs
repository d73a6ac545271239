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
    /// Its normal name, if that is another.
    respelled: Option<Box<str>>,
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
        let respelled = Some(names::normal(&name)).filter(|normal| *normal != name).map(Into::into);
        Self { name, respelled, totals, module: None, twin: 0, length: measured.length.take(), has_counts, packed }
    }

    pub(crate) fn normal_name(&self) -> &str {
        self.respelled.as_deref().unwrap_or(&self.name)
    }

    fn key(&self) -> impl Ord {
        (self.normal_name(), &self.module, self.twin)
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
    pub(crate) fn new(format: Format, mut files: Vec<Entry>) -> Self {
        let has_counts = format == Format::Clover || files.iter().any(|part| part.has_counts);
        files.sort_unstable_by(|a, b| a.key().cmp(&b.key()).then_with(|| a.name.cmp(&b.name)));
        for parts in files.chunk_by_mut(|a, b| a.key() == b.key()).filter(|parts| parts.len() > 1) {
            let mut sum = Measured::sum(parts.iter().map(Entry::measured), format.overlap());
            let whole = Entry::take(parts[0].name.clone(), &mut sum, format.overlap());
            parts[0] = Entry { module: parts[0].module.take(), twin: parts[0].twin, ..whole };
        }
        files.dedup_by(|later, kept| later.key() == kept.key());
        files.shrink_to_fit();
        Self { format, files, sources: Vec::new(), has_counts, unlisted: Totals::default() }
    }

    /// An entry's name under each of the sources, in its normal spelling.
    pub(crate) fn full_names(&self, entry: &Entry) -> Vec<String> {
        if self.sources.is_empty() || names::is_absolute(&entry.name) {
            return vec![entry.normal_name().to_owned()];
        }
        self.sources.iter().map(|source| names::normal(&(names::as_prefix(source) + &entry.name))).collect()
    }

    /// The entries that have one's name, itself included.
    pub(crate) fn twins(&self, entry: usize) -> Range<usize> {
        let is_twin = |other: &&Entry| other.normal_name() == self.files[entry].normal_name();
        let before = self.files[..entry].iter().rev().take_while(is_twin).count();
        entry - before..entry + 1 + self.files[entry + 1..].iter().take_while(is_twin).count()
    }
}
