//! Finds the reports that may have a file's coverage.

mod probe;
mod usual;

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ferrite_workspace::{Cancelled, Sighting, Stamp, Task, join};
use foldhash::HashSet;

pub use self::probe::MAX_FOLDERS;
use self::probe::{Match, Probe, has_wildcard};
pub use self::usual::ORIGINAL;
use self::usual::USUAL;
use crate::places::Site;
use crate::request::Request;

/// Reports that were written within this time are taken for the formats of one run.
const ONE_RUN: Duration = Duration::from_secs(30);

/// A report on the disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub site: Site,
    /// Which of the paths that were tried led to it.
    pub target: usize,
}

/// The reports for one file.
pub struct Search {
    pub found: Vec<Found>,
    /// While none of these changes, neither does the result.
    pub sightings: Vec<Sighting>,
    /// The places that the user's own paths led to.
    pub tried: Vec<PathBuf>,
    pub was_cut_short: bool,
}

/// Paths that are tried together in each folder.
struct Target<'a> {
    index: usize,
    paths: Vec<&'a Path>,
    /// The user's own paths and the original's are followed out of the project.
    is_named: bool,
}

impl Search {
    /// Each target is tried in the file's folder, then in each one above, until it leads to something.
    pub fn new(request: &Request, task: &Task) -> Result<Self, Cancelled> {
        let folder = request.file.parent().unwrap_or(&request.file);
        let top = top_of_project(request);
        let mut probe = Probe::default();
        let mut found = Vec::new();
        let mut tried = Vec::new();
        for target in targets(request, &[request.file.extension().unwrap_or_default()]) {
            let mut bases = if target.paths[0].is_absolute() {
                vec![holder(request, folder).unwrap_or(folder)]
            } else {
                folder.ancestors().collect()
            };
            let is_inside = |base: &Path| top.map_or(base == folder, |top| base.starts_with(top));
            bases.retain(|base| is_inside(base) || target.may_leave_project(top.is_some()));
            // Test projects beside the code may be at any level, and the outermost folder sees the most.
            if !target.is_named && target.leads_with_wildcard() {
                bases.reverse();
            }
            for base in bases {
                if request.report_paths.is_some() {
                    tried.extend(target.paths.iter().map(|path| base.join(path)));
                }
                let here = target.try_in(base, request, &mut probe, task)?;
                if !here.is_empty() {
                    found.extend(here);
                    break;
                }
            }
        }
        Ok(Self { found, was_cut_short: probe.was_cut_short, sightings: probe.into_sightings(), tried })
    }
}

/// The reports whose base is `folder`, for files with any of the extensions.
pub fn reports_in(
    folder: &Path,
    extensions: &[&OsStr],
    request: &Request,
    task: &Task,
) -> Result<Vec<Found>, Cancelled> {
    let mut probe = Probe::default();
    let mut found = Vec::new();
    for target in targets(request, extensions) {
        if !target.paths[0].is_absolute() || request.folders.iter().any(|open| open == folder) {
            found.extend(target.try_in(folder, request, &mut probe, task)?);
        }
    }
    Ok(found)
}

/// The sets of reports that add up. Of the sets that list a file, the first counts.
///
/// The user's own are one set. The usual ones may be one run in several formats, or be left over: the newest counts.
pub fn in_order<'a>(found: impl IntoIterator<Item = &'a Found>, request: &Request) -> Vec<Vec<&'a Found>> {
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by_key(|report| (Reverse(report.site.base.components().count()), report.target));
    let mut sets: Vec<_> = match request.report_paths {
        Some(_) => vec![found],
        None => found.chunk_by(|a, b| a.target == b.target && a.site.base == b.site.base).map(<[_]>::to_vec).collect(),
    };
    let mut ordered = Vec::new();
    while let Some(newest) = newest(sets.iter().flatten().map(|report| report.stamp)) {
        let is_of_newest_run = |set: &Vec<&Found>| set.iter().any(|report| newest.later_by(&report.stamp) <= ONE_RUN);
        let mut set = sets.remove(sets.iter().position(is_of_newest_run).unwrap_or(0));
        let mut seen = HashSet::default();
        set.retain(|report| seen.insert(&report.path));
        ordered.push(set);
    }
    ordered
}

