//! The ways to log in that never send the secret itself.

use std::collections::BTreeMap;
use std::fmt;

use chrono::{DateTime, Utc};
use http_auth::{DigestClient, PasswordParams};
use percent_encoding::{AsciiSet, percent_decode_str, percent_encode};
use ring::{digest, hmac};

use crate::{Error, Headers, Outgoing, RESERVED};

const RESERVED_IN_PATH: &AsciiSet = &RESERVED.remove(b'/');
/// Proxies may change these.
const UNSIGNED: [&str; 7] =
    ["accept-encoding", "connection", "content-length", "cookie", "expect", "transfer-encoding", "user-agent"];

/// It holds only at the origin that a request starts at.
#[derive(Clone, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Login {
    Digest { user: String, password: String },
    Aws(AwsKey),
}

/// For Signature Version 4. A region or a service that is left out is read from the host's name.
#[derive(Clone, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct AwsKey {
    pub id: String,
    pub secret: String,
    pub token: Option<String>,
    pub region: Option<String>,
    pub service: Option<String>,
}

impl fmt::Debug for Login {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if matches!(self, Self::Aws(_)) { "AWS" } else { "Digest" })
    }
}

/// The `Authorization` for the first of a response's challenges that can be met.
pub fn digest_answer(challenges: &Headers, request: &Outgoing, user: &str, password: &str) -> Result<String, String> {
    let offered = challenges.all("WWW-Authenticate").filter_map(|it| http_auth::parse_challenges(it).ok()).flatten();
    let mut client = offered
        .filter_map(|challenge| DigestClient::try_from(&challenge).ok())
        .next()
        .ok_or("the server offers no Digest challenge that is known")?;
    client.respond(&PasswordParams {
        username: user,
        password,
        uri: &request.address.target,
        method: &request.method,
        // With a body it would choose `auth-int`, which fewer servers get right than offer.
        body: (!(client.qop() & http_auth::digest::Qop::Auth)).then_some(&request.body[..]),
    })
}

struct Scope {
    region: String,
    service: String,
}

impl AwsKey {
    pub(crate) fn sign(&self, request: &mut Outgoing, now: DateTime<Utc>) -> Result<(), Error> {
        let host = request.headers.get("Host").map_or_else(|| request.address.authority(), str::to_owned);
        let Scope { region, service } = self.scope(&host)?;
        let headers = &mut request.headers;
        headers.add_if_missing("X-Amz-Date", now.format("%Y%m%dT%H%M%SZ").to_string());
        self.token.iter().for_each(|token| headers.add_if_missing("X-Amz-Security-Token", token));
        let body_hash = headers.get("X-Amz-Content-Sha256").map_or_else(|| sha256(&request.body), str::to_owned);
        if ["s3", "aoss"].contains(&&*service) {
            headers.add_if_missing("X-Amz-Content-Sha256", &body_hash);
        }

        let mut signed = BTreeMap::<String, Vec<String>>::new();
        for (name, value) in &headers.0 {
            signed.entry(name.to_lowercase()).or_default().push(value.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        signed.retain(|name, _| !UNSIGNED.contains(&&**name));
        signed.insert("host".into(), vec![host]);
        let names = signed.keys().map(String::as_str).collect::<Vec<_>>().join(";");
        let lines: String = signed.iter().map(|(name, values)| format!("{name}:{}\n", values.join(","))).collect();
        let (path, query) = request.address.target.split_once('?').unwrap_or((&request.address.target, ""));
        let path = canonical_path(path, &service);
        let canonical = [&*request.method, &path, &canonical_query(query), &lines, &names, &body_hash].join("\n");

        let time = headers.get("X-Amz-Date").unwrap_or_default();
        let scope = [time.get(..8).unwrap_or(time), &region, &service, "aws4_request"];
        let key = scope.iter().fold(format!("AWS4{}", self.secret).into_bytes(), |key, part| keyed(&key, part));
        let scope = scope.join("/");
        let signature = keyed(&key, &format!("AWS4-HMAC-SHA256\n{time}\n{scope}\n{}", sha256(canonical.as_bytes())));
        let fields = format!("Credential={}/{scope}, SignedHeaders={names}, Signature={}", self.id, hex(&signature));
        headers.add("Authorization", format!("AWS4-HMAC-SHA256 {fields}"));
        Ok(())
    }

    /// From `….service.region.amazonaws.com`, or `….region.service.amazonaws.com` as the search services have it.
    fn scope(&self, host: &str) -> Result<Scope, Error> {
        let is_region = |label: &&str| label.matches('-').count() >= 2 && label.ends_with(|c: char| c.is_ascii_digit());
        let own = host.split_once(".amazonaws.com").map_or("", |(own, _)| own);
        let last_labels = || own.rsplit('.').filter(|it| !["", "dualstack"].contains(it)).take(2);
        let region = self.region.as_deref().or(last_labels().find(is_region)).unwrap_or("us-east-1");
        let named = last_labels().find(|it| !is_region(it)).map(|it| if it == "email" { "ses" } else { it });
        let unknown = || Error::Malformed(format!("{host} names no AWS service; add service:NAME to the login"));
        Ok(Scope { region: region.to_owned(), service: self.service.as_deref().or(named).ok_or_else(unknown)?.into() })
    }
}

/// Every service but S3 encodes what is encoded already, and drops empty and dotted segments.
fn canonical_path(path: &str, service: &str) -> String {
    if service == "s3" {
        return percent_encode(&percent_decode_str(path).collect::<Vec<_>>(), RESERVED_IN_PATH).to_string();
    }
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            name => segments.push(name),
        }
    }
    let end = if path.ends_with('/') && !segments.is_empty() { "/" } else { "" };
    percent_encode(format!("/{}{end}", segments.join("/")).as_bytes(), RESERVED_IN_PATH).to_string()
}

