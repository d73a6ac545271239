//! Cobertura XML, as coverage.py, Istanbul and PHPUnit write it.

use quick_xml::events::BytesStart;

use super::dialect::{Dialect, attributes, number, unescaped};
use crate::{FileCoverage, Format, Mark, Report};

#[derive(Default)]
pub struct Cobertura {
    /// The file and the depth of the open `<class>`.
    class: Option<(String, usize)>,
    marks: Vec<(u64, Mark)>,
    source: Option<String>,
    sources: Vec<String>,
    files: Vec<FileCoverage>,
}

impl Dialect for Cobertura {
    fn open(&mut self, element: &BytesStart, depth: usize) {
        match (element.name().0, &self.class) {
            // Deeper ones belong to methods: they repeat these, or in Istanbul's reports mark declarations.
            ("line", Some((_, class_depth))) if depth == class_depth + 2 => {
                let [line, hits, branches] = attributes(element, ["number", "hits", "condition-coverage"]);
                let missed_a_branch = branches.is_some_and(|share| !share.starts_with("100"));
                self.marks.extend(number(line).map(|line| (line, Mark::new(number(hits) > Some(0), missed_a_branch))));
            }
            ("class", None) => {
                let [name] = attributes(element, ["filename"]);
                self.class = name.map(|name| (unescaped(name), depth));
            }
            ("source", None) => self.source = Some(String::new()),
            _ => {}
        }
    }

    fn close(&mut self, depth: usize) {
        self.sources.extend(self.source.take().map(|source| source.trim().to_owned()));
        if let Some((name, _)) = self.class.take_if(|(_, class_depth)| *class_depth == depth) {
            self.files.push(FileCoverage::new(name, self.marks.drain(..), None));
        }
    }

    fn text(&mut self, text: &str) {
        if let Some(source) = &mut self.source {
            source.push_str(text);
        }
    }

    fn finish(self: Box<Self>) -> Report {
        Report::new(Format::Cobertura, self.files, self.sources)
    }
}
