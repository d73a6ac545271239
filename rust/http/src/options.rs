use std::path::PathBuf;
use std::time::Duration;

use crate::Address;

/// How a request is sent, and how its response is read.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The certificates to trust in place of the system's; empty for those.
    pub ca_file: String,
    /// The program and its options, if curl is to send it.
    pub curl: Option<Vec<String>>,
    /// Tried in turn for a text that does not state its own.
    pub encodings: Vec<String>,
    /// Client certificates.
    pub identities: Vec<Identity>,
    /// Those whose certificate is not checked, each as `host` or `host:port`.
    pub insecure_hosts: Vec<String>,
    /// An address, `none`, or empty for the one that the environment names.
    pub proxy: String,
    /// Empty if none is followed.
    pub redirect_codes: Vec<u16>,
    /// Whether the client's cookies are sent and kept.
    pub remember_cookies: bool,
    /// In seconds; 0 for none.
    pub timeout: f64,
}

/// A client certificate, in PEM files.
#[derive(Clone, Debug)]
pub struct Identity {
    /// Who is shown it: `host` or `host:port`.
    pub host: String,
    /// The certificate and its chain.
    pub certificate: PathBuf,
    /// `None` if it is in the certificate's file.
    pub key: Option<PathBuf>,
}

impl Options {
    pub(crate) fn is_insecure(&self, address: &Address) -> bool {
        address.is_secure && self.insecure_hosts.iter().any(|host| address.is_at(host))
    }

    /// One for the very port comes before one for the host.
    pub(crate) fn identity(&self, address: &Address) -> Option<&Identity> {
        let fitting = self.identities.iter().filter(|it| address.is_secure && address.is_at(&it.host));
        fitting.max_by_key(|it| it.host.len())
    }

    pub(crate) fn patience(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.timeout.min(1e6)).ok().filter(|it| !it.is_zero())
    }
}
