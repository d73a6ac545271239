//! The built-ins: the files in `cfdocs_path`, as they are now, over the bundled or downloaded ones.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use ferrite_workspace::index::{Reader, Scope, Snapshot, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use foldhash::HashMap;

use crate::cfdocs::Entry;
use crate::file_names::has_extension;

#[derive(Clone, PartialEq)]
pub struct Files;

impl Scope for Files {
    fn enters(&self, folder: &str) -> bool {
        // The repository will do in place of its data folder.
        matches!(folder, "" | "data" | "data/en" | "en")
    }

    fn takes(&self, _: &str, name: &str) -> bool {
        has_extension(name, "json")
    }
}

impl Reader for Files {
    type Facts = Option<Entry>;
    /// Each file's number by its entry's name in lower case.
    type Derived = OnceLock<HashMap<String, usize>>;

    fn read(_: &str, text: &str) -> Option<Entry> {
        Entry::parse(text)
    }
}

pub struct Catalogue {
    base: Arc<[Entry]>,
    own: Option<Arc<Snapshot<Files>>>,
}

impl Catalogue {
    pub fn new(base: Arc<[Entry]>, folder: Option<&Path>, workspace: &Workspace, task: &Task) -> Self {
        let folder = folder
            .filter(|it| it.is_dir())
            .map(|it| FolderPatterns { root: it.components().collect(), ..Default::default() });
        Self { base, own: folder.and_then(|folder| workspace.snapshot(&[folder], &Files, &[], task).ok()) }
    }

    pub fn function(&self, name: &str) -> Option<&Entry> {
        self.get(name).filter(|entry| !entry.is_tag)
    }

    /// With its `cf`.
    pub fn tag(&self, name: &str) -> Option<&Entry> {
        self.get(name).filter(|entry| entry.is_tag)
    }

    pub fn all(&self) -> impl Iterator<Item = &Entry> {
        let own = self.own.iter().flat_map(|it| it.files()).filter_map(|file| file.facts.as_ref());
        own.chain(self.base.iter().filter(|entry| self.own_entry(&entry.function.name.to_ascii_lowercase()).is_none()))
    }

    fn get(&self, name: &str) -> Option<&Entry> {
        let name = name.to_ascii_lowercase();
        let order = |entry: &Entry| entry.function.name.bytes().map(|it| it.to_ascii_lowercase()).cmp(name.bytes());
        self.own_entry(&name).or_else(|| self.base.binary_search_by(order).ok().map(|at| &self.base[at]))
    }

    fn own_entry(&self, lower_name: &str) -> Option<&Entry> {
        let own = self.own.as_ref()?;
        let numbers = own.derived.get_or_init(|| {
            let files = own.files().iter().enumerate();
            files.filter_map(|(at, file)| Some((file.facts.as_ref()?.function.name.to_ascii_lowercase(), at))).collect()
        });
        own.files()[*numbers.get(lower_name)?].facts.as_ref()
    }
}
