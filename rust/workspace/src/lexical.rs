//! Paths as text, by any platform's rules. Nothing here looks at a disk. Results have `/` as their separator.

use crate::Platform;

impl Platform {
    /// Without `.`, `..`, doubled or final separators. `..` never leaves a drive or a network share.
    pub fn normalize(self, path: &str) -> String {
        let path = self.with_slashes(path);
        let (root, rest) = self.split_root(&path);
        let mut parts = Vec::new();
        for part in rest.split('/') {
            match part {
                "" | "." => {}
                ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
                ".." if !root.is_empty() => {}
                part => parts.push(part),
            }
        }
        [root, if root.is_empty() || root.ends_with('/') { "" } else { "/" }, &parts.join("/")].concat()
    }

    /// Where `path` leads from the folder `base`. On Windows, `/a` stays on the base's drive.
    pub fn join(self, base: &str, path: &str) -> String {
        let (base, path) = (self.with_slashes(base), self.with_slashes(path));
        self.normalize(&match self.split_root(&path).0 {
            "" if !base.is_empty() => format!("{}/{path}", base.trim_end_matches('/')),
            "/" => format!("{}{path}", self.split_root(&base).0.trim_end_matches('/')),
            _ => path.into_owned(),
        })
    }

    /// The way from a folder to a path, both absolute. There is none between drives.
    pub fn relative(self, folder: &str, path: &str) -> Option<String> {
        let (folder, path) = (self.normalize(folder), self.normalize(path));
        let ((from_root, from), (to_root, to)) = (self.split_root(&folder), self.split_root(&path));
        let [from, to] = [from, to].map(|it| it.split_terminator('/').collect::<Vec<_>>());
        let shared = from.iter().zip(&to).take_while(|(a, b)| self.fold_case(a) == self.fold_case(b)).count();
        let way = [&vec![".."; from.len() - shared], &to[shared..]].concat().join("/");
        (self.fold_case(from_root) == self.fold_case(to_root)).then_some(way)
    }

    /// The part of a path that lies inside a folder, by whole names. It is empty for the folder itself.
    pub fn inside(self, folder: &str, path: &str) -> Option<String> {
        self.relative(folder, path).filter(|way| way.split('/').next() != Some(".."))
    }

    /// Whether a normalized path means what it says. Windows drops a name's final dots and spaces, takes what follows a
    /// colon for a stream, and takes some names for devices.
    pub fn takes_as_written(self, path: &str) -> bool {
        let is_device = |name: &str| match name.to_ascii_lowercase().as_bytes() {
            [port @ .., b'1'..=b'9'] => port == b"com" || port == b"lpt",
            name => matches!(name, b"con" | b"prn" | b"aux" | b"nul"),
        };
        let is_plain =
            |name: &str| name == ".." || !(name.ends_with(['.', ' ']) || name.contains(':') || is_device(name));
        self != Self::Windows || self.split_root(path).1.split('/').all(is_plain)
    }

    /// With the system's own separator.
    pub fn native(self, path: &str) -> String {
        if self == Self::Windows { path.replace('/', "\\") } else { path.to_owned() }
    }

    /// `/`, `C:/` or `//server/share/`, and the rest.
    fn split_root(self, path: &str) -> (&str, &str) {
        path.split_at(match path.as_bytes() {
            [b'/', b'/', next, ..] if self == Self::Windows && *next != b'/' => {
                path.match_indices('/').nth(3).map_or(path.len(), |(at, _)| at + 1)
            }
            [b'/', ..] => 1,
            _ if self.is_absolute(path) => 3,
            [drive, b':'] if self == Self::Windows && drive.is_ascii_alphabetic() => 2,
            _ => 0,
        })
    }
}
