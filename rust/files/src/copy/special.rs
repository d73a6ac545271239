//! Copying what is neither a file nor a folder.

use std::fs::Metadata;
use std::io;
use std::path::Path;

use super::Attributes;

pub fn copy(from: &Path, metadata: &Metadata, to: &Path) -> io::Result<()> {
    if metadata.is_symlink() {
        link(from, metadata, to)?;
    } else {
        node(metadata, to)?;
    }
    Attributes::of(from, metadata.clone()).give_to(to);
    Ok(())
}

#[cfg(unix)]
fn link(from: &Path, _: &Metadata, to: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(from.read_link()?, to)
}

/// A junction stays one: anyone may make it, while a symbolic link takes a privilege that most users lack.
#[cfg(windows)]
fn link(from: &Path, metadata: &Metadata, to: &Path) -> io::Result<()> {
    use std::os::windows::fs::{FileTypeExt, symlink_dir, symlink_file};
    if !metadata.file_type().is_symlink_dir() {
        return symlink_file(from.read_link()?, to);
    }
    match junction::get_target(from) {
        Ok(target) => junction::create(target, to),
        Err(_) => symlink_dir(from.read_link()?, to),
    }
}

/// A pipe, a socket or a device.
#[cfg(target_os = "linux")]
fn node(metadata: &Metadata, to: &Path) -> io::Result<()> {
    use std::os::unix::fs::MetadataExt;

    use rustix::fs::{CWD, FileType, Mode, mknodat};
    Ok(mknodat(CWD, to, FileType::from_raw_mode(metadata.mode()), Mode::RUSR | Mode::WUSR, metadata.rdev())?)
}

#[cfg(not(target_os = "linux"))]
fn node(#[allow(unused_variables)] metadata: &Metadata, _: &Path) -> io::Result<()> {
    // A socket holds nothing, and its server makes it anew. Git's file monitor keeps one in a repository.
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_socket(&metadata.file_type()) {
        return Ok(());
    }
    Err(io::Error::new(io::ErrorKind::Unsupported, "it is no file, folder or link"))
}
