//! Which files under a folder are tagged. A build and the catching up after it share these rules, so they agree.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::index::Scope;
use ferrite_workspace::{Excludes, Ignores, Platform, Task, lock, read_text};
use globset::{Glob, GlobSet, GlobSetBuilder};

use super::arguments::Arguments;
use super::ctags::{Ctags, Flavor};
use super::option_files;
use crate::recipe::Recipe;

const VERSION_CONTROL: [&str; 3] = [".git", ".hg", ".svn"];

pub struct Sources {
    root: PathBuf,
    /// `None` if nothing is skipped for being ignored.
    ignored: Option<Ignored>,
    excluded: Patterns,
    excepted: Patterns,
    /// 1 for the root's own files.
    max_depth: usize,
    follows_links: bool,
}

struct Ignored {
    by_files: Ignores,
    by_editor: Option<Excludes>,
    /// The folders to take all the same, from the root.
    included: Vec<PathBuf>,
    /// The outermost ignored folders that have been met.
    met: Mutex<BTreeSet<String>>,
}

impl Sources {
    /// `ctags` is asked for its own exclude patterns in `run_in`.
    pub fn new(root: &Path, recipe: &Recipe, ctags: &Ctags, run_in: &Path, task: &Task) -> Self {
        let flavor = ctags.flavor(run_in, task);
        let options = option_files::in_force(&ctags.arguments, flavor, root);
        let mut excluded = patterns(&options, "exclude", root);
        if flavor == Flavor::Universal {
            // Only it knows its defaults.
            let said = ctags.run(run_in, &["--with-list-header=no".as_ref(), "--list-excludes".as_ref()], task);
            excluded.extend(said.iter().flat_map(|said| said.output.lines()).map(|line| line.trim_end().to_owned()));
        }
        let is_recursive = recipe.recursive || ctags.arguments.recurse || options.recurse;
        // With inputs of the user's, depth counts from each of those.
        let max_depth = options.values("maxdepth").last().filter(|_| ctags.arguments.tail().is_empty());
        let max_depth = max_depth.and_then(|depth| depth.parse().ok()).unwrap_or(usize::MAX);
        let from_root = |folder: &String| Some(ferrite_workspace::join(root, folder).strip_prefix(root).ok()?.into());
        let ignored = recipe.skip_ignored.then(|| Ignored {
            by_files: Ignores::read(root, task),
            by_editor: recipe.excludes_around(root).map(|patterns| Excludes::new(patterns, Platform::HOST)),
            included: recipe.included.iter().filter_map(from_root).collect(),
            met: Mutex::default(),
        });
        Self {
            root: root.to_owned(),
            ignored,
            excluded: Patterns::new(&excluded),
            excepted: Patterns::new(&patterns(&options, "exclude-exception", root)),
            max_depth: if is_recursive { max_depth } else { 1 },
            follows_links: options.follows_links(),
        }
    }

    /// Whether a walk from the root gets to an absolute path.
    pub fn reach(&self, path: &Path, is_folder: bool) -> bool {
        let mut way = path.ancestors().take_while(|step| *step != self.root);
        path.starts_with(&self.root) && way.all(|step| self.pass(step, is_folder || step != path))
    }

    /// The ignored folders that walks have turned away from.
    pub fn ignored_folders(&self) -> Vec<String> {
        self.ignored.iter().flat_map(|ignored| lock(&ignored.met).clone()).collect()
    }

    pub fn tracking_has_changed(&self, task: &Task) -> bool {
        self.ignored.as_ref().is_some_and(|ignored| ignored.by_files.tracking_has_changed(task))
    }

    /// For an entry of a folder that has passed.
    fn pass(&self, path: &Path, is_folder: bool) -> bool {
        let Ok(relative) = path.strip_prefix(&self.root) else { return is_folder && self.root.starts_with(path) };
        let Some(name) = relative.file_name() else { return true };
        let is_too_deep =
            self.max_depth < usize::MAX && relative.iter().count() + usize::from(is_folder) > self.max_depth;
        let is_left_out = is_too_deep
            || VERSION_CONTROL.iter().any(|folder| name == *folder)
            || (self.excluded.name(relative) && !self.excepted.name(relative))
            || (!self.follows_links && path.is_symlink())
            || self.ignored.as_ref().is_some_and(|ignored| ignored.covers(path, relative, is_folder));
        !is_left_out
    }
}

impl Ignored {
    fn covers(&self, path: &Path, relative: &Path, is_folder: bool) -> bool {
        if self.included.iter().any(|folder| relative.starts_with(folder) || folder.starts_with(relative)) {
            return false;
        }
        // The way to an included folder may lead through excluded ones.
        let levels = if self.included.is_empty() { 1 } else { relative.iter().count() };
        let is_excluded = |excludes: &Excludes| {
            path.ancestors().take(levels).any(|step| excludes.covers(step, is_folder || step != path))
        };
        let text = relative.to_string_lossy();
        let text = Platform::HOST.with_slashes(&text);
        let is_covered = self.by_editor.as_ref().is_some_and(is_excluded) || self.by_files.cover(&text, is_folder);
        if is_covered && is_folder && !text.ends_with("__pycache__") {
            lock(&self.met).insert(text.into_owned());
        }
        is_covered
    }
}

/// The sources that lie under one folder, which may be above or below their root.
#[derive(Clone)]
pub struct Area {
    pub sources: Arc<Sources>,
    pub top: Arc<Path>,
}

impl PartialEq for Area {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sources, &other.sources) && self.top == other.top
    }
}

impl Scope for Area {
    fn enters(&self, folder: &str) -> bool {
        self.sources.pass(&ferrite_workspace::join(&self.top, folder), true)
    }

    fn takes(&self, folder: &str, name: &str) -> bool {
        self.sources.pass(&ferrite_workspace::join(&self.top, folder).join(name), false)
    }
}

/// They test a path as `ctags` does: whole, and by its last part.
struct Patterns(GlobSet);

impl Patterns {
    fn new(patterns: &[String]) -> Self {
        let mut globs = GlobSetBuilder::new();
        for glob in patterns.iter().filter_map(|pattern| Glob::new(pattern.trim_start_matches("./")).ok()) {
            globs.add(glob);
        }
        Self(globs.build().unwrap_or_default())
    }

    fn name(&self, path: &Path) -> bool {
        self.0.is_match(path) || path.file_name().is_some_and(|name| self.0.is_match(name))
    }
}

fn patterns(options: &Arguments, option: &str, folder: &Path) -> Vec<String> {
    let mut patterns = Vec::new();
    for value in options.values(option) {
        match value.strip_prefix('@') {
            Some(list) => patterns.extend(read_text(&folder.join(list)).unwrap_or_default().lines().map(str::to_owned)),
            None if value.is_empty() => patterns.clear(),
            None => patterns.push(value.to_owned()),
        }
    }
    patterns
}
