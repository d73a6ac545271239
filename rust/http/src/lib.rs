//! An HTTP client: redirects, cookies, proxies and decoding, over ureq or the user's curl.
//!
//! ```
//! let outcome = ferrite_http::fetch("ftp://example.org/a.zip", &Default::default());
//! assert!(matches!(outcome, Err(ferrite_http::Error::Malformed(_))));
//! ```

mod address;
mod client;
mod error;
mod headers;
mod limit;
mod options;
mod reply;
mod wire;

pub use address::{Address, AddressDefaults, Resolved, sendable};
pub use client::{Client, fetch, get};
pub use error::Error;
pub use headers::Headers;
pub use limit::MAX_BODY;
pub use options::Options;
pub use reply::{BodyKind, Reply};
pub use wire::Outgoing;
