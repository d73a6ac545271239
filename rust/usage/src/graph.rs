//! Which file an import names, and which files lead to which.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ferrite_modules::{EXTENSIONS, Modules, is_relative, without_compiled_ending};
use ferrite_workspace::{Cancelled, Task, join, parallel};
use foldhash::{HashMap, HashSet};

use crate::index::{self, Settings, Snapshot, Target};

#[derive(Clone, Copy)]
pub struct Graph<'a> {
    pub snapshot: &'a Snapshot,
    pub settings: &'a Settings,
}

impl<'a> Graph<'a> {
    pub fn resolve(self, importer: usize, import: &str) -> Target {
        // Bundlers take `loader!./path?query`.
        let import = import.rsplit('!').next().and_then(|it| it.split('?').next()).unwrap_or_default();
        if import.is_empty() {
            return Target::default();
        }
        let (folder, bases) = (self.snapshot.files()[importer].folder(), &self.settings.bases);
        let aliased = self.aliased(import);
        let path = aliased.as_deref().unwrap_or(import);
        let from_bases = bases.iter().filter(|_| aliased.is_some()).map(|base| join(base, path));
        let roots = self.settings.root.iter().flat_map(|root| bases.iter().map(move |base| join(base, root)));
        let written = from_bases.chain([join(folder, path)]).chain(roots.map(|root| join(&root, path)));
        let is_bare = !is_relative(import);
        let mapped = is_bare.then_some(()).into_iter().flat_map(|()| self.modules().mapped(folder, import));
        let package = is_bare.then_some(()).into_iter().flat_map(|()| self.modules().entry_point(folder, import));
        let mut targets =
            written.chain(mapped).chain(package).map(|path: PathBuf| self.at(&path, import.ends_with('/')));
        targets.find(|target| !target.all.is_empty()).unwrap_or_default()
    }

    /// Of each of a file's [`index::sources`].
    pub fn targets(self, file: usize) -> &'a [Target] {
        let files = self.snapshot.files();
        let all = self.snapshot.derived.targets.get_or_init(|| files.iter().map(|_| OnceLock::new()).collect());
        all[file].get_or_init(|| index::sources(&files[file]).iter().map(|it| self.resolve(file, &it.path)).collect())
    }

    /// Those of `starts` that are `goal` or import it, at any distance. It looks no further than it must.
    pub fn leading_to(self, goal: usize, starts: &[usize], task: &Task) -> Result<HashSet<usize>, Cancelled> {
        let (mut leading, mut seen) = (HashSet::from_iter([goal]), HashSet::from_iter([goal]));
        let mut importers: HashMap<usize, Vec<usize>> = HashMap::default();
        let mut frontier: Vec<_> = starts.iter().copied().filter(|&file| seen.insert(file)).collect();
        while !frontier.is_empty() && !starts.iter().all(|start| leading.contains(start)) {
            let (mut next, mut news) = (Vec::new(), Vec::new());
            for (&file, targets) in frontier.iter().zip(parallel::map(&frontier, task, |&file| self.targets(file))?) {
                for &imported in targets.iter().flat_map(|target| &target.all) {
                    news.extend(leading.contains(&imported).then_some(file));
                    importers.entry(imported).or_default().push(file);
                    next.extend(seen.insert(imported).then_some(imported));
                }
            }
            while let Some(file) = news.pop() {
                if leading.insert(file) {
                    news.extend(importers.remove(&file).unwrap_or_default());
                }
            }
            frontier = next;
        }
        Ok(leading)
    }

    /// An import of a file holds one of these texts, unless it is only dots.
    pub fn spellings(self, file: usize) -> Vec<String> {
        let file = &self.snapshot.files()[file];
        let stem = file.name().split('.').next().unwrap_or_default();
        let folder =
            file.folder().file_name().filter(|_| stem == "index").map(|name| name.to_string_lossy().into_owned());
        let mut names = self.modules().fixed_names(file.folder());
        names.extend(self.settings.alias.keys().cloned().chain(folder).chain([stem.to_owned()]));
        names
    }

    fn modules(self) -> &'a Modules {
        self.snapshot.derived.modules.get_or_init(Modules::default)
    }

    fn aliased(self, import: &str) -> Option<String> {
        // Of two keys that fit, the longer sorts later.
        self.settings.alias.iter().rev().find_map(|(key, value)| {
            let rest =
                import.strip_prefix(key.trim_end_matches('/')).filter(|it| it.is_empty() || it.starts_with('/'))?;
            Some(format!("{value}{rest}"))
        })
    }

    fn at(self, path: &Path, is_folder: bool) -> Target {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name().and_then(|name| name.to_str())) else {
            return Target::default();
        };
        if let Some(file) = self.snapshot.find(path) {
            return Target { exact: Some(file), all: [file].into() };
        }
        let stem = without_compiled_ending(name).unwrap_or(name);
        let beside = self.snapshot.beginning_with(folder, &format!("{stem}.")).filter(|_| !is_folder);
        let all: Box<[_]> = beside.chain(self.snapshot.inside(path)).collect();
        let files = self.snapshot.files();
        let rank = |&file: &usize| {
            let is_inside = files[file].folder() == path;
            let ending = files[file].name().strip_prefix(if is_inside { "index" } else { stem })?;
            let known = EXTENSIONS.iter().position(|&it| it == ending);
            Some((is_inside, known.or((ending.rfind('.') == Some(0)).then_some(usize::MAX))?, file))
        };
        Target { exact: all.iter().filter_map(rank).min().map(|(_, _, file)| file), all }
    }
}
