//! Through the crate's public face.
#![allow(clippy::unwrap_used)]

mod changes;
mod typing;

use std::fs;
use std::path::PathBuf;

/// A folder with some files. Each holds its own first name.
struct Tree(tempfile::TempDir);

impl Tree {
    fn new(files: &[&str]) -> Self {
        let tree = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|name| tree.write(name, name));
        tree
    }

    fn path(&self, name: &str) -> PathBuf {
        ferrite_workspace::join(self.0.path(), name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }
}
