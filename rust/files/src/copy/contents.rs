//! Copying one ordinary file.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use ferrite_workspace::Task;

use super::Durability;

pub struct Copying<'a> {
    pub durability: Durability,
    pub task: &'a Task,
    /// Whether the file is all the work, so that its progress is the task's.
    pub reports_bytes: bool,
}

#[cfg(target_os = "linux")]
impl Copying<'_> {
    /// Between these, a copy can be cancelled.
    const CHUNK_BYTES: u64 = 16 << 20;

    pub fn file(&self, from: &Path, metadata: &Metadata, to: &Path) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        let source = File::open(from)?;
        let copy = File::options().write(true).create_new(true).mode(0o600).open(to)?;
        if metadata.blocks() * 512 < metadata.len() {
            self.around_holes(&source, &copy, metadata.len())?;
        } else {
            self.bytes(&source, &copy, u64::MAX, metadata.len())?;
        }
        super::attributes::pass_on(&source, metadata, &copy);
        if self.durability == Durability::OnDisk { copy.sync_all() } else { Ok(()) }
    }

    /// A disk image may be a hundred times as long as the room that it takes.
    fn around_holes(&self, source: &File, copy: &File, length: u64) -> io::Result<()> {
        use rustix::fs::{SeekFrom, seek};
        let mut end = 0;
        loop {
            let start = match seek(source, SeekFrom::Data(end)) {
                Ok(start) => start,
                Err(rustix::io::Errno::NXIO) => return copy.set_len(length),
                // The file system cannot tell.
                Err(_) if end == 0 => return self.bytes(source, copy, u64::MAX, length),
                Err(error) => return Err(error.into()),
            };
            end = seek(source, SeekFrom::Hole(start))?;
            seek(source, SeekFrom::Start(start))?;
            seek(copy, SeekFrom::Start(start))?;
            self.bytes(source, copy, end - start, length)?;
        }
    }

    /// From where both files stand, up to `most` bytes or the source's end.
    fn bytes(&self, source: &File, mut copy: &File, most: u64, length: u64) -> io::Result<()> {
        use std::io::{Read, Seek};
        let mut left = most;
        while left > 0 {
            let chunk = left.min(Self::CHUNK_BYTES);
            if io::copy(&mut source.take(chunk), &mut copy)? < chunk {
                break;
            }
            left -= chunk;
            self.task.check().map_err(io::Error::other)?;
            if self.reports_bytes {
                self.task.report(copy.stream_position()?, length);
            }
        }
        Ok(())
    }
}

#[cfg(not(target_os = "linux"))]
impl Copying<'_> {
    /// The system's own call, which clones where it can and keeps what else a file has there: forks, streams, flags.
    pub fn file(&self, from: &Path, metadata: &Metadata, to: &Path) -> io::Result<()> {
        // It would replace a file whose name differs only in case on the source's device.
        if to.symlink_metadata().is_ok() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        std::fs::copy(from, to)?;
        if self.durability == Durability::OnDisk {
            flush(to)?;
        }
        super::Attributes::of(from, metadata.clone()).give_to(to);
        if self.reports_bytes {
            self.task.report(1, 1);
        }
        Ok(())
    }
}

#[cfg(not(target_os = "linux"))]
fn flush(path: &Path) -> io::Result<()> {
    // Windows flushes only what is open for writing. The caller puts the read-only mark back.
    #[cfg(windows)]
    {
        let mut permissions = path.metadata()?.permissions();
        #[allow(clippy::permissions_set_readonly_false)]
        permissions.set_readonly(false);
        std::fs::set_permissions(path, permissions)?;
    }
    File::options().read(true).write(cfg!(windows)).open(path)?.sync_all()
}
