//! Windows and macOS watch a whole tree at once, and report on another thread, a moment later. So each call first
//! creates a file in a private folder that is watched too, and waits to hear of it. Nothing is written to the project.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use file_id::{FileId, get_file_id};
use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use tempfile::TempDir;

use super::{Allowance, Change};
use crate::{Platform, lock};

const PATIENCE: Duration = Duration::from_secs(1);
/// With more news than this, it is quicker to look at everything.
const MOST_PATHS: usize = 20_000;
/// Windows holds back a watch's later changes until its first have been taken, and those may queue behind one marker.
const MARKERS: usize = if cfg!(windows) { 2 } else { 1 };

pub struct Watcher {
    root: PathBuf,
    watch: Mutex<Option<Watch>>,
}

/// Of one folder, which on Windows it follows when that is moved away.
struct Watch {
    _system: RecommendedWatcher,
    folder: FileId,
    markers: TempDir,
    news: Arc<(Mutex<News>, Condvar)>,
}

#[derive(Default)]
struct News {
    /// Relative paths, and whether more than the content changed.
    paths: HashSet<(PathBuf, bool)>,
    has_gaps: bool,
    sent: u64,
    heard: u64,
}

impl Watcher {
    pub fn new(root: &Path, _: &Arc<Allowance>) -> Option<Self> {
        Some(Self { root: root.to_owned(), watch: Mutex::new(Some(Watch::new(root)?)) })
    }

    pub fn watch(&self, _path: &Path, _folder: &Arc<str>) -> bool {
        lock(&self.watch).is_some()
    }

    /// One watch serves the whole root.
    pub fn release(&self, _folder: &str) {}

    pub fn changes(&self) -> Vec<Change> {
        let mut watch = lock(&self.watch);
        let current = watch.as_ref().filter(|it| get_file_id(&self.root).is_ok_and(|id| id == it.folder));
        current.and_then(Watch::changes).unwrap_or_else(|| {
            // Whatever broke its news may have ended the watch too.
            *watch = Watch::new(&self.root);
            vec![Change::Below(String::new())]
        })
    }
}

impl Watch {
    fn new(root: &Path) -> Option<Self> {
        // macOS reports real paths.
        let root = root.canonicalize().ok().filter(|root| !is_on_network(root))?;
        let (markers, news) = (tempfile::tempdir().ok()?, Arc::<(Mutex<News>, Condvar)>::default());
        let (folder, private) = (get_file_id(&root).ok()?, markers.path().canonicalize().ok()?);
        let (shared, folders) = (news.clone(), (root.clone(), private.clone()));
        let mut system = notify::recommended_watcher(move |event| {
            lock(&shared.0).note(event, &folders.0, &folders.1);
            shared.1.notify_all();
        })
        .ok()?;
        system.watch(&root, RecursiveMode::Recursive).ok()?;
        system.watch(&private, RecursiveMode::NonRecursive).ok()?;
        Some(Self { _system: system, folder, markers, news })
    }

    /// `None` if some may be missing.
    fn changes(&self) -> Option<Vec<Change>> {
        let mut news = lock(&self.news.0);
        for _ in 0..MARKERS {
            news.sent += 1;
            let marker = self.markers.path().join(news.sent.to_string());
            std::fs::write(&marker, "").ok()?;
            let waited = self.news.1.wait_timeout_while(news, PATIENCE, |news| news.heard < news.sent);
            news = waited.unwrap_or_else(PoisonError::into_inner).0;
            let _ = std::fs::remove_file(marker);
            if news.has_gaps || news.heard < news.sent {
                return None;
            }
        }
        let text = |path: &Path| Platform::HOST.with_slashes(&path.to_string_lossy()).into_owned();
        let changes = news.paths.drain().flat_map(|(path, is_structural)| {
            [path.parent().map(|folder| Change::In(text(folder))), is_structural.then(|| Change::Below(text(&path)))]
        });
        Some(changes.flatten().collect())
    }
}

/// A server's news comes late or never. The real path of a mapped drive is its share's.
fn is_on_network(real: &Path) -> bool {
    matches!(real.components().next(), Some(Component::Prefix(it)) if matches!(it.kind(), Prefix::VerbatimUNC(..)))
}

impl News {
    fn note(&mut self, event: notify::Result<Event>, root: &Path, markers: &Path) {
        let Some(event) = event.ok().filter(|event| !event.need_rescan()) else {
            self.has_gaps = true;
            return;
        };
        let is_structural = match event.kind {
            EventKind::Access(_) => return,
            EventKind::Modify(kind) => matches!(kind, ModifyKind::Name(_)),
            _ => true,
        };
        for path in &event.paths {
            if let Ok(name) = path.strip_prefix(markers) {
                self.heard = self.heard.max(name.to_string_lossy().parse().unwrap_or(0));
            } else if let (Ok(path), true) = (path.strip_prefix(root), self.paths.len() < MOST_PATHS) {
                self.paths.insert((path.to_owned(), is_structural));
            } else {
                self.has_gaps = true;
            }
        }
    }
}
