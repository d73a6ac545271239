//! Paths as they are written, and where the links on the way take them.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// A name in a folder. If it is a link, this is the link and not what it leads to.
#[derive(Clone, Debug)]
pub struct Place {
    /// As the user knows it.
    pub written: PathBuf,
    /// With no link among its folders. Work is done here, since a step may take away a link that `written` needs.
    pub real: PathBuf,
}

impl Place {
    /// For a name that is to be given: its letter case stays as written.
    pub fn named(path: &Path) -> Self {
        let real = match path.parent().zip(path.file_name()) {
            Some((folder, name)) => resolve(folder).join(name),
            None => path.to_owned(),
        };
        Self { written: path.to_owned(), real }
    }

    /// For what is there now: its real name is spelled as on the disk.
    pub fn of(path: &Path) -> Self {
        if path.is_symlink() { Self::named(path) } else { Self { written: path.to_owned(), real: resolve(path) } }
    }

    pub fn child(&self, name: &OsStr) -> Self {
        Self { written: self.written.join(name), real: self.real.join(name) }
    }

    pub fn parent(&self) -> Option<Self> {
        Some(Self { written: self.written.parent()?.to_owned(), real: self.real.parent()?.to_owned() })
    }

    pub fn is_taken(&self) -> bool {
        self.real.symlink_metadata().is_ok()
    }
}

/// With every link followed, as far as the path exists.
pub fn resolve(path: &Path) -> PathBuf {
    path.ancestors()
        .find_map(|known| rebase(path, known, &known.canonicalize().ok()?))
        .unwrap_or_else(|| path.to_owned())
}

/// What becomes of a path when `from` becomes `to`. `None` unless it is `from`, or lies in it.
pub fn rebase(path: &Path, from: &Path, to: &Path) -> Option<PathBuf> {
    let inside = path.strip_prefix(from).ok()?;
    Some(if inside.as_os_str().is_empty() { to.to_owned() } else { to.join(inside) })
}

/// Each item once, less those that go with a chosen folder.
pub fn outermost(paths: &[PathBuf]) -> Vec<PathBuf> {
    let places: Vec<_> = paths.iter().map(|path| Place::of(path)).collect();
    let chosen: HashSet<&Path> = places.iter().flat_map(|place| [&*place.written, &*place.real]).collect();
    let lies_in_chosen = |path: &Path| path.ancestors().skip(1).any(|folder| chosen.contains(folder));
    let mut seen = HashSet::new();
    places
        .iter()
        .filter(|place| !lies_in_chosen(&place.written) && !lies_in_chosen(&place.real) && seen.insert(&place.real))
        .map(|place| place.written.components().collect())
        .collect()
}
