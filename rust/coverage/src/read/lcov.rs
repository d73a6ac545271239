//! LCOV tracefiles.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{BufRead, Read};

use ferrite_text::decode_fragment;

use super::{ReadError, count};
use crate::{FileCoverage, Format, Mark, Report};

/// Keeps a large file of another kind, with no newlines, out of memory.
const MAX_LINE: u64 = 1 << 20;

#[derive(Default)]
struct Record {
    name: String,
    marks: Vec<(u64, Mark)>,
    branches: Branches,
}

/// Whether each branch was taken, by its line and a hash of its name. Each test may take another.
type Branches = BTreeMap<(u64, u64), bool>;

pub fn read(mut source: impl BufRead) -> Result<Report, ReadError> {
    let (mut files, mut branches) = (Vec::new(), HashMap::<String, Branches>::new());
    let (mut record, mut is_whole, mut buffer) = (None::<Record>, false, Vec::new());
    while source.by_ref().take(MAX_LINE).read_until(b'\n', &mut buffer)? > 0 {
        let line = decode_fragment(&buffer);
        let line = line.trim_ascii();
        match (line.split_once(':').unwrap_or((line, "")), &mut record) {
            (("", _), _) => {}
            (("DA", fields), Some(record)) => {
                let mut numbers = fields.split(',').map(count);
                let (line, has_run) = (numbers.next().flatten(), numbers.next().flatten() > Some(0));
                record.marks.extend(line.map(|line| (line, Mark::new(has_run, false))));
            }
            (("BRDA", fields), Some(record)) => {
                if let Some((key, is_taken)) = branch(fields) {
                    *record.branches.entry(key).or_default() |= is_taken;
                }
            }
            (("SF", name), _) => {
                // Holding the earlier tests' branches adds this one's to them.
                let branches = branches.remove(name).unwrap_or_default();
                (record, is_whole) = (Some(Record { name: name.to_owned(), branches, ..Default::default() }), false);
            }
            (("end_of_record", _), record) => {
                if let Some(record) = record.take() {
                    files.push(FileCoverage::new(record.name.clone(), record.marks.into_iter(), None));
                    branches.insert(record.name, record.branches);
                }
                is_whole = true;
            }
            ((key, _), _) if key.starts_with('#') => {}
            ((key, _), None) if files.is_empty() && !["TN", "VER"].contains(&key) => return Err(ReadError::Unknown),
            _ => is_whole = false,
        }
        buffer.clear();
    }
    if !is_whole {
        return Err(ReadError::CutShort);
    }
    let mut report = Report::new(Format::Lcov, files, Vec::new());
    for file in &mut report.files {
        if let Some(branches) = branches.get(&file.name).filter(|branches| !branches.is_empty()) {
            let missed = |line| branches.range((line, 0)..=(line, u64::MAX)).any(|(_, is_taken)| !is_taken);
            let marks = file.marks().map(|(line, mark)| (line, Mark::new(mark == Mark::Covered, missed(line))));
            *file = FileCoverage::new(file.name.clone(), marks, None);
        }
    }
    Ok(report)
}

/// `line,block,name,taken`, where the name may hold commas.
fn branch(fields: &str) -> Option<((u64, u64), bool)> {
    let (line, rest) = fields.split_once(',')?;
    let (name, taken) = rest.rsplit_once(',')?;
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(name);
    Some(((count(line)?, hash), count(taken) > Some(0)))
}
