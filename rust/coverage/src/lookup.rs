//! The coverage of one source file, or why it has none.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_text::{Lines, Points};
use ferrite_workspace::{Cancelled, Sighting, Stamp, Task};
use serde::Deserialize;

use crate::places::{Places, Rule, Site};
use crate::store::Reading;
use crate::{Entry, Filter, Mark, Store, Totals};

/// A source file, and the settings that apply to it.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Request {
    /// Absolute.
    pub file: PathBuf,
    /// The open folder that holds it. It is the base folder if `report_path` is absolute.
    pub folder: Option<PathBuf>,
    /// Joined to each folder above the file in turn.
    pub report_path: PathBuf,
    /// Prefixes in the report, and the local folders that they stand for.
    pub path_mappings: BTreeMap<String, String>,
}

/// The answer to a [`Request`].
pub struct Lookup {
    request: Request,
    /// The places where the report was looked for, up to where it was found. A change to one calls for a new lookup.
    pub sightings: Vec<Sighting>,
    base: PathBuf,
    reading: Reading,
    outcome: Outcome,
}

enum Outcome {
    NoReport,
    Unreadable,
    NotIncluded,
    Excluded(String),
    NotListed(Option<Rule>),
    Listed(usize, Rule),
}

/// A file of the report that exists here.
#[derive(Debug)]
pub struct FileRow {
    /// Where it is.
    pub path: PathBuf,
    /// The same, from the base folder.
    pub label: String,
    /// Its counts.
    pub totals: Totals,
    /// Its first uncovered line, or 1.
    pub line: u64,
}

/// Lines by their [`Mark`], each as two points.
#[derive(Debug, Default)]
#[allow(missing_docs)]
pub struct Spans {
    pub uncovered: Vec<(usize, usize)>,
    pub partial: Vec<(usize, usize)>,
    pub covered: Vec<(usize, usize)>,
}

impl Store {
    /// Finds the report, reads it if it has changed, and finds the file in it.
    pub fn look_up(&self, request: Request, filter: &Filter, task: &Task) -> Result<Lookup, Cancelled> {
        let (sightings, base) = self.find_report(&request);
        let mut lookup = Lookup { request, sightings, base, reading: Reading::default(), outcome: Outcome::NoReport };
        let Some((path, stamp)) = lookup.report() else { return Ok(lookup) };
        lookup.reading = self.read(path, stamp, task)?;
        let (file, site) = (&lookup.request.file, lookup.site());
        lookup.outcome = match (lookup.places(), filter.excluded_by(file, &lookup.base)) {
            _ if !filter.includes(file) => Outcome::NotIncluded,
            (_, Some(pattern)) => Outcome::Excluded(pattern.to_owned()),
            (None, _) => Outcome::Unreadable,
            (Some(places), _) => match places.find(file, &site, task)? {
                Some((entry, rule)) => Outcome::Listed(entry, rule),
                None => Outcome::NotListed(places.inferred(&site, task)?),
            },
        };
        Ok(lookup)
    }

    fn find_report(&self, request: &Request) -> (Vec<Sighting>, PathBuf) {
        let own_folder = request.file.parent().unwrap_or(&request.file);
        let bases: Vec<_> = match request.report_path.is_absolute() {
            true => vec![request.folder.as_deref().unwrap_or(own_folder)],
            false => own_folder.ancestors().collect(),
        };
        let mut sightings = Vec::new();
        for base in bases {
            let sighting = Sighting::of(base.join(&request.report_path));
            sightings.push(sighting.clone());
            match sighting.stamp {
                Some(_) => return (sightings, base.to_owned()),
                None => self.forget(&sighting.path),
            }
        }
        (sightings, own_folder.to_owned())
    }
}

impl Lookup {
    /// The file's part of the report.
    pub fn coverage(&self) -> Option<&Entry> {
        let Outcome::Listed(entry, _) = self.outcome else { return None };
        Some(&self.places()?.report.files[entry])
    }

    /// Whether the file, as it is on disk now, was written after the report that its marks come from.
    pub fn is_stale(&self) -> bool {
        let report = self.coverage().and(self.reading.good.as_ref());
        report.is_some_and(|(_, report)| Stamp::of(&self.request.file).is_ok_and(|file| file.is_later_than(report)))
    }

    /// The points of the marked lines that `text` has.
    pub fn spans(&self, text: &str) -> Spans {
        let (lines, mut points) = (Lines::new(text.strip_suffix('\n').unwrap_or(text)), Points::new(text));
        let mut spans = Spans::default();
        let marks = self.coverage().into_iter().flat_map(Entry::marks);
        for (line, mark) in marks.take_while(|(line, _)| *line <= lines.count() as u64) {
            let span = lines.span(line as usize - 1);
            let alike = match mark {
                Mark::Uncovered => &mut spans.uncovered,
                Mark::Partial => &mut spans.partial,
                Mark::Covered => &mut spans.covered,
            };
            alike.push((points.at(span.start), points.at(span.end)));
        }
        spans
    }

