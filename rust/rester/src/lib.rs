//! RESTer: request files, their variables, and their responses as they are shown.
//!
//! A request is parsed before its variables are filled in, field by field. So no value, from a file or from an earlier
//! response, can add a header, name a file or use another variable.
//!
//! ```
//! use ferrite_rester::{Client, Settings, Source};
//!
//! let document = "@tea = green tea\n###\nGET example.org/find\n  ?q: {{tea}}\n".to_owned();
//! let source = Source { block: ferrite_rester::chosen(&document, &[(30, 30)]), document, ..Source::default() };
//! let request = Client::default().prepare(&source, Settings::default())?;
//! assert_eq!(request.as_curl()?, "curl --globoff 'http://example.org/find?q=green%20tea'");
//! # Ok::<(), ferrite_rester::Error>(())
//! ```

mod blocks;
mod client;
mod environments;
mod error;
mod pairs;
mod request;
mod response;
mod secrets;
mod settings;
mod source;
mod variables;

pub use blocks::{chosen, opens_with_request, request_points};
pub use client::Client;
pub use environments::environment_names;
pub use error::Error;
pub use request::{Request, encode_form, overrides};
pub use response::Response;
pub use settings::{FormMarks, Header, Settings};
pub use source::Source;
