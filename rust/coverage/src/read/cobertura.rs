//! Cobertura XML, as coverage.py, Istanbul, PHPUnit, gcovr, grcov and coverlet write it.

use foldhash::HashMap;
use quick_xml::events::BytesStart;

use super::dialect::{Cursor, Dialect, attributes, fraction, number, small_number, unescaped};
use super::phpunit::Stated;
use crate::measured::{Branches, Line, Measured, Method, Overlap};
use crate::names;
use crate::report::{Entry, Format, Report};
use crate::totals::Totals;

#[derive(Default)]
pub struct Cobertura {
    /// Only for PHPUnit's.
    stated: Option<Stated>,
    class: Option<OpenClass>,
    method: Option<OpenMethod>,
    measured: Measured,
    /// The lines of the open class's methods.
    method_lines: Vec<Line>,
    /// How often each class has been listed, by its file and its name.
    listings: HashMap<String, u32>,
    source: Option<String>,
    sources: Vec<String>,
    files: Vec<Entry>,
}

struct OpenClass {
    file: String,
    name: String,
    depth: usize,
    /// Istanbul's methods have hits of their own, and their one line is no statement.
    has_declarations: bool,
}

struct OpenMethod {
    name: String,
    complexity: u32,
    depth: usize,
    /// Where its lines start in `method_lines`.
    start: usize,
}

impl Cobertura {
    pub fn new(root: &BytesStart) -> Self {
        let [version, covered, all] = attributes(root, ["version", "lines-covered", "lines-valid"]);
        let totals = number(covered).zip(number(all)).map(|(covered, all)| Totals::lines(covered, all));
        Self { stated: (version == Some("0.4")).then(|| Stated::new(totals)), ..Self::default() }
    }

    fn add(&mut self, line: Line, depth: usize) {
        match &self.class {
            Some(class) if depth == class.depth + 2 => self.measured.lines.push(line),
            Some(_) => self.method_lines.push(line),
            None => {}
        }
    }

    fn finish_method(&mut self, method: OpenMethod) {
        let lines = &self.method_lines[method.start..];
        if let Some(first) = lines.iter().map(|line| line.number).min() {
            let share = lines.iter().filter(|line| line.hits > 0).count() as f64 / lines.len() as f64;
            let OpenMethod { name, complexity, .. } = method;
            self.measured.methods.push(Method { name, line: first, complexity, crap: Method::crap(complexity, share) });
        }
    }

    fn finish_class(&mut self, class: OpenClass) {
        // Methods mostly repeat their class's lines, but older grcov lists a function's lines there alone.
        if !class.has_declarations {
            self.measured.tidy(Overlap::Repeats);
            let own = &self.measured.lines;
            self.method_lines.retain(|line| own.binary_search_by_key(&line.number, |own| own.number).is_err());
            self.measured.lines.append(&mut self.method_lines);
        }
        self.method_lines.clear();
        // PHPUnit repeats every function of the project under each file, in a class that is named after the file.
        if self.stated.is_some() && class.name == names::last_part(&class.file) {
            self.measured.methods.clear();
        }
        // With several sources, a class that is listed again may be a namesake under another.
        let mut twin = 0;
        if self.sources.len() > 1 {
            let listings = self.listings.entry(format!("{}\n{}", class.file, class.name)).or_default();
            twin = *listings;
            *listings += 1;
        }
        let mut entry = Entry::take(class.file, &mut self.measured, Overlap::Repeats);
        entry.twin = twin;
        self.files.push(entry);
    }
}

impl Dialect for Cobertura {
    fn open(&mut self, element: &BytesStart, depth: usize) {
        match (element.name().0, &mut self.class) {
            ("line", Some(_)) => {
                let [line, hits, branches] = attributes(element, ["number", "hits", "condition-coverage"]);
                if let Some(line) = number(line) {
                    self.add(with_branches(Line::new(line, number(hits).unwrap_or(0)), branches), depth);
                }
            }
            ("method", Some(class)) => {
                let [name, complexity, hits] = attributes(element, ["name", "complexity", "hits"]);
                class.has_declarations |= hits.is_some();
                let complexity = small_number(complexity).filter(|complexity| *complexity > 0);
                let start = self.method_lines.len();
                self.method = name.zip(complexity).map(|(name, complexity)| OpenMethod {
                    name: unescaped(name),
                    complexity,
                    depth,
                    start,
                });
            }
            ("class", None) => {
                let [file, name] = attributes(element, ["filename", "name"]);
                let name = name.unwrap_or_default().to_owned();
                self.class = file.map(|file| OpenClass { file: unescaped(file), name, depth, has_declarations: false });
            }
            ("package", None) => {
                let [name, share] = attributes(element, ["name", "line-rate"]);
                if let (Some(stated), Some(name), Some(share)) = (&mut self.stated, name, fraction(share)) {
                    stated.add_package(unescaped(name), share);
                }
            }
            ("source", None) => self.source = Some(String::new()),
            _ => {}
        }
    }

    fn close(&mut self, depth: usize) {
        self.sources.extend(self.source.take().map(|source| source.trim().to_owned()));
        if let Some(method) = self.method.take_if(|method| method.depth == depth) {
            self.finish_method(method);
        }
        if let Some(class) = self.class.take_if(|class| class.depth == depth) {
            self.finish_class(class);
        }
    }

    fn text(&mut self, text: &str) {
        if let Some(source) = &mut self.source {
            source.push_str(text);
        }
    }

    fn usual_tag(&mut self, tag: &mut Cursor, depth: usize) -> Option<()> {
        let mut line = Line::new(tag.number_after(b"<line number=\"")?, tag.number_after(b"\" hits=\"")?);
        if tag.end_tag().is_none() {
            tag.skip(b"\" branch=\"")?;
            tag.rest_of_value()?;
            if tag.number_after(b"\" condition-coverage=\"").is_some() {
                let taken = tag.number_after(b"% (")?;
                line.branches = Branches::counted(taken, tag.number_after(b"/")?.saturating_sub(taken));
                tag.skip(b")")?;
            }
            if tag.skip(b"\" missing-branches=\"").is_some() {
                tag.rest_of_value()?;
            }
            tag.end_tag()?;
        }
        self.add(line, depth);
        Some(())
    }

    fn finish(mut self: Box<Self>) -> Report {
        self.files.extend(self.stated.iter().flat_map(Stated::scripts));
        let mut report = Report { sources: self.sources, ..Report::new(Format::Cobertura, self.files) };
        if let Some(stated) = self.stated {
            stated.correct(&mut report);
        }
        report
    }
}

/// `coverage` is like `50% (1/2)`.
fn with_branches(line: Line, coverage: Option<&str>) -> Line {
    let Some(coverage) = coverage else { return line };
    let counts = coverage.split_once('(').and_then(|(_, rest)| rest.trim_end().strip_suffix(')')?.split_once('/'));
    match counts.and_then(|(taken, all)| super::count(taken).zip(super::count(all))) {
        Some((taken, all)) => Line { branches: Branches::counted(taken, all.saturating_sub(taken)), ..line },
        None => Line { is_partly_run: line.hits > 0 && !coverage.starts_with("100"), ..line },
    }
}
