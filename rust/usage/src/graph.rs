//! Which file an import names, and which files lead to which.
//!
//! A graph lasts for one request. Configurations and installed packages lie outside the index, so nothing that depends on
//! them is kept for the next.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use ferrite_modules::{EXTENSIONS, Manifest, Modules, Packages, is_relative, without_compiled_ending};
use ferrite_workspace::index::Words;
use ferrite_workspace::{Cancelled, FolderPatterns, Task, join, lock, parallel};
use foldhash::{HashMap, HashSet};

use crate::index::{self, Settings, Snapshot, Target};
use crate::language::is_typescript;
use crate::module::{Origin, Question};

type Memo<K, V> = Mutex<HashMap<K, V>>;

pub struct Graph<'a> {
    pub snapshot: &'a Snapshot,
    pub settings: &'a Settings,
    folders: &'a [FolderPatterns],
    modules: OnceLock<Modules>,
    packages: Packages,
    /// Of each of the folders, if it is behind a link.
    real_roots: OnceLock<Vec<Option<PathBuf>>>,
    /// By the folder that an import is looked up from, and the import.
    configured: Memo<(PathBuf, Box<str>), Target>,
    passed_on: Memo<usize, Arc<[usize]>>,
    pub origins: Memo<Question, Option<Origin>>,
}

impl<'a> Graph<'a> {
    pub fn new(snapshot: &'a Snapshot, settings: &'a Settings, folders: &'a [FolderPatterns]) -> Self {
        Self {
            snapshot,
            settings,
            folders,
            modules: OnceLock::new(),
            packages: Packages::default(),
            real_roots: OnceLock::new(),
            configured: Memo::default(),
            passed_on: Memo::default(),
            origins: Memo::default(),
        }
    }

    pub fn resolve(&self, importer: usize, import: &str) -> Target {
        self.written(importer, import).unwrap_or_else(|| self.configured(importer, import))
    }

    /// By the settings and the index alone. `None` if configurations have a say.
    fn written(&self, importer: usize, import: &str) -> Option<Target> {
        let import = plain(import);
        if import.is_empty() {
            return Some(Target::default());
        }
        let (folder, bases) = (self.snapshot.files()[importer].folder(), &self.settings.bases);
        let aliased = self.aliased(import);
        let path = aliased.as_deref().unwrap_or(import);
        let from_bases = bases.iter().filter(|_| aliased.is_some()).map(|base| join(base, path));
        let roots = self.settings.root.iter().flat_map(|root| bases.iter().map(move |base| join(base, root)));
        let paths = from_bases.chain([join(folder, path)]).chain(roots.map(|root| join(&root, path)));
        let found = self.first_of(paths, import);
        // In TypeScript a neighbour never hides a package.
        let is_open =
            !is_relative(import) && aliased.is_none() && is_typescript(self.snapshot.files()[importer].name());
        let is_settled =
            if is_relative(import) { !self.is_package(&join(folder, path), &found) } else { !found.is_empty() };
        (is_settled && !is_open).then_some(found)
    }

    /// Whether a folder that has no index has a manifest instead.
    fn is_package(&self, path: &Path, found: &Target) -> bool {
        found.exact.is_none() && self.snapshot.find(&path.join("package.json")).is_some()
    }

    fn configured(&self, importer: usize, import: &str) -> Target {
        let (folder, import) = (self.snapshot.files()[importer].folder(), plain(import));
        let key = (folder.to_owned(), Box::from(import));
        if let Some(known) = lock(&self.configured).get(&key) {
            return known.clone();
        }
        let mut found = self.look_up(folder, import);
        if found.is_empty() {
            let bases = &self.settings.bases;
            let roots = self.settings.root.iter().flat_map(|root| bases.iter().map(move |base| join(base, root)));
            found = self.first_of([folder.to_owned()].into_iter().chain(roots).map(|it| join(&it, import)), import);
        }
        lock(&self.configured).insert(key, found.clone());
        found
    }

    fn look_up(&self, folder: &Path, import: &str) -> Target {
        let paths = match is_relative(import) {
            true => self.packages.around(&join(folder, import)).map(|it| it.entry_points("")).unwrap_or_default(),
            false => {
                let mapped = self.modules().mapped(folder, import).into_iter().map(|path| self.as_opened(path));
                let found = self.first_of(mapped, import);
                if !found.is_empty() {
                    return found;
                }
                self.packages.paths(folder, import, &|name| self.packages_named(name).to_vec())
            }
        };
        let mut targets = paths.into_iter().map(|path| self.at(&self.as_opened(path), false));
        targets.find(|target| target.exact.is_some()).unwrap_or_default()
    }

