use std::io;
use std::path::PathBuf;

/// Why there is no response. No message holds a header's value or a query.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("there is no request here")]
    NoRequest,
    #[error("{0}")]
    Malformed(String),
    /// An environment or a request that a run was asked for.
    #[error("{0}")]
    Unknown(String),
    #[error("the variable {{{{{0}}}}} {1}")]
    Variable(String, String),
    #[error("could not read {}: {}", .0.display(), .1)]
    File(PathBuf, String),
    #[error("the script before the request failed: {0}")]
    Script(String),
    #[error("not sent, for want of a yes: {0}")]
    Declined(String),
    #[error(transparent)]
    Http(#[from] ferrite_http::Error),
}

impl Error {
    pub(crate) const TOO_LARGE: Self = Self::Http(ferrite_http::Error::TooLarge);

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::Malformed(message.into())
    }

    pub(crate) fn file(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        |error| Self::File(path.into(), error.to_string())
    }
}
