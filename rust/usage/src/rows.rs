//! The panel's rows.

use ferrite_language::{Locator, Place};
use ferrite_workspace::{Cancelled, Task, parallel};

use crate::index::{File, Snapshot};
use crate::search::Usages;

/// One for each line with a usage. The current file's come last.
pub fn of(snapshot: &Snapshot, mut usages: Usages, current: usize, task: &Task) -> Result<Vec<Place>, Cancelled> {
    usages.retain(|(_, found)| !found.is_empty());
    usages.sort_by_cached_key(|(file, _)| (*file == current, snapshot.files()[*file].label()));
    let rows =
        parallel::map(&usages, task, |(file, found)| in_file(&snapshot.files()[*file], *file == current, found))?;
    Ok(rows.into_iter().flatten().collect())
}

fn in_file(file: &File, is_current: bool, found: &[(usize, Box<str>)]) -> Vec<Place> {
    let text = file.text();
    let mut locator = Locator::of(file, is_current, &text);
    // The file may have changed since it was parsed, and two names may share a hash.
    let real = found.iter().filter(|(at, name)| text.get(*at..).is_some_and(|rest| rest.starts_with(&**name)));
    let mut rows: Vec<_> = real.map(|(at, name)| locator.place(*at..at + name.len())).collect();
    rows.dedup_by_key(|place| place.line);
    rows
}
