use std::fmt;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode};
use url::{Host, Url};

use crate::{Error, Headers};

/// All that has a meaning anywhere in a URL.
pub const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
const UNSENDABLE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

/// Where a request goes. Unlike a [`Url`], it keeps its path and query as they were typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub(crate) is_secure: bool,
    /// In ASCII. An IPv6 address has its brackets.
    pub(crate) host: String,
    /// `None` for the scheme's own.
    pub(crate) port: Option<u16>,
    pub(crate) target: String,
}

/// What stands in for the parts that a URL leaves out.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct AddressDefaults<'a> {
    pub host: Option<&'a str>,
    pub port: Option<u16>,
    pub protocol: Option<&'a str>,
}

/// What a URL says.
#[derive(Debug)]
pub struct Resolved {
    /// Where it leads.
    pub address: Address,
    /// Its `user:password`, decoded.
    pub user: Option<String>,
}

impl Address {
    /// Reads a URL as people type it. If a `Host` header gave the address, it gets the port that is used.
    pub fn resolve(url: &str, headers: &mut Headers, defaults: AddressDefaults) -> Result<Resolved, Error> {
        let url = url.split('#').next().unwrap_or(url);
        let (scheme, rest) = split_scheme(url);
        let (first, after) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let setting = defaults.host.filter(|it| !it.is_empty());
        let (header_scheme, header) = split_scheme(headers.get("Host").unwrap_or_default());
        let other = setting.or(Some(header.trim_matches('/')).filter(|it| !it.is_empty()));
        let is_own = !first.is_empty() && (scheme.is_some() || first.contains(':') || other.is_none());
        let no_host = || Error::Malformed("the request names no host".into());
        let (authority, target) = if is_own { (first, after) } else { (other.ok_or_else(no_host)?, rest) };

        let (user, authority) = authority.rsplit_once('@').map_or((None, authority), |(user, rest)| (Some(user), rest));
        let (host, port) =
            authority.rsplit_once(':').filter(|(_, port)| !port.contains(']')).unwrap_or((authority, ""));
        let bad = |what: &str, text: &str| Error::Malformed(format!("{text:?} is no {what}"));
        let port = if port.is_empty() { defaults.port } else { Some(port.parse().map_err(|_| bad("port", port))?) };
        let is_secure = match &*scheme.or(header_scheme).or(defaults.protocol).unwrap_or("http").to_lowercase() {
            "https" => true,
            "http" => false,
            other => return Err(bad("protocol that can be used; http and https are", other)),
        };
        let address = Self {
            is_secure,
            host: Host::parse(host).map_err(|_| bad("host name", host))?.to_string(),
            port: port.filter(|&port| port != if is_secure { 443 } else { 80 }),
            target: format!("{}{}", if target.starts_with('/') { "" } else { "/" }, sendable(target)),
        };
        let user = user.map(|it| {
            percent_decode_str(it).decode_utf8_lossy().into_owned() + if it.contains(':') { "" } else { ":" }
        });
        if !is_own && setting.is_none() {
            headers.remove("Host");
            headers.0.insert(0, ("Host".into(), address.authority()));
        }
        Ok(Resolved { address, user })
    }

    /// Where a `Location` leads from here, if that is an http or https address.
    pub(crate) fn follow(&self, location: &str) -> Option<Self> {
        let url =
            self.url().and_then(|url| url.join(location).ok()).filter(|url| ["http", "https"].contains(&url.scheme()));
        Some(Self::resolve(url?.as_str(), &mut Headers::default(), AddressDefaults::default()).ok()?.address)
    }

    pub(crate) fn url(&self) -> Option<Url> {
        Url::parse(&self.to_string()).ok()
    }

    pub(crate) fn authority(&self) -> String {
        self.port.map_or_else(|| self.host.clone(), |port| format!("{}:{port}", self.host))
    }

    /// With the port, even if it is the scheme's own.
    pub fn host_and_port(&self) -> String {
        format!("{}:{}", self.host, self.port_number())
    }

    pub(crate) fn port_number(&self) -> u16 {
        self.port.unwrap_or(if self.is_secure { 443 } else { 80 })
    }

    /// Without an IPv6 address's brackets.
    pub(crate) fn bare_host(&self) -> &str {
        self.host.trim_matches(['[', ']'])
    }

    /// Whether `host` or `host:port` names it.
    pub(crate) fn is_at(&self, place: &str) -> bool {
        place.eq_ignore_ascii_case(&self.host) || place.eq_ignore_ascii_case(&self.host_and_port())
    }

    pub(crate) fn has_origin_of(&self, other: &Self) -> bool {
        (self.is_secure, &self.host, self.port) == (other.is_secure, &other.host, other.port)
    }

    pub(crate) fn is_loopback(&self) -> bool {
        self.host == "localhost" || self.bare_host().parse::<std::net::IpAddr>().is_ok_and(|it| it.is_loopback())
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "http{}://{}{}", if self.is_secure { "s" } else { "" }, self.authority(), self.target)
    }
}

/// Text that is encoded as its writer wants it, but for what cannot go on the wire.
pub fn sendable(text: &str) -> String {
    utf8_percent_encode(text, UNSENDABLE).to_string()
}

/// Plain text or bytes, as one key, value or segment.
pub fn encoded(plain: impl AsRef<[u8]>) -> String {
    percent_encode(plain.as_ref(), RESERVED).to_string()
}

fn split_scheme(url: &str) -> (Option<&str>, &str) {
    let split = url.split_once("://").filter(|(scheme, _)| scheme.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    split.map_or((None, url), |(scheme, rest)| (Some(scheme), rest))
}