    fn first_of(&self, paths: impl Iterator<Item = PathBuf>, import: &str) -> Target {
        paths.map(|path| self.at(&path, import.ends_with('/'))).find(|target| !target.is_empty()).unwrap_or_default()
    }

    /// Links and configurations give real paths, and the index has those under which the folders were opened.
    fn as_opened(&self, path: PathBuf) -> PathBuf {
        let real = |folder: &FolderPatterns| dunce::canonicalize(&folder.root).ok().filter(|real| *real != folder.root);
        let real_roots = self.real_roots.get_or_init(|| self.folders.iter().map(real).collect());
        let mut pairs = real_roots.iter().zip(self.folders);
        pairs.find_map(|(real, folder)| Some(folder.root.join(path.strip_prefix(real.as_ref()?).ok()?))).unwrap_or(path)
    }

    /// The folders of the project's packages that have a name.
    fn packages_named(&self, name: &str) -> &'a [PathBuf] {
        let all = self.snapshot.derived.packages.get_or_init(|| {
            let mut all: HashMap<String, Vec<PathBuf>> = HashMap::default();
            for file in self.snapshot.files().iter().filter(|file| file.name() == "package.json") {
                if let Some(name) = Manifest::parse(&file.text()).as_ref().and_then(Manifest::name) {
                    all.entry(name.to_owned()).or_default().push(file.folder().to_owned());
                }
            }
            all
        });
        all.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether an import that leads to no file has the form of a package's, and is none of the project's.
    pub fn is_library(&self, import: &str) -> bool {
        let is_alias = import.starts_with(['.', '/', '~', '#', '$']) || import.starts_with("@/");
        !is_alias && self.packages_named(ferrite_modules::package_of(import)).is_empty()
    }

    /// Whether Node or a manifest vouches for that.
    pub fn is_known_library(&self, importer: usize, import: &str) -> bool {
        let package = || self.packages.around(self.snapshot.files()[importer].folder());
        self.is_library(import)
            && (ferrite_modules::is_built_in(import) || package().is_some_and(|it| it.depends_on(import)))
    }

