//! The three reports.

mod complete;
mod overrides;
mod packages;
mod parts;

use chrono::Local;
use ferrite_workspace::Task;
pub use parts::part_at;
use serde::{Deserialize, Serialize};

use crate::about::is_dependency;
use crate::audit::Audit;
use crate::packages::Package;
use crate::{Auditor, Error};

/// Which report, with its filters.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum ReportKind {
    Packages,
    Overrides { only_expired: bool, exclude_unchanged: bool },
    Diffs { package: Option<String>, exclude_unchanged: bool },
}

/// A report's text, and what its lines are about.
#[derive(Debug, Default, Serialize)]
pub struct Report {
    /// The name of its tab.
    pub title: String,
    /// Ends in a newline.
    pub text: String,
    /// In order.
    pub rows: Vec<Row>,
    /// Whether it shows anything as expired.
    pub has_expired: bool,
    /// Why some packages could not be read.
    pub failures: Vec<String>,
    /// The packages to pass to [`Auditor::keep_missing_bases`], which is slower than a report should be.
    pub lacking_bases: Vec<String>,
    #[serde(skip)]
    lines: usize,
}

/// Some lines about one package or file.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Row {
    /// Its first line, from 0.
    pub first: usize,
    /// The line after its last.
    pub end: usize,
    /// The package's name.
    pub package: String,
    /// `None` if it is about the package.
    pub file: Option<String>,
    /// Which commands apply to it.
    pub mark: Mark,
}

/// The editor's session holds these spellings, for the reports that are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Mark {
    /// Nothing is amiss.
    #[serde(rename = "")]
    Plain,
    /// An expired override, or a package that has some.
    #[serde(rename = "X")]
    Expired,
    /// A file that the archive lacks.
    #[serde(rename = "?")]
    Unknown,
    /// An unknown file that was an override until an upgrade.
    #[serde(rename = "!")]
    Orphan,
    /// A complete override that hides a newer archive, whatever the state of its files.
    #[serde(rename = "E")]
    ExpiredArchive,
    /// A package that has no archive.
    #[serde(rename = "-")]
    NotPacked,
}

impl Auditor {
    /// Packages are read in parallel, and one that cannot be is named.
    pub fn report(&self, kind: &ReportKind, task: &Task) -> Result<Report, Error> {
        match kind {
            ReportKind::Packages => packages::report(self, task),
            &ReportKind::Overrides { only_expired, exclude_unchanged } => {
                overrides::listing(self, only_expired, exclude_unchanged, task)
            }
            ReportKind::Diffs { package, exclude_unchanged } => {
                overrides::diffs(self, package.as_deref(), *exclude_unchanged, task)
            }
        }
    }

    fn decorated_name(&self, package: &Package, audit: Option<&Audit>) -> String {
        match (self.is_disabled(package), is_dependency(package, audit)) {
            (true, _) => format!("[{}]", package.name),
            (_, true) => format!("<{}>", package.name),
            _ => package.name.clone(),
        }
    }
}

impl Report {
    fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    fn line(&mut self, text: &str) {
        self.lines += text.matches('\n').count() + 1;
        self.text.extend([text, "\n"]);
    }

    fn row(&mut self, text: &str, package: &str, file: Option<&str>, mark: Mark) {
        let first = self.lines;
        self.line(text);
        self.rows.push(Row {
            first,
            end: self.lines,
            package: package.to_owned(),
            file: file.map(str::to_owned),
            mark,
        });
    }

    fn time(&mut self) {
        self.line(&format!("Report Generated: {}\n", Local::now().format("%Y-%m-%d %H:%M:%S")));
    }

    fn append(&mut self, part: Self) {
        let shift = self.lines;
        self.rows.extend(part.rows.into_iter().map(|row| Row {
            first: row.first + shift,
            end: row.end + shift,
            ..row
        }));
        self.text += &part.text;
        self.lines += part.lines;
        self.has_expired |= part.has_expired;
        self.failures.extend(part.failures);
        self.lacking_bases.extend(part.lacking_bases);
    }
}

/// A file's line in a bulk diff, with its diff indented below, so that it folds.
fn with_diff(label: &str, diff: &str) -> String {
    diff.split_inclusive('\n').fold(format!("    {label}\n"), |text, line| text + "        " + line)
}
