//! Replaces files in one step: a reader sees the old content or the new, and a failure leaves the old.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempPath;

use crate::Stamp;

/// How the name of every draft begins.
pub(crate) const DRAFT_PREFIX: &str = ".ferrite-draft-";
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// The next version of a file, written beside it. Dropping it without [`commit`](Self::commit) removes it.
#[derive(Debug)]
pub struct Draft {
    path: TempPath,
    target: PathBuf,
}

impl Draft {
    /// Creates an empty draft for `target`. If that is a symbolic link, the file it points to is what gets replaced.
    pub fn new(target: &Path) -> io::Result<(Self, File)> {
        let target = if target.is_symlink() { fs::canonicalize(target)? } else { target.to_owned() };
        let folder = target.parent().ok_or(io::ErrorKind::InvalidInput)?;
        // Not `tempfile_in`: that makes the file private, whatever the umask says.
        let draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |path| File::create_new(path))?;
        let (file, path) = draft.into_parts();
        Ok((Self { path, target }, file))
    }

    /// Where the draft is, for a program that writes it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the draft in the target's place, with the target's permissions.
    pub fn commit(self) -> io::Result<()> {
        if let Ok(old) = fs::metadata(&self.target) {
            // Some file systems have no permissions to set; the content matters more.
            let _ = fs::set_permissions(&self.path, old.permissions());
        }
        // Unlike `persist`, this also replaces a file that is open for reading on Windows.
        fs::rename(&self.path, &self.target)?;
        let _ = self.path.keep();
        Ok(())
    }
}

/// Replaces or creates the file at `path`.
pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    let (draft, mut file) = Draft::new(path)?;
    file.write_all(content)?;
    file.sync_all()?;
    drop(file);
    draft.commit()
}

/// Removes the drafts that a killed process left in a folder.
pub fn remove_abandoned_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_draft = entry.file_name().as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes());
        if is_draft && Stamp::of(&entry.path()).is_ok_and(|stamp| !stamp.is_newer_than(ABANDONED_AFTER)) {
            let _ = fs::remove_file(entry.path());
        }
    }
}
