//! The crate at its public boundary.
#![allow(clippy::unwrap_used)]

mod diffs;
mod merges;
mod parts;

use std::fs;
use std::process::{Command, Output};

/// In a new folder that holds `files`.
fn run(program: &str, arguments: &[&str], files: &[(&str, &str)]) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    (Command::new(program).args(arguments).current_dir(&folder).output().expect(program), folder)
}
