//! The system's calls, made safe: nothing is replaced, and a read-only folder is no obstacle.

use std::fs::{self, Permissions};
use std::io;
use std::path::Path;

use crate::mark::is_respelling;

/// Unlike the system's own, it fails if the name is taken.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    if to.symlink_metadata().is_ok() && !is_respelling(from, to) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    let locked = unlock(from);
    let renamed = fs::rename(from, to);
    relock(if renamed.is_ok() { to } else { from }, locked);
    renamed
}

/// Lets its owner write to a folder, which moving it takes. If that was needed, returns what it had before.
#[cfg(unix)]
pub fn unlock(path: &Path) -> Option<Permissions> {
    use std::os::unix::fs::PermissionsExt;
    let before = path.symlink_metadata().ok().filter(fs::Metadata::is_dir)?.permissions();
    let open = Permissions::from_mode(before.mode() | 0o700);
    (open != before && fs::set_permissions(path, open).is_ok()).then_some(before)
}

/// The read-only mark of a folder stops nothing on Windows.
#[cfg(windows)]
pub fn unlock(_: &Path) -> Option<Permissions> {
    None
}

pub fn relock(path: &Path, before: Option<Permissions>) {
    if let Some(permissions) = before {
        // It could be changed a moment ago, and the work itself is done either way.
        let _ = fs::set_permissions(path, permissions);
    }
}

/// For good, so only for what is whole somewhere else.
pub fn remove(path: &Path) -> io::Result<()> {
    let kind = path.symlink_metadata()?.file_type();
    if !kind.is_dir() && !kind.is_symlink() {
        return fs::remove_file(path);
    }
    fs::remove_dir_all(path).or_else(|_| {
        unlock_all(path);
        fs::remove_dir_all(path)
    })
}

fn unlock_all(root: &Path) {
    let mut folders = Vec::from_iter((!root.is_symlink()).then(|| root.to_owned()));
    while let Some(folder) = folders.pop() {
        unlock(&folder);
        let entries = folder.read_dir().into_iter().flatten().flatten();
        folders.extend(entries.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir())).map(|it| it.path()));
    }
}

/// Whether a rename between two resolved paths is likely to work.
pub fn is_same_device(from: &Path, to: &Path) -> bool {
    #[cfg(unix)]
    let device = |path: &Path| path.parent()?.metadata().ok().map(|it| std::os::unix::fs::MetadataExt::dev(&it));
    #[cfg(windows)]
    let device = |path: &Path| path.iter().next().map(std::ffi::OsStr::to_ascii_lowercase);
    device(from) == device(to)
}
