//! The files under a base folder, for names that no prefix explains.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{Cancelled, Task, Walk, lock};
use foldhash::HashMap;

use crate::names::is_foreign_folder;

/// Walks each folder once for all the reports of one request.
#[derive(Default)]
pub struct Listings(Mutex<HashMap<PathBuf, Arc<[PathBuf]>>>);

impl Listings {
    /// Relative to `folder`, without what Git ignores.
    pub fn of(&self, folder: &Path, task: &Task) -> Result<Arc<[PathBuf]>, Cancelled> {
        let mut known = lock(&self.0);
        if let Some(files) = known.get(folder) {
            return Ok(Arc::clone(files));
        }
        let mut walk = Walk::new(folder);
        walk.use_ignore_files = true;
        walk.follow_links = false;
        walk.skip(|path, is_folder| is_folder && path.file_name().is_some_and(is_foreign_folder));
        let files: Arc<[PathBuf]> = walk.files(task)?.into();
        known.insert(folder.to_owned(), Arc::clone(&files));
        Ok(files)
    }
}
