use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::index::{Names, Workspace};
use ferrite_workspace::{Ignores, MAX_SOURCE_BYTES, Stamp, Task, parallel, read_text};
use foldhash::HashSet;

use super::merge::merge;
use super::older::{Mentions, ledger_by_time};
use super::{CaughtUp, Pace, Upkeep};
use crate::build::{Area, Retagger, Sources};
use crate::cache::{self, Cache};
use crate::error::Error;
use crate::file_key::FileKeys;
use crate::ledger::{Ledger, Version};
use crate::overlay::{Overlay, Replacement};
use crate::store::Store;
use crate::tag::Tag;

/// A lookup waits while this many files are tagged, and for a first look at the sources of a tags file of this size.
const FEW_FILES: usize = 100;
const SMALL_TAGS_BYTES: u64 = 8 << 20;
/// Their tags are held in memory.
const MOST_FILES: usize = 20_000;
const MOST_VISITED: usize = 200;
/// Running programs keep writing these, and each write would cost the next lookup a run of `ctags`.
const NEVER_SOURCE: [&str; 9] = ["log", "tmp", "pid", "lock", "db", "sqlite", "sqlite3", "pyc", "sublime-workspace"];

/// What one call has at hand.
pub struct Round<'a> {
    pub store: &'a Store,
    pub workspace: &'a Workspace,
    pub pace: Pace,
    pub task: &'a Task,
    pub outcome: &'a mut CaughtUp,
}

/// Follows the sources of one version of one tags file.
pub struct Follower {
    tags: PathBuf,
    stamp: Stamp,
    /// A build is recorded a moment after its tags appear, so the stamp alone does not tell of it.
    builds: usize,
    keys: Arc<FileKeys>,
    cache: Cache,
    upkeep: Upkeep,
    retagger: Retagger,
    /// When the sources were read, as nearly as is known.
    built: Stamp,
    is_own_build: bool,
    has_begun: bool,
    sources: Option<Arc<Sources>>,
    /// The open folders that a round has been through, and of those, the ones with sources.
    seen: HashSet<PathBuf>,
    watched: HashMap<PathBuf, Watched>,
    /// The keys of files that nothing watches, and that have changed while they were open.
    visited: BTreeSet<String>,
    ledger: Ledger,
    overlay: Overlay,
    mentions: Option<Arc<Mentions>>,
}

struct Watched {
    names: Names<Area>,
    ignore_files: Vec<(PathBuf, Option<Stamp>)>,
}

/// A source whose tags no longer hold.
struct Change {
    key: String,
    /// `None` if it has gone, or is no longer among the sources.
    stamp: Option<Stamp>,
}

impl Follower {
    pub fn new(
        tags: &Path,
        stamp: Stamp,
        builds: usize,
        keys: Arc<FileKeys>,
        upkeep: Upkeep,
        round: &Round,
    ) -> Result<Self, Error> {
        let (cache, last) = (round.store.cache(tags), round.store.last_build(tags));
        let own = last.as_ref().filter(|last| last.result == stamp);
        let visited = cache::read::<(Stamp, BTreeSet<String>)>(&cache.visited()).map(|(head, _)| head);
        Ok(Self {
            tags: tags.to_owned(),
            stamp,
            builds,
            retagger: Retagger::new(last.as_ref(), stamp, &upkeep.fallback)?,
            built: own.map_or(stamp, |own| own.started),
            is_own_build: own.is_some(),
            has_begun: false,
            sources: None,
            seen: HashSet::default(),
            watched: HashMap::new(),
            visited: visited.filter(|(of, _)| *of == stamp).map(|(_, keys)| keys).unwrap_or_default(),
            ledger: Ledger::load(&cache, &keys.root(), stamp).unwrap_or_default(),
            overlay: Overlay::default(),
            mentions: None,
            keys,
            cache,
            upkeep,
        })
    }

