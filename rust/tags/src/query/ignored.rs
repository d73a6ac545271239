use std::path::PathBuf;

use crate::recipe::name_some;
use crate::{Search, Store};

/// The folders that a build left out for being ignored.
#[derive(Debug, Default)]
pub struct Ignored {
    /// The folder of the build.
    pub root: PathBuf,
    /// From there, those of libraries first.
    pub folders: Vec<String>,
}

impl Ignored {
    /// The few that are worth naming in a message.
    pub fn summary(&self) -> Option<String> {
        name_some(&self.folders)
    }
}

impl Store {
    /// One for each of the project's tags files whose last build left some out.
    pub fn ignored(&self, search: &Search) -> Vec<Ignored> {
        let own = search.tags_files().into_iter().filter(|tags| tags.is_projects);
        let builds = own.filter_map(|tags| {
            let (last, (_, stamp)) = (self.last_build(&tags.path)?, self.open(&tags.path).ok()?);
            (last.result == stamp && !last.ignored.is_empty()).then_some(last)
        });
        builds.map(|last| Ignored { root: last.target.folder, folders: last.ignored }).collect()
    }
}
