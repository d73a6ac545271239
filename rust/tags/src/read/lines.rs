use std::io::{self, Read};
use std::ops::Range;

use ferrite_workspace::Task;

use crate::error::Fault;
use crate::tag::Tag;

/// Enough for one step of a binary search. Reads double from here, so a long scan makes few calls.
const FIRST_READ: usize = 512;
const LARGEST_READ: usize = 256 << 10;

/// Bytes that can be read at any offset.
pub trait ReadAt {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// A range of a [`ReadAt`], as a stream.
pub struct Section<'a>(pub &'a dyn ReadAt, pub Range<u64>);

impl Read for Section<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(source, range) = self;
        let wanted = range.end.saturating_sub(range.start).min(buffer.len() as u64) as usize;
        let count = source.read_at(&mut buffer[..wanted], range.start)?;
        range.start += count as u64;
        Ok(count)
    }
}

/// Splits a stream into lines without copying them.
pub struct LineReader<R> {
    reader: R,
    buffer: Vec<u8>,
    unread: Range<usize>,
    /// The offset of the next line, from the start of the stream.
    pub offset: u64,
}

impl<R: Read> LineReader<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, buffer: Vec::new(), unread: 0..0, offset: 0 }
    }

    /// The next line, without its `\n` or `\r\n`.
    pub fn next_line(&mut self) -> io::Result<Option<&[u8]>> {
        let mut searched = 0;
        let length = loop {
            if let Some(at) = memchr::memchr(b'\n', &self.buffer[self.unread.start + searched..self.unread.end]) {
                break searched + at + 1;
            }
            searched = self.unread.len();
            if self.refill()? == 0 {
                break searched;
            }
        };
        let line = &self.buffer[self.unread.start..][..length];
        self.unread.start += length;
        self.offset += length as u64;
        let content = line.strip_suffix(b"\n").unwrap_or(line);
        Ok((length > 0).then(|| content.strip_suffix(b"\r").unwrap_or(content)))
    }

    /// Visits each tag that is left, with its offset. Other lines are skipped.
    pub fn for_each_tag(mut self, task: &Task, mut visit: impl FnMut(u64, Tag) -> io::Result<()>) -> Result<(), Fault> {
        loop {
            task.check()?;
            let offset = self.offset;
            let Some(line) = self.next_line()? else { return Ok(()) };
            if let Some(tag) = Tag::parse(line) {
                visit(offset, tag)?;
            }
        }
    }

    fn refill(&mut self) -> io::Result<usize> {
        let kept = self.unread.len();
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
        }
        if self.buffer.len() < LARGEST_READ || kept == self.buffer.len() {
            self.buffer.resize((self.buffer.len() * 2).max(FIRST_READ), 0);
        }
        let count = loop {
            match self.reader.read(&mut self.buffer[kept..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.unread = 0..kept + count;
        Ok(count)
    }
}
