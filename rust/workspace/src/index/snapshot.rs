use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use super::{File, Reader};
use crate::MAX_SOURCE_BYTES;

/// The files in a scope at one moment. A file's place in [`files`](Self::files) is its number.
pub struct Snapshot<R: Reader> {
    files: Vec<Arc<File<R::Facts>>>,
    folders: HashMap<Arc<Path>, Range<usize>>,
    pub(super) too_large: Vec<PathBuf>,
    /// Empty in a new snapshot.
    pub derived: R::Derived,
}

impl<R: Reader> Snapshot<R> {
    pub(super) fn new<'a>(
        shelves: impl Iterator<Item = &'a [Arc<File<R::Facts>>]>,
        overlay: &'a [Arc<File<R::Facts>>],
        too_large: Vec<PathBuf>,
    ) -> Self {
        let mut new = Self { files: Vec::new(), folders: HashMap::default(), too_large, derived: Default::default() };
        for shelf in shelves.chain(overlay.chunks(1)).filter(|shelf| !shelf.is_empty()) {
            let (folder, start) = (&shelf[0].place.folder, new.files.len());
            if new.folders.contains_key(folder) {
                continue;
            }
            let mut files: Vec<_> = overlay.iter().filter(|file| file.place.folder == *folder).chain(shelf).collect();
            // The sort is stable, so a buffer stays ahead of its file.
            files.sort_by_key(|file| file.name());
            files.dedup_by_key(|file| file.name());
            new.files.extend(files.into_iter().cloned());
            new.folders.insert(folder.clone(), start..new.files.len());
        }
        new
    }

    /// Sorted by folder, then by name.
    pub fn files(&self) -> &[Arc<File<R::Facts>>] {
        &self.files
    }

    /// The numbers of the files directly inside a folder.
    pub fn inside(&self, folder: &Path) -> Range<usize> {
        self.folders.get(folder).cloned().unwrap_or_default()
    }

    /// The numbers of the files in a folder whose names begin with `prefix`.
    pub fn beginning_with(&self, folder: &Path, prefix: &str) -> Range<usize> {
        let all = self.inside(folder);
        let start = all.start + self.files[all.clone()].partition_point(|file| file.name() < prefix);
        start..start + self.files[start..all.end].partition_point(|file| file.name().starts_with(prefix))
    }

    /// The number of the file at an absolute path.
    pub fn find(&self, path: &Path) -> Option<usize> {
        let name = path.file_name()?.to_str()?;
        self.beginning_with(path.parent()?, name).next().filter(|&number| self.files[number].name() == name)
    }

    /// A sentence about the files that were left out for their size, if any were.
    pub fn warning(&self) -> Option<String> {
        let (first, limit) = (self.too_large.first()?.display(), MAX_SOURCE_BYTES >> 20);
        let more = if self.too_large.len() > 1 { format!(" and {} more", self.too_large.len() - 1) } else { "".into() };
        Some(format!("files over {limit} MB are not searched: {first}{more}"))
    }
}
