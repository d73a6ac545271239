//! The files from which `ctags` takes options unasked. Given a list of sources it no longer applies those that limit its
//! walk, so Ferrite's walk must.

use std::env;
use std::path::{Path, PathBuf};

use ferrite_workspace::read_text;

use super::arguments::Arguments;
use super::ctags::Flavor;
use crate::cache::entries;

/// Ends a loop of `--options`.
const MOST_FILES: usize = 100;

/// The options in force in `folder`: those of the files, then those that are `given`.
pub fn in_force(given: &Arguments, flavor: Flavor, folder: &Path) -> Arguments {
    let mut reader = Reader { folder, words: Vec::new(), files_read: 0 };
    if !given.values("options").any(|value| value == "NONE") {
        preloaded(flavor, folder).iter().for_each(|path| reader.read(path));
        if flavor == Flavor::Exuberant {
            env::var("CTAGS").unwrap_or_default().split_whitespace().for_each(|word| reader.add(word));
        }
    }
    given.options().for_each(|word| reader.add(word));
    Arguments::parse(reader.words)
}

fn preloaded(flavor: Flavor, folder: &Path) -> Vec<PathBuf> {
    let home = env::home_dir().unwrap_or_default();
    let universal = || {
        let configuration = env::var_os("XDG_CONFIG_HOME").map_or_else(|| home.join(".config"), PathBuf::from);
        let own = [configuration.join("ctags"), home.join(".ctags.d"), home.join("ctags.d")];
        own.into_iter().chain([folder.join(".ctags.d"), folder.join("ctags.d")]).collect()
    };
    let exuberant = || {
        let own = [&*home, folder].into_iter().flat_map(|folder| [folder.join(".ctags"), folder.join("ctags.cnf")]);
        ["/etc/ctags.conf", "/usr/local/etc/ctags.conf"].into_iter().map(PathBuf::from).chain(own).collect()
    };
    match flavor {
        Flavor::Universal => universal(),
        Flavor::Exuberant => exuberant(),
        // A script that runs one of the two.
        Flavor::Other => [exuberant(), universal()].into_iter().flat_map(|paths: Vec<_>| paths).collect(),
    }
}

struct Reader<'a> {
    folder: &'a Path,
    words: Vec<String>,
    files_read: usize,
}

impl Reader<'_> {
    fn read(&mut self, path: &Path) {
        let mut files: Vec<_> = entries(path).filter(|file| file.extension().is_some_and(|it| it == "ctags")).collect();
        files.sort();
        for text in files.iter().map(PathBuf::as_path).chain([path]).filter_map(read_text) {
            self.files_read += 1;
            if self.files_read <= MOST_FILES {
                text.lines().map(str::trim).filter(|line| line.starts_with("--")).for_each(|line| self.add(line));
            }
        }
    }

    fn add(&mut self, word: &str) {
        match word.split_once('=') {
            Some(("--options" | "--options-maybe", path)) if !path.is_empty() => self.read(&self.folder.join(path)),
            _ => self.words.push(word.to_owned()),
        }
    }
}
