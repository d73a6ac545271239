use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use serde::{Deserialize, Serialize};

/// Tells one version of a file from the next without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stamp {
    /// The size in bytes.
    pub size: u64,
    modified: Duration,
    /// The inode and its change time, which programs that restore modification times cannot set. Zero on Windows.
    inode: (u64, i64, i64),
}

impl Stamp {
    /// Some file systems keep times this coarsely, so a file this young can change again and keep its stamp.
    pub const CLOCK_STEP: Duration = Duration::from_secs(2);

    /// The stamp of the file at `path`.
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from(&fs::metadata(path)?))
    }

    /// Whether this version was written after another.
    pub fn is_later_than(&self, other: &Self) -> bool {
        self.modified > other.modified
    }

    /// How long after another this version was written. Zero if it was not.
    pub fn later_by(&self, other: &Self) -> Duration {
        self.modified.saturating_sub(other.modified)
    }

    /// Whether two stamps are of one file, in any of its versions. On Windows they always seem to be.
    pub fn is_same_file(&self, other: &Self) -> bool {
        self.inode.0 == other.inode.0
    }

    /// Whether the file was written, or given its name, after another was written. Windows tells only the first.
    pub fn came_after(&self, other: &Self) -> bool {
        let changed = Duration::new(self.inode.1.max(0) as u64, self.inode.2 as u32);
        self.modified.max(changed) > other.modified
    }

    /// Whether the file could be written again and keep this stamp: it is young, on a system that counts in seconds.
    pub fn may_repeat(&self) -> bool {
        self.modified.subsec_nanos() == 0 && self.is_newer_than(Self::CLOCK_STEP)
    }

    /// Whether the file was written less than `span` ago.
    pub fn is_newer_than(&self, span: Duration) -> bool {
        (SystemTime::UNIX_EPOCH + self.modified).elapsed().is_ok_and(|age| age < span)
    }
}

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        let modified = metadata.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Self { size: metadata.len(), modified: modified.unwrap_or_default(), inode: inode(metadata) }
    }
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> (u64, i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> (u64, i64, i64) {
    (0, 0, 0)
}
