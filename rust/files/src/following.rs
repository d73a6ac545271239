//! What a change means for a path that the editor holds: a tab's file, or an open folder.

use std::path::{Path, PathBuf};

use crate::change::{Change, Effect};
use crate::place::{Place, rebase, resolve};

/// As many as Linux follows. More are a loop.
const MOST_LINKS: usize = 40;

/// Where a path leads. Take it before a change, which may break the links on its way.
#[derive(Clone, Debug)]
pub struct Bearing {
    written: PathBuf,
    real: PathBuf,
    /// The real places of the links that are written in it.
    links: Vec<PathBuf>,
}

/// What became of the file behind a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The path still leads to it.
    Stays,
    /// This path leads to it now.
    Moved(PathBuf),
    /// It is in the trash, and the path leads nowhere.
    Deleted,
    /// The path leads to another file, which a save would destroy.
    Replaced,
}

impl Bearing {
    /// The path need not exist.
    pub fn of(path: &Path) -> Self {
        let links = path.ancestors().filter(|part| part.is_symlink()).map(|link| Place::named(link).real).collect();
        Self { written: path.to_owned(), real: destination(path), links }
    }

    /// Whether the path needs `place`: as its file, a folder above that, or a link on its way.
    fn needs(&self, place: &Place) -> bool {
        self.links.iter().chain([&self.real]).any(|path| path.starts_with(&place.real))
    }

    /// Call it once the change is over.
    pub fn fate(&self, change: &Change) -> Fate {
        let mut now = self.clone();
        // The file's path by way of the destination, as the user wrote that.
        let mut arrival = None;
        let mut is_deleted = false;
        let mut is_touched = false;
        for effect in &change.effects {
            match effect {
                Effect::Trashed(receipt) => is_deleted |= now.needs(&receipt.place),
                Effect::Moved { from, to, .. } if !is_deleted && now.needs(from) => {
                    arrival = rebase(&now.real, &from.real, &to.written).or(arrival);
                    now.shift(from, to);
                    is_touched = true;
                }
                Effect::Made(place, _) | Effect::Moved { to: place, .. } if now.needs(place) => return Fate::Replaced,
                _ => {}
            }
        }
        if is_deleted {
            return if self.written.exists() { Fate::Replaced } else { Fate::Deleted };
        } else if !is_touched && (self.links.is_empty() || destination(&self.written) == self.real) {
            return Fate::Stays;
        }
        match now.best_name(&self.written, arrival) {
            path if path == self.written => Fate::Stays,
            path => Fate::Moved(path),
        }
    }

    /// For a path that was opened while the change was under way. If it leads to a file, that is taken for its own.
    pub fn late_fate(path: &Path, change: &Change) -> Fate {
        if path.exists() { Fate::Stays } else { Self::of(path).fate(change) }
    }

    fn shift(&mut self, from: &Place, to: &Place) {
        for path in self.links.iter_mut().chain([&mut self.real]) {
            if let Some(moved) = rebase(path, &from.real, &to.real) {
                *path = moved;
            }
        }
        if let Some(moved) = rebase(&self.written, &from.written, &to.written) {
            self.written = moved;
        }
    }

    /// Of the names that lead to the file, the most like the one that it had, so that the side bar still finds it.
    fn best_name(&self, former: &Path, arrival: Option<PathBuf>) -> PathBuf {
        let linked_folders = former.ancestors().skip(1).filter(|folder| folder.is_symlink());
        let by_same_link = linked_folders.filter_map(|link| rebase(&self.real, &destination(link), link));
        let mut names = [self.written.clone(), former.to_owned()].into_iter().chain(by_same_link).chain(arrival);
        names.find(|name| destination(name) == self.real).unwrap_or_else(|| dunce::simplified(&self.real).to_owned())
    }
}

/// Where a save would write: a link is followed even if it leads to nothing yet.
fn destination(path: &Path) -> PathBuf {
    let mut real = resolve(path);
    for _ in 0..MOST_LINKS {
        let through =
            |link: &Path| rebase(&real, link, &ferrite_workspace::join(link.parent()?, link.read_link().ok()?));
        // What exists has no links left in it.
        match (!real.exists()).then(|| real.ancestors().find_map(through)).flatten() {
            Some(next) => real = resolve(&next),
            None => break,
        }
    }
    real
}

/// Those of `paths` that would lose their file if `items` went to the trash.
pub fn depending_on<'a>(items: &[PathBuf], paths: &'a [PathBuf]) -> Vec<&'a Path> {
    if paths.is_empty() {
        return Vec::new();
    }
    let places: Vec<_> = items.iter().map(|item| Place::of(item)).collect();
    let depends = |path: &&Path| {
        let bearing = Bearing::of(path);
        places.iter().any(|place| bearing.needs(place))
    };
    paths.iter().map(PathBuf::as_path).filter(depends).collect()
}