pub fn newest(stamps: impl Iterator<Item = Stamp>) -> Option<Stamp> {
    stamps.reduce(|a, b| if b.is_later_than(&a) { b } else { a })
}

fn targets<'a>(request: &'a Request, extensions: &[&OsStr]) -> Vec<Target<'a>> {
    if let Some(paths) = &request.report_paths {
        return paths
            .iter()
            .enumerate()
            .map(|(index, path)| Target { index, paths: vec![path], is_named: true })
            .collect();
    }
    let serves =
        |its: &[&str]| its.is_empty() || its.iter().any(|extension| extensions.contains(&OsStr::new(extension)));
    let usual = USUAL.iter().enumerate().filter(|(_, usual)| serves(usual.extensions));
    usual
        .map(|(index, usual)| Target {
            index,
            paths: usual.paths.iter().map(Path::new).collect(),
            is_named: usual.paths == [ORIGINAL],
        })
        .collect()
}

impl Target<'_> {
    /// A leading wildcard would look into every neighbour of the project.
    fn may_leave_project(&self, is_known: bool) -> bool {
        (self.is_named || !is_known) && !self.leads_with_wildcard()
    }

    fn leads_with_wildcard(&self) -> bool {
        self.paths.iter().any(|path| path.iter().next().is_some_and(has_wildcard))
    }

    fn try_in(&self, base: &Path, request: &Request, probe: &mut Probe, task: &Task) -> Result<Vec<Found>, Cancelled> {
        let mut found = Vec::new();
        for path in &self.paths {
            let is_literal = !has_wildcard(path.as_os_str());
            let matches = match self.is_named && is_literal {
                true => probe.file(base.join(path)).into_iter().collect(),
                false => probe.glob(base, path, task)?,
            };
            for Match { path, stamp } in matches {
                let site = site(&join(Path::new(""), &path), base, is_literal, request);
                found.push(Found { path, stamp, site, target: self.index });
            }
        }
        Ok(found)
    }
}

/// The tests ran in the base folder, or in one between it and the report. A wildcard makes the latter likelier.
fn site(report: &Path, base: &Path, is_literal: bool, request: &Request) -> Site {
    // A report in another open folder is first of all about that one.
    let top = if report.starts_with(base) { Some(base) } else { holder(request, report) };
    let is_inside = |folder: &&Path| top.is_some_and(|top| folder.starts_with(top));
    let mut anchors: Vec<_> =
        report.ancestors().skip(1).take_while(is_inside).filter(|folder| *folder != base).collect();
    anchors.insert(if is_literal && top == Some(base) { 0 } else { anchors.len() }, base);
    Site {
        base: base.to_owned(),
        anchors: anchors.into_iter().map(Path::to_owned).collect(),
        project: request.folders.clone(),
        mappings: request.path_mappings.clone(),
    }
}

/// The innermost open folder that holds a path.
fn holder<'a>(request: &'a Request, path: &Path) -> Option<&'a Path> {
    let holders = request.folders.iter().filter(|folder| path.starts_with(folder));
    holders.max_by_key(|folder| folder.as_os_str().len()).map(PathBuf::as_path)
}

/// The outermost of the open folders and the repository that hold the file.
fn top_of_project(request: &Request) -> Option<&Path> {
    let repository = request.file.ancestors().skip(1).find(|folder| folder.join(".git").exists());
    let open = request.folders.iter().map(PathBuf::as_path).filter(|folder| request.file.starts_with(folder));
    open.chain(repository).min_by_key(|folder| folder.as_os_str().len())
}
