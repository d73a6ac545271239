use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use super::Scope;
use super::relative::join;
use super::tree::{Listing, Tree};
use crate::{Cancelled, Excludes, FolderPatterns, Platform, Task, parallel};

/// A folder that a scope enters.
pub struct Folder {
    /// From the root.
    pub relative: Arc<str>,
    pub path: Arc<Path>,
    pub listing: Arc<Listing>,
    /// The folders in it that are entered too, links aside.
    inner: Vec<Arc<str>>,
}

/// The entered folders under one root, sorted.
pub struct Root {
    pub patterns: FolderPatterns,
    pub excludes: Arc<Excludes>,
    pub folders: Vec<Arc<Folder>>,
    tree: Weak<Tree>,
    generation: u64,
    links: Vec<Link>,
}

/// A link to a folder, and where it led. No watch tells when that changes.
struct Link {
    path: PathBuf,
    target: Option<PathBuf>,
}

/// Those of the folders that have been listed, and of the ones above them.
#[derive(Default)]
struct RealPaths(HashSet<PathBuf>);

impl RealPaths {
    /// The first of the folders holds the others, and is at `real`.
    fn add(&mut self, real: &Path, folders: &[Arc<Folder>]) {
        let below = folders.iter().filter_map(|folder| folder.path.strip_prefix(&folders[0].path).ok());
        self.0.extend(below.map(|below| real.join(below)).chain(real.ancestors().map(Path::to_owned)));
    }
}

/// A folder in which something may have changed.
#[derive(Debug)]
pub struct Changed {
    /// Its absolute path.
    pub folder: Arc<Path>,
    /// The files in scope that are directly inside it now. There are none if it has gone, or left the scope.
    pub files: Vec<PathBuf>,
}

/// The files in a scope at one moment.
#[derive(Clone)]
pub struct Names<S> {
    pub(super) scope: S,
    pub(super) roots: Vec<Arc<Root>>,
}

impl<S: Scope> Names<S> {
    /// The files whose name passes a test, each once.
    pub fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for (root, folder) in self.folders() {
            let names = folder.listing.files.iter().filter(|name| is_wanted(name));
            found.extend(names.filter_map(|name| self.path_if_taken(root, folder, name)));
        }
        found
    }

    /// The files that have one of some names, in any letter case that the system takes for it.
    pub fn files_named(&self, names: &[&str]) -> Vec<PathBuf> {
        // Few names have a fitting length and last byte, so those are compared first.
        let key = |name: &str| 1_u128 << ((name.len() * 31 + usize::from(name.bytes().last().unwrap_or(0) | 32)) % 128);
        let (keys, host) = (names.iter().fold(0, |keys, name| keys | key(name)), Platform::HOST);
        self.find(|name| {
            keys & key(name) != 0
                && names.iter().any(|it| it.len() == name.len() && host.fold_case(it) == host.fold_case(name))
        })
    }

    /// The folders that were entered.
    pub fn folder_paths(&self) -> impl Iterator<Item = &Path> {
        self.folders().map(|(_, folder)| &*folder.path)
    }

    /// Whether there is a file in scope.
    pub fn has_any(&self) -> bool {
        self.folders()
            .any(|(root, it)| it.listing.files.iter().any(|name| self.path_if_taken(root, it, name).is_some()))
    }

    /// The files of these exact names in the folders that were entered, in scope or not.
    pub fn entries_named(&self, names: &[&str]) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for (_, folder) in self.folders() {
            let is_there = |name: &&&str| folder.listing.files.binary_search_by(|file| (**file).cmp(name)).is_ok();
            found.extend(names.iter().filter(is_there).map(|name| folder.path.join(name)));
        }
        found
    }

    /// Where these differ from earlier ones: a name has come or gone, or a file has been written.
    pub fn changed_since(&self, earlier: Option<&Self>) -> Vec<Changed> {
        if earlier.is_some_and(|earlier| self.roots.iter().map(Arc::as_ptr).eq(earlier.roots.iter().map(Arc::as_ptr))) {
            return Vec::new();
        }
        let earlier = earlier.into_iter().flat_map(Self::folders);
        let mut old: HashMap<_, _> = earlier.map(|(_, folder)| (folder.path.as_os_str(), folder)).collect();
        let mut changed = Vec::new();
        for (root, folder) in self.folders() {
            if !old.remove(folder.path.as_os_str()).is_some_and(|old| Arc::ptr_eq(old, folder)) {
                let files = folder.listing.files.iter().filter_map(|name| self.path_if_taken(root, folder, name));
                changed.push(Changed { folder: folder.path.clone(), files: files.collect() });
            }
        }
        changed.extend(old.values().map(|gone| Changed { folder: gone.path.clone(), files: Vec::new() }));
        changed
    }

    /// Whether the workspace has let go of its folders.
    pub fn is_released(&self) -> bool {
        self.roots.iter().all(|root| root.tree.strong_count() == 0)
    }

    /// A folder under two roots comes once, with the outer one.
    pub(super) fn folders(&self) -> impl Iterator<Item = (&Root, &Arc<Folder>)> {
        self.roots.iter().enumerate().flat_map(move |(index, root)| {
            let is_around = |(at, other): &(usize, &Arc<Root>)| {
                root.patterns.root.starts_with(&other.patterns.root)
                    && (root.patterns.root != other.patterns.root || *at < index)
            };
            let outer: Vec<_> = self.roots.iter().enumerate().filter(is_around).map(|(_, other)| other).collect();
            let own = root.folders.iter().filter(move |folder| !outer.iter().any(|other| other.enters(&folder.path)));
            own.map(move |folder| (&**root, folder))
        })
    }

    pub(super) fn path_if_taken(&self, root: &Root, folder: &Folder, name: &str) -> Option<PathBuf> {
        let path = self.scope.takes(&folder.relative, name).then(|| folder.path.join(name))?;
        (!root.excludes.covers(&path, false)).then_some(path)
    }
}

