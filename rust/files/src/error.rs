use std::io;
use std::path::{Path, PathBuf};

use ferrite_workspace::Cancelled;

/// Why a change to files was refused, or failed.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{} is there already", shown(.0))]
    AlreadyThere(PathBuf),
    #[error("{} and {} are the same file", shown(.0), shown(.1))]
    SameFile(PathBuf, PathBuf),
    #[error("{} cannot go into itself", shown(.0))]
    IntoItself(PathBuf),
    #[error("{} exists already", shown(.0))]
    Exists(PathBuf),
    #[error("two of the items would both become {}", shown(.0))]
    SameName(PathBuf),
    #[error("{} is a link that leads nowhere, so there is nothing to copy", shown(.0))]
    BrokenLink(PathBuf),
    #[error("{} changed while it was being copied, so it was not moved", shown(.0))]
    ChangedMeanwhile(PathBuf),
    #[error("{} is not in the trash", shown(.0))]
    NotInTrash(PathBuf),
    #[error("could not {action} {}: {cause}", shown(.path))]
    System { action: Action, path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// What the system refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Action {
    Read,
    Create,
    Copy,
    Move,
    Remove,
    Trash,
    Restore,
}

impl Action {
    /// For `map_err`.
    pub(crate) fn failed_on(self, path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |cause| match cause.get_ref().is_some_and(|inner| inner.is::<Cancelled>()) {
            true => Error::Cancelled(Cancelled),
            false => Error::System { action: self, path: path.to_owned(), cause },
        }
    }
}

impl std::fmt::Display for Action {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Read => "read",
            Self::Create => "create",
            Self::Copy => "copy",
            Self::Move => "move",
            Self::Remove => "remove",
            Self::Trash => "put in the trash",
            Self::Restore => "restore",
        })
    }
}

/// Without the prefix that Windows gives a resolved path.
pub(crate) fn shown(path: &Path) -> std::path::Display<'_> {
    dunce::simplified(path).display()
}
