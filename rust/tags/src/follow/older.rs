//! What can be told about sources that Ferrite did not list itself, from their times and from the tags file.

use std::path::{Path, PathBuf};

use ferrite_workspace::{Stamp, Task};
use foldhash::{HashMap, HashSet};

use crate::error::Error;
use crate::file_key::FileKeys;
use crate::ledger::{Ledger, Version};
use crate::store::Store;

/// The sources that a tags file has tags for.
pub struct Mentions {
    /// By folded key.
    files: HashMap<String, String>,
}

impl Mentions {
    pub fn read(store: &Store, tags: &Path, task: &Task) -> Result<Self, Error> {
        store.read(tags, task, |file| {
            let keys = file.own_files()?.into_iter();
            Ok(Self { files: keys.map(|key| (file.keys.fold(&key).into_owned(), key)).collect() })
        })
    }

    pub fn has(&self, key: &str, keys: &FileKeys) -> bool {
        self.files.contains_key(&*keys.fold(key))
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.files.values().map(String::as_str)
    }

    /// Whether new files under the root are this file's business. Those beside a list of gems are not.
    pub fn are_under_root(&self) -> bool {
        self.files.is_empty() || self.keys().any(|key| Path::new(key).is_relative())
    }
}

/// A ledger of the files that are `present`, in which those that came after `built` count as changed.
pub fn ledger_by_time(present: &[(PathBuf, Stamp)], built: &Stamp, mentions: &Mentions, keys: &FileKeys) -> Ledger {
    let present: Vec<_> = present.iter().map(|(path, stamp)| (keys.key_of_path(path), stamp)).collect();
    let folded: HashSet<_> = present.iter().map(|(key, _)| keys.fold(key)).collect();
    // The files of a folder that was renamed keep all their times.
    let is_gone = |key: &&str| !folded.contains(&keys.fold(key)) && !keys.path_of_key(key).exists();
    let gone: HashSet<_> = mentions.keys().filter(is_gone).map(name_of).collect();
    let entry = |(key, stamp): &(String, &Stamp)| {
        let has_changed = match mentions.has(key, keys) {
            true => stamp.is_later_than(built),
            false => stamp.came_after(built) || gone.contains(name_of(key)),
        };
        (key.clone(), if has_changed { Version::UNKNOWN } else { Version::to_record(stamp) })
    };
    Ledger(present.iter().map(entry).collect())
}

fn name_of(key: &str) -> &str {
    key.rsplit('/').next().unwrap_or(key)
}
