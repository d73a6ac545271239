use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use ferrite_workspace::{Platform, Stamp, Task, lock};

use crate::cache::{self, Cache};
use crate::error::{At, Error, Fault};
use crate::file_key::FileKeys;
use crate::home;
use crate::overlay::Overlay;
use crate::read::{Content, Index, TagsFile, UserFile, write_index};
use crate::recipe::LastBuild;

/// Smaller files are read through in a fraction of a millisecond, and get no index.
const INDEX_FROM_BYTES: u64 = 256 << 10;
/// How often a request starts over because the file changed under it.
const RETRIES: usize = 3;

/// Everything known about the tags files in use. It starts no thread, and any number of threads may share it.
pub struct Store {
    cache_root: PathBuf,
    state: Mutex<State>,
}

#[derive(Default)]
pub(crate) struct State {
    /// These two hold for one version of each tags file.
    overlays: HashMap<PathBuf, (Stamp, Arc<Overlay>)>,
    pub keys: HashMap<PathBuf, (Stamp, Arc<FileKeys>)>,
    /// Mapped indexes by their own paths, each with the stamp that its file had.
    indexes: HashMap<PathBuf, (Stamp, Arc<Index>)>,
    /// The version of each file for which an index was last asked, so that a failure is not repeated on every request.
    index_asked: HashMap<PathBuf, Stamp>,
    unindexed: Vec<PathBuf>,
    pub building: HashSet<PathBuf>,
    /// How many builds of each file have ended.
    pub builds: HashMap<PathBuf, usize>,
    /// For each file that a shell line is rewriting in place: a copy to answer from, and the stamp that it stands for.
    pub stand_ins: HashMap<PathBuf, (PathBuf, Stamp)>,
}

impl Store {
    /// A store that keeps its indexes under `cache_root`, which is created when first needed.
    pub fn new(cache_root: &Path) -> Self {
        Self { cache_root: cache_root.to_owned(), state: Mutex::default() }
    }

    /// The files that requests have had to read without an index since the last call. Pass each to
    /// [`index`](Self::index), on a thread that nobody waits for.
    pub fn take_unindexed(&self) -> Vec<PathBuf> {
        std::mem::take(&mut self.state().unindexed)
    }

    /// Writes the index of a tags file. It gives up quietly if the file changes meanwhile.
    pub fn index(&self, tags: &Path, task: &Task) -> Result<(), Error> {
        let (cache, source) = (self.cache(tags), UserFile::open(tags).at(tags)?);
        // Windows does not replace a file that is mapped.
        self.state().indexes.remove(&cache.index());
        cache::prune(&self.cache_root);
        cache.create().at(&self.cache_root)?;
        let keys = self.keys(tags, &source, source.stamp).at(tags)?;
        write_index(&source, &keys, &cache.index(), task).at(&cache.index())?;
        self.state().index_asked.remove(tags);
        Ok(())
    }

    /// Runs a request on the best version of a tags file that there is. It may be run more than once.
    pub(crate) fn read<T>(
        &self,
        tags: &Path,
        task: &Task,
        request: impl Fn(&TagsFile) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        let index_path = self.cache(tags).index();
        let mut was_rewritten = false;
        for retries_left in (0..=RETRIES).rev() {
            let (file, stamp) = self.open(tags).at(tags)?;
            let keys = self.keys(tags, &file, stamp).at(tags)?;
            let run = |content: Content, stamp| {
                request(&TagsFile { content, overlay: self.overlay(tags, stamp), keys: &keys, task })
            };
            let is_unfinished = was_rewritten || file.is_being_written();
            // The old tags are a better answer than half of the new ones.
            let is_usable =
                |index: &Arc<Index>| index.source() == stamp || (is_unfinished && stamp.size <= index.source().size);
            if let Some(index) = self.mapped(&index_path).filter(is_usable).filter(|index| *index.keys() == *keys) {
                match run(Content::Indexed(&index), index.source()) {
                    Err(Fault::Io(_)) => {
                        drop((index, self.state().indexes.remove(&index_path)));
                        let _ = fs::remove_file(&index_path);
                    }
                    answer => return answer.at(tags),
                }
            }
            let is_large = stamp.size >= INDEX_FROM_BYTES;
            let answer = run(if is_large { Content::Large(&file) } else { Content::Small(&file) }, stamp);
            was_rewritten = file.has_changed();
            if !was_rewritten || retries_left == 0 {
                if is_large && !was_rewritten && stamp == file.stamp {
                    self.ask_for_index(tags, stamp);
                }
                return answer.at(tags);
            }
        }
        unreachable!("the last round returns")
    }

