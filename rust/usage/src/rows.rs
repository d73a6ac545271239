//! The panel's rows.

use ferrite_text::{Place, Points};
use ferrite_workspace::{Cancelled, Task, parallel};

use crate::index::{File, Snapshot};
use crate::search::Usages;

/// How many bytes of a long line are shown before the name, and after it.
const REACH: (usize, usize) = (60, 140);

pub fn of(snapshot: &Snapshot, mut usages: Usages, current: usize, task: &Task) -> Result<Vec<Place>, Cancelled> {
    usages.retain(|(_, found)| !found.is_empty());
    usages.sort_by_cached_key(|(file, _)| (*file == current, snapshot.files()[*file].label()));
    let rows =
        parallel::map(&usages, task, |(file, found)| in_file(&snapshot.files()[*file], *file == current, found))?;
    Ok(rows.into_iter().flatten().collect())
}

fn in_file(file: &File, is_current: bool, found: &[(usize, Box<str>)]) -> Vec<Place> {
    let (text, path, label) = (file.text(), (!is_current).then(|| file.path()), file.label());
    let (mut rows, mut points, mut line, mut counted) = (Vec::new(), Points::new(&text), 1, 0);
    // The file may have changed since it was parsed, and two names may share a hash.
    for &(at, ref name) in found.iter().filter(|(at, name)| text.get(*at..).is_some_and(|it| it.starts_with(&**name))) {
        let passed = memchr::memchr_iter(b'\n', &text.as_bytes()[counted..at]).count();
        (line, counted) = (line + passed, at);
        if passed > 0 || rows.is_empty() {
            let span = (points.at(at), points.at(at + name.len()));
            rows.push(Place { path: path.clone(), label: format!("{label}:{line}"), source: around(&text, at), span });
        }
    }
    rows
}

fn around(text: &str, at: usize) -> String {
    let (from, to) = (text.floor_char_boundary(at.saturating_sub(REACH.0)), text.ceil_char_boundary(at + REACH.1));
    let (start, end) =
        (text[from..at].rfind('\n').map(|found| from + found), text[at..to].find('\n').map(|found| at + found));
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let shown = text[start.unwrap_or(from)..end.unwrap_or(to)].trim();
    [dots(start.is_none() && from > 0), shown, dots(end.is_none() && to < text.len())].concat()
}
