use std::io;
use std::path::{Path, PathBuf};

use ferrite_workspace::Cancelled;

/// Each names its cause, for the user.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("there is no package {0}")]
    NoPackage(String),
    #[error("{0} has no sublime-package file, so nothing in it is an override")]
    NotPacked(String),
    #[error("{0} is not in its package's archive")]
    NotInArchive(String),
    #[error("{0} is not a path inside its package")]
    BadName(String),
    #[error("{} is damaged: {reason}", .path.display())]
    Damaged { path: PathBuf, reason: String },
    #[error("{0} is over the limit of 256 MB")]
    TooLarge(String),
    #[error("{}: {source}", .path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("{0} is binary")]
    Binary(String),
    #[error(
        "the packed file that {0} was made from is unknown: the override had expired before Ferrite first saw it. \
         Go by its diff, then freshen it"
    )]
    NoSavedBase(String),
    #[error(
        "an upgrade has removed {0} from its package, so there is nothing to merge. \
         Delete the override, or freshen it to keep it as a file of your own"
    )]
    Removed(String),
    #[error("{0} has an override already")]
    Taken(String),
    #[error("{0} still has conflict markers from a merge; settle those first")]
    OpenConflicts(String),
    #[error("the conflict on line {line} lacks some of its markers or has too many; settle it by hand")]
    BrokenMarkers { line: usize },
    #[error("{} was written by a newer Ferrite, and is left alone", .0.display())]
    NewerVault(PathBuf),
    #[error("the external diff failed: {0}")]
    Tool(String),
}

/// For `map_err`.
pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Io { path: path.to_owned(), source }
}