    /// Opens a tags file or its stand-in, and says which version of the file that is.
    pub(crate) fn open(&self, tags: &Path) -> std::io::Result<(UserFile, Stamp)> {
        let stand_in = self.state().stand_ins.get(tags).cloned();
        if let Some((Ok(copy), stamp)) = stand_in.map(|(copy, stamp)| (UserFile::open(&copy), stamp)) {
            return Ok((copy, stamp));
        }
        let file = UserFile::open(tags)?;
        let stamp = file.stamp;
        Ok((file, stamp))
    }

    /// How the files of one version of a tags file are named.
    pub(crate) fn keys(&self, tags: &Path, file: &UserFile, stamp: Stamp) -> std::io::Result<Arc<FileKeys>> {
        let known = self.state().keys.get(tags).cloned();
        if let Some((_, keys)) = known.as_ref().filter(|(known, _)| *known == stamp) {
            return Ok(keys.clone());
        }
        let built_in = self.last_build(tags).map(|last| last.target.folder);
        // A file with no tags may be in the middle of being rewritten.
        let keys = home::find(tags, file, built_in.as_deref())?.map(Arc::new).or(known.map(|(_, keys)| keys));
        let keys = keys.unwrap_or_else(|| {
            let beside = tags.parent().unwrap_or(tags);
            FileKeys::new(beside, built_in.as_deref().unwrap_or(beside), Platform::HOST).into()
        });
        self.state().keys.insert(tags.to_owned(), (stamp, keys.clone()));
        Ok(keys)
    }

    pub(crate) fn last_build(&self, tags: &Path) -> Option<LastBuild> {
        cache::read(&self.cache(tags).last_build()).map(|(last, _)| last)
    }

    /// Lays the new tags of changed sources over one version of a tags file.
    pub(crate) fn lay_over(&self, tags: &Path, base: Stamp, overlay: Overlay) {
        self.state().overlays.insert(tags.to_owned(), (base, overlay.into()));
    }

    fn overlay(&self, tags: &Path, base: Stamp) -> Arc<Overlay> {
        let state = self.state();
        state.overlays.get(tags).filter(|(under, _)| *under == base).map(|(_, it)| it.clone()).unwrap_or_default()
    }

    pub(crate) fn cache(&self, tags: &Path) -> Cache {
        Cache::new(&self.cache_root, tags)
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// The stamp is looked at for each request, so a mapping whose file was tampered with is never touched again.
    fn mapped(&self, path: &Path) -> Option<Arc<Index>> {
        let (stamp, mut state) = (Stamp::of(path).ok(), self.state());
        let known = state.indexes.remove(path).filter(|(known, _)| Some(*known) == stamp);
        let (stamp, index) = known.or_else(|| Some((stamp?, Arc::new(Index::open(path)?))))?;
        state.indexes.insert(path.to_owned(), (stamp, index.clone()));
        Some(index)
    }

    fn ask_for_index(&self, tags: &Path, stamp: Stamp) {
        let mut state = self.state();
        if state.index_asked.insert(tags.to_owned(), stamp) != Some(stamp)
            && !state.unindexed.iter().any(|path| path == tags)
        {
            state.unindexed.push(tags.to_owned());
        }
    }
}
