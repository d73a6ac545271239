//! What is due, across all the lists of a project.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use ferrite_dates::Clock;
use ferrite_paths::Lookup;
use ferrite_workspace::index::Workspace;
use ferrite_workspace::{Cancelled, FolderPatterns, MAX_SOURCE_BYTES, Stamp, Task};
use serde::{Deserialize, Serialize, Serializer};

use crate::{List, Style};

/// Where the lists are.
#[derive(Debug, Default, Deserialize)]
pub struct AgendaRequest {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// The names and endings of lists.
    pub extensions: Vec<String>,
    /// The text of the open lists, which counts in place of their files.
    pub buffers: BTreeMap<PathBuf, String>,
}

/// What is due.
#[derive(Debug, Serialize)]
pub struct Agenda {
    /// By date.
    pub items: Vec<AgendaItem>,
    /// The lists that could not be read, each with the reason.
    pub skipped: Vec<String>,
}

/// How a task's day stands to the present one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Standing {
    Overdue,
    Today,
    Coming,
}

/// An open task with a due date or `@today`.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct AgendaItem {
    /// Whether it is late.
    pub standing: Standing,
    /// Its date, as the list would write it.
    pub date: String,
    /// Its line, without the bullet.
    pub text: String,
    /// Its list.
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
}

/// Reads every list.
pub fn agenda(
    workspace: &Workspace,
    request: &AgendaRequest,
    style: &Style,
    clock: Clock,
    task: &Task,
) -> Result<Agenda, Cancelled> {
    let mut paths: Vec<_> = request.buffers.keys().cloned().collect();
    paths.extend(Lookup::new(workspace, &request.folders, task).all(|name| is_list(name, &request.extensions))?);
    paths.sort();
    paths.dedup();
    let (mut items, mut skipped, now) = (Vec::new(), Vec::new(), clock.wall());
    for path in paths {
        task.check()?;
        let text = match request.buffers.get(&path).cloned().map_or_else(|| read(&path), Ok) {
            Ok(text) => text,
            Err(reason) => {
                skipped.push(format!("{}: {reason}", path.display()));
                continue;
            }
        };
        let list = List::new(&text, style, clock);
        for (row, line) in list.lines.iter().enumerate().filter(|(_, line)| line.is_open()) {
            let Some(due) = list.due_of(line).or_else(|| line.tag("today").map(|_| now)) else { continue };
            let standing = match due.date().cmp(&now.date()) {
                Ordering::Less => Standing::Overdue,
                Ordering::Equal => Standing::Today,
                Ordering::Greater => Standing::Coming,
            };
            let date = list.dates.write(due).trim_matches(['(', ')']).to_owned();
            items.push((
                due,
                AgendaItem {
                    standing,
                    date,
                    text: line.body().trim_end().to_owned(),
                    path: path.clone(),
                    line: row + 1,
                },
            ));
        }
    }
    items.sort_by_key(|(due, _)| *due);
    Ok(Agenda { items: items.into_iter().map(|(_, item)| item).collect(), skipped })
}

/// One name that is not Unicode must not cost the whole agenda.
fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

fn is_list(name: &str, extensions: &[String]) -> bool {
    let name = name.to_lowercase();
    let mut stems = extensions.iter().filter_map(|extension| name.strip_suffix(&extension.to_lowercase()));
    stems.any(|stem| stem.is_empty() || stem.ends_with('.'))
}

fn read(path: &Path) -> Result<String, String> {
    if Stamp::of(path).is_ok_and(|stamp| stamp.size > MAX_SOURCE_BYTES) {
        return Err(format!("it is over the limit of {} MB", MAX_SOURCE_BYTES >> 20));
    }
    fs::read(path).map(|bytes| ferrite_text::decode(&bytes).into_owned()).map_err(|error| error.to_string())
}
