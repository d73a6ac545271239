//! Finds the packages in the editor's three folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Platform, Stamp};
use walkdir::{DirEntry, WalkDir};

use crate::Config;

/// Marks an archive or a folder as Package Control's own.
pub const PACKAGE_METADATA: &str = "package-metadata.json";

#[derive(Clone, Debug, Default)]
pub struct Package {
    pub name: String,
    pub shipped: Option<PathBuf>,
    pub installed: Option<PathBuf>,
    pub unpacked: Option<PathBuf>,
}

impl Package {
    /// The archive that the editor reads.
    pub fn base(&self) -> Option<&Path> {
        self.installed.as_deref().or(self.shipped.as_deref())
    }

    pub fn is_complete_override(&self) -> bool {
        self.shipped.is_some() && self.installed.is_some()
    }

    /// Whether it hides a shipped archive that is newer.
    pub fn is_expired(&self) -> bool {
        let stamp = |path: &Option<PathBuf>| Stamp::of(path.as_deref()?).ok();
        stamp(&self.shipped).zip(stamp(&self.installed)).is_some_and(|(shipped, own)| shipped.is_later_than(&own))
    }

    /// `S`, `I` and `U`, or a space for each that it is not.
    pub fn letters(&self) -> [char; 3] {
        let places = [(&self.shipped, 'S'), (&self.installed, 'I'), (&self.unpacked, 'U')];
        places.map(|(path, letter)| if path.is_some() { letter } else { ' ' })
    }
}

/// Default, the others by code point, then User.
pub fn find(config: &Config, platform: Platform) -> Vec<Package> {
    let mut found = BTreeMap::<String, Package>::new();
    let mut add = |name: &str, entry: &DirEntry, place: fn(&mut Package) -> &mut Option<PathBuf>| {
        let package = found.entry(platform.fold_case(name).into_owned());
        place(package.or_insert_with(|| Package { name: name.to_owned(), ..Package::default() }))
            .get_or_insert_with(|| entry.path().to_owned());
    };
    let archives = |folder, depth| {
        entries(folder, depth)
            .filter(|entry| entry.file_type().is_file())
            .filter_map(|entry| Some((entry.file_name().to_str()?.strip_suffix(".sublime-package")?.to_owned(), entry)))
    };
    for (name, entry) in archives(&config.shipped, 1).filter(|(name, _)| is_inner_path(name)) {
        add(&name, &entry, |package| &mut package.shipped);
    }
    for (name, entry) in archives(&config.installed, usize::MAX).filter(|(name, _)| is_inner_path(name)) {
        add(&name, &entry, |package| &mut package.installed);
    }
    for entry in entries(&config.unpacked, 1).filter(|entry| entry.file_type().is_dir()) {
        add(&entry.file_name().to_string_lossy(), &entry, |package| &mut package.unpacked);
    }
    let mut packages: Vec<_> = found.into_values().collect();
    packages.sort_by_cached_key(|package| (package.name != "Default", package.name == "User", package.name.clone()));
    packages
}

/// What is below a folder, through symbolic links. A loop, or a folder that cannot be read, costs only itself.
pub fn entries(folder: &Path, depth: usize) -> impl Iterator<Item = DirEntry> + use<> {
    WalkDir::new(folder).min_depth(1).max_depth(depth).follow_links(true).sort_by_file_name().into_iter().flatten()
}

/// The files below a folder, each with its path from there, written with `/`.
pub fn files(folder: &Path) -> impl Iterator<Item = (String, DirEntry)> {
    entries(folder, usize::MAX).filter(|entry| entry.file_type().is_file()).filter_map(move |entry| {
        let inner = entry.path().strip_prefix(folder).ok()?.to_string_lossy();
        Some((Platform::HOST.with_slashes(&inner).into_owned(), entry))
    })
}

/// Whether joining `name` to a folder stays inside that folder.
pub fn is_inner_path(name: &str) -> bool {
    is_inner_path_on(name, Platform::HOST)
}

fn is_inner_path_on(name: &str, platform: Platform) -> bool {
    // Windows drops a name's final dots and spaces, and a colon starts a drive or a stream.
    let is_plain = |part: &str| match platform {
        Platform::Windows => !part.trim_end_matches(['.', ' ']).is_empty() && !part.contains(':'),
        _ => !["", ".", ".."].contains(&part),
    };
    platform.with_slashes(name).split('/').all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_that_leave_their_folder_are_known_on_each_platform() {
        for platform in [Platform::Linux, Platform::MacOs, Platform::Windows] {
            assert!(["a", ".hidden/a b/é..txt"].iter().all(|name| is_inner_path_on(name, platform)));
            assert!(!["", "/a", "../a", "a/../../b", "a/", "."].iter().any(|name| is_inner_path_on(name, platform)));
        }
        for name in [r"..\a", r"\a", "C:a", "C:/a", ".. /a"] {
            assert!(!is_inner_path_on(name, Platform::Windows) && is_inner_path_on(name, Platform::Linux), "{name}");
        }
    }
}
