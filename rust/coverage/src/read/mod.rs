//! Streams a report of any kind and encoding.

mod clover;
mod cobertura;
mod dialect;
mod go;
mod jacoco;
mod lcov;
mod phpunit;
mod xml;

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use ferrite_workspace::Task;

use crate::report::Report;

const HEAD_BYTES: u64 = 4096;
const BUFFER_BYTES: usize = 64 << 10;
/// Keeps a large file of another kind, with no newlines, out of memory.
const MAX_LINE: u64 = 1 << 20;

/// Why a report could not be read.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is empty")]
    Empty,
    #[error("it is cut short")]
    CutShort,
    #[error("it is not a Clover, Cobertura, JaCoCo, LCOV or Go report")]
    Unknown,
    #[error("its XML is broken near byte {0}: {1}")]
    Xml(u64, quick_xml::Error),
    #[error("its line {0} is not a block of a Go profile")]
    Block(usize),
    #[error("it is nested deeper than the limit of 10,000 levels")]
    TooDeep,
}

impl Report {
    /// Reads a report. `encoding` takes the place of the one that it declares.
    pub fn read(mut source: impl Read, encoding: Option<&'static Encoding>) -> Result<Self, ReadError> {
        let mut head = Vec::new();
        source.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        let marked = match head[..] {
            [b'<', 0, ..] => Some(UTF_16LE),
            [0, b'<', ..] => Some(UTF_16BE),
            _ => Encoding::for_bom(&head).map(|(encoding, _)| encoding),
        };
        let (start, _) = marked.unwrap_or(UTF_8).decode_with_bom_removal(&head);
        let start = start.trim_start();
        if start.is_empty() {
            return Err(ReadError::Empty);
        }
        let is_xml = start.starts_with('<');
        let is_go = start.starts_with("mode:");
        let encoding = marked.or(encoding).or_else(|| is_xml.then(|| declared_encoding(start).unwrap_or(UTF_8)));
        let decoded = DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(head.chain(source));
        let decoded = BufReader::with_capacity(BUFFER_BYTES, decoded);
        if is_xml {
            xml::read(decoded)
        } else if is_go {
            go::read(decoded)
        } else {
            lcov::read(decoded)
        }
    }

    pub(crate) fn open(path: &Path, task: &Task) -> Result<Self, ReadError> {
        let read = |encoding| {
            let file = File::open(path)?;
            Self::read(Progress { size: file.metadata()?.len(), file, done: 0, task }, encoding)
        };
        let report = read(None)?;
        // Tools copy a path's bytes into a report that claims to be UTF-8.
        let mut foreign = report.files.iter().flat_map(|file| file.name.chars()).filter(|c| !c.is_ascii()).peekable();
        let is_mislabelled = foreign.peek().is_some() && foreign.all(|c| c == char::REPLACEMENT_CHARACTER);
        if is_mislabelled { read(Some(WINDOWS_1252)) } else { Ok(report) }
    }
}

/// A declaration that is readable as ASCII cannot be in UTF-16, whatever it says.
fn declared_encoding(start: &str) -> Option<&'static Encoding> {
    let (declaration, _) = start.strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}

/// A count. Tools write huge ones, and `1e3` or `2.0`.
fn count(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| text.trim().parse::<f64>().ok().map(|count| count.ceil() as u64))
}

struct Progress<'a> {
    file: File,
    done: u64,
    size: u64,
    task: &'a Task,
}

impl Read for Progress<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.task.check().map_err(io::Error::other)?;
        let length = self.file.read(buffer)?;
        self.done += length as u64;
        self.task.report(self.done, self.size);
        Ok(length)
    }
}
