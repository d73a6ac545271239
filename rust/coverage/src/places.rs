//! Where the files that a report names are on this computer.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use ferrite_workspace::{Cancelled, Platform, Task, lock};

use crate::Report;
use crate::names::is_absolute;

/// A report, ready to be searched.
pub struct Places {
    pub report: Report,
    platform: Platform,
    /// The entries, by the last part of their names.
    namesakes: HashMap<String, Vec<usize>>,
    /// The entries that are symbolic links, whose targets may have any name.
    links: OnceLock<Vec<usize>>,
    /// The inferred prefix, by base folder.
    prefixes: Mutex<HashMap<PathBuf, String>>,
}

/// The local side of the question.
pub struct Site<'a> {
    pub base: &'a Path,
    /// Prefixes in the report, and the folders that they stand for, which may be relative to the base.
    pub mappings: &'a BTreeMap<String, String>,
}

/// One way to turn a name into a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    AsWritten,
    Mapped(String, PathBuf),
    Inferred(String),
}

impl Places {
    pub fn new(report: Report, platform: Platform) -> Self {
        let mut namesakes = HashMap::<_, Vec<_>>::new();
        for (index, file) in report.files.iter().enumerate() {
            namesakes.entry(last_part(&file.name, platform)).or_default().push(index);
        }
        Self { report, platform, namesakes, links: OnceLock::new(), prefixes: Mutex::default() }
    }

    /// The entries that have a file's name, in whatever folder.
    pub fn namesakes(&self, file: &Path) -> &[usize] {
        self.namesakes.get(&last_part(&file.to_string_lossy(), self.platform)).map_or(&[], Vec::as_slice)
    }

    /// A file's entry, and the rule that leads there.
    pub fn find(&self, file: &Path, site: &Site, task: &Task) -> Result<Option<(usize, Rule)>, Cancelled> {
        let real = real_path(file);
        let is_file = |path: PathBuf| self.is_same(&path, file) || self.is_same(&real_path(&path), &real);
        let search = |entries: &[usize], rule: Rule| {
            let leads_here = |entry: &&usize| self.paths(**entry, &rule, site.base).any(is_file);
            entries.iter().find(leads_here).map(|entry| (*entry, rule.clone()))
        };
        let mut candidates = [self.namesakes(file), self.namesakes(&real)].concat();
        candidates.sort_unstable();
        candidates.dedup();
        // Spelled alike is the usual case, and needs no look at the disk.
        let is_spelled_alike = |entry: &&usize| self.is_same(Path::new(&self.report.files[**entry].name), file);
        if let Some(entry) = candidates.iter().find(is_spelled_alike) {
            return Ok(Some((*entry, Rule::AsWritten)));
        }
        if let Some(found) = given_rules(site).find_map(|rule| search(&candidates, rule)) {
            return Ok(Some(found));
        }
        let is_link = |entry: &usize| Path::new(&self.report.files[*entry].name).is_symlink();
        let links = self.links.get_or_init(|| (0..self.report.files.len()).filter(is_link).collect());
        if let found @ Some(_) = search(links, Rule::AsWritten) {
            return Ok(found);
        }
        Ok(self.inferred(site, task)?.and_then(|rule| search(&candidates, rule)))
    }

    /// Each entry's file, if it exists here. One under the base folder beats one in another checkout.
    pub fn all(&self, site: &Site, task: &Task) -> Result<Vec<Option<PathBuf>>, Cancelled> {
        let mut rules: Vec<_> = given_rules(site).chain(self.inferred(site, task)?).collect();
        rules.rotate_left(1);
        let locate = |entry| {
            task.check()?;
            Ok(rules.iter().flat_map(|rule| self.paths(entry, rule, site.base)).find(|path| path.is_file()))
        };
        (0..self.report.files.len()).map(locate).collect()
    }

