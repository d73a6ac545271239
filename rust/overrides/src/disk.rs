//! Reading and writing single files, with errors that name them.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::SystemTime;

use ferrite_workspace::atomic;

use crate::error::{Error, at};

/// Of a loose file, and of an archive's entry.
pub const MAX_BYTES: u64 = 256 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    if metadata(path)?.len() > MAX_BYTES {
        return Err(Error::TooLarge(path.display().to_string()));
    }
    fs::read(path).map_err(at(path))
}

/// A file that is there but cannot be read is an error, so that nothing takes it for missing and replaces it.
pub fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match read(path) {
        Err(Error::Io { source, .. }) if matches!(source.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        read => read.map(Some),
    }
}

/// Atomically, with any folders that it needs.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    make_folder_for(path).and_then(|()| atomic::write(path, bytes)).map_err(at(path))
}

/// Like [`write`], with the permissions and time of another file.
pub fn write_like(path: &Path, bytes: &[u8], model: &Metadata) -> Result<(), Error> {
    let write = || {
        make_folder_for(path)?;
        let (draft, mut file) = atomic::Draft::new(path)?;
        // First, so that a private file is never open to others. Some file systems have no permissions to set.
        let _ = file.set_permissions(model.permissions());
        file.write_all(bytes)?;
        file.set_modified(model.modified()?)?;
        file.sync_all()?;
        drop(file);
        draft.commit()?;
        // A draft takes over those of the file that it replaces.
        let _ = fs::set_permissions(path, model.permissions());
        Ok(())
    };
    write().map_err(at(path))
}

/// Makes a symbolic link at `path`, where nothing may be.
pub fn link(path: &Path, leads_to: &Path) -> Result<(), Error> {
    #[cfg(unix)]
    use std::os::unix::fs::symlink;
    #[cfg(windows)]
    use std::os::windows::fs::symlink_file as symlink;
    make_folder_for(path).and_then(|()| symlink(leads_to, path)).map_err(at(path))
}

/// With any folders that `to` needs.
pub fn rename(from: &Path, to: &Path) -> Result<(), Error> {
    make_folder_for(to).and_then(|()| fs::rename(from, to)).map_err(at(to))
}

/// A link that leads nowhere counts.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Of a link, the link itself.
pub fn remove_if_present(path: &Path) -> Result<(), Error> {
    if is_taken(path) { fs::remove_file(path).map_err(at(path)) } else { Ok(()) }
}

pub fn metadata(path: &Path) -> Result<Metadata, Error> {
    path.metadata().map_err(at(path))
}

pub fn modified(path: &Path) -> Result<SystemTime, Error> {
    metadata(path)?.modified().map_err(at(path))
}

pub fn set_modified(path: &Path, time: SystemTime) -> Result<(), Error> {
    // Windows wants the right to write; elsewhere owning the file is enough, even a read-only one.
    let file = fs::File::options().read(true).write(cfg!(windows)).open(path);
    file.and_then(|file| file.set_modified(time)).map_err(at(path))
}

#[cfg(unix)]
pub fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
pub fn is_executable(_: &Path) -> bool {
    false
}

/// For whoever may read it.
#[cfg(unix)]
pub fn make_executable(path: &Path) -> Result<(), Error> {
    use std::os::unix::fs::PermissionsExt;
    let mode = metadata(path)?.permissions().mode();
    fs::set_permissions(path, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2)).map_err(at(path))
}

#[cfg(not(unix))]
pub fn make_executable(_: &Path) -> Result<(), Error> {
    Ok(())
}

fn make_folder_for(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}
