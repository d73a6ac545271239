//! The panel's rows.

use ferrite_language::{Locator, Place};
use ferrite_workspace::{Cancelled, Task, parallel};

use crate::index::{File, Snapshot};
use crate::language::kebab_case;
use crate::search::Usage;

/// One for each line with a usage. The current file's come after the others', and last the files with no sure one.
pub fn of(snapshot: &Snapshot, mut usages: Vec<Usage>, current: usize, task: &Task) -> Result<Vec<Place>, Cancelled> {
    usages.sort_by_key(|usage| (usage.file, usage.at));
    let mut files: Vec<_> = usages.chunk_by(|a, b| a.file == b.file).collect();
    files.sort_by_cached_key(|found| {
        let file = found[0].file;
        (found.iter().all(|it| it.doubt.is_some()), file == current, snapshot.files()[file].label())
    });
    let rows = parallel::map_if_slow(&files, task, |found| {
        in_file(&snapshot.files()[found[0].file], found[0].file == current, found)
    })?;
    Ok(rows.into_iter().flatten().collect())
}

fn in_file(file: &File, is_current: bool, found: &[Usage]) -> Vec<Place> {
    let text = file.text();
    let mut locator = Locator::of(file, is_current, &text);
    let mut rows: Vec<Place> = Vec::new();
    for usage in found {
        // The file may have changed since it was parsed, and two names may share a hash.
        let length = |spelling: &str| text.get(usage.at..)?.starts_with(spelling).then_some(spelling.len());
        let Some(length) = length(&usage.spelling).or_else(|| length(&kebab_case(&usage.spelling))) else { continue };
        let row = Place { doubt: usage.doubt, ..locator.place(usage.at..usage.at + length) };
        match rows.last_mut().filter(|last| last.line == row.line) {
            Some(last) if last.doubt.is_some() && row.doubt.is_none() => *last = row,
            Some(_) => {}
            None => rows.push(row),
        }
    }
    rows
}