impl Root {
    fn enters(&self, path: &Path) -> bool {
        let Ok(relative) = path.strip_prefix(&self.patterns.root) else { return false };
        let relative = relative.to_string_lossy();
        let relative = Platform::HOST.with_slashes(&relative);
        self.folders.binary_search_by(|folder| (*folder.relative).cmp(&relative)).is_ok()
    }
}

/// Keeps [`Names`] up to date.
pub struct Survey<S>(pub Option<Names<S>>);

impl<S> Default for Survey<S> {
    fn default() -> Self {
        Self(None)
    }
}

impl<S: Scope> Survey<S> {
    /// Roots and folders in which nothing has changed are the same objects as last time.
    pub fn refresh(
        &mut self,
        trees: &[(&FolderPatterns, Arc<Tree>)],
        scope: &S,
        task: &Task,
    ) -> Result<Names<S>, Cancelled> {
        let known = self.0.as_ref().filter(|names| names.scope == *scope).map_or(&[][..], |names| &names.roots);
        let roots = trees.iter().enumerate().map(|(index, (patterns, tree))| {
            let (generation, old) = (tree.catch_up(), known.get(index).filter(|old| old.patterns == **patterns));
            if let Some(old) = old.filter(|old| old.generation == generation && old.tree.as_ptr() == Arc::as_ptr(tree))
                && old.links.iter().all(|link| link.path.canonicalize().ok() == link.target)
            {
                return Ok(old.clone());
            }
            let excludes = old.map_or_else(|| Excludes::new(patterns, Platform::HOST).into(), |it| it.excludes.clone());
            let old = old.iter().flat_map(|old| &old.folders).map(|folder| (&*folder.relative, folder)).collect();
            let (folders, links) = Walker { tree, scope, excludes: &excludes, old }.walk(task)?;
            let tree = Arc::downgrade(tree);
            Ok(Arc::new(Root { patterns: (*patterns).clone(), excludes, folders, tree, generation, links }))
        });
        let names = Names { scope: scope.clone(), roots: roots.collect::<Result<_, _>>()? };
        Ok(self.0.insert(names).clone())
    }
}

struct Walker<'a, S> {
    tree: &'a Tree,
    scope: &'a S,
    excludes: &'a Excludes,
    old: HashMap<&'a str, &'a Arc<Folder>>,
}

impl<S: Scope> Walker<'_, S> {
    fn walk(&self, task: &Task) -> Result<(Vec<Arc<Folder>>, Vec<Link>), Cancelled> {
        let mut folders = self.descend("".into(), false, task)?;
        // Links come last and in order, so that a folder is listed once, by its own path if it has one.
        let mut seen: Option<RealPaths> = None;
        let mut links = Vec::new();
        let mut next = 0;
        while let Some(folder) = folders.get(next).cloned() {
            next += 1;
            for relative in self.entered(&folder.relative, &folder.listing.linked_folders) {
                let seen = seen.get_or_insert_with(|| {
                    let mut seen = RealPaths::default();
                    seen.add(&self.tree.root.canonicalize().unwrap_or_default(), &folders);
                    seen
                });
                let path = self.tree.path(&relative);
                let target = path.canonicalize().ok();
                if let Some(target) = target.as_ref().filter(|&target| !seen.0.contains(target)) {
                    let behind = self.descend(relative, true, task)?;
                    seen.add(target, &behind);
                    folders.extend(behind);
                }
                links.push(Link { path, target });
            }
        }
        folders.sort_by(|a, b| a.relative.cmp(&b.relative));
        Ok((folders, links))
    }

    fn descend(&self, top: Arc<str>, is_linked: bool, task: &Task) -> Result<Vec<Arc<Folder>>, Cancelled> {
        let mut folders = parallel::explore(top, task, |relative, more| {
            let folder = self.visit(relative, is_linked);
            more.extend(folder.inner.iter().cloned());
            folder
        })?;
        folders.sort_unstable_by(|a, b| a.relative.cmp(&b.relative));
        Ok(folders)
    }

    fn visit(&self, relative: Arc<str>, is_linked: bool) -> Arc<Folder> {
        let listing = self.tree.listing(&relative, is_linked);
        if let Some(&old) = self.old.get(&*relative).filter(|old| Arc::ptr_eq(&old.listing, &listing)) {
            return old.clone();
        }
        let inner = self.entered(&relative, &listing.folders);
        Arc::new(Folder { path: self.tree.path(&relative).into(), relative, listing, inner })
    }

    fn entered(&self, folder: &str, names: &[Box<str>]) -> Vec<Arc<str>> {
        let enters = |it: &String| self.scope.enters(it) && !self.excludes.covers(&self.tree.path(it), true);
        names.iter().map(|name| join(folder, name)).filter(enters).map(Arc::from).collect()
    }
}
