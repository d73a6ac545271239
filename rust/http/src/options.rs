use std::time::Duration;

/// How a request is sent, and how its response is read.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The certificates to trust in place of the system's; empty for those.
    pub ca_file: String,
    /// The program and its options, if curl is to send it.
    pub curl: Option<Vec<String>>,
    /// Tried in turn for a text that does not state its own.
    pub encodings: Vec<String>,
    /// An address, `none`, or empty for the one that the environment names.
    pub proxy: String,
    /// Empty if none is followed.
    pub redirect_codes: Vec<u16>,
    /// Whether the client's cookies are sent and kept.
    pub remember_cookies: bool,
    /// In seconds; 0 for none.
    pub timeout: f64,
}

impl Options {
    pub(crate) fn patience(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.timeout.min(1e6)).ok().filter(|it| !it.is_zero())
    }
}
