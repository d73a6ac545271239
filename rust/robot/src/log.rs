//! `scan_index.log`: what could not be read, each thing once.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use ferrite_workspace::{atomic, lock};

/// Typing an import makes a new line with each letter, so the oldest go.
const MOST_LINES: usize = 10_000;

/// It starts empty in each run of the editor.
pub struct Log {
    path: PathBuf,
    lines: Mutex<Vec<String>>,
}

impl Log {
    /// Its file will be in `folder`.
    pub fn new(folder: &Path) -> Self {
        Self { path: folder.join("scan_index.log"), lines: Mutex::default() }
    }

    /// The file keeps its lines until the next are added.
    pub fn clear(&self) {
        lock(&self.lines).clear();
    }

    /// Writes the file.
    pub fn file(&self) -> io::Result<PathBuf> {
        let lines = lock(&self.lines);
        let text = if lines.is_empty() { "Nothing has gone wrong.".to_owned() } else { lines.join("\n") };
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        atomic::write(&self.path, (text + "\n").as_bytes()).map(|()| self.path.clone())
    }

    pub(crate) fn add(&self, problems: &[String]) {
        if problems.is_empty() {
            return;
        }
        let mut lines = lock(&self.lines);
        let mut known: foldhash::HashSet<_> = lines.iter().collect();
        let new: Vec<_> = problems.iter().filter(|problem| known.insert(problem)).cloned().collect();
        if !new.is_empty() {
            lines.extend(new);
            let extra = lines.len().saturating_sub(MOST_LINES);
            lines.drain(..extra);
            drop(lines);
            // Opening the log says why it cannot be written.
            let _ = self.file();
        }
    }
}
