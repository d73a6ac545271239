//! Keeps tags in step with their sources. The tags file stays as it is: files that have changed since it was written are
//! tagged again, and the result is laid over it. Nothing runs between requests.

mod follower;
mod merge;
mod older;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use ferrite_workspace::index::Workspace;
use ferrite_workspace::{Task, lock};
use follower::{Follower, Round};
use serde::Deserialize;

use crate::error::{At, Error};
use crate::{Recipe, Search, Store};

/// How long a lookup waits for another thread's catching up.
const PATIENCE: Duration = Duration::from_millis(100);

/// The settings that shape the catching up.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Upkeep {
    /// For tags that were built elsewhere. It must hold nothing that comes from a project.
    pub fallback: Recipe,
    /// The `retag_on_save` setting. Without it, only the sources that a build could not read are tagged.
    pub follows_changes: bool,
}

/// Whether someone is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// Work that would be felt is left undone.
    Hurried,
    /// All is done, however long it takes.
    Thorough,
}

/// The outcome of [`Followers::catch_up`].
#[derive(Debug, Default)]
pub struct CaughtUp {
    /// Some work was left for a thorough round.
    pub is_behind: bool,
    /// Why some files keep their old tags.
    pub notes: Vec<String>,
}

type Slot = Arc<Mutex<Option<Follower>>>;

/// One for each tags file whose sources are open.
#[derive(Default)]
pub struct Followers(Mutex<HashMap<PathBuf, Slot>>);

impl Followers {
    /// Brings up to date the tags files of a search, as far as their sources are in its folders or are its file.
    pub fn catch_up(
        &self,
        store: &Store,
        workspace: &Workspace,
        search: &Search,
        upkeep: &Upkeep,
        pace: Pace,
        task: &Task,
    ) -> Result<CaughtUp, Error> {
        self.release_closed_folders();
        let mut outcome = CaughtUp::default();
        for tags in search.tags_files() {
            let round = Round { store, workspace, pace, task, outcome: &mut outcome };
            match self.follow(&tags.path, search, upkeep, round) {
                Err(error @ Error::Cancelled(_)) => return Err(error),
                Err(error) => outcome.notes.push(error.to_string()),
                Ok(()) => {}
            }
        }
        Ok(outcome)
    }

    fn follow(&self, tags: &Path, search: &Search, upkeep: &Upkeep, mut round: Round) -> Result<(), Error> {
        let (file, stamp) = round.store.open(tags).at(tags)?;
        let keys = round.store.keys(tags, &file, stamp).at(tags)?;
        let root = keys.root();
        let is_related = |folder: &&PathBuf| folder.starts_with(&root) || root.starts_with(folder);
        let is_nested = |folder: &&PathBuf| search.folders.iter().any(|it| it != *folder && folder.starts_with(it));
        let tops: Vec<_> = search.folders.iter().filter(is_related).filter(|it| !is_nested(it)).collect();
        let visited = search.file.as_deref().filter(|file| file.starts_with(&root));
        if (tops.is_empty() && visited.is_none()) || (stamp.size > 0 && file.is_being_written()) {
            return Ok(());
        }

        let slot = lock(&self.0).entry(tags.to_owned()).or_default().clone();
        let Some(mut slot) = wait_for(&slot, round.pace, round.task)? else {
            round.outcome.is_behind = true;
            return Ok(());
        };
        let mut upkeep = upkeep.clone();
        // Windows differ in their other folders, which is no reason to start over.
        upkeep.fallback.excludes = upkeep.fallback.excludes_around(&root).into_iter().cloned().collect();
        let builds = round.store.state().builds.get(tags).copied().unwrap_or_default();
        let follower = match slot.take().filter(|follower| follower.is_for(stamp, &upkeep, builds)) {
            Some(follower) => slot.insert(follower),
            None => slot.insert(Follower::new(tags, stamp, builds, keys, upkeep, &round)?),
        };
        follower.catch_up(&tops, visited, &mut round)
    }

    fn release_closed_folders(&self) {
        let is_released = |slot: &Slot| slot.try_lock().is_ok_and(|it| it.as_ref().is_some_and(Follower::is_released));
        lock(&self.0).retain(|_, slot| !is_released(slot));
    }
}

fn wait_for<'a>(slot: &'a Slot, pace: Pace, task: &Task) -> Result<Option<MutexGuard<'a, Option<Follower>>>, Error> {
    let started = Instant::now();
    while pace == Pace::Thorough || started.elapsed() < PATIENCE {
        match slot.try_lock() {
            Ok(guard) => return Ok(Some(guard)),
            Err(TryLockError::Poisoned(poisoned)) => return Ok(Some(poisoned.into_inner())),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
        }
        task.check()?;
    }
    Ok(None)
}
