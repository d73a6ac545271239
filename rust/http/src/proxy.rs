//! Which proxy a request goes through, by curl's rules.

use std::net::IpAddr;

use crate::{Address, AddressDefaults, Error, Headers, Resolved};

const SOCKS_PORT: u16 = 1080;

#[derive(Debug)]
pub struct Proxy {
    pub protocol: Protocol,
    pub address: Address,
    /// `user:password`.
    pub user: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Http,
    Socks4 { resolves_names: bool },
    Socks5 { resolves_names: bool },
}

impl Proxy {
    /// `setting` is an address, `none`, or empty for what the environment's variables say.
    pub fn choose(
        setting: &str,
        target: &Address,
        variable: impl Fn(&str) -> Option<String>,
    ) -> Result<Option<Self>, Error> {
        let either_case =
            |name: &str| [name, &name.to_uppercase()].into_iter().filter_map(&variable).find(|it| !it.is_empty());
        let (written, origin) = match setting {
            "none" => return Ok(None),
            "" if target.is_loopback() || either_case("no_proxy").is_some_and(|it| is_listed(target, &it)) => {
                return Ok(None);
            }
            "" => {
                let own = if target.is_secure { "https_proxy" } else { "http_proxy" };
                let Some(written) = either_case(own).or_else(|| either_case("all_proxy")) else { return Ok(None) };
                (written, "the environment's proxy")
            }
            _ => (setting.to_owned(), "the \"proxy\" setting"),
        };
        Self::parse(&written).map(Some).ok_or_else(|| Error::Malformed(format!("{origin} is no valid address")))
    }

    fn parse(written: &str) -> Option<Self> {
        let (scheme, rest) = written.trim().split_once("://").unwrap_or(("http", written.trim()));
        let protocol = match &*scheme.to_lowercase() {
            "http" | "https" => Protocol::Http,
            "socks4" => Protocol::Socks4 { resolves_names: false },
            "socks4a" => Protocol::Socks4 { resolves_names: true },
            "socks" | "socks5" => Protocol::Socks5 { resolves_names: false },
            "socks5h" => Protocol::Socks5 { resolves_names: true },
            _ => return None,
        };
        let (scheme, port) = if protocol == Protocol::Http { (scheme, None) } else { ("http", Some(SOCKS_PORT)) };
        let defaults = AddressDefaults { port, ..AddressDefaults::default() };
        let Resolved { address, user } =
            Address::resolve(&format!("{scheme}://{rest}"), &mut Headers::default(), defaults).ok()?;
        Some(Self { protocol, address, user })
    }
}

/// A name stands for all that are under it, and an address may be a range.
fn is_listed(target: &Address, list: &str) -> bool {
    let host = target.bare_host().trim_end_matches('.');
    let covers = |entry: &str| match host.parse() {
        _ if entry == "*" || target.is_at(entry) => true,
        Ok(address) => is_in_range(address, entry).unwrap_or(false),
        Err(_) => {
            let domain = entry.trim_start_matches('*').trim_matches('.').to_lowercase();
            host.strip_suffix(&domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        }
    };
    list.split([',', ' ', '\t']).filter(|entry| !entry.is_empty()).any(covers)
}

fn is_in_range(address: IpAddr, range: &str) -> Option<bool> {
    let (network, length) = range.split_once('/').unwrap_or((range, "128"));
    let (shared_bits, all_bits) = match (address, network.parse().ok()?) {
        (IpAddr::V4(a), IpAddr::V4(b)) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), u32::BITS),
        (IpAddr::V6(a), IpAddr::V6(b)) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), u128::BITS),
        _ => return None,
    };
    Some(shared_bits >= all_bits.min(length.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Option<String> {
        let target = Address::resolve(url, &mut Headers::default(), AddressDefaults::default()).unwrap().address;
        let variable = |name: &str| variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string());
        Proxy::choose("", &target, variable).unwrap().map(|proxy| proxy.address.host_and_port())
    }

    #[test]
    fn each_scheme_has_its_own_variable() {
        assert_eq!(chosen("http://a.test", &[("https_proxy", "p:1")]), None);
        assert_eq!(chosen("https://a.test", &[("http_proxy", "p:1")]), None);
        assert_eq!(chosen("https://a.test", &[("HTTPS_PROXY", "p:1"), ("all_proxy", "q:2")]).unwrap(), "p:1");
        assert_eq!(chosen("http://a.test", &[("https_proxy", "p:1"), ("all_proxy", "socks5://q")]).unwrap(), "q:1080");
        assert_eq!(chosen("http://localhost", &[("http_proxy", "p:1")]), None);
    }

    #[test]
    fn no_proxy() {
        let is_direct = |host: &str, list: &str| chosen(host, &[("http_proxy", "p:1"), ("no_proxy", list)]).is_none();
        for list in ["corp.test", ".CORP.test", "*.corp.test", "a, api.corp.test", "*", "api.corp.test:80"] {
            assert!(is_direct("api.corp.test", list), "{list}");
        }
        for list in ["orp.test", "api", ",", "api.corp.test:81"] {
            assert!(!is_direct("api.corp.test", list), "{list}");
        }
        assert!(
            is_direct("10.1.2.3", "10.0.0.0/8") && is_direct("10.1.2.3", "10.1.2.3") && is_direct("[fd::1]", "fd::/16")
        );
        assert!(!is_direct("10.1.2.3", "10.0.0.0/16") && !is_direct("10.1.2.3", "2.3"));
    }
}
