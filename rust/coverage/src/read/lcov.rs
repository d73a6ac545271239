//! LCOV tracefiles.

use std::hash::BuildHasher;
use std::io::{BufRead, Read};

use ferrite_text::decode_fragment;
use foldhash::fast::FixedState;

use super::dialect::Cursor;
use super::{MAX_LINE, ReadError, count};
use crate::measured::{Branches, Line, Measured, Overlap};
use crate::report::{Entry, Format, Report};

#[derive(Default)]
struct Record {
    /// None between records.
    name: Option<String>,
    measured: Measured,
    branches: Vec<Branch>,
}

/// In an order that is the same for each test, with a taken one before its repetitions.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    line: u64,
    name_hash: u64,
    is_missed: bool,
}

pub fn read(mut source: impl BufRead) -> Result<Report, ReadError> {
    let mut files = Vec::new();
    let mut record = Record::default();
    let mut is_whole = false;
    let mut buffer = Vec::new();
    loop {
        if record.name.is_some() {
            let length = record.add_usual_lines(source.fill_buf()?);
            source.consume(length);
        }
        buffer.clear();
        if source.by_ref().take(MAX_LINE).read_until(b'\n', &mut buffer)? == 0 {
            break;
        }
        let line = decode_fragment(buffer.trim_ascii());
        match line.split_once(':').unwrap_or((&line, "")) {
            ("", _) => {}
            ("DA", fields) if record.name.is_some() => {
                let mut numbers = fields.split(',').map(count);
                if let Some(number) = numbers.next().flatten() {
                    record.measured.lines.push(Line::new(number, numbers.next().flatten().unwrap_or(0)));
                }
            }
            ("BRDA", fields) if record.name.is_some() => {
                let (line, fields) = fields.split_once(',').unwrap_or_default();
                record.branches.extend(count(line).and_then(|line| branch(line, fields.as_bytes())));
            }
            ("SF", name) => {
                // A record without its end is what a run that was stopped has left.
                drop(record.finish());
                record.name = Some(name.to_owned());
                is_whole = false;
            }
            ("end_of_record", _) => {
                files.extend(record.finish());
                is_whole = true;
            }
            (key, _) if key.starts_with('#') => {}
            (key, _) if record.name.is_none() && files.is_empty() && !["TN", "VER"].contains(&key) => {
                return Err(ReadError::Unknown);
            }
            _ => is_whole = false,
        }
    }
    if is_whole { Ok(Report::new(Format::Lcov, files)) } else { Err(ReadError::CutShort) }
}

impl Record {
    /// Takes a run of plain `DA` and `BRDA` lines straight from the buffer, and says how many bytes they were.
    fn add_usual_lines(&mut self, buffer: &[u8]) -> usize {
        let mut rest = Cursor(buffer);
        let mut length = 0;
        while self.add_usual_line(&mut rest).is_some() {
            length = buffer.len() - rest.0.len();
        }
        length
    }

    fn add_usual_line(&mut self, bytes: &mut Cursor) -> Option<()> {
        if bytes.skip(b"BR").is_some() {
            let line = bytes.number_after(b"DA:")?;
            bytes.skip(b",")?;
            let (fields, rest) = bytes.0.split_at(bytes.0.iter().position(|byte| *byte == b'\n')?);
            bytes.0 = &rest[1..];
            self.branches.extend(branch(line, fields.trim_ascii_end()));
            return Some(());
        }
        let line = Line::new(bytes.number_after(b"DA:")?, bytes.number_after(b",")?);
        bytes.skip(b"\n").or_else(|| bytes.skip(b"\r\n"))?;
        self.measured.lines.push(line);
        Some(())
    }

    fn finish(&mut self) -> Option<Entry> {
        let name = self.name.take()?;
        if !self.branches.is_empty() {
            self.measured.tidy(Overlap::Adds);
        }
        self.branches.sort_unstable();
        self.branches.dedup_by_key(|branch| (branch.line, branch.name_hash));
        let lines = &mut self.measured.lines;
        for branches in self.branches.chunk_by(|a, b| a.line == b.line) {
            let listed = Branches::listed(branches.iter().map(|branch| !branch.is_missed));
            if let Ok(index) = lines.binary_search_by_key(&branches[0].line, |line| line.number.into()) {
                lines[index].branches = listed;
            }
        }
        self.branches.clear();
        Some(Entry::take(name, &mut self.measured, Overlap::Adds))
    }
}

/// `fields` is `block,name,taken`, where the name may hold commas and a branch that was never reached has `-`.
fn branch(line: u64, fields: &[u8]) -> Option<Branch> {
    let (name, taken) = fields.split_at(fields.iter().rposition(|byte| *byte == b',')?);
    let is_missed = !taken.iter().any(|byte| matches!(byte, b'1'..=b'9'));
    Some(Branch { line, name_hash: FixedState::default().hash_one(name), is_missed })
}
