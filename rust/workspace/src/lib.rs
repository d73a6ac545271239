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
pub mod parallel;
mod platform;
mod poller;
pub mod program;
mod stamp;
mod task;
mod walk;

pub use excludes::{Excludes, FolderPatterns};
pub use platform::Platform;
pub use poller::{Poller, Sighting};
pub use stamp::Stamp;
pub use task::{Cancelled, Task};
pub use walk::Walk;

/// Source files larger than this many bytes are left out of scans.
pub const MAX_SOURCE_BYTES: u64 = 32 << 20;
