//! Finds names that start at a source root which the report does not give, as `com/x/A.java` under `src/main/java`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ferrite_workspace::read_text;
use foldhash::{HashMap, HashSet};

use super::site::Site;
use crate::names;
use crate::report::{Entry, Format, Report};

/// The folders in which JVM languages keep files that have no package.
const SOURCE_ROOTS: [&str; 5] = ["java", "kotlin", "scala", "groovy", "src"];

/// A file whose path ends in an entry's name.
struct Candidate {
    path: PathBuf,
    /// What is before the name.
    root: PathBuf,
}

/// The files that each entry may be. `files` are relative to the base.
pub fn search(report: &Report, site: &Site, files: &[PathBuf]) -> Vec<Vec<PathBuf>> {
    let mut by_name = HashMap::<_, Vec<_>>::default();
    for file in files {
        by_name.entry(file.file_name().unwrap_or_default()).or_default().push(file);
    }
    let candidates_of = |entry: &Entry| {
        let name = entry.normal_name();
        let namesakes = by_name.get(OsStr::new(names::last_part(name))).into_iter().flatten();
        candidates(name, namesakes.map(|file| site.base.join(file)).collect(), report.format, site)
    };
    let all: Vec<_> = report.files.iter().map(candidates_of).collect();

    // For each module, how many of its entries each root has, and how many are found at all.
    let mut held = HashMap::<_, usize>::default();
    let mut found = HashMap::<_, usize>::default();
    for (entry, candidates) in report.files.iter().zip(&all) {
        *found.entry(&entry.module).or_default() += usize::from(!candidates.is_empty());
        for candidate in candidates {
            *held.entry((&entry.module, &candidate.root)).or_default() += 1;
        }
    }
    let modules: HashSet<_> = report.files.iter().filter_map(|entry| entry.module.as_deref()).collect();

    let choose = |(entry, candidates): (&Entry, &Vec<Candidate>)| {
        let holds = |candidate: &Candidate| held[&(&entry.module, &candidate.root)];
        let is_jvm_root =
            |root: &Path| report.format == Format::Jacoco && SOURCE_ROOTS.iter().any(|name| root.ends_with(name));
        let is_more_than_a_namesake = |candidate: &&Candidate| {
            candidate.path.parent() != Some(&candidate.root)
                || holds(candidate) > 1
                || is_jvm_root(&candidate.root)
                || (report.format == Format::Jacoco && site.anchors.contains(&candidate.root))
        };
        let mut left: Vec<_> = candidates.iter().filter(is_more_than_a_namesake).collect();
        if let Some(module) = entry.module.as_deref() {
            let folders = |candidate: &Candidate| -> Vec<String> {
                let inner = candidate.root.strip_prefix(&site.base).unwrap_or(Path::new(""));
                inner.iter().map(|folder| folder.to_string_lossy().into_owned()).collect()
            };
            let is_own = |candidate: &Candidate| folders(candidate).iter().any(|folder| folder == module);
            left.retain(|it| is_own(it) || !folders(it).iter().any(|folder| modules.contains(folder.as_str())));
            prefer(&mut left, is_own);
        } else {
            let mut anchors: Vec<_> = site.anchors.iter().collect();
            anchors.sort_by_key(|anchor| anchor.components().count());
            for anchor in anchors {
                prefer(&mut left, |candidate| candidate.path.starts_with(anchor));
            }
        }
        prefer(&mut left, |candidate| holds(candidate) == found[&entry.module]);
        left.into_iter().map(|candidate| candidate.path.clone()).collect()
    };
    report.files.iter().zip(&all).map(choose).collect()
}

fn candidates(name: &str, namesakes: Vec<PathBuf>, format: Format, site: &Site) -> Vec<Candidate> {
    // If the first folder is here, the name means what it says, and its file is gone.
    let is_gone = |(first, _)| format != Format::Jacoco && site.base.join(first).exists();
    if names::is_absolute(name) || name.split_once('/').is_some_and(is_gone) {
        return Vec::new();
    }
    let depth = name.split('/').count();
    let ends_in_name = |path: &PathBuf| {
        let root = path.ancestors().nth(depth).filter(|_| path.ends_with(name))?;
        Some(Candidate { path: path.clone(), root: root.to_owned() })
    };
    let found: Vec<_> = namesakes.iter().filter_map(ends_in_name).collect();
    match name.rsplit_once('/') {
        // Kotlin and Scala files need not be in their package's folder.
        Some((folder, _)) if found.is_empty() && format == Format::Jacoco => {
            let package = folder.replace('/', ".");
            let declaring = namesakes.into_iter().filter(|path| declares(path, &package));
            declaring.map(|path| Candidate { root: path.clone(), path }).collect()
        }
        _ => found,
    }
}

fn declares(file: &Path, package: &str) -> bool {
    let text = read_text(file).unwrap_or_default();
    let declared = text.lines().find_map(|line| line.trim().strip_prefix("package "));
    declared.is_some_and(|name| name.trim().trim_end_matches(';') == package)
}

/// Keeps those that pass, if any does.
fn prefer(candidates: &mut Vec<&Candidate>, passes: impl Fn(&Candidate) -> bool) {
    if candidates.iter().any(|candidate| passes(candidate)) {
        candidates.retain(|candidate| passes(candidate));
    }
}