    pub fn is_for(&self, stamp: Stamp, upkeep: &Upkeep, builds: usize) -> bool {
        self.stamp == stamp && self.builds == builds && self.upkeep == *upkeep
    }

    pub fn is_released(&self) -> bool {
        !self.watched.is_empty() && self.watched.values().all(|watched| watched.names.is_released())
    }

    /// `tops` are the open folders that have sources, and `visited` is the file that the user is in.
    pub fn catch_up(&mut self, tops: &[&PathBuf], visited: Option<&Path>, round: &mut Round) -> Result<(), Error> {
        let is_first = !self.has_begun;
        let is_unseen = is_first || tops.iter().any(|top| !self.seen.contains(*top));
        if self.upkeep.follows_changes && is_unseen && round.pace == Pace::Hurried && self.stamp.size > SMALL_TAGS_BYTES
        {
            round.outcome.is_behind = true;
            return Ok(());
        }
        let (mut changes, mut surveys) = (Vec::new(), Vec::new());
        if self.upkeep.follows_changes {
            for &top in tops {
                surveys.extend(self.survey(top, &mut changes, round)?.map(|watched| (top.clone(), watched)));
            }
            self.look_at_visited(tops, visited, &mut changes, round)?;
        }
        if is_first {
            let unread = self.ledger.0.iter().filter(|(_, version)| **version == Version::UNREAD);
            changes.extend(unread.map(|(key, _)| Change { key: key.clone(), stamp: self.stamp_of(key) }));
        }
        // Where letter case does not count, the new name of a file must outlast the old.
        changes.sort_by(|a, b| (a.stamp.is_some(), &a.key).cmp(&(b.stamp.is_some(), &b.key)));
        changes.dedup_by(|a, b| a.key == b.key);
        if is_first || !changes.is_empty() {
            if changes.len() > FEW_FILES && round.pace == Pace::Hurried {
                round.outcome.is_behind = true;
                return Ok(());
            }
            self.apply(changes, round)?;
        }
        // Only now, so that a round that is cancelled leaves its changes to be found again.
        self.watched.extend(surveys);
        self.seen.extend(tops.iter().copied().cloned());
        self.has_begun = true;
        Ok(())
    }

    /// Adds the changes under an open folder. Returns nothing if there was no news of it.
    fn survey(&mut self, top: &Path, changes: &mut Vec<Change>, round: &Round) -> Result<Option<Watched>, Error> {
        let area = |sources| Area { sources, top: top.into() };
        let (sources, root) = (self.sources(round.task)?, self.keys.root());
        if top.starts_with(&root) && !sources.reach(top, true) {
            return Ok(None);
        }
        let earlier = self.watched.get(top);
        let earlier_names = earlier.map(|watched| &watched.names);
        let mut names = round.workspace.names_after(earlier_names, top, &area(sources.clone()), round.task)?;
        let mut folders = names.changed_since(earlier_names);
        if folders.is_empty() {
            return Ok(None);
        }
        let ignore_files = |names: &Names<Area>| -> Vec<_> {
            let files = names.entries_named(&Ignores::FILES).into_iter();
            files.map(|path| (path.clone(), Stamp::of(&path).ok())).collect()
        };
        if earlier.is_some_and(|it| it.ignore_files != ignore_files(&names) || sources.tracking_has_changed(round.task))
        {
            let sources = Arc::new(self.retagger.sources(&root, round.task)?);
            names = round.workspace.names_after(None, top, &area(sources.clone()), round.task)?;
            folders = names.changed_since(earlier_names);
            self.sources = Some(sources);
        }

        let is_followed = |path: &&PathBuf| **path != self.tags && may_be_source(path);
        let paths: Vec<_> = folders.iter().flat_map(|folder| &folder.files).filter(is_followed).collect();
        let present = parallel::map(&paths, round.task, |&path| Some((path.clone(), Stamp::of(path).ok()?)))?;
        let present: Vec<_> = present.into_iter().flatten().collect();
        let inner = if top.starts_with(&root) { top } else { &root };
        let known: Vec<String> = if earlier.is_none() {
            self.fill_ledger(inner, &present, round)?;
            self.ledger.under(&self.keys.prefix_of(inner)).map(str::to_owned).collect()
        } else {
            let prefixes: Vec<_> = folders.iter().map(|changed| self.keys.prefix_of(&changed.folder)).collect();
            let inside = |prefix| self.ledger.under(prefix).filter(move |key| !key[str::len(prefix)..].contains('/'));
            prefixes.iter().flat_map(|prefix| inside(prefix)).map(str::to_owned).collect()
        };

        let mut missing: HashSet<_> = known.into_iter().filter(|key| may_be_source(Path::new(key))).collect();
        for (path, stamp) in present {
            let key = self.keys.key_of_path(&path);
            missing.remove(&key);
            if self.ledger.0.get(&key) != Some(&Version::of(&stamp)) {
                changes.push(Change { key, stamp: Some(stamp) });
            }
        }
        // One that is there but has come to be ignored loses its tags only if a rebuild would drop them.
        missing.retain(|key| !self.visited.contains(key) && (self.retagger.is_exact() || self.stamp_of(key).is_none()));
        changes.extend(missing.into_iter().map(|key| Change { key, stamp: None }));
        Ok(Some(Watched { ignore_files: ignore_files(&names), names }))
    }

