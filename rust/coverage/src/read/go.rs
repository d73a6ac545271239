//! The profiles of `go test -coverprofile`, also several of them joined.

use std::io::{BufRead, Read};

use ferrite_text::decode_fragment;

use super::{MAX_LINE, ReadError, count};
use crate::measured::{Block, Measured, Overlap, Spot};
use crate::report::{Entry, Format, Report};

pub fn read(mut source: impl BufRead) -> Result<Report, ReadError> {
    let mut files = Vec::new();
    let mut name = String::new();
    let mut measured = Measured::default();
    let mut has_counts = false;
    let mut buffer = Vec::new();
    for number in 1.. {
        buffer.clear();
        if source.by_ref().take(MAX_LINE).read_until(b'\n', &mut buffer)? == 0 {
            break;
        }
        let line = decode_fragment(buffer.trim_ascii());
        if let Some(mode) = line.strip_prefix("mode:") {
            has_counts |= mode.trim() != "set";
        } else if let Some((file, block)) = block(&line) {
            if file != name {
                let earlier = std::mem::replace(&mut name, file.to_owned());
                files.extend((!earlier.is_empty()).then(|| Entry::take(earlier, &mut measured, Overlap::Adds)));
            }
            measured.blocks.extend((block.statements > 0).then_some(block));
        } else if !line.is_empty() {
            return Err(if buffer.ends_with(b"\n") { ReadError::Block(number) } else { ReadError::CutShort });
        }
    }
    // The first line is written when the tests start.
    if name.is_empty() {
        return Err(ReadError::CutShort);
    }
    files.push(Entry::take(name, &mut measured, Overlap::Adds));
    Ok(Report { has_counts, ..Report::new(Format::Go, files) })
}

/// `name:line.column,line.column statements hits`
fn block(line: &str) -> Option<(&str, Block)> {
    let (name, fields) = line.rsplit_once(':').filter(|(name, _)| !name.is_empty())?;
    let mut fields = fields.split(['.', ',', ' ']);
    let mut number = || fields.next()?.parse().ok();
    let start = Spot { line: number()?, column: number()? };
    let end = Spot { line: number()?, column: number()? };
    let statements = number()?;
    Some((name, Block { start, end, statements, hits: count(fields.next()?)? }))
}
