//! What was measured in one source file, and how measurements add up.

use ferrite_text::Lines;

use crate::totals::{Totals, Unit};

/// How far a line has run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// Never.
    Uncovered,
    /// It has, but not each of its branches or parts.
    Partial,
    /// Wholly.
    Covered,
}

/// The ways on from a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Branches {
    /// How many were taken.
    pub taken: u32,
    /// How many there are.
    pub all: u32,
    /// A bit for each of the first 64 that is known to be taken. Few formats say which they are.
    pub(crate) known: u64,
}

impl Branches {
    pub(crate) fn counted(taken: u64, missed: u64) -> Self {
        let narrow = |count: u64| count.try_into().unwrap_or(u32::MAX);
        Self { taken: narrow(taken), all: narrow(taken.saturating_add(missed)), known: 0 }
    }

    /// From whether each was taken, in an order that is the same for every run.
    pub(crate) fn listed(each: impl Iterator<Item = bool>) -> Self {
        each.fold(Self::default(), |before, is_taken| Self {
            taken: before.taken + u32::from(is_taken),
            all: before.all + 1,
            known: before.known | u64::from(is_taken).checked_shl(before.all).unwrap_or(0),
        })
    }

    fn with(self, other: Self) -> Self {
        if self.all != other.all {
            return if self.all > other.all { self } else { other };
        }
        let known = self.known | other.known;
        Self { taken: self.taken.max(other.taken).max(known.count_ones()), all: self.all, known }
    }
}

/// A line that can run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// From 1.
    pub number: u32,
    /// The report's count.
    pub hits: u64,
    /// None, for most lines.
    pub branches: Branches,
    /// Whether some of its code has run and some has not.
    pub is_partly_run: bool,
}

impl Line {
    /// A number that no buffer reaches becomes 0, and such a line is dropped later.
    pub(crate) fn new(number: u64, hits: u64) -> Self {
        Self { number: number.try_into().unwrap_or(0), hits, ..Self::default() }
    }

    /// What the gutter shows.
    pub fn mark(&self) -> Mark {
        if self.hits == 0 {
            Mark::Uncovered
        } else if self.is_partly_run || self.branches.taken < self.branches.all {
            Mark::Partial
        } else {
            Mark::Covered
        }
    }

    fn take_in(&mut self, other: &Self, overlap: Overlap) {
        let has_run_wholly = |line: &Self| line.hits > 0 && !line.is_partly_run;
        self.is_partly_run =
            (self.is_partly_run || other.is_partly_run) && !has_run_wholly(self) && !has_run_wholly(other);
        self.hits = overlap.hits(self.hits, other.hits);
        self.branches = self.branches.with(other.branches);
    }
}

/// A place in a Go file. Both parts count from 1, and the column is in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub line: u32,
    pub column: u32,
}

/// Statements that run together, as Go measures them. The end is not part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub start: Spot,
    pub end: Spot,
    pub statements: u32,
    pub hits: u64,
}

impl Block {
    /// The lines on which it has code, as against braces, comments and blanks.
    fn lines<'a>(&'a self, text: &'a Lines) -> impl Iterator<Item = u32> {
        let last = self.end.line.min(text.count() as u32);
        (self.start.line.max(1)..=last).filter(move |&number| {
            let line = text.line(number as usize - 1).as_bytes();
            let offset = |spot: Spot| (spot.line == number).then(|| spot.column.saturating_sub(1) as usize);
            let end = offset(self.end).unwrap_or(line.len()).min(line.len());
            let part = line.get(offset(self.start).unwrap_or(0)..end).unwrap_or_default();
            let code = part.iter().position(|byte| !byte.is_ascii_whitespace() && !b"{}".contains(byte));
            code.is_some_and(|at| !part[at..].starts_with(b"//"))
        })
    }
}

/// A method or function whose complexity the report gives.
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    /// As the report spells it.
    pub name: String,
    /// The first of its lines that the report knows of.
    pub line: u32,
    /// Cyclomatic.
    pub complexity: u32,
    /// The Change Risk Anti-Patterns score.
    pub crap: f32,
}

impl Method {
    /// `share` is how much of it has run, from 0 to 1.
    pub(crate) fn crap(complexity: u32, share: f64) -> f32 {
        let complexity = f64::from(complexity);
        (complexity.powi(2) * (1.0 - share.clamp(0.0, 1.0)).powi(3) + complexity) as f32
    }
}

/// What it means that a line is listed twice.
#[derive(Clone, Copy)]
pub(crate) enum Overlap {
    /// Each tells of another run.
    Adds,
    /// Both tell of the same run.
    Repeats,
}