    /// At the first look at a folder, unless the build has listed its files.
    fn fill_ledger(&mut self, folder: &Path, present: &[(PathBuf, Stamp)], round: &Round) -> Result<(), Error> {
        let prefix = self.keys.prefix_of(folder);
        if self.ledger.under(&prefix).any(|key| !self.visited.contains(key)) {
            return Ok(());
        }
        let mut ledger = Ledger::load(&self.cache, folder, self.stamp).unwrap_or_default();
        if ledger.0.is_empty() {
            let mentions = self.mentions(round)?;
            ledger = ledger_by_time(present, &self.built, &mentions, &self.keys);
            // Another's tags may name files that were never here. Those stay, and only rank last.
            let is_gone = |key: &&str| self.is_own_build && key.starts_with(&prefix) && self.stamp_of(key).is_none();
            ledger.0.extend(mentions.keys().filter(is_gone).map(|key| (key.to_owned(), Version::UNKNOWN)));
            ledger.store(&self.cache, folder, self.stamp);
        }
        self.ledger.0.extend(ledger.0);
        Ok(())
    }

    fn look_at_visited(
        &mut self,
        tops: &[&PathBuf],
        file: Option<&Path>,
        changes: &mut Vec<Change>,
        round: &Round,
    ) -> Result<(), Error> {
        let sources = self.sources(round.task)?;
        let is_watched = |file: &Path| tops.iter().any(|top| file.starts_with(top)) && sources.reach(file, false);
        let current = file.filter(|file| *file != self.tags && may_be_source(file) && !is_watched(file));
        let mut is_added = false;
        for key in self.visited.clone().into_iter().chain(current.map(|file| self.keys.key_of_path(file))) {
            let stamp = self.stamp_of(&key);
            let has_changed = match (self.ledger.0.get(&key), stamp) {
                (Some(known), Some(stamp)) => *known != Version::of(&stamp),
                (None, Some(stamp)) => stamp.is_later_than(&self.built),
                (known, None) => known.is_some(),
            };
            if has_changed {
                is_added |= self.visited.len() < MOST_VISITED && self.visited.insert(key.clone());
                changes.push(Change { key, stamp });
            }
        }
        if is_added {
            let _ = self.cache.write(&self.cache.visited(), &(self.stamp, &self.visited), b"");
        }
        Ok(())
    }

