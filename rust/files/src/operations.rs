//! Creating, moving, copying and deleting. Nothing is replaced unless it is asked for, and then it goes to the trash.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ferrite_workspace::Task;

/// Between these, a copy can be cancelled.
const CHUNK_BYTES: u64 = 16 << 20;

/// What went wrong, in words for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn failed(what: &str, path: &Path, reason: impl ToString) -> Error {
    Error(format!("could not {what} {}: {}", path.display(), reason.to_string()))
}

/// Makes an empty file, or a folder, with the folders above it. False if it was there already.
pub fn create(path: &Path, is_folder: bool) -> Result<bool, Error> {
    if path.is_dir() || (path.exists() && !is_folder) {
        return Ok(false);
    }
    let made =
        with_folders_for(path, || if is_folder { fs::create_dir(path) } else { File::create_new(path).map(drop) });
    made.map(|()| true).map_err(|error| failed("create", path, error))
}

/// Whether a file stands in the way. A folder there, or a target that makes no sense, is an error.
pub fn is_blocked(from: &Path, to: &Path) -> Result<bool, Error> {
    let source = from.symlink_metadata().map_err(|error| failed("read", from, error))?;
    let (real_from, real_to) = (real(from), real(to));
    if real_from == real_to {
        return Err(Error(format!("{} is there already", from.display())));
    } else if source.is_dir() && real_to.starts_with(&real_from) {
        return Err(Error(format!("{} cannot go into itself", from.display())));
    }
    match to.symlink_metadata() {
        Ok(_) if is_respelling(&real_from, &real_to) => Ok(false),
        Ok(target) if target.is_dir() || source.is_dir() => Err(Error(format!("{} exists already", to.display()))),
        target => Ok(target.is_ok()),
    }
}

/// Moves, or with `keeps_source` copies. If it fails, the source is whole and the target is as it was.
pub fn transfer(from: &Path, to: &Path, keeps_source: bool, replaces: bool, task: &Task) -> Result<(), Error> {
    let is_blocked = is_blocked(from, to)?;
    if (is_blocked && !replaces) || (keeps_source && !is_blocked && to.exists()) {
        return Err(Error(format!("{} exists already", to.display())));
    }
    let clear = || if is_blocked { trash(to).map_err(io::Error::other) } else { Ok(()) };
    let put = |new: &Path| {
        clear()?;
        fs::rename(new, to).inspect_err(|_| drop(is_blocked.then(|| restore(to))))
    };
    let copy = || {
        let draft = tempfile::Builder::new().prefix(".ferrite-copy-").tempdir_in(to.parent().unwrap_or(to))?;
        copy_tree(from, &draft.path().join("new"), task)?;
        put(&draft.path().join("new"))
    };
    let mut must_remove = false;
    let done = with_folders_for(to, || match (!keeps_source && is_same_device(from, to)).then(|| put(from)) {
        Some(Err(error)) if error.kind() != io::ErrorKind::CrossesDevices => Err(error),
        Some(Ok(())) => Ok(()),
        _ => copy().map(|()| must_remove = !keeps_source),
    });
    done.map_err(|error| failed(if keeps_source { "copy" } else { "move" }, from, error))?;
    let remove = || if from.is_dir() && !from.is_symlink() { fs::remove_dir_all(from) } else { fs::remove_file(from) };
    if must_remove { remove().map_err(|error| failed("remove, after copying it whole,", from, error)) } else { Ok(()) }
}

/// A link goes, and not what it leads to.
pub fn trash(path: &Path) -> Result<(), Error> {
    #[allow(unused_mut)]
    let mut context = trash::TrashContext::default();
    // Asking the Finder would need the user's permission, and would follow links.
    #[cfg(target_os = "macos")]
    trash::macos::TrashContextExtMacos::set_delete_method(&mut context, trash::macos::DeleteMethod::NsFileManager);
    path.symlink_metadata().map_err(|error| failed("delete", path, error))?;
    context.delete(path).map_err(|error| failed("put in the trash", path, error))
}

