//! The options of curl that are understood. Any other stops the request, since not even its length is known.

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Switch(Switch),
    Valued(Valued),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Basic,
    Digest,
    Get,
    Globoff,
    Head,
    Location,
    PathAsIs,
    /// It changes nothing that is sent, or stands for what is done anyway.
    Harmless,
    /// It has no effect, and the user is told.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Valued {
    AwsSignature,
    Bearer,
    Certificate,
    Cookie,
    Data(Data),
    Form,
    FormString,
    Header,
    Key,
    MaxRedirects,
    MaxTime,
    Proxy,
    ProxyUser,
    Range,
    Referer,
    Request,
    Upload,
    Url,
    UrlQuery,
    User,
    UserAgent,
    Harmless,
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    Ascii,
    Binary,
    Json,
    Raw,
    Urlencode,
}

/// Long names, each with its letter after a slash if it has one.
const SWITCHES: [(&str, Switch); 9] = [
    ("basic", Switch::Basic),
    ("digest", Switch::Digest),
    ("get/G", Switch::Get),
    ("globoff/g", Switch::Globoff),
    ("head/I", Switch::Head),
    ("location/L", Switch::Location),
    ("path-as-is", Switch::PathAsIs),
    (
        "buffer/N compressed disable/q fail/f fail-early fail-with-body http1.1 include/i keepalive progress-bar/# \
         progress-meter show-error/S show-headers silent/s styled-output tcp-nodelay tlsv1/1 tlsv1.0 tlsv1.1 tlsv1.2 \
         trace-time verbose/v",
        Switch::Harmless,
    ),
    (
        "create-dirs http1.0/0 http2 http2-prior-knowledge http3 insecure/k ipv4/4 ipv6/6 junk-session-cookies/j \
         location-trusted post301 post302 post303 proxy-insecure raw remote-header-name/J remote-name/O \
         retry-all-errors retry-connrefused ssl-no-revoke tlsv1.3",
        Switch::Ignored,
    ),
];

const VALUED: [(&str, Valued); 27] = [
    ("aws-sigv4", Valued::AwsSignature),
    ("oauth2-bearer", Valued::Bearer),
    ("cert/E", Valued::Certificate),
    ("cookie/b", Valued::Cookie),
    ("data/d data-ascii", Valued::Data(Data::Ascii)),
    ("data-binary", Valued::Data(Data::Binary)),
    ("json", Valued::Data(Data::Json)),
    ("data-raw", Valued::Data(Data::Raw)),
    ("data-urlencode", Valued::Data(Data::Urlencode)),
    ("form/F", Valued::Form),
    ("form-string", Valued::FormString),
    ("header/H", Valued::Header),
    ("key", Valued::Key),
    ("max-redirs", Valued::MaxRedirects),
    ("max-time/m", Valued::MaxTime),
    ("proxy/x", Valued::Proxy),
    ("proxy-user/U", Valued::ProxyUser),
    ("range/r", Valued::Range),
    ("referer/e", Valued::Referer),
    ("request/X", Valued::Request),
    ("upload-file/T", Valued::Upload),
    ("url", Valued::Url),
    ("url-query", Valued::UrlQuery),
    ("user/u", Valued::User),
    ("user-agent/A", Valued::UserAgent),
    ("connect-timeout expect100-timeout keepalive-time stderr write-out/w", Valued::Harmless),
    (
        "cacert capath cookie-jar/c dump-header/D limit-rate max-filesize noproxy output/o output-dir retry retry-delay \
         retry-max-time speed-limit/Y speed-time/y trace trace-ascii",
        Valued::Ignored,
    ),
];

/// An option as it was found.
pub struct Found {
    pub meaning: Meaning,
    /// As in `--no-location`.
    pub is_negated: bool,
}

fn all() -> impl Iterator<Item = (&'static str, &'static str, Meaning)> {
    let switches = SWITCHES.into_iter().map(|(names, it)| (names, Meaning::Switch(it)));
    switches.chain(VALUED.into_iter().map(|(names, it)| (names, Meaning::Valued(it)))).flat_map(|(names, meaning)| {
        names.split_whitespace().map(move |name| {
            let (long, letter) = name.split_once('/').unwrap_or((name, ""));
            (long, letter, meaning)
        })
    })
}

pub fn by_letter(letter: char) -> Result<Meaning, Error> {
    let found = all().find(|(_, own, _)| own.starts_with(letter));
    found.map(|(.., meaning)| meaning).ok_or_else(|| unknown(&format!("-{letter}")))
}

/// Without its dashes. As in curl, the start of a name will do if only one starts so.
pub fn by_name(written: &str) -> Result<Found, Error> {
    let name = written.strip_prefix("no-").unwrap_or(written);
    let starting: Vec<_> = all().filter(|(long, ..)| long.starts_with(name)).collect();
    let sole = starting.first().filter(|_| starting.len() == 1);
    let is_negated = name != written;
    match starting.iter().find(|(long, ..)| *long == name).or(sole) {
        Some(&(.., meaning)) if !is_negated || matches!(meaning, Meaning::Switch(_)) => {
            Ok(Found { meaning, is_negated })
        }
        _ => Err(unknown(&format!("--{}", written.split('=').next().unwrap_or(written)))),
    }
}

fn unknown(option: &str) -> Error {
    Error::Malformed(format!("curl's {option} is not supported, so nothing was sent"))
}
