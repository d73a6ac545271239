use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::atomic::DRAFT_PREFIX;
use crate::{Cancelled, Excludes, FolderPatterns, Platform, Task, lock};

type Rule = Arc<dyn Fn(&Path, bool) -> bool + Send + Sync>;

/// Lists the files under a folder. Link loops and unreadable folders are passed over.
#[derive(Clone)]
pub struct Walk {
    root: PathBuf,
    /// Leave out what `.gitignore`, `.ignore` and Git's other exclude files name.
    pub use_ignore_files: bool,
    /// Follow symbolic links.
    pub follow_links: bool,
    /// Descend into folders.
    pub recursive: bool,
    rules: Vec<Rule>,
}

impl Walk {
    /// A walk of everything under `root`.
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned(), use_ignore_files: false, follow_links: true, recursive: true, rules: Vec::new() }
    }

    /// A walk of an open folder, less what its exclude patterns name.
    pub fn excluding(patterns: &FolderPatterns) -> Self {
        let mut walk = Self::new(&patterns.root);
        walk.exclude(patterns);
        walk
    }

    /// Leaves out what the editor's exclude patterns name.
    pub fn exclude(&mut self, patterns: &FolderPatterns) {
        let excludes = Excludes::new(patterns, Platform::HOST);
        self.skip(move |path, is_folder| excludes.covers(path, is_folder));
    }

    /// Leaves out each entry for which `rule(path, is_folder)` holds, with everything under it.
    pub fn skip(&mut self, rule: impl Fn(&Path, bool) -> bool + Send + Sync + 'static) {
        self.rules.push(Arc::new(rule));
    }

    /// The files, relative to the root and sorted.
    pub fn files(&self, task: &Task) -> Result<Vec<PathBuf>, Cancelled> {
        let found = Mutex::new(Vec::new());
        self.builder().build_parallel().run(|| {
            Box::new(|entry| {
                if let Some(path) = entry.ok().and_then(|entry| self.relative_file(&entry)) {
                    lock(&found).push(path);
                }
                if task.check().is_ok() { WalkState::Continue } else { WalkState::Quit }
            })
        });
        task.check()?;
        let mut files = found.into_inner().unwrap_or_else(PoisonError::into_inner);
        files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        Ok(files)
    }

    fn relative_file(&self, entry: &DirEntry) -> Option<PathBuf> {
        entry.file_type()?.is_file().then(|| entry.path().strip_prefix(&self.root).ok().map(Path::to_owned))?
    }

    pub(crate) fn builder(&self) -> WalkBuilder {
        // Outside a repository a folder's own `.gitignore` still counts, but not one that happens to lie above it.
        let in_repository = self.root.ancestors().any(|folder| folder.join(".git").exists());
        let rules = self.rules.clone();
        let mut builder = WalkBuilder::new(&self.root);
        builder
            .standard_filters(self.use_ignore_files)
            .hidden(false)
            .require_git(in_repository)
            .parents(self.use_ignore_files && in_repository)
            .follow_links(self.follow_links)
            .max_depth((!self.recursive).then_some(1))
            .filter_entry(move |entry| {
                let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
                let is_draft = entry.file_name().as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes());
                !is_draft && !rules.iter().any(|rule| rule(entry.path(), is_folder))
            });
        builder
    }
}
