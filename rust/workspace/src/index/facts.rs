use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::{Buffer, File, Outcome, Place};
use super::survey::{Folder, Names, Root, Survey};
use super::tree::Tree;
use super::{Reader, Snapshot};
use crate::{Cancelled, FolderPatterns, MAX_SOURCE_BYTES, Platform, Task, parallel};

/// Keeps a [`Snapshot`] up to date.
pub struct Index<R: Reader> {
    survey: Survey<R>,
    roots: Vec<Arc<Root>>,
    shelves: Vec<Shelf<R::Facts>>,
    /// The buffers that differ from their files.
    overlay: Vec<Arc<File<R::Facts>>>,
    last: Option<(R, Arc<Snapshot<R>>)>,
}

/// What was read from one folder, sorted by name.
struct Shelf<F> {
    folder: Arc<Folder>,
    files: Arc<[Arc<File<F>>]>,
    too_large: Vec<PathBuf>,
}

impl<R: Reader> Default for Index<R> {
    fn default() -> Self {
        Self { survey: Survey::default(), roots: Vec::new(), shelves: Vec::new(), overlay: Vec::new(), last: None }
    }
}

impl<R: Reader> Index<R> {
    pub fn refresh(
        &mut self,
        trees: &[(&FolderPatterns, Arc<Tree>)],
        reader: &R,
        buffers: &[Buffer],
        task: &Task,
    ) -> Result<Arc<Snapshot<R>>, Cancelled> {
        let names = self.survey.refresh(trees, reader, task)?;
        let mut last = self.last.clone().filter(|(old, _)| old == reader).map(|(_, snapshot)| snapshot);
        if !are_same(&self.roots, &names.roots) {
            let shelves = self.restock(&names, task)?;
            let files = |shelves: &[Shelf<R::Facts>]| -> Vec<_> {
                shelves.iter().flat_map(|shelf| shelf.files.iter().map(Arc::as_ptr)).collect()
            };
            let too_large = shelves.iter().flat_map(|shelf| &shelf.too_large);
            last = last.filter(|last| files(&shelves) == files(&self.shelves) && too_large.eq(&last.too_large));
            (self.shelves, self.roots) = (shelves, names.roots);
        }
        let overlay: Vec<_> = buffers.iter().filter_map(|buffer| self.lay_over(buffer)).collect();
        last = last.filter(|_| are_same(&self.overlay, &overlay));
        self.overlay = overlay;
        let snapshot = last.unwrap_or_else(|| {
            let too_large = self.shelves.iter().flat_map(|shelf| shelf.too_large.clone()).collect();
            Arc::new(Snapshot::new(self.shelves.iter().map(|shelf| &*shelf.files), &self.overlay, too_large))
        });
        self.last = Some((reader.clone(), snapshot.clone()));
        Ok(snapshot)
    }

    fn restock(&self, names: &Names<R>, task: &Task) -> Result<Vec<Shelf<R::Facts>>, Cancelled> {
        let old: HashMap<_, _> = self.shelves.iter().map(|shelf| (shelf.folder.path.as_os_str(), shelf)).collect();
        let folders: Vec<_> = names.folders().map(|(root, it)| (root, it, old.get(it.path.as_os_str()))).collect();
        let kept = |folder, old: Option<&&'_ Shelf<R::Facts>>| old.is_some_and(|old| Arc::ptr_eq(&old.folder, folder));
        let changed = folders.iter().filter(|(_, folder, old)| !kept(folder, *old));
        let work: Vec<_> = changed.flat_map(|it| it.1.listing.files.iter().map(move |name| (it, name))).collect();

        let outcomes = parallel::map_with(&work, task, Vec::new, |bytes, &(&(root, folder, old), name)| {
            let path = names.path_if_taken(root, folder, name)?;
            let (relative_folder, name) = (folder.relative.clone(), name.clone());
            let old = old.and_then(|old| named(&old.files, &name));
            Some(File::from_disk::<R>(Place { folder: folder.path.clone(), relative_folder, name }, &path, old, bytes))
        })?;

        let mut outcomes = outcomes.into_iter();
        let shelves = folders.iter().map(|&(_, folder, old)| {
            if let Some(old) = old.filter(|_| kept(folder, old)) {
                return Shelf { folder: folder.clone(), files: old.files.clone(), too_large: old.too_large.clone() };
            }
            let (mut files, mut too_large) = (Vec::new(), Vec::new());
            for (name, outcome) in folder.listing.files.iter().zip(&mut outcomes) {
                match outcome {
                    Some(Outcome::Read(file)) => files.push(file),
                    Some(Outcome::TooLarge) => too_large.push(folder.path.join(&**name)),
                    Some(Outcome::Unreadable) | None => {}
                }
            }
            Shelf { folder: folder.clone(), files: files.into(), too_large }
        });
        Ok(shelves.collect())
    }

    /// `None` where the file says the same, or where neither it nor the buffer is to be searched.
    fn lay_over(&self, buffer: &Buffer) -> Option<Arc<File<R::Facts>>> {
        let (folder, name) = (buffer.path.parent()?, buffer.path.file_name()?.to_str()?);
        let shelf = self.shelves.iter().find(|shelf| *shelf.folder.path == *folder);
        let saved = shelf.and_then(|shelf| named(&shelf.files, name));
        if buffer.text.len() as u64 > MAX_SOURCE_BYTES
            || saved.map_or(!buffer.is_current, |saved| saved.text() == buffer.text)
        {
            return None;
        }
        let same = self.overlay.iter().find(|old| old.path() == buffer.path && old.text() == buffer.text);
        Some(same.cloned().unwrap_or_else(|| {
            let place = Place { folder: folder.into(), relative_folder: self.relative(folder), name: name.into() };
            Arc::new(File::from_buffer::<R>(place, &buffer.text))
        }))
    }

    fn relative(&self, folder: &Path) -> Arc<str> {
        let inside = self.roots.iter().filter_map(|root| folder.strip_prefix(&root.patterns.root).ok());
        let longest = inside.max_by_key(|path| path.as_os_str().len()).unwrap_or(Path::new(""));
        Platform::HOST.with_slashes(&longest.to_string_lossy()).into()
    }
}

fn named<'a, F>(files: &'a [Arc<File<F>>], name: &str) -> Option<&'a Arc<File<F>>> {
    files.binary_search_by(|file| file.name().cmp(name)).ok().map(|at| &files[at])
}

fn are_same<T>(left: &[Arc<T>], right: &[Arc<T>]) -> bool {
    left.iter().map(Arc::as_ptr).eq(right.iter().map(Arc::as_ptr))
}
