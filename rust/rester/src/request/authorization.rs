//! An `Authorization` that names a user and a password is an order to the client. It never goes out as it is written.

use base64::prelude::{BASE64_STANDARD, Engine};
use ferrite_http::{AwsKey, Headers, Login};

use crate::Error;

/// Other clients carry these out, and what follows them is a secret.
const NOT_DONE: [&str; 6] = ["cognito", "kerberos", "negotiate", "ntlm", "oauth2", "openid"];

pub fn basic(user_and_password: &str) -> String {
    format!("Basic {}", BASE64_STANDARD.encode(user_and_password))
}

/// Encodes a plain `Basic`, and takes out a `Digest` or an `AWS`. Credentials that are ready for the wire stay.
pub fn carry_out(headers: &mut Headers) -> Result<Option<Login>, Error> {
    let mut login = None;
    let mut kept = Vec::new();
    for (name, value) in std::mem::take(&mut headers.0) {
        let is_for_proxy = name.eq_ignore_ascii_case("Proxy-Authorization");
        match (is_for_proxy || name.eq_ignore_ascii_case("Authorization")).then(|| meaning(&value)).transpose()? {
            None | Some(Meaning::AsWritten) => kept.push((name, value)),
            Some(Meaning::Header(value)) => kept.push((name, value)),
            Some(Meaning::Login(_)) if is_for_proxy => {
                return Err(Error::malformed("a proxy takes only a Basic login"));
            }
            Some(Meaning::Login(found)) => login = Some(found),
        }
    }
    headers.0 = kept;
    Ok(login)
}

enum Meaning {
    AsWritten,
    Header(String),
    Login(Login),
}

fn meaning(value: &str) -> Result<Meaning, Error> {
    let Some((scheme, rest)) = value.split_once([' ', '\t']) else { return Ok(Meaning::AsWritten) };
    let rest = rest.trim();
    let words: Vec<_> = rest.split_whitespace().collect();
    // RFC 9110 allows one token, or parameters.
    let has_parameters = ferrite_text::pattern!(r#"\A[\w-]+(?:=[^=\s]|\s*=\s*")"#).is_match(rest);
    let pair = rest.split_once([':', ' ', '\t']).map(|(user, password)| (user, password.trim_start()));
    Ok(match (&*scheme.to_lowercase(), pair) {
        ("basic", Some(_)) if words[0].contains(':') => Meaning::Header(basic(rest)),
        ("basic", Some((user, password))) => Meaning::Header(basic(&format!("{user}:{password}"))),
        _ if has_parameters => Meaning::AsWritten,
        ("digest", Some((user, password))) => {
            Meaning::Login(Login::Digest { user: user.into(), password: password.into() })
        }
        ("aws", _) if words.len() > 1 => Meaning::Login(Login::Aws(aws_key(&words)?)),
        // Where a variable is empty, the one word that is left may be the secret.
        ("digest" | "aws", None) => {
            return Err(Error::Malformed(format!("a {scheme} login needs a name and a secret")));
        }
        ("bearer", _) => Meaning::AsWritten,
        (known, Some(_)) if NOT_DONE.contains(&known) => return Err(not_done(scheme)),
        ("oauth2" | "openid", None) if !rest.contains(|c: char| c.is_ascii_digit()) => return Err(not_done(scheme)),
        _ if words.len() > 1 && !rest.contains(['=', ',']) => return Err(not_done(scheme)),
        _ => Meaning::AsWritten,
    })
}

fn not_done(scheme: &str) -> Error {
    // A header with no scheme starts with its secret.
    let is_word = scheme.len() <= 16 && scheme.chars().all(|c| c.is_ascii_alphabetic() || "2-".contains(c));
    let named = if is_word { scheme } else { "in Authorization" };
    Error::Malformed(format!("the login scheme {named} is not supported; Basic, Digest and AWS are"))
}

/// `id secret`, then perhaps `token:…`, `region:…` and `service:…`.
fn aws_key(words: &[&str]) -> Result<AwsKey, Error> {
    let mut key = AwsKey { id: words[0].into(), secret: words[1].into(), ..AwsKey::default() };
    for word in &words[2..] {
        let (field, value) = match word.split_once(':') {
            Some(("token", value)) => (&mut key.token, value),
            Some(("region", value)) => (&mut key.region, value),
            Some(("service", value)) => (&mut key.service, value),
            _ => {
                return Err(Error::malformed(
                    "after AWS's id and secret, only token:, region: and service: may follow",
                ));
            }
        };
        *field = Some(value.to_owned()).filter(|it| !it.is_empty());
    }
    Ok(key)
}
