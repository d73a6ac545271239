//! All of a project's reports, and which of them count for each file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::{Cancelled, Task, parallel};
use foldhash::{HashMap, HashSet};

use crate::places::{Listings, Place, real_path};
use crate::request::Request;
use crate::search::{Found, Search, in_order, reports_in};
use crate::store::{Edition, Store};
use crate::tested::Share;
use crate::totals::Totals;

/// The coverage of every file in a window's folders.
pub struct Survey {
    /// Those that can be read.
    reports: Vec<Surveyed>,
    /// By real path.
    pub files: BTreeMap<PathBuf, File>,
    /// How many reports cannot be read.
    pub unreadable: usize,
}

struct Surveyed {
    found: Found,
    edition: Arc<Edition>,
    /// The entries whose files are not here, or cannot be told apart.
    strays: Vec<usize>,
}

pub struct File {
    /// As the project spells it.
    pub path: PathBuf,
    /// Those that count.
    claims: Vec<Claim>,
}

/// One report's entries for a file.
struct Claim {
    report: usize,
    entries: Vec<usize>,
    gives_way: bool,
}

impl Survey {
    pub fn new(store: &Store, request: &Request, task: &Task) -> Result<Self, Cancelled> {
        let listings = Listings::default();
        let found = all_reports(request, &listings, task)?;
        let readings = store.read_all(&found.iter().collect::<Vec<_>>(), task)?;
        let mut survey = Self { reports: Vec::new(), files: BTreeMap::new(), unreadable: 0 };
        let mut real_folders = HashMap::default();
        for (found, reading) in found.into_iter().zip(readings) {
            let Some(edition) = reading.good else {
                survey.unreadable += 1;
                continue;
            };
            let mut strays = Vec::new();
            for (entry, place) in edition.places.all(&found.site, &listings, task)?.into_iter().enumerate() {
                let Place::At(path, rule) = place else {
                    strays.push(entry);
                    continue;
                };
                let real = real_file(&path, &mut real_folders);
                let file = survey.files.entry(real).or_insert_with(|| File { path, claims: Vec::new() });
                file.add(Claim { report: survey.reports.len(), entries: vec![entry], gives_way: rule.gives_way() });
            }
            survey.reports.push(Surveyed { found, edition, strays });
        }
        for file in survey.files.values_mut().filter(|file| file.claims.len() > 1) {
            file.settle(&survey.reports, request);
        }
        Ok(survey)
    }

    pub fn shares(&self, file: &File) -> Vec<Share> {
        file.claims
            .iter()
            .map(|claim| Share::new(Arc::clone(&self.reports[claim.report].edition), &claim.entries))
            .collect()
    }

    /// The base folders of the reports that count for some file, one for each.
    pub fn bases(&self) -> Vec<&Path> {
        self.used().map(|report| report.found.site.base.as_path()).collect()
    }

    /// What the reports that count have in their own totals, and no file here has.
    pub fn remainder(&self) -> Totals {
        let mut strays = HashMap::default();
        let mut unlisted = HashMap::default();
        for Surveyed { found, edition, strays: entries } in self.used() {
            let report = &edition.places.report;
            // Suites of one project list the same files.
            unlisted.insert(&found.site.base, report.unlisted);
            for entry in entries.iter().map(|entry| &report.files[*entry]) {
                strays.insert((&found.site.base, &entry.name, &entry.module, entry.twin), entry.totals);
            }
        }
        strays.into_values().chain(unlisted.into_values()).sum()
    }

    fn used(&self) -> impl Iterator<Item = &Surveyed> {
        let used: BTreeSet<_> = self.files.values().flat_map(|file| &file.claims).map(|claim| claim.report).collect();
        used.into_iter().map(|report| &self.reports[report])
    }
}

impl File {
    fn add(&mut self, claim: Claim) {
        match self.claims.last_mut().filter(|last| last.report == claim.report) {
            Some(last) if last.gives_way == claim.gives_way => last.entries.extend(claim.entries),
            Some(last) if last.gives_way => *last = claim,
            Some(_) => {}
            None => self.claims.push(claim),
        }
    }

    /// Keeps the reports that the file's own view would use: for each target the nearest, and of those the first set.
    fn settle(&mut self, reports: &[Surveyed], request: &Request) {
        let all: Vec<_> = self.claims.iter().map(|claim| &reports[claim.report].found).collect();
        let nearness =
            |found: &Found| self.path.starts_with(&found.site.base).then(|| found.site.base.as_os_str().len());
        let is_nearest = |found: &&Found| {
            all.iter().all(|other| match nearness(found) {
                Some(_) => other.target != found.target || nearness(other) <= nearness(found),
                None => nearness(other).is_none(),
            })
        };
        let chosen = in_order(all.iter().copied().filter(is_nearest), request).into_iter().next().unwrap_or_default();
        self.claims.retain(|claim| chosen.iter().any(|found| std::ptr::eq(*found, &reports[claim.report].found)));
    }
}

/// Those of the request's own file, and those of every folder that holds files of the project.
fn all_reports(request: &Request, listings: &Listings, task: &Task) -> Result<Vec<Found>, Cancelled> {
    let mut found = Search::new(request, task)?.found;
    for open in &request.folders {
        let files = listings.of(open, task)?;
        let mut extensions = HashMap::<_, HashSet<_>>::default();
        for file in files.iter() {
            for folder in file.ancestors().skip(1) {
                if !extensions.entry(folder).or_default().insert(file.extension().unwrap_or_default()) {
                    break;
                }
            }
        }
        let mut folders: Vec<_> = extensions.into_iter().map(|(folder, its)| (folder, Vec::from_iter(its))).collect();
        folders.sort_unstable();
        let search = |(folder, extensions): &(&Path, Vec<_>)| {
            reports_in(&ferrite_workspace::join(open, folder), extensions, request, task)
        };
        for reports in parallel::map(&folders, task, search)? {
            found.extend(reports?);
        }
    }
    // `coverage/lcov.info` is also the `lcov.info` of its own folder. The outer base takes in the inner.
    found.sort_by_key(|report| report.site.base.components().count());
    let mut seen = HashSet::default();
    found.retain(|report| seen.insert(report.path.clone()));
    Ok(found)
}

/// Resolves each folder once.
fn real_file(path: &Path, folders: &mut HashMap<PathBuf, PathBuf>) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if !path.is_symlink() => {
            folders.entry(folder.to_owned()).or_insert_with(|| real_path(folder)).join(name)
        }
        _ => real_path(path),
    }
}
