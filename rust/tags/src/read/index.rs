//! The index: a sorted copy of a tags file's tags, with a table to find them by source file.
//!
//! | section | content |
//! |---|---|
//! | text | the tag lines, in byte order of their names; equal names in their old order |
//! | postings | the offset of every line, grouped by source file |
//! | files | for each group, in order of its key: the key, a tab, the number of lines, a newline |
//! | checksums | a CRC-32 for each [`BLOCK`] of the sections above |
//! | footer | a [`Footer`] as JSON, then its CRC-32 and its length |
//!
//! Numbers are little-endian. Blocks are checked as they are read, so opening costs the same at any size.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use ferrite_workspace::{Stamp, Task};
use memmap2::Mmap;
use serde::{Deserialize, Serialize};

use super::lines::{LineReader, ReadAt, Section};
use super::sorted::Sorted;
use crate::cache;
use crate::error::Fault;
use crate::file_key::FileKeys;
use crate::tag::Tag;

pub const BLOCK: usize = 4096;

/// A line's offset in five bytes, which keeps the tables small and reaches a terabyte.
pub type Offset = [u8; 5];

pub fn pack(offset: u64) -> Offset {
    let [low @ .., _, _, _] = offset.to_le_bytes();
    low
}

pub fn unpack([a, b, c, d, e]: Offset) -> u64 {
    u64::from_le_bytes([a, b, c, d, e, 0, 0, 0])
}

/// What was indexed, and where each section ends.
#[derive(Serialize, Deserialize)]
pub struct Footer {
    pub version: u32,
    pub source: Stamp,
    pub keys: FileKeys,
    pub text_end: u64,
    pub postings_end: u64,
    pub files_end: u64,
}

/// A mapped index.
pub struct Index {
    map: Mmap,
    footer: Footer,
}

/// Maps a file of this crate's own.
#[allow(unsafe_code)]
pub fn map_own_file(file: &File) -> io::Result<Mmap> {
    // SAFETY: these files live in Ferrite's cache folder, are written once under a private name, and are replaced only
    // by renaming, which leaves a mapped version whole.
    unsafe { Mmap::map(file) }
}

impl Index {
    /// `None` if there is none, or it is damaged or of another version.
    pub fn open(path: &Path) -> Option<Self> {
        let map = map_own_file(&File::open(path).ok()?).ok()?;
        let (rest, length) = map.split_last_chunk()?;
        let (rest, checksum) = rest.split_last_chunk()?;
        let (sections, json) = rest.split_at(rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?);
        if crc32fast::hash(json) != u32::from_le_bytes(*checksum) {
            return None;
        }
        let footer: Footer = serde_json::from_slice(json).ok()?;
        let expected = footer.files_end + footer.files_end.div_ceil(BLOCK as u64) * 4;
        (footer.version == cache::VERSION && sections.len() as u64 == expected).then_some(Self { map, footer })
    }

    /// The version of the tags file that it copies.
    pub fn source(&self) -> Stamp {
        self.footer.source
    }

    /// What its table of files goes by.
    pub fn keys(&self) -> &FileKeys {
        &self.footer.keys
    }

    pub fn sorted(&self) -> Sorted<'_> {
        Sorted { source: self, range: 0..self.footer.text_end }
    }

    /// Visits the tags of the source files whose keys are `wanted`, file by file in order of their keys.
    /// It stops after a file for which `visit` last returned false.
    pub fn by_file(
        &self,
        mut wanted: impl FnMut(&str) -> bool,
        task: &Task,
        mut visit: impl FnMut(Tag) -> bool,
    ) -> Result<(), Fault> {
        let mut files = LineReader::new(Section(self, self.footer.postings_end..self.footer.files_end));
        let mut end = self.footer.text_end;
        while let Some(line) = files.next_line()? {
            let (key, count) = str::from_utf8(line).ok().and_then(|line| line.rsplit_once('\t')).ok_or_else(damaged)?;
            let start = end;
            end += count.parse::<u64>().map_err(|_| damaged())? * size_of::<Offset>() as u64;
            if wanted(key) && !self.visit_postings(start..end, task, &mut visit)? {
                break;
            }
        }
        Ok(())
    }

    fn visit_postings(
        &self,
        range: Range<u64>,
        task: &Task,
        mut visit: impl FnMut(Tag) -> bool,
    ) -> Result<bool, Fault> {
        let mut postings = Vec::new();
        Section(self, range).read_to_end(&mut postings)?;
        let mut wants_more = true;
        for &offset in postings.as_chunks().0 {
            task.check()?;
            let mut lines = LineReader::new(Section(self, unpack(offset)..self.footer.text_end));
            wants_more = visit(lines.next_line()?.and_then(Tag::parse).ok_or_else(damaged)?);
        }
        Ok(wants_more)
    }
}

impl ReadAt for Index {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let (sections, checksums) = self.map.split_at(self.footer.files_end as usize);
        let wanted = offset as usize..offset as usize + buffer.len();
        buffer.copy_from_slice(sections.get(wanted.clone()).ok_or_else(damaged)?);
        for number in wanted.start / BLOCK..wanted.end.div_ceil(BLOCK) {
            let block = &sections[number * BLOCK..sections.len().min((number + 1) * BLOCK)];
            if crc32fast::hash(block).to_le_bytes() != checksums.as_chunks().0[number] {
                return Err(damaged());
            }
        }
        Ok(buffer.len())
    }
}

fn damaged() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "the index is damaged")
}
