use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use encoding_rs_io::DecodeReaderBytesBuilder;
use ferrite_workspace::Stamp;

use super::lines::{LineReader, ReadAt, Section};
use super::sorted::Sorted;
use crate::tag::Tag;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
/// A writer that has been silent for longer has finished or died.
const WRITER_PAUSE: Duration = Duration::from_secs(5);

/// A tags file that other programs may rewrite at any moment.
pub struct UserFile {
    file: File,
    pub stamp: Stamp,
}

impl ReadAt for File {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(self, buffer, offset);
        #[cfg(windows)]
        return std::os::windows::fs::FileExt::seek_read(self, buffer, offset);
    }
}

impl UserFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        Ok(Self { stamp: Stamp::from(&file.metadata()?), file })
    }

    /// All lines, without a byte order mark. UTF-16 comes out as UTF-8, and anything else as it is.
    pub fn lines(&self) -> LineReader<impl Read + '_> {
        let whole = Section(&self.file, 0..self.stamp.size);
        LineReader::new(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(whole))
    }

    /// The file as a sorted run, if its header says that it is one.
    pub fn sorted(&self) -> io::Result<Option<Sorted<'_>>> {
        let mut mark = [0; 3];
        self.file.read_at(&mut mark, 0)?;
        let is_utf16 = matches!(mark, [0xff, 0xfe, _] | [0xfe, 0xff, _]);
        let start = if mark == UTF8_MARK { 3 } else { 0 };
        let is_sorted = !is_utf16 && self.header("!_TAG_FILE_SORTED")?.is_some_and(|value| value == "1");
        Ok(is_sorted.then_some(Sorted { source: &self.file, range: start..self.stamp.size }))
    }

    /// The value of one of the `!_` lines at the top.
    pub fn header(&self, name: &str) -> io::Result<Option<String>> {
        let mut lines = self.lines();
        while let Some(line) = lines.next_line()?.filter(|line| line.starts_with(b"!")) {
            let mut columns = line.split(|&byte| byte == b'\t');
            if columns.next() == Some(name.as_bytes()) {
                return Ok(columns.next().map(|value| String::from_utf8_lossy(value).into_owned()));
            }
        }
        Ok(None)
    }

    /// Whether the first line that is not blank is a header or a tag. An empty file passes.
    pub fn looks_like_tags(&self) -> io::Result<bool> {
        let mut lines = self.lines();
        while let Some(line) = lines.next_line()? {
            if !line.is_empty() {
                return Ok(line.starts_with(b"!_") || Tag::parse(line).is_some());
            }
        }
        Ok(true)
    }

    pub fn has_tags(&self) -> io::Result<bool> {
        let mut lines = self.lines();
        while let Some(line) = lines.next_line()? {
            if Tag::parse(line).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether it has been written to since it was opened.
    pub fn has_changed(&self) -> bool {
        self.file.metadata().is_ok_and(|now| Stamp::from(&now) != self.stamp)
    }

    /// Whether a program seems to be in the middle of writing it: it is fresh, and does not end with a whole line.
    pub fn is_being_written(&self) -> bool {
        let mut end = [0; 2];
        self.stamp.is_newer_than(WRITER_PAUSE)
            && self.file.read_at(&mut end, self.stamp.size.saturating_sub(2)).is_ok()
            && !matches!(end, [_, b'\n'] | [b'\n', 0])
    }
}
