//! From a path as a tool prints it to the paths that it may stand for.

use ferrite_workspace::Platform;

use crate::{pattern, url};

/// As written first. `before` is the line up to the path.
pub fn spellings(written: &str, before: &str, platform: Platform) -> Vec<String> {
    if let Some(path) = url::to_path(written, platform) {
        return vec![path];
    } else if url::scheme(written).is_some() {
        return Vec::new();
    }
    let mut all = vec![written.to_owned()];
    if written.contains('\\') {
        all.extend([without_octal(written), written.replace("\\ ", " ").replace("\\(", "(").replace("\\)", ")")]);
        // From a Windows log, or doubled in a string.
        let slashed = written.replace("\\\\", "\\").replace("\\/", "/").replace('\\', "/");
        all.extend((platform != Platform::Windows).then_some(slashed));
    }
    if written.contains('%') {
        all.push(url::decode(written));
    }
    // git's sides are `a` and `b`, or with `diff.mnemonicPrefix` `c`, `i`, `o` and `w`.
    let is_header =
        ["--- ", "+++ ", "diff ", "Binary files "].iter().any(|start| before.trim_start().starts_with(start));
    let sides = if is_header { "abciow" } else { "ab" };
    let inner = |path: &String| Some(path.strip_prefix(|side| sides.contains(side))?.strip_prefix('/')?.to_owned());
    let inside: Vec<_> = all
        .iter()
        .filter_map(inner)
        .filter(|path| if is_header { !path.is_empty() } else { path.contains('/') })
        .collect();
    if is_header { [inside, all].concat() } else { [all, inside].concat() }
}

/// git writes `é` as `\303\251`.
fn without_octal(written: &str) -> String {
    let decode = |found: &regex::Captures| {
        let bytes: Vec<_> = found[0].split('\\').filter_map(|digits| u8::from_str_radix(digits, 8).ok()).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    pattern!(r"(?:\\[23][0-7]{2})+").replace_all(written, decode).into_owned()
}
