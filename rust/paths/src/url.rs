//! Web addresses and `file:` URLs, as whole texts. [`crate::address`] finds them in a line.

use encoding_rs::Encoding;
use ferrite_workspace::Platform;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const KEPT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.').remove(b'~');

const COMMON_DOMAINS: &str = "app biz blog cloud com dev edu gov info int mil net news online org site tech wiki xyz";
/// Two letters make a country's domain, but these more often end a file's name.
const FILE_ENDINGS: &str = "ac ai am bz cc cf cl cr cs db el ex fs gd go gz hh hs id in jl js kt ld md mk ml mm mo nu pb pl \
    pm po pp ps py rb rc rs sc sh so st sv tf ts vb xz";

/// Undoes percent-encoding.
pub fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Percent-encodes a search term in a named encoding. `None` if there is no such encoding.
pub fn encode(text: &str, encoding: &str) -> Option<String> {
    let named = |label: &str| Encoding::for_label(label.as_bytes());
    let encoding = named(encoding)
        .or_else(|| named(&encoding.replace('_', "-")))
        .or_else(|| named(&encoding.replace(['-', '_'], "")))?;
    Some(percent_encode(&encoding.encode(text).0, KEPT).to_string())
}

/// What comes before `://`, or `mailto`. One letter is a drive.
pub fn scheme(text: &str) -> Option<&str> {
    let (scheme, rest) = text.split_once(':')?;
    let is_word = scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-".contains(&byte));
    (is_word && (rest.starts_with("//") || scheme.eq_ignore_ascii_case("mailto"))).then_some(scheme)
}

/// Whether it starts with `http://` or `https://`.
pub fn is_web(text: &str) -> bool {
    scheme(text).is_some_and(|it| it.eq_ignore_ascii_case("http") || it.eq_ignore_ascii_case("https"))
}

/// Whether it starts with `file://`.
pub fn is_file(text: &str) -> bool {
    scheme(text).is_some_and(|it| it.eq_ignore_ascii_case("file"))
}

/// Whether a text with no scheme is meant for the browser.
pub fn is_bare_address(text: &str) -> bool {
    let (authority, rest) = text.split_at(text.find(['/', '?', '#']).unwrap_or(text.len()));
    let (host, port) = authority.split_once(':').map_or((authority, None), |(host, port)| (host, Some(port)));
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-');
    if port.is_some_and(|port| port.parse::<u16>().is_err())
        || !host.split('.').all(is_label)
        || text.contains(char::is_whitespace)
    {
        return false;
    }
    let Some((_, last)) = host.rsplit_once('.') else {
        return host == "localhost" && (port.is_some() || !rest.is_empty());
    };
    let last = last.to_ascii_lowercase();
    let is_among = |list: &str| list.split(' ').any(|it| it == last);
    let is_country = last.len() == 2 && last.bytes().all(|byte| byte.is_ascii_lowercase());
    host.parse::<std::net::Ipv4Addr>().is_ok()
        || host.starts_with("www.")
        || is_among(COMMON_DOMAINS)
        || (is_country && (!is_among(FILE_ENDINGS) || rest.starts_with(['/', '?'])))
        || (port.is_some() && ["local", "localhost", "test", "internal"].contains(&&*last))
}

/// The path that a `file:` URL names.
pub fn to_path(text: &str, platform: Platform) -> Option<String> {
    let rest = decode(text.get(..7).filter(|it| it.eq_ignore_ascii_case("file://")).and(text.get(7..))?);
    let rest = rest.strip_prefix("localhost").filter(|it| it.starts_with('/')).unwrap_or(&rest);
    Some(match rest.strip_prefix('/') {
        Some(drive) if !drive.starts_with('/') && (platform.is_absolute(drive) || drive.starts_with("~/")) => {
            drive.to_owned()
        }
        None if platform == Platform::Windows && !rest.starts_with('~') && !platform.is_absolute(rest) => {
            format!("//{rest}")
        }
        _ => rest.to_owned(),
    })
}

/// A path's `file:` URL.
pub fn from_path(path: &str, platform: Platform) -> String {
    let path = platform.normalize(path);
    let (drive, rest) = path.split_at(if path.starts_with('/') { 0 } else { path.find('/').unwrap_or(0) });
    let lead = if rest.starts_with("//") {
        ""
    } else if drive.is_empty() {
        "//"
    } else {
        "///"
    };
    format!("file:{lead}{drive}{}", percent_encode(rest.as_bytes(), KEPT))
}
