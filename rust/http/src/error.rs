use ferrite_workspace::Cancelled;

use crate::MAX_BODY;

/// Why there is no response. No message holds a header's value or a query.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{0}")]
    Malformed(String),
    #[error("the header {0:?} holds a line break, a NUL or another character that cannot be sent")]
    Header(String),
    #[error("could not read {0}: {1}")]
    Pem(String, String),
    #[error("the connection to {0} was refused")]
    Refused(String),
    #[error("unknown host {0}")]
    UnknownHost(String),
    #[error("the request to {0} timed out")]
    Timeout(String),
    #[error("the certificate of {0} {1}")]
    Certificate(String, String),
    #[error("the response from {0} was cut off")]
    CutOff(String),
    #[error("the request to {0} failed: {1}")]
    Failed(String, String),
    #[error("the body is over the limit of {} MB", MAX_BODY >> 20)]
    TooLarge,
    #[error("stopped after {0} redirects; they may be a loop")]
    Redirects(usize),
    #[error("the server answered {0}")]
    Status(String),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
