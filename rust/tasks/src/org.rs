//! The Org-style archive: a subtree moves to another file.

use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};
use std::{fs, io};

use crate::edit::Draft;
use crate::line::Kind;
use crate::{Change, List, Span};

/// Why nothing was archived. The messages are written for the user.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum OrgError {
    #[error("the caret is on a blank line")]
    Blank,
    #[error(
        "\"archive_org_filemask\" may hold only {{dir}}, {{sep}}, {{base}} and {{ext}}, and must name another file"
    )]
    Mask,
    #[error("{} has unsaved changes; save it first", .0.display())]
    Unsaved(PathBuf),
    #[error("could not write {}: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
}

impl List<'_> {
    /// Appends the caret's line and all under it to the archive of the list at `path`, and only then describes the cut.
    /// `unsaved` are the files whose buffers would overwrite what is appended.
    pub fn archive_to_file(&self, path: &Path, selection: &[Span], unsaved: &[PathBuf]) -> Result<Change, OrgError> {
        let mut draft = Draft::new(self, selection);
        let row = self.rows_of(&draft.selection).first().copied().filter(|&row| self.lines[row].kind != Kind::Blank);
        let rows = row.map(|row| row..self.subtree(row).end).ok_or(OrgError::Blank)?;
        let archive = archive_path(path, &self.style.archive_org_filemask)?;
        if unsaved.contains(&archive) {
            return Err(OrgError::Unsaved(archive));
        }
        let subtree = &self.text[self.start(rows.start)..self.end(rows.end - 1)];
        let entry =
            format!("--- ✄ -----------------------\nArchived {}:\n{subtree}\n\n", self.dates.write(self.dates.now()));
        append(&archive, &entry).map_err(|source| OrgError::Write { path: archive.clone(), source })?;
        draft.remove_rows(rows);
        draft.say(format!("archived to {}", archive.display()));
        Ok(draft.finish())
    }
}

fn archive_path(list: &Path, mask: &str) -> Result<PathBuf, OrgError> {
    let folder = list.parent().unwrap_or(list);
    let mut pieces = mask.split('{');
    let mut name = std::ffi::OsString::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (key, rest) = piece.split_once('}').ok_or(OrgError::Mask)?;
        match (key, list.extension()) {
            ("dir", _) => name.push(folder),
            ("sep", _) => name.push(MAIN_SEPARATOR_STR),
            ("base", _) => name.push(list.file_stem().unwrap_or_default()),
            ("ext", Some(extension)) => name.extend([".".as_ref(), extension]),
            ("ext", None) => {}
            _ => return Err(OrgError::Mask),
        }
        name.push(rest);
    }
    let archive = folder.join(name);
    let is_itself = archive == list
        || fs::canonicalize(&archive).is_ok_and(|real| fs::canonicalize(list).is_ok_and(|own| own == real));
    if is_itself { Err(OrgError::Mask) } else { Ok(archive) }
}

/// In the file's own encoding and line endings. Windows-1252 lacks the bullets, so such a file becomes UTF-8.
fn append(path: &Path, entry: &str) -> io::Result<()> {
    let old = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        read => read?,
    };
    let text = ferrite_text::decode(&old);
    let mut added = [if text.is_empty() || text.ends_with('\n') { "" } else { "\n" }, entry].concat();
    if old.contains(&b'\r') {
        added = added.replace('\n', "\r\n");
    }
    let new = match old[..] {
        [0xff, 0xfe, ..] => old.iter().copied().chain(added.encode_utf16().flat_map(u16::to_le_bytes)).collect(),
        [0xfe, 0xff, ..] => old.iter().copied().chain(added.encode_utf16().flat_map(u16::to_be_bytes)).collect(),
        _ => [&ferrite_text::decode_fragment(&old), added.as_str()].concat().into_bytes(),
    };
    ferrite_workspace::atomic::write(path, &new)
}
