//! Drives the reader of either XML format. Both have the root `<coverage>`, and differ in its children.

use std::io::{self, BufRead};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::ReadError;
use super::clover::Clover;
use super::cobertura::Cobertura;
use super::dialect::{Dialect, unescaped};
use crate::Report;

const MAX_DEPTH: usize = 10_000;

/// No entity is ever loaded: only XML's own five and numbered ones are expanded.
pub fn read(source: impl BufRead) -> Result<Report, ReadError> {
    let (mut reader, mut buffer) = (Reader::from_reader(source), Vec::new());
    let (mut dialect, mut depth, mut was_line) = (None::<Box<dyn Dialect>>, 0, false);
    loop {
        if let Some(dialect) = dialect.as_mut().filter(|_| was_line) {
            read_plain_lines(&mut reader.stream(), &mut **dialect, depth)?;
        }
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| match error {
            quick_xml::Error::Syntax(_) => ReadError::CutShort,
            error => ReadError::Xml(reader.error_position(), error),
        })?;
        was_line = matches!(&event, Event::Empty(element) if element.name().0 == "line");
        if let Event::Start(element) | Event::Empty(element) = &event {
            match (depth, element.name().0) {
                (0, "coverage") => {}
                (0, _) => return Err(ReadError::Unknown),
                (1, "project") if dialect.is_none() => dialect = Some(Box::new(Clover::default())),
                (1, "sources" | "packages") if dialect.is_none() => dialect = Some(Box::new(Cobertura::default())),
                (MAX_DEPTH, _) => return Err(ReadError::TooDeep),
                _ => {}
            }
            dialect.iter_mut().for_each(|dialect| dialect.open(element, depth));
            depth += 1;
        }
        match (&event, &mut dialect) {
            (Event::End(_) | Event::Empty(_), _) if depth == 1 => {
                return dialect.map(Dialect::finish).ok_or(ReadError::Unknown);
            }
            (Event::End(_) | Event::Empty(_), dialect) => {
                depth -= 1;
                dialect.iter_mut().for_each(|dialect| dialect.close(depth));
            }
            (Event::Text(text), Some(dialect)) => dialect.text(text),
            (Event::CData(text), Some(dialect)) => dialect.text(text),
            (Event::GeneralRef(name), Some(dialect)) => dialect.text(&unescaped(&format!("&{};", &**name))),
            (Event::Eof, _) => return Err(ReadError::CutShort),
            _ => {}
        }
    }
}

/// Takes a run of `<line …/>` straight from the buffer, without the parser's cost for each event: they are nearly all of a report.
/// Anything else, and a tag that is unusual or crosses the buffer's end, is left for the parser.
fn read_plain_lines(source: &mut impl BufRead, dialect: &mut dyn Dialect, depth: usize) -> io::Result<()> {
    let buffer = source.fill_buf()?;
    let mut rest = buffer;
    while let Some((content, after)) = plain_line(rest) {
        dialect.open(&BytesStart::from_content(content, "line".len()), depth);
        rest = after;
    }
    let length = buffer.len() - rest.len();
    source.consume(length);
    Ok(())
}

fn plain_line(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let tag = bytes.trim_ascii_start().strip_prefix(b"<").filter(|tag| tag.starts_with(b"line "))?;
    let end = memchr::memchr2(b'>', b'\'', tag).filter(|&end| tag[end] == b'>')?;
    // After a closing quote, as against one that opens a value.
    let content =
        tag[..end].strip_suffix(b"/").filter(|it| it.iter().fold(true, |is_out, byte| is_out ^ (*byte == b'"')))?;
    Some((str::from_utf8(content).ok()?, &tag[end + 1..]))
}