    /// The prefix that, swapped for the base folder, makes the most entries name files that exist.
    ///
    /// Entries that `path_mappings` covers have no say, and those that are already under the base vote to stay there
    /// even if their files are gone: a deleted file must not lend its marks to a namesake.
    pub fn inferred(&self, site: &Site, task: &Task) -> Result<Option<Rule>, Cancelled> {
        let mut prefixes = lock(&self.prefixes);
        if let Some(prefix) = prefixes.get(site.base).filter(|_| site.mappings.is_empty()) {
            return Ok(Some(Rule::Inferred(prefix.clone())));
        }
        let homes = [site.base.to_owned(), real_path(site.base)].map(|base| with_slashes(&base.to_string_lossy()));
        let (mut votes, mut children) = (HashMap::<String, usize>::new(), HashMap::<String, bool>::new());
        for name in (0..self.report.files.len()).flat_map(|entry| self.names(entry)) {
            task.check()?;
            let name = with_slashes(&name);
            if !is_absolute(&name) || site.mappings.keys().any(|prefix| self.after(&name, prefix).is_some()) {
                continue;
            }
            if let Some(home) = homes.iter().find(|home| self.after(&name, home).is_some()) {
                *votes.entry(home.clone()).or_default() += 1;
                continue;
            }
            for (at, _) in name.match_indices('/') {
                let rest = &name[at + 1..];
                let child = rest.split('/').next().filter(|child| !["", ".", ".."].contains(child));
                let exists =
                    |child: &str| *children.entry(child.into()).or_insert_with(|| site.base.join(child).exists());
                if child.is_some_and(exists) && site.base.join(rest).is_file() {
                    *votes.entry(name[..at].to_owned()).or_default() += 1;
                }
            }
        }
        // Of two that do equally well, the shorter leaves more of each path to be matched.
        let best = votes.into_iter().min_by_key(|(prefix, votes)| (Reverse(*votes), prefix.len(), prefix.clone()));
        let prefix = best.map(|(prefix, _)| prefix);
        if site.mappings.is_empty() {
            prefixes.extend(prefix.clone().map(|prefix| (site.base.to_owned(), prefix)));
        }
        Ok(prefix.map(Rule::Inferred))
    }

    fn names(&self, entry: usize) -> Vec<String> {
        let (name, sources) = (&self.report.files[entry].name, &self.report.sources);
        if sources.is_empty() || is_absolute(name) {
            return vec![name.clone()];
        }
        let join = |source: &String| match source.as_str() {
            "" => name.clone(),
            _ => format!("{}/{name}", source.trim_end_matches(['/', '\\'])),
        };
        sources.iter().map(join).collect()
    }

    fn paths(&self, entry: usize, rule: &Rule, base: &Path) -> impl Iterator<Item = PathBuf> {
        self.names(entry).into_iter().filter_map(move |name| match rule {
            Rule::AsWritten if is_absolute(&name) => Some(PathBuf::from(name)).filter(|path| path.has_root()),
            Rule::AsWritten => Some(base.join(with_slashes(&name))),
            Rule::Mapped(prefix, folder) => Some(folder.join(self.after(&name, prefix)?)),
            Rule::Inferred(prefix) => Some(base.join(self.after(&name, prefix)?)),
        })
    }

    /// What follows a prefix of whole folders.
    fn after(&self, name: &str, prefix: &str) -> Option<String> {
        let (name, prefix) = (with_slashes(name), with_slashes(prefix));
        let prefix = prefix.trim_end_matches('/');
        let (start, rest) = name.split_at_checked(prefix.len())?;
        let is_match = self.platform.fold_case(start) == self.platform.fold_case(prefix);
        rest.strip_prefix('/').filter(|_| is_match).map(|rest| rest.trim_start_matches('/').to_owned())
    }

    fn is_same(&self, a: &Path, b: &Path) -> bool {
        let spelling =
            |path: &Path| self.platform.fold_case(&self.platform.with_slashes(&path.to_string_lossy())).into_owned();
        spelling(a) == spelling(b)
    }
}

/// The names as they stand, then the mappings, the longest prefix first.
fn given_rules(site: &Site) -> impl Iterator<Item = Rule> {
    let mapped =
        site.mappings.iter().rev().map(|(prefix, folder)| Rule::Mapped(prefix.clone(), site.base.join(folder)));
    [Rule::AsWritten].into_iter().chain(mapped)
}

fn real_path(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// A report may come from any system, so these three go by Windows' rules, which take in the others.
fn with_slashes(name: &str) -> String {
    Platform::Windows.with_slashes(name).into_owned()
}

fn last_part(name: &str, platform: Platform) -> String {
    platform.fold_case(name.rsplit(['/', '\\']).next().unwrap_or(name)).into_owned()
}
