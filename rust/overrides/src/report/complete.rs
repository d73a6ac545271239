//! How a complete override differs from the shipped archive that it hides.

use std::collections::BTreeSet;
use std::path::Path;

use ferrite_workspace::Task;

use super::with_diff;
use crate::Error;
use crate::archive::{Archive, Entry};
use crate::audit::{Audit, TIME_FORMAT};

#[derive(Default)]
pub struct ArchiveDiff {
    changed: usize,
    added: usize,
    removed: usize,
    /// Each file that differs, with its diff.
    files: String,
}

impl ArchiveDiff {
    /// An entry that cannot be read counts as changed.
    pub fn between(shipped: &Path, installed: &mut Audit, task: &Task) -> Result<Self, Error> {
        let mut shipped = Archive::open(shipped, installed.auditor.platform)?;
        let only_shipped = shipped.names().filter(|name| installed.archive.get(name).is_none());
        let names: BTreeSet<_> = installed.archive.names().chain(only_shipped).map(str::to_owned).collect();
        let mut diff = Self::default();
        for name in names.iter().take_while(|_| task.check().is_ok()) {
            let (label, count, content) = match (shipped.get(name).cloned(), installed.archive.get(name).cloned()) {
                (Some(old), Some(new)) => match entry_diff(&mut shipped, &old, installed, &new) {
                    Ok(None) => continue,
                    Ok(Some(text)) => ("changed", &mut diff.changed, text),
                    Err(error) => ("changed", &mut diff.changed, format!("<Cannot be read: {error}>\n")),
                },
                (None, _) => ("added", &mut diff.added, "<Only in the installed archive>\n".into()),
                (_, None) => ("removed", &mut diff.removed, "<Only in the shipped archive>\n".into()),
            };
            *count += 1;
            diff.files += &with_diff(&format!("[{label}] {name}"), &content);
        }
        Ok(diff)
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// Without a final newline.
    pub fn text(&self) -> String {
        let Self { changed, added, removed, files } = self;
        let text =
            format!("    <Against the shipped archive: {changed} changed, {added} added, {removed} removed>\n{files}");
        text.trim_end_matches('\n').to_owned()
    }
}

fn entry_diff(shipped: &mut Archive, old: &Entry, installed: &mut Audit, new: &Entry) -> Result<Option<String>, Error> {
    if old.has_content_of(new) {
        return Ok(None);
    }
    let label = |entry: &Entry| {
        format!("Packages/{}/{}\t{}", installed.package.name, entry.name, entry.wall_time.format(TIME_FORMAT))
    };
    let header = format!("--- Shipped {}\n+++ Installed {}\n", label(old), label(new));
    let diff = installed.auditor.diff_bytes(&new.name, header, &shipped.read(old)?, &installed.archive.read(new)?);
    Ok((!diff.is_unchanged).then_some(diff.text))
}
