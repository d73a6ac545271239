use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use ferrite_workspace::{Platform, Stamp, Task, lock};

use crate::cache::{self, Cache};
use crate::error::{At, Error, Fault};
use crate::file_key::FileKeys;
use crate::overlay::Overlay;
use crate::read::{Content, Index, TagsFile, UserFile, write_index};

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
    overlays: HashMap<PathBuf, Arc<Overlay>>,
    /// Mapped indexes by their own paths, each with the stamp that its file had.
    indexes: HashMap<PathBuf, (Stamp, Arc<Index>)>,
    /// The version of each file for which an index was last asked, so that a failure is not repeated on every request.
    index_asked: HashMap<PathBuf, Stamp>,
    unindexed: Vec<PathBuf>,
    pub building: HashSet<PathBuf>,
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
        write_index(&source, &FileKeys::new(tags, Platform::HOST), &cache.index(), task).at(&cache.index())?;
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
        let keys = FileKeys::new(tags, Platform::HOST);
        let run = |content: Content, stamp| {
            request(&TagsFile { content, overlay: self.overlay(tags, stamp), keys: &keys, task })
        };
        let index_path = self.cache(tags).index();
        let mut was_rewritten = false;
        for retries_left in (0..=RETRIES).rev() {
            let (file, stamp) = self.open(tags).at(tags)?;
            let is_unfinished = was_rewritten || file.is_being_written();
            // The old tags are a better answer than half of the new ones.
            let is_usable =
                |index: &Arc<Index>| index.source() == stamp || (is_unfinished && stamp.size <= index.source().size);
            if let Some(index) = self.mapped(&index_path).filter(is_usable) {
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

    pub(crate) fn overlay(&self, tags: &Path, base: Stamp) -> Arc<Overlay> {
        self.overlay_slot(&mut self.state(), tags, base).clone()
    }

    /// Lays a source file's new tags over one version of a tags file.
    pub(crate) fn lay_over(
        &self,
        tags: &Path,
        base: Stamp,
        file: String,
        lines: &[u8],
        task: &Task,
    ) -> Result<(), Error> {
        let mut state = self.state();
        // Checked under the lock, so that the result of an earlier save cannot land on that of a later one.
        task.check()?;
        Arc::make_mut(self.overlay_slot(&mut state, tags, base))
            .set(&self.cache(tags), file, lines)
            .at(&self.cache_root)
    }

    /// Carries saved files' tags over to a new stamp, after a tags file was put back as it was.
    pub(crate) fn move_overlay(&self, tags: &Path, overlay: &Overlay, base: Stamp) {
        let moved = overlay.moved_to(&self.cache(tags), base);
        self.state().overlays.insert(tags.to_owned(), Arc::new(moved));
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

    fn overlay_slot<'a>(&self, state: &'a mut State, tags: &Path, base: Stamp) -> &'a mut Arc<Overlay> {
        let load = || Arc::new(Overlay::load(&self.cache(tags), base));
        let slot = state.overlays.entry(tags.to_owned()).or_insert_with(load);
        if slot.base != base {
            *slot = load();
        }
        slot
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
