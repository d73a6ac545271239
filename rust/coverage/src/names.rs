//! The names of files in a report. It may come from any system, so they go by Windows' rules, which take in the others.

use ferrite_workspace::Platform;

/// One spelling for all that mean the same: with `/`, and without `.`, doubled separators or `folder/..`.
pub fn normal(name: &str) -> String {
    let name = name.strip_prefix("file://").unwrap_or(name);
    let mut parts: Vec<&str> = Vec::new();
    for part in name.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    let root = match name.as_bytes() {
        [b'/' | b'\\', b'/' | b'\\', ..] => "//",
        [b'/' | b'\\', ..] => "/",
        _ => "",
    };
    root.to_owned() + &parts.join("/")
}

pub fn is_absolute(name: &str) -> bool {
    Platform::Windows.is_absolute(&Platform::Windows.with_slashes(name))
}

pub fn last_part(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}
