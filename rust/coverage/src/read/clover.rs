//! Clover XML, as PHPUnit, Istanbul, gcovr and OpenClover write it.

use quick_xml::events::BytesStart;

use super::dialect::{Cursor, Dialect, attributes, fraction, number, small_number, unescaped};
use crate::measured::{Branches, Line, Measured, Method, Overlap};
use crate::report::{Entry, Format, Report};
use crate::totals::Totals;

#[derive(Default)]
pub struct Clover {
    /// As against `<testproject>`.
    is_in_project: bool,
    file: Option<OpenFile>,
    measured: Measured,
    files: Vec<Entry>,
}

#[derive(Default)]
struct OpenFile {
    name: String,
    depth: usize,
    has_path: bool,
    /// Conditions that are listed apart from their statements.
    conditions: Vec<Line>,
    /// The first line of each method, with the method's count.
    headings: Vec<Line>,
    /// How many statements its classes count.
    in_classes: u64,
}

impl Dialect for Clover {
    fn open(&mut self, element: &BytesStart, depth: usize) {
        match (element.name().0, &mut self.file) {
            (name, _) if depth == 1 => self.is_in_project = name == "project",
            ("line", Some(file)) => file.add_line(element, &mut self.measured),
            ("metrics", Some(file)) if depth == file.depth + 1 => {
                let [loc, covered, all] = attributes(element, ["loc", "coveredstatements", "statements"]);
                self.measured.length = small_number(loc).filter(|length| *length > 0);
                self.measured.totals =
                    number(covered).zip(number(all)).map(|(covered, all)| Totals::lines(covered, all));
            }
            ("metrics", Some(file)) => {
                let [statements] = attributes(element, ["statements"]);
                file.in_classes = file.in_classes.saturating_add(number(statements).unwrap_or(0));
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
        if let Some(file) = self.file.take_if(|file| file.depth == depth) {
            self.files.push(file.finish(&mut self.measured));
        }
    }

    fn usual_tag(&mut self, tag: &mut Cursor, _: usize) -> Option<()> {
        self.file.as_ref()?;
        let number = tag.number_after(b"<line num=\"")?;
        let hits = match tag.skip(b"\" type=\"stmt") {
            Some(()) => tag.number_after(b"\" count=\"")?,
            None => {
                let hits = tag.number_after(b"\" count=\"")?;
                tag.skip(b"\" type=\"stmt")?;
                hits
            }
        };
        tag.end_tag()?;
        self.measured.lines.push(Line::new(number, hits));
        Some(())
    }

    fn finish(self: Box<Self>) -> Report {
        Report::new(Format::Clover, self.files)
    }
}

impl OpenFile {
    fn add_line(&mut self, element: &BytesStart, measured: &mut Measured) {
        let [line, kind, count, taken, other, name, complexity, crap] =
            attributes(element, ["num", "type", "count", "truecount", "falsecount", "name", "complexity", "crap"]);
        let Some(line) = number(line).map(|line| Line::new(line, number(count).unwrap_or(0))) else { return };
        let [taken, other] = [taken, other].map(|count| number(count).unwrap_or(0));
        match kind {
            Some("stmt") => measured.lines.push(line),
            // Istanbul writes this in place of the statement, and counts the branches taken and missed.
            Some("cond") if self.has_path && count.is_some() => {
                measured.lines.push(Line { branches: Branches::counted(taken, other), ..line });
            }
            Some("cond") if taken > 0 || other > 0 => {
                self.conditions.push(Line { branches: Branches::listed([taken > 0, other > 0].into_iter()), ..line });
            }
            Some("method") => {
                self.headings.push(line);
                if let (Some(name), Some(complexity), Some(crap)) = (name, small_number(complexity), fraction(crap)) {
                    let name = unescaped(name);
                    measured.methods.push(Method { name, line: line.number, complexity, crap: crap as f32 });
                }
            }
            _ => {}
        }
    }

    fn finish(mut self, measured: &mut Measured) -> Entry {
        if let Some(length) = measured.length {
            measured.lines.retain(|line| line.number <= length);
        }
        if !self.conditions.is_empty() || !self.headings.is_empty() {
            measured.tidy(Overlap::Repeats);
        }
        for condition in &self.conditions {
            if let Ok(index) = measured.lines.binary_search_by_key(&condition.number, |line| line.number) {
                let branches = &mut measured.lines[index].branches;
                if branches.taken == branches.all {
                    *branches = condition.branches;
                }
            }
        }
        let counted = measured.totals.map_or(0, |totals| totals.all as usize);
        if !self.has_path && counted > measured.lines.len() {
            self.headings.sort_by_key(|heading| heading.number);
            let missing = counted - measured.lines.len();
            let hidden = headings_with_code(&self.headings, &measured.lines, missing, counted as u64 > self.in_classes);
            measured.lines.extend(hidden);
        }
        Entry::take(self.name, measured, Overlap::Repeats)
    }
}

/// PHPUnit lists a statement on a method's first line as the method alone, though it counts `missing` of them.
fn headings_with_code(headings: &[Line], statements: &[Line], missing: usize, has_other_code: bool) -> Vec<Line> {
    if headings.len() == missing {
        return headings.to_vec();
    }
    let is_alone = |index: &usize| {
        let heading = &headings[*index];
        let end = headings.get(index + 1).map_or(u32::MAX, |next| next.number);
        let after = &statements[statements.partition_point(|line| line.number < heading.number)..];
        let mut body = after.iter().take_while(|line| line.number < end).peekable();
        // A method's count is the greatest of its lines', so lines with other counts are not all that it has.
        match heading.hits {
            0 => body.peek().is_none_or(|line| line.hits > 0),
            hits => body.all(|line| line.hits != hits),
        }
    };
    let mut found: Vec<_> = (0..headings.len()).filter(is_alone).collect();
    // What follows the last method may be a function or a script.
    let last = headings
        .len()
        .checked_sub(1)
        .filter(|last| has_other_code && found.len() + 1 == missing && !found.contains(last));
    found.extend(last);
    if found.len() > missing { Vec::new() } else { found.into_iter().map(|index| headings[index]).collect() }
}
