//! Through the crate's public face.
#![allow(clippy::unwrap_used)]

mod changes;
#[cfg(target_os = "linux")]
mod copies;
mod references;
mod typing;

use std::fs;
use std::path::{Path, PathBuf};

use ferrite_files::{Change, Destination, Error, Mode, Request};
use ferrite_workspace::{Task, Walk};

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

    fn listing(&self) -> Vec<String> {
        let files = Walk::new(self.0.path()).files(&Task::default()).unwrap();
        files.iter().map(|path| path.to_string_lossy().replace('\\', "/")).collect()
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }
}

fn transfer(mode: Mode, from: &Path, to: &Path) -> Result<Change, Error> {
    let destination = Destination::Name(to.to_owned());
    let request = Request { mode, sources: vec![from.to_owned()], destination, answers: Default::default() };
    let mut change = Change::default();
    change.carry_out(&request.plan(&Task::default())?, &Task::default())?;
    Ok(change)
}
