//! The files that a command line names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ferrite_workspace::{Task, Walk, join};

use crate::{Misuse, defaults};

pub const CFML_ENDINGS: [&str; 4] = ["cfc", "cfm", "cfml", "cfs"];

pub struct Input {
    /// As the command line has it.
    pub shown: PathBuf,
    pub absolute: PathBuf,
    /// The file or folder of the command line that it is, or is in.
    pub named: PathBuf,
}

/// Each named file, and in each named folder those that `takes` and no ignore file leaves out. None comes twice.
pub fn collect(paths: &[PathBuf], takes: impl Fn(&Path) -> bool) -> Result<Vec<Input>, Misuse> {
    let here = current_folder()?;
    let mut inputs = Vec::new();
    for path in paths {
        let found = fs::metadata(path).map_err(|error| Misuse(format!("{}: {error}", path.display())))?;
        let named = join(&here, path);
        if !found.is_dir() {
            inputs.push(Input { shown: path.clone(), absolute: named.clone(), named });
            continue;
        }
        let mut walk = Walk::excluding(&defaults::folder(&named));
        // A link may lead out of the project, to files that `--write` has no business with.
        (walk.use_ignore_files, walk.follow_links) = (true, false);
        walk.skip(|path, is_folder| is_folder && path.join("pyvenv.cfg").exists());
        let lead = path.strip_prefix(".").unwrap_or(path);
        for file in walk.files(&Task::default()).unwrap_or_default().into_iter().filter(|file| takes(file)) {
            inputs.push(Input { shown: lead.join(&file), absolute: named.join(&file), named: named.clone() });
        }
    }
    let mut seen = HashSet::new();
    inputs.retain(|input| seen.insert(input.absolute.clone()));
    Ok(inputs)
}

pub fn current_folder() -> Result<PathBuf, Misuse> {
    env::current_dir().map_err(|error| Misuse(format!("the current folder cannot be read: {error}")))
}

pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}