/// Takes back what was last put in the trash from a path.
#[cfg(not(target_os = "macos"))]
pub fn restore(path: &Path) -> Result<(), Error> {
    let items = trash::os_limited::list().map_err(|error| failed("restore", path, error))?;
    let real_path = real(path);
    // Times are in seconds. Within one, a later item of a name has the longer or higher number in its id.
    let last = items
        .into_iter()
        .filter(|it| real(&it.original_path()) == real_path)
        .max_by_key(|it| (it.time_deleted, it.id.len(), it.id.clone()));
    let item = last.ok_or_else(|| failed("restore", path, "it is not in the trash"))?;
    if path.symlink_metadata().is_ok() {
        return Err(failed("restore", path, "something else is there now"));
    }
    trash::os_limited::restore_all([item]).map_err(|error| failed("restore", path, error))
}

/// macOS lets no program look into the trash.
#[cfg(target_os = "macos")]
pub fn restore(path: &Path) -> Result<(), Error> {
    Err(failed("restore", path, "take it out of the Trash in the Finder"))
}

/// With the links on the way resolved, but not the last name.
fn real(path: &Path) -> PathBuf {
    let resolved = |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
    path.ancestors().skip(1).find_map(resolved).unwrap_or_else(|| path.to_owned())
}

/// Where case does not count, `a.txt` seems to be in the way of its own move to `A.txt`.
fn is_respelling(from: &Path, to: &Path) -> bool {
    let lower = |path: &Path| path.to_string_lossy().to_lowercase();
    let entries = || to.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    lower(from) == lower(to) && !entries().any(|entry| Some(&*entry.file_name()) == to.file_name())
}

/// Knowing this first keeps a replaced file out of the trash until its successor is whole.
fn is_same_device(from: &Path, to: &Path) -> bool {
    #[cfg(unix)]
    let device = |path: &Path| path.parent()?.metadata().ok().map(|it| std::os::unix::fs::MetadataExt::dev(&it));
    #[cfg(not(unix))]
    let device = |path: &Path| real(path).iter().next().map(std::ffi::OsStr::to_ascii_lowercase);
    device(from) == device(to)
}

/// Makes the folders above a path for some work, and takes them away again if that fails.
fn with_folders_for(path: &Path, work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let missing: Vec<_> = path.ancestors().skip(1).take_while(|folder| !folder.exists()).collect();
    let done = missing.first().map_or(Ok(()), fs::create_dir_all).and_then(|()| work());
    done.inspect_err(|_| missing.iter().for_each(|folder| drop(fs::remove_dir(folder))))
}

fn copy_tree(from: &Path, to: &Path, task: &Task) -> io::Result<()> {
    let (mut waiting, mut folders) = (vec![(from.to_owned(), to.to_owned())], Vec::new());
    while let Some((from, to)) = waiting.pop() {
        task.check().map_err(io::Error::other)?;
        let source = from.symlink_metadata()?;
        if source.is_symlink() {
            copy_link(&from, &to)?;
        } else if source.is_dir() {
            fs::create_dir(&to)?;
            for entry in from.read_dir()? {
                waiting.push(entry.map(|entry| (entry.path(), to.join(entry.file_name())))?);
            }
            folders.push((to, source.permissions()));
        } else if source.is_file() {
            let (input, mut output) = (File::open(&from)?, File::create_new(&to)?);
            output.set_permissions(source.permissions())?;
            while io::copy(&mut (&input).take(CHUNK_BYTES), &mut output)? == CHUNK_BYTES {
                task.check().map_err(io::Error::other)?;
            }
            // A move removes the source next.
            output.sync_all()?;
        } else {
            return Err(io::Error::other(format!("{} is no file, folder or link", from.display())));
        }
    }
    // Last, since a folder may be read-only.
    folders.into_iter().rev().try_for_each(|(folder, permissions)| fs::set_permissions(folder, permissions))
}

fn copy_link(from: &Path, to: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(from.read_link()?, to);
    #[cfg(windows)]
    match from.is_dir() {
        true => std::os::windows::fs::symlink_dir(from.read_link()?, to),
        false => std::os::windows::fs::symlink_file(from.read_link()?, to),
    }
}
