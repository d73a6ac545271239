//! The three reports.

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
use crate::{Auditor, Error, Target};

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
    /// The overrides to pass to [`Auditor::keep_bases`], which is slower than a report should be.
    pub bases_to_keep: Vec<Target>,
    #[serde(skip)]
    lines: usize,
}

/// Some lines about one package or file: the first and the one after the last, from 0; the package; the file; its mark.
///
/// A file's mark is `X`, `?` or nothing. A package's is `X` if it has expired files, and `-` if it has no archive.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Row(pub usize, pub usize, pub String, pub Option<String>, pub &'static str);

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

    fn row(&mut self, text: &str, package: &str, file: Option<&str>, mark: &'static str) {
        let first = self.lines;
        self.line(text);
        self.rows.push(Row(first, self.lines, package.to_owned(), file.map(str::to_owned), mark));
    }

    fn time(&mut self) {
        self.line(&format!("Report Generated: {}\n", Local::now().format("%Y-%m-%d %H:%M:%S")));
    }

    fn append(&mut self, part: Self) {
        let shift = self.lines;
        self.rows.extend(part.rows.into_iter().map(|row| Row(row.0 + shift, row.1 + shift, row.2, row.3, row.4)));
        self.text += &part.text;
        self.lines += part.lines;
        self.has_expired |= part.has_expired;
        self.failures.extend(part.failures);
        self.bases_to_keep.extend(part.bases_to_keep);
    }
}
