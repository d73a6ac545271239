use std::io;
use std::path::{Path, PathBuf};

use ferrite_workspace::Cancelled;

const SETTING_HINT: &str = "Install Universal Ctags, or point the \"command\" setting in CTags.sublime-settings at it.";

/// Why a search or a build gave no result. The messages are written for the user.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error("Could not run \"{program}\": {source}\n\n{SETTING_HINT}")]
    NotStarted { program: String, source: io::Error },
    #[error("\"{program}\" failed in {} ({outcome}). The old tags are unchanged.\n\n{output}\n\nIs it the right program? {SETTING_HINT}", folder.display())]
    Failed { program: String, folder: PathBuf, outcome: String, output: String },
    #[error("The \"{setting}\" setting has an unclosed quote: {value}")]
    UnclosedQuote { setting: &'static str, value: String },
    #[error("{} is not a tags file, so it was not overwritten. Check the \"tag_file\" setting.", .0.display())]
    NotTags(PathBuf),
    #[error("No definitions were found in {}, so no tags were written. Any old ones are unchanged.\n\n{output}\n\nCheck the \"command\" and \"opts\" settings.", folder.display())]
    NoTags { folder: PathBuf, output: String },
    #[error("{} was not tagged, since {} holds another folder's tags. Put ${{folder_id}} into the \"tag_file\" setting.", folder.display(), tags.display())]
    SharedTagFile { tags: PathBuf, folder: PathBuf },
}

/// A failure while reading or writing, before the file is named.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Names the file that a failure concerns.
pub(crate) trait At<T> {
    fn at(self, path: &Path) -> Result<T, Error>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T, Error> {
        self.map_err(|fault| match fault.into() {
            Fault::Cancelled(cancelled) => cancelled.into(),
            Fault::Io(source) => Error::File { path: path.to_owned(), source },
        })
    }
}
