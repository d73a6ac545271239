//! The local side of the question where a report's files are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Platform, join};

use crate::names;

/// Where a report was found, and the settings that bear on its names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub base: PathBuf,
    /// The folders in which the tests may have run, the likeliest first. The base is among them.
    pub anchors: Vec<PathBuf>,
    /// The open folders.
    pub project: Vec<PathBuf>,
    /// Prefixes in the report, and the folders that they stand for, which may be relative to the base.
    pub mappings: BTreeMap<String, String>,
}

/// A prefix of names, and the folder that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Swap {
    /// It ends in `/`, unless it is empty and stands before every relative name.
    pub prefix: String,
    pub folder: PathBuf,
}

impl Swap {
    pub fn apply(&self, name: &str, platform: Platform) -> Option<PathBuf> {
        names::after(name, &self.prefix, platform).map(|rest| join(&self.folder, rest))
    }
}

/// What a site says of names before any file is looked at.
pub struct Given {
    /// The longest prefix first.
    pub mappings: Vec<Swap>,
    anchors: Vec<String>,
    project: Vec<String>,
    pub platform: Platform,
}

impl Given {
    pub fn new(site: &Site, platform: Platform) -> Self {
        let swap = |(prefix, folder): (&String, &String)| Swap {
            prefix: names::as_prefix(prefix),
            folder: join(&site.base, folder),
        };
        let mut mappings: Vec<_> = site.mappings.iter().map(swap).collect();
        mappings.sort_by_key(|swap| std::cmp::Reverse(swap.prefix.len()));
        let prefixes = |folders: &[PathBuf]| {
            let spellings = folders.iter().flat_map(|folder| [folder.clone(), real_path(folder)]);
            spellings.map(|folder| names::as_prefix(&folder.to_string_lossy())).collect()
        };
        Self { mappings, anchors: prefixes(&site.anchors), project: prefixes(&site.project), platform }
    }

    /// Whether a name is of this very project. Under the base that holds even if the file is gone: a deleted file must
    /// not lend its marks to a namesake.
    pub fn is_at_home(&self, name: &str) -> bool {
        let is_under =
            |folders: &[String]| folders.iter().any(|folder| names::after(name, folder, self.platform).is_some());
        is_under(&self.anchors) || (is_under(&self.project) && Path::new(name).is_file())
    }

    pub fn is_mapped(&self, name: &str) -> bool {
        self.mappings.iter().any(|swap| names::after(name, &swap.prefix, self.platform).is_some())
    }
}

pub fn real_path(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