    /// The whole report's totals, and its files with the least covered first. `None` if there is no report to read.
    pub fn files(&self, task: &Task) -> Result<Option<(Totals, Vec<FileRow>)>, Cancelled> {
        let Some(places) = self.places() else { return Ok(None) };
        let (mut sum, mut rows) = (Totals::default(), Vec::new());
        for (file, path) in places.report.files.iter().zip(places.all(&self.site(), task)?) {
            let totals = file.totals;
            sum = [sum, totals].into_iter().sum();
            if let Some(path) = path.filter(|_| totals.all > 0) {
                let line = file.measured().first_uncovered_line().map_or(1, u64::from);
                let label = path.strip_prefix(&self.base).unwrap_or(&path).display().to_string();
                rows.push(FileRow { path, label, totals, line });
            }
        }
        rows.sort_by(|a, b| a.totals.percent().total_cmp(&b.totals.percent()).then(b.totals.all.cmp(&a.totals.all)));
        Ok(Some((sum, rows)))
    }

    /// Which report was chosen, and why the file has marks or none.
    pub fn explanation(&self) -> String {
        let mut lines = vec![format!("File: {}", self.request.file.display())];
        if let Some((path, _)) = self.report() {
            lines.push(format!("Report: {}", path.display()));
            lines.push(format!("Base folder: {}", self.base.display()));
        }
        if let Some(places) = self.places() {
            let format = places.report.format;
            lines.push(format!("Format: {format}; files listed: {}", places.report.files.len()));
        }
        lines.push(String::new());
        if let Some(problem) = &self.reading.problem {
            let meanwhile = if self.places().is_some() { " Its last good version is used." } else { "" };
            lines.push(format!("The report cannot be read: {problem}.{meanwhile}"));
        }
        lines.extend(self.verdict());
        lines.extend(
            self.is_stale().then(|| "The file is newer than the report, so its marks may be out of date.".into()),
        );
        lines.join("\n") + "\n"
    }

    fn verdict(&self) -> Vec<String> {
        let name_of = |entry: &usize| self.places().map(|places| format!("  {}", places.report.files[*entry].name));
        let swap = |rule: &Rule| match rule {
            Rule::AsWritten => None,
            Rule::Mapped(prefix, folder) => Some(format!("\"path_mappings\" reads {prefix} as {}.", folder.display())),
            Rule::Inferred(prefix) if Path::new(prefix) == self.base => None,
            Rule::Inferred(prefix) => Some(format!("The report's {prefix}/ is taken to be the base folder.")),
        };
        let (first, rest): (String, Vec<String>) = match &self.outcome {
            Outcome::NoReport => (
                "No marks: there is no report. \"report_path\" leads to these places:".into(),
                self.sightings.iter().map(|sighting| format!("  {}", sighting.path.display())).collect(),
            ),
            Outcome::Unreadable => ("No marks until it can be.".into(), vec![]),
            Outcome::NotIncluded => ("No marks: no pattern in \"include\" matches this file.".into(), vec![]),
            Outcome::Excluded(pattern) => (format!("No marks: {pattern} in \"exclude\" matches this file."), vec![]),
            Outcome::NotListed(rule) => {
                let namesakes = self.places().map_or(&[][..], |places| places.namesakes(&self.request.file));
                let hint = "If one of these is this file, \"path_mappings\" can say so:".to_owned();
                let listing = [hint].into_iter().filter(|_| !namesakes.is_empty());
                let rest =
                    rule.iter().filter_map(swap).chain(listing).chain(namesakes.iter().take(10).filter_map(name_of));
                ("No marks: the report does not list this file.".into(), rest.collect())
            }
            Outcome::Listed(entry, rule) => {
                let totals = self.coverage().map(|file| file.totals).unwrap_or_default();
                (format!("Covered: {totals}, by this entry:"), name_of(entry).into_iter().chain(swap(rule)).collect())
            }
        };
        [first].into_iter().chain(rest).collect()
    }

    fn report(&self) -> Option<(&Path, Stamp)> {
        self.sightings.last().and_then(|last| Some((last.path.as_path(), last.stamp?)))
    }

    fn places(&self) -> Option<&Places> {
        self.reading.good.as_ref().map(|(places, _)| &**places)
    }

    fn site(&self) -> Site<'_> {
        Site { base: &self.base, mappings: &self.request.path_mappings }
    }
}