fn canonical_query(query: &str) -> String {
    let recoded = |text: &str| {
        percent_encode(&percent_decode_str(&text.replace('+', " ")).collect::<Vec<_>>(), RESERVED).to_string()
    };
    let pairs = query.split('&').filter(|it| !it.is_empty()).map(|it| it.split_once('=').unwrap_or((it, "")));
    let mut pairs: Vec<_> = pairs.map(|(key, value)| [recoded(key), recoded(value)]).collect();
    pairs.sort();
    pairs.iter().map(|pair| pair.join("=")).collect::<Vec<_>>().join("&")
}

fn keyed(key: &[u8], text: &str) -> Vec<u8> {
    hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, key), text.as_bytes()).as_ref().to_vec()
}

fn sha256(bytes: &[u8]) -> String {
    hex(digest::digest(&digest::SHA256, bytes).as_ref())
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Address;

    fn signed(url: &str, key: &AwsKey) -> Result<String, Error> {
        let mut headers = Headers::default();
        let address = Address::resolve(url, &mut headers, Default::default())?.address;
        let mut request =
            Outgoing { method: "GET".into(), address, headers, body: Default::default(), omitted: vec![] };
        key.sign(&mut request, "2015-08-30T12:36:00Z".parse().unwrap())?;
        Ok(request.headers.get("Authorization").unwrap().to_owned())
    }

    #[test]
    fn the_signatures_of_the_published_test_suite() {
        let key = AwsKey {
            id: "AKIDEXAMPLE".into(),
            secret: "wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY".into(),
            service: Some("service".into()),
            ..AwsKey::default()
        };
        for (target, signature) in [
            ("/", "5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31"),
            ("/a/..", "5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31"),
            ("/?Param2=value2&Param1=value1", "b97d918cfa904a5beff61c982a1b6f458b799221646efd99d3219ec94cdf2500"),
        ] {
            assert!(signed(&format!("https://example.amazonaws.com{target}"), &key).unwrap().ends_with(signature));
        }
    }

    #[test]
    fn the_scope_is_read_from_the_host() {
        for (host, scope) in [
            ("id.execute-api.eu-west-1.amazonaws.com", "/eu-west-1/execute-api/"),
            ("search-x.eu-west-2.es.amazonaws.com", "/eu-west-2/es/"),
            ("bucket.s3.amazonaws.com", "/us-east-1/s3/"),
        ] {
            assert!(signed(host, &AwsKey::default()).unwrap().contains(scope), "{host}");
        }
        assert!(signed("tea.test", &AwsKey::default()).unwrap_err().to_string().contains("service:NAME"));
    }
}
