//! The crate through its public interface. Some tests run the real `ctags`; builds are tested through the editor.
#![allow(clippy::unwrap_used)]

mod following;
mod landing;
mod ranking;
mod reading;

use std::fs;
use std::path::PathBuf;

use ferrite_tags::{Caret, DefinitionQuery, Hits, Search, Store, SymbolQuery};
use ferrite_workspace::Task;
use tempfile::TempDir;

/// A folder with one tags file, and a store of its own.
struct Project {
    folder: TempDir,
    store: Store,
}

impl Project {
    fn new(tags: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(".tags"), tags).unwrap();
        Self { store: Store::new(&folder.path().join("cache")), folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn search(&self) -> Search {
        Search { file: Some(self.path("here.js")), tag_file: ".tags".into(), ..Search::default() }
    }

    fn ask(&self, query: &DefinitionQuery) -> Hits {
        self.store.definitions(&self.search(), query, &Task::default()).unwrap()
    }

    fn find(&self, name: &str) -> Hits {
        let caret = Caret { text: name.into(), is_selection: true, ..Caret::default() };
        self.ask(&DefinitionQuery { name: name.into(), caret: Some(caret), ..DefinitionQuery::default() })
    }

    fn list(&self, query: &SymbolQuery) -> Hits {
        self.store.symbols(&self.search(), query, &Task::default()).unwrap()
    }

    fn complete(&self, prefix: &str) -> Vec<String> {
        let found = self.store.completions(&self.search(), prefix, None, &Task::default()).unwrap();
        found.items.into_iter().map(|item| item.name).collect()
    }

    /// Writes the indexes that requests have asked for, and returns how many.
    fn index(&self) -> usize {
        let wanted = self.store.take_unindexed();
        wanted.iter().for_each(|tags| self.store.index(tags, &Task::default()).unwrap());
        wanted.len()
    }
}

fn files(hits: &Hits) -> Vec<String> {
    hits.rows().map(|row| row.file).collect()
}
