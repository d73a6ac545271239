//! Files' names, which CFML matches in any case.

use std::path::{Path, PathBuf};

pub fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|it| it.to_str()).unwrap_or_default()
}

pub fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, it)| it.eq_ignore_ascii_case(extension))
}

/// What a folder holds under a name, in any case.
pub fn child(folder: &Path, name: &str) -> Option<PathBuf> {
    let entries = folder.read_dir().ok()?.flatten().filter(|it| it.file_name().eq_ignore_ascii_case(name));
    entries.max_by_key(|it| it.file_name() == name).map(|it| it.path())
}

/// With slashes it is a plain path, as `extends` allows.
pub fn segments(path: &str) -> Vec<&str> {
    path.trim().split(if path.contains('/') { '/' } else { '.' }).filter(|it| !matches!(*it, "" | ".")).collect()
}
