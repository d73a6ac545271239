use std::fmt;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use url::{Host, Url};

use crate::{Error, Headers};

const UNSENDABLE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

/// Where a request goes. Unlike a [`Url`], it keeps its path and query as they were typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    is_secure: bool,
    /// In ASCII. An IPv6 address has its brackets.
    host: String,
    /// `None` for the scheme's own.
    pub(crate) port: Option<u16>,
    target: String,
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

    /// Where a `Location` leads from here.
    pub(crate) fn follow(&self, location: &str) -> Result<Self, Error> {
        let url =
            self.url().and_then(|url| url.join(location).ok()).filter(|url| ["http", "https"].contains(&url.scheme()));
        let url = url.ok_or_else(|| Error::Malformed("a redirect leads to no http or https address".into()))?;
        Ok(Self::resolve(url.as_str(), &mut Headers::default(), AddressDefaults::default())?.address)
    }

    pub(crate) fn url(&self) -> Option<Url> {
        Url::parse(&self.to_string()).ok()
    }

    pub(crate) fn authority(&self) -> String {
        self.port.map_or_else(|| self.host.clone(), |port| format!("{}:{port}", self.host))
    }

    pub(crate) fn has_origin_of(&self, other: &Self) -> bool {
        (self.is_secure, &self.host, self.port) == (other.is_secure, &other.host, other.port)
    }

    pub(crate) fn is_loopback(&self) -> bool {
        self.host == "localhost"
            || self.host.trim_matches(['[', ']']).parse::<std::net::IpAddr>().is_ok_and(|it| it.is_loopback())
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

fn split_scheme(url: &str) -> (Option<&str>, &str) {
    let split = url.split_once("://").filter(|(scheme, _)| scheme.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    split.map_or((None, url), |(scheme, rest)| (Some(scheme), rest))
}
