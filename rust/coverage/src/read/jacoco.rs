//! JaCoCo XML, as JaCoCo, Kover and Pester write it. It counts instructions, not hits.

use foldhash::HashMap;
use quick_xml::events::BytesStart;

use super::dialect::{Cursor, Dialect, attributes, number, small_number, unescaped};
use crate::measured::{Branches, Line, Measured, Method, Overlap};
use crate::names;
use crate::report::{Entry, Format, Report};
use crate::totals::Totals;

#[derive(Default)]
pub struct Jacoco {
    groups: Vec<Open>,
    package: String,
    /// The file of the last `<class>`.
    class_file: String,
    class_methods: Vec<Method>,
    method: Option<OpenMethod>,
    /// The package's methods by file. Its classes come before its files.
    methods: HashMap<String, Vec<Method>>,
    file: Option<Open>,
    measured: Measured,
    files: Vec<Entry>,
}

struct Open {
    name: String,
    depth: usize,
}

struct OpenMethod {
    name: String,
    depth: usize,
    line: u32,
    complexity: u64,
    lines: Totals,
}

impl Jacoco {
    /// The counts are of missed and covered instructions, then of missed and covered branches.
    fn add(&mut self, number: u64, [missed, covered, missed_branches, taken]: [u64; 4]) {
        self.measured.lines.push(Line {
            branches: Branches::counted(taken, missed_branches),
            is_partly_run: covered > 0 && missed > 0,
            ..Line::new(number, covered.min(1))
        });
    }

    fn add_counter(&mut self, counter: Counter) {
        match &mut self.method {
            Some(method) => method.add(counter),
            None if self.file.is_some() && counter.kind == b"LINE" => self.measured.totals = Some(counter.totals),
            None => {}
        }
    }

    fn finish_method(&mut self, method: OpenMethod) {
        if let Ok(complexity @ 1..) = u32::try_from(method.complexity) {
            let crap = Method::crap(complexity, method.lines.percent() / 100.0);
            self.class_methods.push(Method { name: method.name, line: method.line, complexity, crap });
        }
    }

    fn finish_class(&mut self) {
        if !self.class_methods.is_empty() {
            self.methods.entry(self.class_file.clone()).or_default().append(&mut self.class_methods);
        }
    }
}

impl OpenMethod {
    fn new(name: &str, line: u32, depth: usize) -> Self {
        Self { name: unescaped(name), depth, line, complexity: 0, lines: Totals::default() }
    }

    /// With its counters and its end.
    fn usual(tag: &mut Cursor, depth: usize) -> Option<Self> {
        tag.skip(b"<method name=\"")?;
        let name = str::from_utf8(tag.rest_of_value()?).ok()?;
        tag.skip(b"\" desc=\"")?;
        tag.rest_of_value()?;
        let mut method = Self::new(name, tag.number_after(b"\" line=\"")?.try_into().ok()?, depth);
        tag.skip(b"\">")?;
        while tag.skip(b"</method>").is_none() {
            method.add(Counter::usual(tag)?);
        }
        Some(method)
    }

    fn add(&mut self, counter: Counter) {
        match counter.kind {
            b"LINE" => self.lines = counter.totals,
            b"COMPLEXITY" => self.complexity = counter.totals.all,
            _ => {}
        }
    }
}

struct Counter<'a> {
    kind: &'a [u8],
    totals: Totals,
}

impl<'a> Counter<'a> {
    fn new(kind: &'a [u8], missed: u64, covered: u64) -> Self {
        Self { kind, totals: Totals::lines(covered, covered.saturating_add(missed)) }
    }

    fn usual(tag: &mut Cursor<'a>) -> Option<Self> {
        tag.skip(b"<counter type=\"")?;
        let kind = tag.rest_of_value()?;
        let counter = Self::new(kind, tag.number_after(b"\" missed=\"")?, tag.number_after(b"\" covered=\"")?);
        tag.end_tag().map(|()| counter)
    }
}

impl Dialect for Jacoco {
    fn open(&mut self, element: &BytesStart, depth: usize) {
        let text_of = |key| attributes(element, [key])[0].map(unescaped).unwrap_or_default();
        match element.name().0 {
            "line" if self.file.is_some() => {
                let [line, counts @ ..] = attributes(element, ["nr", "mi", "ci", "mb", "cb"]).map(number);
                // gcovr leaves out the instructions, and with them whether the line has run.
                if let (Some(line), [Some(_), ..] | [_, Some(_), ..]) = (line, counts) {
                    self.add(line, counts.map(|count| count.unwrap_or(0)));
                }
            }
            "counter" => {
                let [kind, missed, covered] = attributes(element, ["type", "missed", "covered"]);
                let [missed, covered] = [missed, covered].map(|count| number(count).unwrap_or(0));
                self.add_counter(Counter::new(kind.unwrap_or_default().as_bytes(), missed, covered));
            }
            "method" => {
                let [name, line] = attributes(element, ["name", "line"]);
                self.method = name.zip(small_number(line)).map(|(name, line)| OpenMethod::new(name, line, depth));
            }
            "class" => self.class_file = text_of("sourcefilename"),
            "sourcefile" => self.file = Some(Open { name: text_of("name"), depth }),
            "package" => {
                self.package = text_of("name");
                self.methods.clear();
            }
            "group" => self.groups.push(Open { name: text_of("name"), depth }),
            _ => {}
        }
    }

    fn close(&mut self, depth: usize) {
        if let Some(method) = self.method.take_if(|method| method.depth == depth) {
            return self.finish_method(method);
        }
        self.finish_class();
        if let Some(file) = self.file.take_if(|file| file.depth == depth) {
            self.measured.methods = self.methods.remove(&file.name).unwrap_or_default();
            // Pester repeats folders of the package in the file's name.
            let name = match self.package.as_str() {
                "" | "." => file.name,
                package => format!("{package}/{}", names::last_part(&file.name)),
            };
            let mut entry = Entry::take(name, &mut self.measured, Overlap::Repeats);
            entry.module = self.groups.last().map(|group| group.name.as_str().into());
            self.files.push(entry);
        }
        self.groups.pop_if(|group| group.depth == depth);
    }

    fn usual_tag(&mut self, tag: &mut Cursor, depth: usize) -> Option<()> {
        match tag.0 {
            [b'<', b'c', ..] => return Counter::usual(tag).map(|counter| self.add_counter(counter)),
            [b'<', b'm', ..] => return OpenMethod::usual(tag, depth).map(|method| self.finish_method(method)),
            _ => {}
        }
        self.file.as_ref()?;
        let number = tag.number_after(b"<line nr=\"")?;
        let counts = [
            tag.number_after(b"\" mi=\"")?,
            tag.number_after(b"\" ci=\"")?,
            tag.number_after(b"\" mb=\"")?,
            tag.number_after(b"\" cb=\"")?,
        ];
        tag.end_tag()?;
        self.add(number, counts);
        Some(())
    }

    fn finish(self: Box<Self>) -> Report {
        Report::new(Format::Jacoco, self.files)
    }
}