impl Overlap {
    fn hits(self, one: u64, other: u64) -> u64 {
        match self {
            Self::Adds => one.saturating_add(other),
            Self::Repeats => one.max(other),
        }
    }
}

/// One source file's coverage.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measured {
    /// In order, once tidied. A Go profile has blocks instead.
    pub lines: Vec<Line>,
    pub(crate) blocks: Vec<Block>,
    /// In order, once tidied.
    pub methods: Vec<Method>,
    /// The report's own.
    pub(crate) totals: Option<Totals>,
    /// How many lines the file had.
    pub(crate) length: Option<u32>,
}

impl Measured {
    /// Several measurements of one text, as one.
    pub(crate) fn sum(parts: impl IntoIterator<Item = Self>, overlap: Overlap) -> Self {
        let mut parts = parts.into_iter();
        let mut sum = parts.next().unwrap_or_default();
        let mut tidied = sum.lines.len() + sum.blocks.len();
        for part in parts {
            sum.lines.extend(part.lines);
            sum.blocks.extend(part.blocks);
            sum.methods.extend(part.methods);
            sum.totals = None;
            sum.length = sum.length.or(part.length);
            // A part for each of thousands of tests must not pile up.
            if sum.lines.len() + sum.blocks.len() > 4 * tidied {
                sum.tidy(overlap);
                tidied = sum.lines.len() + sum.blocks.len();
            }
        }
        sum.tidy(overlap);
        sum
    }

    /// Puts everything in order, and joins what is there twice.
    pub(crate) fn tidy(&mut self, overlap: Overlap) {
        let starts_well = self.lines.first().is_none_or(|line| line.number > 0);
        if !starts_well || !self.lines.is_sorted_by(|a, b| a.number < b.number) {
            self.lines.retain(|line| line.number > 0);
            self.lines.sort_by_key(|line| line.number);
            self.lines.dedup_by(|later, kept| {
                let is_same = later.number == kept.number;
                if is_same {
                    kept.take_in(later, overlap);
                }
                is_same
            });
        }
        self.blocks.sort_by_key(|block| (block.start, block.end));
        self.blocks.dedup_by(|later, kept| {
            let is_same = later.start == kept.start && later.end == kept.end;
            if is_same {
                kept.hits = overlap.hits(kept.hits, later.hits);
            }
            is_same
        });
        self.methods.sort_by(|a, b| (a.line, &a.name).cmp(&(b.line, &b.name)).then(a.crap.total_cmp(&b.crap)));
        self.methods.dedup_by(|later, kept| later.line == kept.line && later.name == kept.name);
    }

    /// As the report gives them, or else counted.
    pub fn totals(&self) -> Totals {
        self.totals.unwrap_or_else(|| {
            if self.blocks.is_empty() {
                let covered = self.lines.iter().filter(|line| line.hits > 0).count();
                return Totals::lines(covered as u64, self.lines.len() as u64);
            }
            let statements = |block: &Block| u64::from(block.statements);
            Totals {
                covered: self.blocks.iter().filter(|block| block.hits > 0).map(statements).sum(),
                all: self.blocks.iter().map(statements).sum(),
                unit: Unit::Statements,
                stated_share: None,
            }
        })
    }

    /// Its lines in order, with those of its blocks. `text` is what was measured.
    pub fn lines_in(&self, text: &str) -> Vec<Line> {
        if self.blocks.is_empty() {
            return self.lines.clone();
        }
        let text = Lines::new(text);
        let mut pieces = Vec::new();
        for block in &self.blocks {
            pieces.extend(block.lines(&text).map(|number| Line::new(number.into(), block.hits)));
        }
        pieces.sort_by_key(|piece| (piece.number, piece.hits));
        let whole = |pieces: &[Line]| {
            let most_run = pieces[pieces.len() - 1];
            Line { is_partly_run: pieces[0].hits == 0 && most_run.hits > 0, ..most_run }
        };
        let lines = pieces.chunk_by(|a, b| a.number == b.number).map(whole).chain(self.lines.iter().copied());
        let mut all = Self { lines: lines.collect(), ..Self::default() };
        all.tidy(Overlap::Adds);
        all.lines
    }

    pub(crate) fn first_uncovered_line(&self) -> Option<u32> {
        let line = self.lines.iter().find(|line| line.hits == 0).map(|line| line.number);
        line.or_else(|| self.blocks.iter().find(|block| block.hits == 0).map(|block| block.start.line))
    }
}
