use std::io;
use std::ops::Range;

use ferrite_workspace::Task;

use super::lines::{LineReader, ReadAt, Section};
use crate::error::Fault;
use crate::tag::{self, Tag};

/// A run of whole lines whose tags are in byte order of their names.
#[derive(Clone)]
pub struct Sorted<'a> {
    pub source: &'a dyn ReadAt,
    pub range: Range<u64>,
}

impl Sorted<'_> {
    /// Visits the tags with exactly this name.
    pub fn named(&self, name: &[u8], task: &Task, visit: &mut impl FnMut(Tag)) -> Result<(), Fault> {
        let start = self.partition_point(self.range.start, |other| other < name)?;
        self.visit_from(start, task, |tag| {
            let matches = tag.name == name;
            if matches {
                visit(tag);
            }
            matches
        })
    }

    /// Visits tags from the start while `visit` returns true.
    pub fn visit_while(&self, task: &Task, visit: impl FnMut(Tag) -> bool) -> Result<(), Fault> {
        self.visit_from(self.range.start, task, visit)
    }

    /// The runs of names that start with `prefix` in any letter case, the case that was typed first.
    ///
    /// Each letter splits the runs so far by its cases, and those that come out empty are dropped. So the cost follows
    /// the spellings that exist, and no case-folded copy of the names is needed.
    pub fn case_blind_runs(&self, prefix: &str, task: &Task) -> Result<Vec<Self>, Fault> {
        let mut runs = vec![(Vec::new(), self.clone())];
        for c in prefix.chars() {
            let cases = [c.to_string(), c.to_lowercase().to_string(), c.to_uppercase().to_string()];
            let mut spellings = Vec::new();
            // "SS" is the capital of "ß", but a name that starts with it is not wanted.
            for spelling in cases.iter().filter(|case| case.chars().count() == 1).flat_map(|case| tag::spellings(case))
            {
                if !spellings.contains(&spelling) {
                    spellings.push(spelling);
                }
            }
            for (so_far, run) in std::mem::take(&mut runs) {
                task.check()?;
                for spelling in &spellings {
                    let longer = [&so_far[..], spelling].concat();
                    let start = run.partition_point(run.range.start, |name| name < &longer[..])?;
                    let end = run.partition_point(start, |name| name.starts_with(&longer))?;
                    if start < end {
                        runs.push((longer, Self { source: self.source, range: start..end }));
                    }
                }
            }
        }
        Ok(runs.into_iter().map(|(_, run)| run).collect())
    }

    fn visit_from(&self, start: u64, task: &Task, mut visit: impl FnMut(Tag) -> bool) -> Result<(), Fault> {
        let mut lines = LineReader::new(Section(self.source, start..self.range.end));
        while let Some(line) = lines.next_line()? {
            task.check()?;
            if Tag::parse(line).is_some_and(|tag| !visit(tag)) {
                break;
            }
        }
        Ok(())
    }

    /// The start of the first line, from the line at `low` on, after all tags whose names are `before`.
    fn partition_point(&self, mut low: u64, before: impl Fn(&[u8]) -> bool) -> io::Result<u64> {
        let mut high = self.range.end;
        while low < high {
            let middle = low.midpoint(high);
            // Starting a byte early keeps a line that begins exactly at the middle.
            let from = middle.saturating_sub(1).max(low);
            let mut lines = LineReader::new(Section(self.source, from..self.range.end));
            if middle > low {
                lines.next_line()?;
            }
            let mut is_before = false;
            while from + lines.offset < high
                && let Some(line) = lines.next_line()?
            {
                if let Some(tag) = Tag::parse(line) {
                    is_before = before(tag.name);
                    break;
                }
            }
            if is_before {
                low = from + lines.offset;
            } else {
                high = middle;
            }
        }
        Ok(low)
    }
}
