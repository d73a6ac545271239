//! The world outside the editor: folders, files and programs, and stopping work on them.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! ferrite_workspace::atomic::write(&folder.path().join("a.txt"), b"text")?;
//! let walk = ferrite_workspace::Walk::new(folder.path());
//! assert_eq!(walk.files(&Default::default()).unwrap(), [std::path::Path::new("a.txt")]);
//! # Ok::<(), std::io::Error>(())
//! ```

pub mod atomic;
mod excludes;
mod heap;
mod ignores;
pub mod index;
mod lexical;
pub mod parallel;
mod platform;
mod poller;
pub mod program;
mod stamp;
mod task;
mod walk;

use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use excludes::{Excludes, FolderPatterns};
pub use ignores::Ignores;
pub use platform::Platform;
pub use poller::{Poller, Sighting};
pub use stamp::Stamp;
pub use task::{Cancelled, Task};
pub use walk::Walk;

/// Source files larger than this many bytes are left out of scans.
pub const MAX_SOURCE_BYTES: u64 = 32 << 20;

/// Locks, whether or not an earlier holder panicked: that cost its own request, and must not cost the later ones.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Joins two paths and works out `.` and `..` from the names alone, as imports and links mean them.
pub fn join(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut joined = PathBuf::with_capacity(base.as_os_str().len() + path.as_ref().as_os_str().len() + 1);
    joined.push(base);
    for part in path.as_ref().components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(joined.pop()),
            part => joined.push(part),
        }
    }
    joined
}

/// A source file's decoded text, unless it cannot be read or is over the limit.
pub fn read_text(path: &Path) -> Option<String> {
    path.metadata().ok().filter(|it| it.is_file() && it.len() <= MAX_SOURCE_BYTES)?;
    Some(ferrite_text::decode(&std::fs::read(path).ok()?).into_owned())
}
