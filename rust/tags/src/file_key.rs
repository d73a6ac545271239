use std::borrow::Cow;
use std::path::{Path, PathBuf};

use ferrite_text::decode_fragment;
use ferrite_workspace::Platform;

/// Gives every spelling of a source file in one tags file the same key: its path from that file's folder, with `/`,
/// or its absolute path if it lies elsewhere.
#[derive(Clone, Debug)]
pub struct FileKeys {
    /// Absolute, with `/`, and ending in one.
    root: String,
    platform: Platform,
}

impl FileKeys {
    pub fn new(tags_path: &Path, platform: Platform) -> Self {
        let mut root = normalize(&tags_path.to_string_lossy());
        root.truncate(root.rfind('/').map_or(0, |slash| slash + 1));
        Self { root, platform }
    }

    /// The key of a tag's file column.
    pub fn key<'a>(&self, file: &'a [u8]) -> Cow<'a, str> {
        let text = decode_fragment(file);
        let is_plain = !text.contains('\\') && text.split('/').all(|part| !matches!(part, "" | "." | ".."));
        let is_absolute = |text: &str| self.platform.is_absolute(text);
        if is_plain && !is_absolute(&text) {
            return text;
        }
        let text = text.replace('\\', "/");
        let path = normalize(&if is_absolute(&text) { text } else { format!("{}{text}", self.root) });
        match path.split_at_checked(self.root.len()) {
            Some((head, rest)) if self.same(head, &self.root) => rest.to_owned().into(),
            _ => path.into(),
        }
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
            let undecoded = Path::new(&self.root).join(std::ffi::OsStr::from_bytes(file));
            if undecoded.exists() {
                return undecoded;
            }
        }
        // Collecting the components puts the system's own separator between them.
        Path::new(&self.root).join(&*self.key(file)).components().collect()
    }
}

/// Tags may come from any system, and Windows' rules cover the others'.
fn normalize(path: &str) -> String {
    Platform::Windows.normalize(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_file_share_a_key() {
        let cases = [
            (Platform::Linux, "/p/.tags", ["a.c", "./a.c", r".\a.c", "/p/a.c", "x/../a.c", "../p/a.c"], "a.c"),
            (Platform::MacOs, "/p/.tags", ["s/a", "/P/s/a", r"s\a", r"s\\a", "./s//a", "s/./a"], "s/a"),
            (Platform::Windows, r"C:\p\.tags", ["a", r"C:\p\a", "c:/P/a", r"C:\\p\\a", r".\a", r"..\p\a"], "a"),
            (Platform::Windows, r"\\h\s\.tags", ["a", r"\\h\s\a", "//H/s/a", "./a", r".\a", r"x\..\a"], "a"),
            (Platform::Linux, "/p/.tags", ["/P/a", "../P/a", "/P//a", "/P/./a", r"..\P\a", "/p/../P/a"], "/P/a"),
        ];
        for (platform, tags, spellings, key) in cases {
            for spelling in spellings {
                assert_eq!(FileKeys::new(Path::new(tags), platform).key(spelling.as_bytes()), key, "{spelling}");
            }
        }
    }

    #[test]
    fn letter_case_counts_only_on_linux() {
        let same = [Platform::Linux, Platform::MacOs, Platform::Windows]
            .map(|platform| FileKeys::new(Path::new("/p/.tags"), platform).same("Src/a.c", "src/A.c"));
        assert_eq!(same, [false, true, true]);
    }
}
