//! The coverage of one source file, or why it has none.

use std::path::Path;

use ferrite_workspace::{Cancelled, Stamp, Task};

use crate::filter::{Filter, is_php};
use crate::places::{Finding, Listings};
use crate::request::Request;
use crate::search::{Found, ORIGINAL, Search, in_order};
use crate::store::{Reading, Store};
use crate::tested::{Asking, Share, Tested, Versions};
use crate::totals::Totals;

/// The answer to a [`Request`].
pub struct Lookup {
    pub(crate) request: Request,
    pub(crate) search: Search,
    /// The reports that were read, in order.
    pub(crate) consulted: Vec<Consulted>,
    pub(crate) outcome: Outcome,
}

pub(crate) struct Consulted {
    pub found: Found,
    pub reading: Reading,
    pub finding: Finding,
}

pub(crate) enum Outcome {
    NotIncluded,
    /// The original package marks nothing but `.php` files, and its report keeps to that.
    NotPhp,
    Excluded(String),
    NotListed,
    /// An entry of this name may be a namesake's.
    Unsure(String),
    Listed(Tested),
}

impl Store {
    /// Finds the reports, reads those that have changed, and finds the file in them.
    pub fn look_up(
        &self,
        request: Request,
        filter: &Filter,
        versions: &Versions,
        task: &Task,
    ) -> Result<Lookup, Cancelled> {
        let search = Search::new(&request, task)?;
        self.forget_deleted();
        let mut consulted = Vec::new();
        let mut outcome = if filter.includes(&request.file) { Outcome::NotListed } else { Outcome::NotIncluded };
        let listings = Listings::default();
        for set in in_order(&search.found, &request) {
            let start = consulted.len();
            for (found, reading) in set.iter().zip(self.read_all(&set, task)?) {
                let finding = match &reading.good {
                    Some(edition) => edition.places.find(&request.file, &found.site, &listings, task)?,
                    None => Finding::Nothing,
                };
                consulted.push(Consulted { found: (*found).clone(), reading, finding });
            }
            match (judge(&consulted[start..], &request, filter, versions), &outcome) {
                (_, Outcome::NotIncluded) => break,
                (Outcome::NotListed, _) => {}
                // Another format of the same run may leave no doubt.
                (unsure @ Outcome::Unsure(_), _) => outcome = unsure,
                (settled, _) => {
                    outcome = settled;
                    break;
                }
            }
        }
        Ok(Lookup { request, search, consulted, outcome })
    }
}

/// The outcome from reports that add up.
fn judge(set: &[Consulted], request: &Request, filter: &Filter, versions: &Versions) -> Outcome {
    let file = &request.file;
    let mut shares = Vec::new();
    let mut outcome = Outcome::NotListed;
    for Consulted { found, reading, finding } in set {
        let Some(edition) = &reading.good else { continue };
        let files = &edition.places.report.files;
        let is_originals =
            || found.path.ends_with(ORIGINAL) && files.iter().any(|entry| is_php(Path::new(&entry.name)));
        match (finding, filter.excluded_by(file, &found.site.base)) {
            (Finding::Nothing, _) => {}
            (_, Some(pattern)) => outcome = Outcome::Excluded(pattern.to_owned()),
            _ if !filter.has_include() && !is_php(file) && is_originals() => outcome = Outcome::NotPhp,
            // What the others say of the file is not all that ran.
            (Finding::Unsure(entry), _) => return Outcome::Unsure(files[*entry].name.clone()),
            (Finding::Entries(entries, _), _) => shares.push(Share::new(edition.clone(), entries)),
        }
    }
    if shares.is_empty() {
        return outcome;
    }
    let asking = Asking { versions: Some(versions), trusts_outdated: request.marks_outdated_files };
    Tested::new(file, shares, asking).map_or(outcome, Outcome::Listed)
}

impl Lookup {
    pub(crate) fn tested(&self) -> Option<&Tested> {
        if let Outcome::Listed(tested) = &self.outcome { Some(tested) } else { None }
    }

    /// None unless a report lists the file.
    pub fn totals(&self) -> Option<Totals> {
        self.tested().map(|tested| tested.measured.totals())
    }

    /// For the status bar: why the marks are held back, or may be out of date as the file is on the disk now.
    pub fn warning(&self) -> Option<String> {
        if let Outcome::Unsure(name) = &self.outcome {
            return Some(format!("No coverage marks: the report's {name} may be another file of that name"));
        }
        let tested = self.tested()?;
        let is_newer = Stamp::of(&self.request.file).is_ok_and(|file| file.is_later_than(&tested.stamp));
        match &tested.text {
            Err(doubt) => Some(format!("No coverage marks: {doubt}")),
            Ok(_) if is_newer => Some("The coverage report is older than this file".into()),
            Ok(text) if tested.saved.as_ref() != Some(text) => Some("This file has changed since its tests ran".into()),
            Ok(_) if tested.left_out > 0 => {
                let all = tested.reports + tested.left_out;
                Some(format!(
                    "Coverage from {} of {all} reports; the rest are of other versions of this file",
                    tested.reports
                ))
            }
            Ok(_) => None,
        }
    }
}