    fn apply(&mut self, changes: Vec<Change>, round: &mut Round) -> Result<(), Error> {
        let (mut overlay, mut to_tag) = (self.overlay.clone(), Vec::new());
        for change in &changes {
            match change.stamp {
                None => overlay.set(&change.key, &self.keys, Replacement::Gone),
                Some(stamp) if stamp.size <= MAX_SOURCE_BYTES && self.is_wanted(&change.key, round)? => {
                    to_tag.push(change.key.as_str());
                }
                Some(_) => {}
            }
        }
        if to_tag.len() > MOST_FILES {
            let (count, tags) = (to_tag.len(), self.tags.display());
            let note =
                format!("{count} files have changed since {tags} was built, and over {MOST_FILES} need a rebuild");
            round.outcome.notes.push(note);
        } else if !to_tag.is_empty() {
            for (key, lines) in to_tag.iter().zip(self.tag(&to_tag, round)?) {
                overlay.set(key, &self.keys, Replacement::new(lines));
            }
        }
        round.store.lay_over(&self.tags, self.stamp, overlay.clone());
        self.overlay = overlay;
        for Change { key, stamp } in changes {
            match stamp {
                Some(stamp) => self.ledger.0.insert(key, Version::to_record(&stamp)),
                None => self.ledger.0.remove(&key),
            };
        }
        Ok(())
    }

    fn is_wanted(&mut self, key: &str, round: &Round) -> Result<bool, Error> {
        let path = self.keys.path_of_key(key);
        let is_source = self.sources(round.task)?.reach(&path, false);
        let would_take = self.retagger.would_take(&path);
        if is_source && would_take == Some(true) {
            return Ok(true);
        }
        let mentions = self.mentions(round)?;
        Ok(mentions.has(key, &self.keys) || (is_source && would_take.is_none() && mentions.are_under_root()))
    }

    /// The tag lines that each file has now. If `ctags` fails, those are its old ones, less the dead.
    fn tag(&self, files: &[&str], round: &mut Round) -> Result<Vec<Vec<Box<[u8]>>>, Error> {
        let paths: Vec<_> = files.iter().map(|key| self.keys.path_of_key(key)).collect();
        let new = match self.retagger.tag(&paths, &self.keys, round.task) {
            Ok(new) if self.retagger.is_exact() => return Ok(new),
            Ok(new) => new,
            Err(error @ Error::Cancelled(_)) => return Err(error),
            Err(error) => {
                round.outcome.notes.push(format!("changed files keep their old tags. {error}"));
                vec![Vec::new(); files.len()]
            }
        };
        let old = round.store.read(&self.tags, round.task, |file| file.own_tags_of(files))?;
        fn parsed(lines: &[Box<[u8]>]) -> Vec<Tag<'_>> {
            lines.iter().filter_map(|line| Tag::parse(line)).collect()
        }
        let numbers: Vec<_> = (0..files.len()).collect();
        Ok(parallel::map(&numbers, round.task, |&number| match &old[number][..] {
            [] => new[number].clone(),
            old => merge(&parsed(old), &parsed(&new[number]), &read_text(&paths[number]).unwrap_or_default()),
        })?)
    }

    fn sources(&mut self, task: &Task) -> Result<Arc<Sources>, Error> {
        if let Some(sources) = &self.sources {
            return Ok(sources.clone());
        }
        let sources = self.retagger.sources(&self.keys.root(), task)?;
        task.check()?;
        Ok(self.sources.insert(sources.into()).clone())
    }

    fn mentions(&mut self, round: &Round) -> Result<Arc<Mentions>, Error> {
        match &self.mentions {
            Some(mentions) => Ok(mentions.clone()),
            None => Ok(self.mentions.insert(Mentions::read(round.store, &self.tags, round.task)?.into()).clone()),
        }
    }

    fn stamp_of(&self, key: &str) -> Option<Stamp> {
        Stamp::of(&self.keys.path_of_key(key)).ok()
    }
}

fn may_be_source(path: &Path) -> bool {
    !path.extension().is_some_and(|extension| NEVER_SOURCE.iter().any(|never| extension == *never))
}
