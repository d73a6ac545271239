//! All that an item has besides its name and contents.
//!
//! Each part is given where it can be, as `mv` does: a stick has no modes, and only root may give a file away.

use std::fs::{self, Metadata};
use std::path::Path;

use filetime::FileTime;

/// Of an item that may be gone by the time they are used.
#[derive(Clone, Debug)]
pub struct Attributes {
    metadata: Metadata,
    #[cfg(unix)]
    extended: Vec<unix::Extended>,
}

impl Attributes {
    pub fn of(#[allow(unused_variables)] path: &Path, metadata: Metadata) -> Self {
        Self {
            metadata,
            #[cfg(unix)]
            extended: unix::extended(xattr::list(path), |name| xattr::get(path, name)),
        }
    }

    /// A link is not followed.
    pub fn give_to(&self, path: &Path) {
        #[cfg(unix)]
        let permissions = {
            let permissions =
                unix::give_owner(&self.metadata, |user, group| std::os::unix::fs::lchown(path, user, group));
            for attribute in &self.extended {
                let _ = xattr::set(path, &attribute.name, &attribute.value);
            }
            permissions
        };
        #[cfg(windows)]
        let permissions = self.metadata.permissions();

        let accessed = FileTime::from_last_access_time(&self.metadata);
        let _ = filetime::set_symlink_file_times(path, accessed, FileTime::from_last_modification_time(&self.metadata));
        if !self.metadata.is_symlink() {
            let _ = fs::set_permissions(path, permissions);
        }
    }
}

/// The same between open files, which spares looking up their paths again and again.
#[cfg(target_os = "linux")]
pub fn pass_on(source: &fs::File, metadata: &Metadata, copy: &fs::File) {
    use xattr::FileExt;
    let permissions = unix::give_owner(metadata, |user, group| std::os::unix::fs::fchown(copy, user, group));
    for attribute in unix::extended(source.list_xattr(), |name| source.get_xattr(name)) {
        let _ = copy.set_xattr(&attribute.name, &attribute.value);
    }
    let accessed = FileTime::from_last_access_time(metadata);
    let _ =
        filetime::set_file_handle_times(copy, Some(accessed), Some(FileTime::from_last_modification_time(metadata)));
    let _ = copy.set_permissions(permissions);
}

#[cfg(unix)]
mod unix {
    use std::ffi::{OsStr, OsString};
    use std::fs::{Metadata, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    const SETS_USER_OR_GROUP: u32 = 0o6000;

    #[derive(Clone, Debug)]
    pub struct Extended {
        pub name: OsString,
        pub value: Vec<u8>,
    }

    pub fn extended(
        names: io::Result<xattr::XAttrs>,
        get: impl Fn(&OsStr) -> io::Result<Option<Vec<u8>>>,
    ) -> Vec<Extended> {
        let read = |name: OsString| Some(Extended { value: get(&name).ok()??, name });
        names.into_iter().flatten().filter_map(read).collect()
    }

    /// Returns the mode for the copy. A program that changes hands must not run as its new owner.
    pub fn give_owner(source: &Metadata, chown: impl Fn(Option<u32>, Option<u32>) -> io::Result<()>) -> Permissions {
        if chown(Some(source.uid()), Some(source.gid())).is_ok() {
            return source.permissions();
        }
        let _ = chown(None, Some(source.gid()));
        Permissions::from_mode(if source.is_dir() { source.mode() } else { source.mode() & !SETS_USER_OR_GROUP })
    }
}