    /// The files that may declare a name for all others.
    pub fn global_files(&self) -> &'a [usize] {
        self.snapshot.derived.global_files.get_or_init(|| {
            let declares = Words::test_for("declare global");
            let of_modules = ["import", "export", "require", "exports"].map(Words::test_for);
            let may_declare = |&number: &usize| {
                let (file, words) = (&self.snapshot.files()[number], &self.snapshot.files()[number].facts.words);
                file.name().ends_with(".d.ts") || declares(words) || !of_modules.iter().any(|has| has(words))
            };
            (0..self.snapshot.files().len()).filter(may_declare).collect()
        })
    }

    /// The files whose exports are a file's own, by `export *`.
    pub fn passed_on(&self, file: usize) -> Arc<[usize]> {
        if let Some(known) = lock(&self.passed_on).get(&file) {
            return known.clone();
        }
        let sources = index::sources(&self.snapshot.files()[file]).iter().filter(|source| source.is_passed_on);
        let found: Arc<[_]> = sources.filter_map(|source| self.resolve(file, &source.path).exact).collect();
        lock(&self.passed_on).insert(file, found.clone());
        found
    }

    /// The files that a file's imports name.
    fn imported_by(&self, file: usize) -> Vec<Range<usize>> {
        let files = self.snapshot.files();
        let sources = index::sources(&files[file]);
        let all = self.snapshot.derived.targets.get_or_init(|| files.iter().map(|_| OnceLock::new()).collect());
        let written = all[file].get_or_init(|| sources.iter().map(|it| self.written(file, &it.path)).collect());
        let targets = written
            .iter()
            .zip(sources)
            .map(|(it, source)| it.clone().unwrap_or_else(|| self.configured(file, &source.path)));
        targets.flat_map(|target| target.all).filter(|group| !group.is_empty()).collect()
    }

    /// Those of `starts` that hold `goal` or import it, at any distance. It looks no further than it must.
    ///
    /// A folder is one step on the way, so that its importers and its files cost their sum and not their product.
    pub fn leading_to(
        &self,
        goal: usize,
        starts: &[Range<usize>],
        task: &Task,
    ) -> Result<HashSet<Range<usize>>, Cancelled> {
        let mut leading: HashSet<_> = std::iter::once(goal..goal + 1).collect();
        let mut seen = leading.clone();
        let mut importers: HashMap<Range<usize>, Vec<Range<usize>>> = HashMap::default();
        let mut frontier: Vec<_> = starts.iter().filter(|&group| seen.insert(group.clone())).cloned().collect();
        let mut waiting: Vec<_> = frontier.clone();
        let step = |group: &Range<usize>| match group.len() {
            1 => self.imported_by(group.start),
            _ if group.contains(&goal) => Vec::from_iter(Some(goal..goal + 1)),
            _ => group.clone().map(|file| file..file + 1).collect(),
        };
        while !frontier.is_empty() && !waiting.is_empty() {
            let (mut next, mut news) = (Vec::new(), Vec::new());
            for (group, steps) in frontier.iter().zip(parallel::map_if_slow(&frontier, task, step)?) {
                for imported in steps {
                    news.extend(leading.contains(&imported).then(|| group.clone()));
                    importers.entry(imported.clone()).or_default().push(group.clone());
                    next.extend(seen.insert(imported.clone()).then_some(imported));
                }
            }
            while let Some(group) = news.pop() {
                news.extend(importers.remove(&group).unwrap_or_default());
                leading.insert(group);
            }
            while waiting.pop_if(|group| leading.contains(group)).is_some() {}
            frontier = next;
        }
        Ok(leading)
    }

    /// An import of a file holds one of these texts, unless it is only dots.
    pub fn spellings(&self, number: usize) -> Vec<String> {
        let file = &self.snapshot.files()[number];
        let stem = file.name().split('.').next().unwrap_or_default();
        let folder = file.folder().file_name().filter(|_| stem == "index").map(|it| it.to_string_lossy().into_owned());
        // A configuration that gives the file another name spells out its own.
        let mentions = Words::test_for(folder.as_deref().unwrap_or(stem));
        let configurations =
            self.snapshot.files().iter().filter(|it| mentions(&it.facts.words) && index::configures(it.name()));
        let mut names: Vec<_> = self.settings.alias.keys().cloned().chain(folder).chain([stem.to_owned()]).collect();
        for place in configurations.map(|it| it.folder()).chain([file.folder()]).collect::<HashSet<_>>() {
            let own = self.packages.around(place).map(|package| package.fixed_names()).unwrap_or_default();
            let fixed = self.modules().fixed_names(place).into_iter().chain(own);
            names.extend(fixed.filter(|name| self.look_up(place, name).exact == Some(number)));
        }
        names
    }

    fn modules(&self) -> &Modules {
        self.modules.get_or_init(Modules::default)
    }

    fn aliased(&self, import: &str) -> Option<String> {
        // Of two keys that fit, the longer sorts later.
        self.settings.alias.iter().rev().find_map(|(key, value)| {
            let rest =
                import.strip_prefix(key.trim_end_matches('/')).filter(|it| it.is_empty() || it.starts_with('/'))?;
            Some(format!("{value}{rest}"))
        })
    }

    fn at(&self, path: &Path, is_folder: bool) -> Target {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name().and_then(|name| name.to_str())) else {
            return Target::default();
        };
        if let Some(file) = self.snapshot.find(path) {
            return Target { exact: Some(file), all: [file..file + 1, 0..0] };
        }
        let best = |folder: &Path, stem: &str| {
            let rank = |file: usize| {
                let ending = &self.snapshot.files()[file].name()[stem.len()..];
                let known = EXTENSIONS.iter().position(|&it| it == ending);
                Some((known.or((ending.rfind('.') == Some(0)).then_some(usize::MAX))?, file))
            };
            let sharing = self.snapshot.beginning_with(folder, &format!("{stem}."));
            (sharing.clone().filter_map(rank).min().map(|(_, file)| file), sharing)
        };
        let (file, beside) =
            if is_folder { (None, 0..0) } else { best(folder, without_compiled_ending(name).unwrap_or(name)) };
        Target { exact: file.or_else(|| best(path, "index").0), all: [beside, self.snapshot.inside(path)] }
    }
}

/// Bundlers take `loader!./path?query`.
fn plain(import: &str) -> &str {
    import.rsplit('!').next().and_then(|it| it.split('?').next()).unwrap_or_default()
}
