//! Drives the reader of an XML format. Clover and Cobertura both have the root `<coverage>`, and differ in its children.

use std::io::{self, BufRead};

use quick_xml::Reader;
use quick_xml::events::Event;

use super::ReadError;
use super::clover::Clover;
use super::cobertura::Cobertura;
use super::dialect::{Cursor, Dialect, unescaped};
use super::jacoco::Jacoco;
use crate::report::Report;

const MAX_DEPTH: usize = 10_000;

/// No entity is ever loaded: only XML's own five and numbered ones are expanded.
pub fn read(source: impl BufRead) -> Result<Report, ReadError> {
    let (mut reader, mut buffer) = (Reader::from_reader(source), Vec::new());
    let mut dialect = None::<Box<dyn Dialect>>;
    // It needs the root's attributes, which come before the format is known.
    let mut cobertura = None;
    let mut depth = 0;
    let mut is_between_tags = false;
    loop {
        if let Some(dialect) = dialect.as_mut().filter(|_| is_between_tags) {
            read_usual_tags(&mut reader.stream(), &mut **dialect, depth)?;
        }
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| match error {
            quick_xml::Error::Syntax(_) => ReadError::CutShort,
            error => ReadError::Xml(reader.error_position(), error),
        })?;
        // The text of a `<source>` is the only one that counts, and the parser has taken the `<` that ends a text.
        is_between_tags = match &event {
            Event::Start(element) => element.name().0 != "source",
            event => matches!(event, Event::Empty(_) | Event::End(_)),
        };
        if let Event::Start(element) | Event::Empty(element) = &event {
            match (depth, element.name().0) {
                (0, "coverage") => cobertura = Some(Cobertura::new(element)),
                (0, "report") => {}
                (0, _) => return Err(ReadError::Unknown),
                (1, "sessioninfo" | "group" | "package") if dialect.is_none() && cobertura.is_none() => {
                    dialect = Some(Box::new(Jacoco::default()))
                }
                (1, "project") if dialect.is_none() && cobertura.is_some() => {
                    dialect = Some(Box::new(Clover::default()))
                }
                (1, "sources" | "packages") if dialect.is_none() => {
                    dialect = cobertura.take().map(|reader| Box::new(reader) as _)
                }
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

/// Takes blanks and a run of usual tags straight from the buffer.
/// Anything else, and a tag that is unusual or crosses the buffer's end, is left for the parser.
fn read_usual_tags(source: &mut impl BufRead, dialect: &mut dyn Dialect, depth: usize) -> io::Result<()> {
    let buffer = source.fill_buf()?;
    let mut rest = buffer.trim_ascii_start();
    loop {
        let mut tag = Cursor(rest);
        if dialect.usual_tag(&mut tag, depth).is_none() {
            break;
        }
        rest = tag.0.trim_ascii_start();
    }
    let length = buffer.len() - rest.len();
    source.consume(length);
    Ok(())
}
