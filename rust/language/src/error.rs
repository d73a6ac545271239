//! Why there is no answer.

use ferrite_workspace::Cancelled;

use crate::place::Place;

/// Its message is written for the user.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    /// What a caller may branch on.
    pub kind: ErrorKind,
    /// What stands in the way, for a list. Each has its reason as its title.
    pub obstacles: Vec<Place>,
    message: String,
}

/// "There is none" and "could not tell" are different answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The language looked, and there is none.
    Nothing,
    /// There may be one, but the language cannot tell.
    Unsure,
    /// It could tell if it were allowed to run the project's code.
    NeedsConsent,
    /// The language does not answer this question.
    Unsupported,
    /// The request is wrong, or the work failed.
    Refused,
    /// On request.
    Cancelled,
}

impl Error {
    /// Of any kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, obstacles: Vec::new(), message: message.into() }
    }

    /// A refusal because of what stands at some places.
    pub fn obstructed(message: impl Into<String>, obstacles: Vec<Place>) -> Self {
        Self { obstacles, ..Self::new(ErrorKind::Refused, message) }
    }

    /// See [`ErrorKind::Nothing`].
    pub fn nothing(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Nothing, message)
    }

    /// See [`ErrorKind::Unsure`].
    pub fn unsure(because: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Unsure, format!("could not tell, because {}", because.as_ref()))
    }

    /// The index leaves such a buffer out.
    pub fn too_large() -> Self {
        Self::unsure("this file is over the limit of 32 MB")
    }

    pub(crate) fn unsupported(activity: &str) -> Self {
        Self::new(ErrorKind::Unsupported, format!("{activity} is not available in this language"))
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Self::new(ErrorKind::Refused, message)
    }
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::new(ErrorKind::Refused, message)
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(ErrorKind::Cancelled, cancelled.to_string())
    }
}
