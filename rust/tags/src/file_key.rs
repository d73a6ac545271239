use std::borrow::Cow;
use std::path::{Path, PathBuf};

use ferrite_text::decode_fragment;
use ferrite_workspace::Platform;
use serde::{Deserialize, Serialize};

/// Gives every spelling of a source file in one tags file the same key: its path from the root of the sources, with
/// `/`, or its absolute path if it lies elsewhere.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileKeys {
    /// Where the tags file's relative names start. Absolute, with `/`, and ending in one.
    base: String,
    /// Likewise.
    root: String,
    #[serde(skip, default = "host")]
    platform: Platform,
}

impl FileKeys {
    pub fn new(base: &Path, root: &Path, platform: Platform) -> Self {
        let with_slash = |folder: &Path| format!("{}/", normalize(&folder.to_string_lossy()).trim_end_matches('/'));
        Self { base: with_slash(base), root: with_slash(root), platform }
    }

    pub fn root(&self) -> PathBuf {
        self.path_of_key("")
    }

    /// The key of a tag's file column.
    pub fn key<'a>(&self, file: &'a [u8]) -> Cow<'a, str> {
        let text = decode_fragment(file);
        let is_plain = !text.contains('\\') && text.split('/').all(|part| !matches!(part, "" | "." | ".."));
        let is_absolute = |text: &str| self.platform.is_absolute(text);
        if is_plain && !is_absolute(&text) && self.base == self.root {
            return text;
        }
        let text = text.replace('\\', "/");
        let path = normalize(&if is_absolute(&text) { text } else { format!("{}{text}", self.base) });
        match path.split_at_checked(self.root.len()) {
            Some((head, rest)) if self.same(head, &self.root) => rest.to_owned().into(),
            _ => path.into(),
        }
    }

    /// A file column that has this key.
    pub fn spelling(&self, key: &str) -> String {
        let path = self.platform.join(&self.root, key);
        self.platform.relative(&self.base, &path).unwrap_or(path)
    }

    /// What the keys of the files under a folder start with.
    pub fn prefix_of(&self, folder: &Path) -> String {
        let mut key = self.key_of_path(&folder.join("_"));
        key.pop();
        key
    }

    /// The key of a file on disk.
    pub fn key_of_path(&self, path: &Path) -> String {
        self.key(path.as_os_str().as_encoded_bytes()).into_owned()
    }

    /// Whether two keys name one file.
    pub fn same(&self, a: &str, b: &str) -> bool {
        a == b || (a.len() == b.len() && self.fold(a) == self.fold(b))
    }

    /// A key, in a form that can be looked up in a map.
    pub fn fold<'a>(&self, key: &'a str) -> Cow<'a, str> {
        self.platform.fold_case(key)
    }

    /// Where a tag's file is on disk.
    pub fn path(&self, file: &[u8]) -> PathBuf {
        #[cfg(unix)]
        if str::from_utf8(file).is_err() {
            use std::os::unix::ffi::OsStrExt;
            let undecoded = Path::new(&self.base).join(std::ffi::OsStr::from_bytes(file));
            if undecoded.exists() {
                return undecoded;
            }
        }
        self.path_of_key(&self.key(file))
    }

    pub fn path_of_key(&self, key: &str) -> PathBuf {
        // Collecting the components puts the system's own separator between them.
        Path::new(&self.root).join(key).components().collect()
    }
}

fn host() -> Platform {
    Platform::HOST
}

/// Tags may come from any system, and Windows' rules cover the others'.
fn normalize(path: &str) -> String {
    Platform::Windows.normalize(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(root: &str, platform: Platform) -> FileKeys {
        FileKeys::new(Path::new(root), Path::new(root), platform)
    }

    #[test]
    fn keys_start_at_the_sources_wherever_the_tags_are() {
        let keys = FileKeys::new(Path::new("/p/.git"), Path::new("/p"), Platform::Linux);
        assert_eq!((&*keys.key(b"../src/a.c"), &*keys.spelling("src/a.c")), ("src/a.c", "../src/a.c"));
        assert_eq!(["/p", "/p/src"].map(|folder| keys.prefix_of(Path::new(folder))), ["", "src/"]);
    }

    #[test]
    fn spellings_of_one_file_share_a_key() {
        let cases = [
            (Platform::Linux, "/p", ["a.c", "./a.c", r".\a.c", "/p/a.c", "x/../a.c", "../p/a.c"], "a.c"),
            (Platform::MacOs, "/p", ["s/a", "/P/s/a", r"s\a", r"s\\a", "./s//a", "s/./a"], "s/a"),
            (Platform::Windows, r"C:\p", ["a", r"C:\p\a", "c:/P/a", r"C:\\p\\a", r".\a", r"..\p\a"], "a"),
            (Platform::Windows, r"\\h\s", ["a", r"\\h\s\a", "//H/s/a", "./a", r".\a", r"x\..\a"], "a"),
            (Platform::Linux, "/p", ["/P/a", "../P/a", "/P//a", "/P/./a", r"..\P\a", "/p/../P/a"], "/P/a"),
        ];
        for (platform, root, spellings, key) in cases {
            for spelling in spellings {
                assert_eq!(keys(root, platform).key(spelling.as_bytes()), key, "{spelling}");
            }
        }
    }

    #[test]
    fn letter_case_counts_only_on_linux() {
        let same = [Platform::Linux, Platform::MacOs, Platform::Windows]
            .map(|platform| keys("/p", platform).same("Src/a.c", "src/A.c"));
        assert_eq!(same, [false, true, true]);
    }
}
