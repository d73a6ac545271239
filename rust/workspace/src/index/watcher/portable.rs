//! Windows and macOS watch a whole tree at once, and report on another thread, a moment later. So each call first
//! creates a file in a private folder that is watched too, and waits to hear of it. Nothing is written to the project.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use tempfile::TempDir;

use super::Change;
use crate::{Platform, lock};

const PATIENCE: Duration = Duration::from_secs(1);
/// With more news than this, it is quicker to look at everything.
const MOST_PATHS: usize = 20_000;

pub struct Watcher {
    _system: RecommendedWatcher,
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
    pub fn new(root: &Path) -> Option<Self> {
        let (markers, news) = (tempfile::tempdir().ok()?, Arc::<(Mutex<News>, Condvar)>::default());
        // macOS reports real paths.
        let (root, private) = (root.canonicalize().ok()?, markers.path().canonicalize().ok()?);
        let (shared, folders) = (news.clone(), (root.clone(), private.clone()));
        let mut system = notify::recommended_watcher(move |event| {
            lock(&shared.0).note(event, &folders.0, &folders.1);
            shared.1.notify_all();
        })
        .ok()?;
        system.watch(&root, RecursiveMode::Recursive).ok()?;
        system.watch(&private, RecursiveMode::NonRecursive).ok()?;
        Some(Self { _system: system, markers, news })
    }

    pub fn watch(&self, _path: &Path, _folder: &Arc<str>) -> bool {
        true
    }

    pub fn changes(&self) -> Vec<Change> {
        let mut news = lock(&self.news.0);
        news.sent += 1;
        let marker = self.markers.path().join(news.sent.to_string());
        if std::fs::write(&marker, "").is_ok() {
            let waited = self.news.1.wait_timeout_while(news, PATIENCE, |news| news.heard < news.sent);
            news = waited.unwrap_or_else(PoisonError::into_inner).0;
            let _ = std::fs::remove_file(marker);
        }
        let paths = std::mem::take(&mut news.paths);
        if std::mem::take(&mut news.has_gaps) || news.heard < news.sent {
            return vec![Change::Below(String::new())];
        }
        let text = |path: &Path| Platform::HOST.with_slashes(&path.to_string_lossy()).into_owned();
        let changes = paths.iter().flat_map(|(path, is_structural)| {
            [path.parent().map(|folder| Change::In(text(folder))), is_structural.then(|| Change::Below(text(path)))]
        });
        changes.flatten().collect()
    }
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
