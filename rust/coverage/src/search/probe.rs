//! Finds the files that a path with wildcards names, and notes what has to be watched for that to change.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Cancelled, Platform, Sighting, Stamp, Task};
use foldhash::HashMap;
use globset::{GlobBuilder, GlobMatcher};

use crate::names::is_foreign_folder;

/// The most folders that one path is followed into.
pub const MAX_FOLDERS: usize = 50_000;
/// The most folders that are watched, besides those that lead to a report. The shallowest come first.
const MAX_WATCHED: usize = 400;

pub struct Match {
    pub path: PathBuf,
    pub stamp: Stamp,
}

#[derive(Default)]
pub struct Probe {
    /// Each as it was before anything in it was looked at.
    folders: HashMap<PathBuf, Folder>,
    watched: usize,
    files: Vec<Sighting>,
    pub was_cut_short: bool,
}

struct Folder {
    /// None if it does not exist.
    sighting: Option<Sighting>,
    is_watched: bool,
}

pub fn has_wildcard(path: &OsStr) -> bool {
    // The `?` of Windows' `\\?\` is none.
    let bytes = path.as_encoded_bytes();
    bytes.strip_prefix(br"\\?\").unwrap_or(bytes).iter().any(|byte| b"*?".contains(byte))
}

impl Probe {
    /// Watches the file itself, which holds on file systems whose folders keep no times.
    pub fn file(&mut self, path: PathBuf) -> Option<Match> {
        let sighting = Sighting::of(path.clone());
        let stamp = sighting.stamp;
        self.files.push(sighting);
        Some(Match { path, stamp: stamp? })
    }

    /// `*` and `?` stand for parts of one name, and `**` for any number of folders.
    pub fn glob(&mut self, base: &Path, pattern: &Path, task: &Task) -> Result<Vec<Match>, Cancelled> {
        let is_root = |folder: &&Path| folder.has_root() && !has_wildcard(folder.as_os_str());
        let base = pattern.ancestors().skip(1).find(is_root).unwrap_or(base);
        let parts: Vec<_> = pattern.strip_prefix(base).unwrap_or(pattern).iter().collect();
        let mut matchers = HashMap::default();
        let mut queue = VecDeque::from([(base.to_owned(), 0)]);
        let mut matches: Vec<Match> = Vec::new();
        for _ in 0..MAX_FOLDERS {
            task.check()?;
            let Some((path, depth)) = queue.pop_front() else { break };
            let Some(&part) = parts.get(depth) else {
                if path.is_file() {
                    self.watch_the_way_to(&path);
                    matches.extend(self.file(path));
                }
                continue;
            };
            if !self.enter(&path) {
                continue;
            }
            if !has_wildcard(part) {
                queue.push_back((path.join(part), depth + 1));
                continue;
            }
            let is_last = depth + 1 == parts.len();
            let children = path.read_dir().into_iter().flatten().flatten();
            let children = children.filter(|child| !is_foreign_folder(&child.file_name()));
            if part == "**" && !is_last {
                let folders = children.filter(|child| child.file_type().is_ok_and(|kind| kind.is_dir()));
                queue.extend(folders.map(|child| (child.path(), depth)));
                queue.push_front((path, depth + 1));
            } else if let Some(matcher) = matchers.entry(depth).or_insert_with(|| matcher(part)) {
                let children = children.filter(|child| is_last || child.file_type().is_ok_and(|kind| !kind.is_file()));
                queue.extend(
                    children.filter(|child| matcher.is_match(child.file_name())).map(|child| (child.path(), depth + 1)),
                );
            }
        }
        self.was_cut_short |= !queue.is_empty();
        matches.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(matches)
    }

    pub fn into_sightings(self) -> Vec<Sighting> {
        let folders = self.folders.into_values().filter(|folder| folder.is_watched);
        self.files.into_iter().chain(folders.filter_map(|folder| folder.sighting)).collect()
    }

    fn enter(&mut self, path: &Path) -> bool {
        if let Some(folder) = self.folders.get(path) {
            return folder.sighting.is_some();
        }
        let sighting = path.is_dir().then(|| Sighting::of_folder(path.to_owned()));
        let exists = sighting.is_some();
        self.watched += usize::from(exists);
        self.folders.insert(path.to_owned(), Folder { sighting, is_watched: self.watched <= MAX_WATCHED });
        exists
    }

    fn watch_the_way_to(&mut self, file: &Path) {
        for path in file.ancestors() {
            if let Some(folder) = self.folders.get_mut(path) {
                folder.is_watched = true;
            }
        }
    }
}

fn matcher(part: &OsStr) -> Option<GlobMatcher> {
    let escaped = |c: char| if "*?".contains(c) { c.to_string() } else { globset::escape(&c.to_string()) };
    let glob: String = part.to_string_lossy().chars().map(escaped).collect();
    let built = GlobBuilder::new(&glob).case_insensitive(Platform::HOST.ignores_case()).backslash_escape(false).build();
    built.ok().map(|glob| glob.compile_matcher())
}
