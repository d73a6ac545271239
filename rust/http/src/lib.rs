//! RESTer: request files, and an HTTP client to send them.
//!
//! A request is parsed before its variables are filled in, field by field. So no value, from a file or from an earlier
//! response, can add a header, name a file or use another variable.
//!
//! ```
//! use ferrite_http::{Client, Settings, Source};
//!
//! let document = "@tea = green tea\n###\nGET example.org/find\n  ?q: {{tea}}\n".to_owned();
//! let source = Source { block: ferrite_http::chosen(&document, &[(30, 30)]), document, ..Source::default() };
//! let request = Client::default().prepare(&source, Settings::default())?;
//! assert_eq!(request.as_curl()?, "curl --globoff 'http://example.org/find?q=green%20tea'");
//! # Ok::<(), ferrite_http::Error>(())
//! ```

mod blocks;
mod client;
mod environments;
mod error;
mod request;
mod response;
mod secrets;
mod variables;
mod wire;

use std::path::PathBuf;

pub use blocks::{chosen, opens_with_request, request_points};
pub use client::{Client, fetch, get};
pub use environments::environment_names;
pub use error::Error;
pub use request::{Request, encode_form, overrides};
pub use response::Reply;
use serde::Deserialize;

/// The largest body that is taken, in bytes, before and after it is decompressed.
pub const MAX_BODY: usize = 256 << 20;

/// One request as it is written, and its surroundings.
#[derive(Debug, Default, Deserialize)]
pub struct Source {
    /// From [`chosen`].
    pub block: String,
    /// The whole buffer, for its variables.
    pub document: String,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// The open folders.
    pub folders: Vec<PathBuf>,
    /// The editor's name for the buffer's encoding.
    pub encoding: String,
    /// The one that the user chose.
    pub environment: Option<String>,
}

/// The keys of `RESTer.sublime-settings` that the core needs, with a request's overrides applied.
#[derive(Clone, Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub body_only: bool,
    pub ca_file: String,
    /// The program and its options, if curl is to send it.
    pub curl: Option<Vec<String>>,
    pub default_headers: Vec<(String, String)>,
    pub default_response_encodings: Vec<String>,
    /// The marks around a field of several lines, if forms are to be encoded.
    pub form_marks: Option<(String, String)>,
    pub format_response: bool,
    pub host: Option<String>,
    pub port: Option<u16>,
    pub protocol: Option<String>,
    pub proxy: String,
    /// Empty if none is followed.
    pub redirect_codes: Vec<u16>,
    pub remember_cookies: bool,
    /// In seconds; 0 for none.
    pub timeout: f64,
}

impl Source {
    fn folder(&self) -> Option<&std::path::Path> {
        self.path.as_ref().and_then(|path| path.parent()).or(self.folders.first().map(|it| &**it))
    }
}

/// Names as they were written, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Headers(Vec<(String, String)>);

impl Headers {
    fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| &**value)
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    fn add(&mut self, name: &str, value: impl Into<String>) {
        self.0.push((name.to_owned(), value.into()));
    }

    fn add_if_missing(&mut self, name: &str, value: impl Into<String>) {
        if self.get(name).is_none() {
            self.add(name, value);
        }
    }

    fn remove(&mut self, name: &str) {
        self.0.retain(|(key, _)| !key.eq_ignore_ascii_case(name));
    }

    /// In lower case, without its parameters.
    fn media_type(&self) -> String {
        self.get("Content-Type").and_then(|it| it.split(';').next()).unwrap_or_default().trim().to_lowercase()
    }

    fn charset(&self) -> Option<&str> {
        let mut parameters = self.get("Content-Type")?.split(';').filter_map(|it| it.split_once('='));
        parameters
            .find(|(key, _)| key.trim().eq_ignore_ascii_case("charset"))
            .map(|(_, it)| it.trim_matches([' ', '"', '\'']))
    }
}
