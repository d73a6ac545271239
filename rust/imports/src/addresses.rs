//! Web addresses, as pages and imports write them.

use ferrite_paths::address::{self, Spelling};
use ferrite_paths::url;
use ferrite_text::pattern;

use crate::endings::{BINARY, IMAGES, ends_with_one_of};

/// Whether an address names something other than text.
pub fn is_for_browser(address: &str) -> bool {
    let path = address.split(['?', '#']).next().and_then(|it| it.splitn(4, '/').nth(3)).unwrap_or_default();
    ends_with_one_of(path, BINARY) || ends_with_one_of(path, IMAGES)
}

/// Whether it is `//host/path` with a host that no folder would be named like. Windows would wait for a share there.
pub fn lacks_only_a_scheme(text: &str) -> bool {
    pattern!(r"^//(?:(?:localhost|[\w-]+(?:\.[\w-]+)+)(?::[0-9]+)?|[\w-]+:[0-9]+)/").is_match(text)
}

/// The address that a text starts with. `//host` takes its page's scheme, which only a local server has as `http`.
pub fn complete(text: &str, spelling: Spelling) -> String {
    let is_local = pattern!(r"^//(?:(?:[\w-]+\.)*localhost|127(?:\.[0-9]+){3}|\[::1\])(?:[:/]|$)").is_match(text);
    let whole = match (url::is_web(text), is_local) {
        (true, _) => text.to_owned(),
        (false, true) => format!("http:{text}"),
        (false, false) => format!("https:{text}"),
    };
    address::at(&whole, 0, spelling).map_or(whole, |address| address.url)
}
