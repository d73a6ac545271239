//! The names of files in a report. It may come from any system, so they go by Windows' rules, which take in the others.

use std::ffi::OsStr;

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

/// What follows a prefix of whole folders. Both are [`normal`], and the prefix ends in `/` unless it is empty.
pub fn after<'a>(name: &'a str, prefix: &str, platform: Platform) -> Option<&'a str> {
    let (start, rest) = name.split_at_checked(prefix.len())?;
    let is_match = platform.fold_case(start) == platform.fold_case(prefix);
    (is_match && !is_absolute(rest)).then_some(rest)
}

/// A folder, as [`after`] takes it.
pub fn as_prefix(folder: &str) -> String {
    let folder = normal(folder);
    if folder.is_empty() || folder.ends_with('/') { folder } else { folder + "/" }
}

/// Whether a folder is one that holds neither the project's code nor its reports.
pub fn is_foreign_folder(name: &OsStr) -> bool {
    [".git", ".hg", ".svn", ".tox", ".venv", "node_modules"].iter().any(|foreign| name == *foreign)
}
