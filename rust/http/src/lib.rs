//! An HTTP client: redirects, cookies, logins, proxies and decoding, over rustls or the user's curl.
//!
//! It speaks HTTP/1.1 itself. A tool for looking at servers must show what general clients refuse or drop: a folded
//! header, half a body, an answer that comes before the upload has ended.
//!
//! ```
//! let outcome = ferrite_http::fetch("ftp://example.org/a.zip", &Default::default());
//! assert!(matches!(outcome, Err(ferrite_http::Error::Malformed(_))));
//! ```

mod address;
mod client;
mod decoding;
mod error;
mod headers;
mod limit;
mod live;
mod login;
mod message;
mod options;
mod proxy;
mod reply;
mod wire;

pub use address::{Address, AddressDefaults, RESERVED, Resolved, encoded, sendable};
pub use client::{Client, Observer, fetch, get};
pub use error::Error;
pub use headers::Headers;
pub use limit::MAX_BODY;
pub use live::Piece;
pub use login::{AwsKey, Login};
pub use message::{Head, Outgoing};
pub use options::{Identity, Options};
pub use reply::{BodyKind, Reply};
pub use wire::read_response;
