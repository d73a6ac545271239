//! Clover XML, as PHPUnit, Istanbul and OpenClover write it.

use quick_xml::events::BytesStart;

use super::dialect::{Dialect, attributes, number, unescaped};
use crate::{FileCoverage, Format, Mark, Report, Totals};

#[derive(Default)]
pub struct Clover {
    /// As against `<testproject>`.
    is_in_project: bool,
    file: Option<OpenFile>,
    files: Vec<FileCoverage>,
}

#[derive(Default)]
struct OpenFile {
    name: String,
    depth: usize,
    has_path: bool,
    marks: Vec<(u64, Mark)>,
    /// The lines with a condition that went only one way.
    half_taken: Vec<u64>,
    last_line: Option<u64>,
    totals: Option<Totals>,
}

impl Dialect for Clover {
    fn open(&mut self, element: &BytesStart, depth: usize) {
        match (element.name().0, &mut self.file) {
            (name, _) if depth == 1 => self.is_in_project = name == "project",
            ("line", Some(file)) => file.add_line(element),
            ("metrics", Some(file)) if depth == file.depth + 1 => {
                let [loc, covered, all] = attributes(element, ["loc", "coveredstatements", "statements"]);
                file.last_line = number(loc);
                file.totals = number(covered).zip(number(all)).map(|(covered, all)| Totals { covered, all });
            }
            ("file", None) if self.is_in_project => {
                // With a `path`, the name is only the last part of it.
                let [path, name] = attributes(element, ["path", "name"]);
                let has_path = path.is_some();
                self.file =
                    path.or(name).map(|name| OpenFile { name: unescaped(name), depth, has_path, ..Default::default() });
            }
            _ => {}
        }
    }

    fn close(&mut self, depth: usize) {
        self.files.extend(self.file.take_if(|file| file.depth == depth).map(OpenFile::finish));
    }

    fn finish(self: Box<Self>) -> Report {
        Report::new(Format::Clover, self.files, Vec::new())
    }
}

impl OpenFile {
    fn add_line(&mut self, element: &BytesStart) {
        if let Some((line, count)) = phpunit_statement(element.attributes_raw()) {
            return self.marks.push((line, Mark::new(count > 0, false)));
        }
        let [line, kind, count, taken, other] =
            attributes(element, ["num", "type", "count", "truecount", "falsecount"]);
        let (Some(line), count) = (number(line), number(count)) else { return };
        match (kind, count) {
            (Some("stmt"), _) => self.marks.push((line, Mark::new(count > Some(0), false))),
            // Istanbul writes this in place of the statement, and counts the branches taken and missed.
            (Some("cond"), Some(count)) if self.has_path => {
                self.marks.push((line, Mark::new(count > 0, number(other) > Some(0))));
            }
            (Some("cond"), _) if (number(taken) > Some(0)) != (number(other) > Some(0)) => self.half_taken.push(line),
            _ => {}
        }
    }

    fn finish(mut self) -> FileCoverage {
        self.half_taken.sort_unstable();
        let within = self.marks.into_iter().filter(|(line, _)| self.last_line.is_none_or(|last| *line <= last));
        let marks = within.map(|(line, mark)| match self.half_taken.binary_search(&line) {
            Ok(_) => (line, mark.min(Mark::Partial)),
            Err(_) => (line, mark),
        });
        FileCoverage::new(self.name, marks, self.totals)
    }
}

/// The line and the count, from the one spelling that fills PHPUnit's reports.
fn phpunit_statement(attributes: &str) -> Option<(u64, u64)> {
    let rest = attributes.strip_prefix(r#" num=""#)?.strip_suffix('"')?;
    let (line, rest) = rest.split_at(rest.bytes().position(|byte| byte == b'"')?);
    Some((line.parse().ok()?, rest.strip_prefix(r#"" type="stmt" count=""#)?.parse().ok()?))
}
