//! The Org-style archive: a subtree moves to another file.

use std::ops::Range;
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
    #[error("the caret is on a note; put it on the task or the project that the note belongs to")]
    Note,
    #[error("the tasks after this project are not indented under it, so it is not clear which are its own")]
    Unindented,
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
        let rows = self.rows_to_file(*self.rows_of(&draft.selection).first().ok_or(OrgError::Blank)?)?;
        let archive = archive_path(path, &self.style.archive_org_filemask)?;
        if unsaved.contains(&archive) {
            return Err(OrgError::Unsaved(archive));
        }
        let subtree = self.text_of(rows.clone());
        let entry =
            format!("--- ✄ -----------------------\nArchived {}:\n{subtree}\n\n", self.dates.write(self.dates.now()));
        let encodings = append(&archive, &entry).map_err(|source| OrgError::Write { path: archive.clone(), source })?;
        draft.remove_rows(rows);
        let warning = match encodings {
            Encodings::Same => "",
            Encodings::Mixed => "; the new text is UTF-8, and some of the old is not",
        };
        draft.say(format!("archived to {}{warning}", archive.display()));
        Ok(draft.finish())
    }

    /// A row and all that belongs to it.
    fn rows_to_file(&self, row: usize) -> Result<Range<usize>, OrgError> {
        match self.lines[row].kind {
            Kind::Blank => Err(OrgError::Blank),
            // With lines under it, it is a heading that lacks its colon.
            Kind::Note if self.subtree(row).is_empty() => Err(OrgError::Note),
            Kind::Note => Ok(row..self.subtree(row).end),
            Kind::Task(_) | Kind::Separator if self.project_name(row).is_none() => Ok(row..self.block_end(row)),
            _ => self.project_rows(row),
        }
    }

    /// Without a margin, a project's tasks stand at its own indent, and run to the next project.
    fn project_rows(&self, row: usize) -> Result<Range<usize>, OrgError> {
        let (depth, end) = (self.depth(row), self.block_end(row));
        let is_task = |row: usize| matches!(self.lines[row].kind, Kind::Task(_));
        let is_within = |&next: &usize| {
            let is_heading = self.lines[next].kind == Kind::Separator || self.project_name(next).is_some();
            self.depth(next) >= depth + usize::from(is_heading)
        };
        let filled = (end..self.lines.len()).filter(|&next| self.lines[next].kind != Kind::Blank);
        let after: Vec<_> = filled.take_while(is_within).collect();
        match after.last() {
            _ if !after.iter().copied().any(is_task) => Ok(row..end),
            Some(last) if self.style.margin().is_empty() => Ok(row..last + 1),
            _ if is_task(row) || (row + 1..end).any(is_task) => Ok(row..end),
            _ => Err(OrgError::Unindented),
        }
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

/// How the old text of a file and the new are encoded.
enum Encodings {
    Same,
    Mixed,
}

/// Keeps every old byte. The entry takes the file's line endings, and is UTF-16 if the file is. Otherwise it is UTF-8,
/// since the older encodings lack the bullets.
fn append(path: &Path, entry: &str) -> io::Result<Encodings> {
    let mut bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        read => read?,
    };
    let is_little_endian = match bytes[..] {
        [0xff, 0xfe, ..] => Some(true),
        [0xfe, 0xff, ..] => Some(false),
        _ => None,
    };
    let encode = |text: &str| -> Vec<u8> {
        match is_little_endian {
            Some(true) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(false) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            None => text.into(),
        }
    };
    let holds = |ending: &&str| {
        let wanted = encode(ending);
        bytes.windows(wanted.len()).step_by(encode("\n").len()).any(|window| window == wanted)
    };
    let ending = ["\r\n", "\n", "\r"].into_iter().find(holds).unwrap_or("\n");
    let is_mixed = is_little_endian.is_none() && str::from_utf8(&bytes).is_err();

    let old = ferrite_text::decode(&bytes);
    let gap = if old.is_empty() || old.ends_with('\n') { "" } else { "\n" };
    bytes.extend(encode(&[gap, entry].concat().replace('\n', ending)));
    ferrite_workspace::atomic::write(path, &bytes)?;
    Ok(if is_mixed { Encodings::Mixed } else { Encodings::Same })
}
