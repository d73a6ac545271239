//! Which text of a file the reports measured. Their line numbers mean nothing without it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{Stamp, lock, read_text};

use crate::CHECKOUT_TIME;
use crate::fit::{Fit, without_shift};
use crate::measured::{Measured, Overlap};
use crate::search::newest;
use crate::store::Edition;

const MAX_VERSIONS: usize = 6;

/// The last few versions of an open file on the disk, one of which a report that is yet to come will have measured.
#[derive(Default)]
pub struct Versions(Mutex<Vec<Version>>);

#[derive(Clone)]
struct Version {
    file: PathBuf,
    stamp: Stamp,
    text: Arc<str>,
}

impl Versions {
    /// Looks at the file now.
    pub fn note(&self, file: &Path) {
        let mut versions = lock(&self.0);
        // After Save As.
        versions.retain(|version| version.file == file);
        let Ok(stamp) = Stamp::of(file) else { return };
        if versions.first().is_none_or(|latest| latest.stamp != stamp)
            && let Some(text) = read_text(file)
        {
            versions.insert(0, Version { file: file.to_owned(), stamp, text: text.into() });
            versions.truncate(MAX_VERSIONS);
        }
    }
}

/// Why the tested text is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    Changed,
    Misfit,
    Unreadable,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Changed => "the report is older than this file",
            Self::Misfit => "the report is of another version of this file",
            Self::Unreadable => "this file is gone, unreadable or over 32 MB",
        })
    }
}

/// What one report has on a file.
pub struct Share {
    pub edition: Arc<Edition>,
    pub measured: Measured,
}

impl Share {
    pub fn new(edition: Arc<Edition>, entries: &[usize]) -> Self {
        let report = &edition.places.report;
        let measured =
            Measured::sum(entries.iter().map(|entry| report.files[*entry].measured()), report.format.overlap());
        Self { edition, measured }
    }

    /// `versions` has the latest first.
    fn text(&self, file: &Path, versions: &[Version]) -> Result<Arc<str>, Doubt> {
        if let Some(text) = lock(&self.edition.texts).get(file) {
            return Ok(Arc::clone(text));
        }
        let report = &self.edition.places.stamp;
        let latest = versions.first().ok_or(Doubt::Unreadable)?;
        let fit = |version: &Version| Fit::of(&self.measured, &version.text);
        // Not always the last before the report: that may have been saved while the tests ran.
        let mut earlier = versions.iter().filter(|version| !version.stamp.is_later_than(report));
        if let Some(version) = earlier.find(|version| fit(version).is_flawless()) {
            return Ok(Arc::clone(&version.text));
        }
        let fit = fit(latest);
        let lead = latest.stamp.later_by(report);
        let doubt = if lead > CHECKOUT_TIME {
            (!fit.is_confirmed()).then_some(Doubt::Changed)
        } else if lead.is_zero() {
            fit.is_ruled_out().then_some(Doubt::Misfit)
        } else {
            (!fit.is_flawless()).then_some(Doubt::Changed)
        };
        match doubt {
            None => Ok(Arc::clone(&latest.text)),
            Some(doubt) => without_shift(&self.measured, &latest.text).map(Arc::from).ok_or(doubt),
        }
    }
}

/// What all the reports of one text of a file add up to.
pub struct Tested {
    pub measured: Measured,
    pub text: Result<Arc<str>, Doubt>,
    /// The file on the disk.
    pub saved: Option<Arc<str>>,
    /// The newest report's.
    pub stamp: Stamp,
    pub has_counts: bool,
    /// How many reports count.
    pub reports: usize,
    /// How many do not, being of other versions.
    pub left_out: usize,
}

/// How a file is asked about.
#[derive(Clone, Copy, Default)]
pub struct Asking<'a> {
    /// Only for a file that is open. Its tested text is then remembered with each report.
    pub versions: Option<&'a Versions>,
    pub trusts_outdated: bool,
}

impl Tested {
    /// The newest report whose text is known decides. None without any share.
    pub fn new(file: &Path, shares: Vec<Share>, asking: Asking) -> Option<Self> {
        let unopened = Versions::default();
        let versions = asking.versions.unwrap_or(&unopened);
        versions.note(file);
        let versions = lock(&versions.0).clone();
        let saved = versions.first().map(|latest| Arc::clone(&latest.text));

        let mut judged: Vec<_> = shares.into_iter().map(|share| (share.text(file, &versions), share)).collect();
        for (text, share) in judged.iter().filter(|_| asking.versions.is_some()) {
            lock(&share.edition.texts).extend(text.clone().ok().map(|text| (file.to_owned(), text)));
        }
        let count = judged.len();
        if judged.iter().any(|(text, _)| text.is_ok()) {
            judged.retain(|(text, _)| text.is_ok());
        }
        let stamp = newest(judged.iter().map(|(_, share)| share.edition.places.stamp))?;
        let text = judged.iter().find(|(_, share)| share.edition.places.stamp == stamp)?.0.clone();
        judged.retain(|(its, _)| *its == text);
        Some(Self {
            text: text.or_else(|doubt| saved.clone().filter(|_| asking.trusts_outdated).ok_or(doubt)),
            saved,
            stamp,
            has_counts: judged.iter().all(|(_, share)| share.edition.places.report.has_counts),
            reports: judged.len(),
            left_out: count - judged.len(),
            measured: Measured::sum(judged.into_iter().map(|(_, share)| share.measured), Overlap::Adds),
        })
    }
}
