use ferrite_http::{AddressDefaults, Options};
use serde::Deserialize;

/// The keys of `RESTer.sublime-settings` that the core needs, with a request's overrides applied.
#[derive(Clone, Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub body_only: bool,
    pub ca_file: String,
    /// The program and its options, if curl is to send it.
    pub curl: Option<Vec<String>>,
    pub default_headers: Vec<Header>,
    pub default_response_encodings: Vec<String>,
    /// Only if forms are to be encoded.
    pub form_marks: Option<FormMarks>,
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

/// One that every request gets, unless it has its own of that name.
#[derive(Clone, Debug, Deserialize)]
#[allow(missing_docs)]
pub struct Header {
    pub name: String,
    pub value: String,
}

/// What stands around a form's field of several lines.
#[derive(Clone, Debug, Deserialize)]
#[allow(missing_docs)]
pub struct FormMarks {
    pub start: String,
    pub end: String,
}

impl Settings {
    pub(crate) fn options(&self) -> Options {
        Options {
            ca_file: self.ca_file.clone(),
            curl: self.curl.clone(),
            encodings: self.default_response_encodings.clone(),
            proxy: self.proxy.clone(),
            redirect_codes: self.redirect_codes.clone(),
            remember_cookies: self.remember_cookies,
            timeout: self.timeout,
        }
    }

    pub(crate) fn address_defaults(&self) -> AddressDefaults<'_> {
        AddressDefaults { host: self.host.as_deref(), port: self.port, protocol: self.protocol.as_deref() }
    }
}
