use std::path::{Path, PathBuf};

use regex::{RegexSet, RegexSetBuilder};
use serde::{Deserialize, Serialize};

use crate::Platform;

/// The editor's exclude patterns for one folder: those of the settings and those of the project, together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FolderPatterns {
    /// Where patterns that begin with `//` start.
    pub root: PathBuf,
    /// `folder_exclude_patterns`.
    pub folders: Vec<String>,
    /// `file_exclude_patterns`.
    pub files: Vec<String>,
}

/// [`FolderPatterns`], compiled by the rules at <https://www.sublimetext.com/docs/file_patterns.html>.
#[derive(Clone, Debug)]
pub struct Excludes {
    platform: Platform,
    folders: RegexSet,
    files: RegexSet,
}

impl Excludes {
    /// Compiles the patterns.
    pub fn new(patterns: &FolderPatterns, platform: Platform) -> Self {
        let root = patterns.root.to_string_lossy();
        let root = platform.with_slashes(&root);
        let compile = |list: &[String]| {
            RegexSetBuilder::new(list.iter().map(|pattern| to_regex(pattern, &root, platform)))
                .case_insensitive(platform.ignores_case())
                .size_limit(usize::MAX)
                .build()
                .expect("escaped patterns of unlimited size always compile")
        };
        Self { platform, folders: compile(&patterns.folders), files: compile(&patterns.files) }
    }

    /// Whether the file or folder at an absolute path is excluded. Its parents are not looked at.
    pub fn covers(&self, path: &Path, is_folder: bool) -> bool {
        let patterns = if is_folder { &self.folders } else { &self.files };
        patterns.is_match(&self.platform.with_slashes(&path.to_string_lossy()))
    }
}

fn to_regex(pattern: &str, root: &str, platform: Platform) -> String {
    let (start, pattern) = if let Some(rest) = pattern.strip_prefix("//") {
        (format!("^{}/", regex::escape(root.trim_end_matches('/'))), rest)
    } else if platform.is_absolute(pattern) {
        ("^".to_owned(), pattern)
    } else {
        ("/".to_owned(), pattern.strip_prefix("*/").unwrap_or(pattern))
    };
    let (body, end) = match (pattern.strip_suffix("/*"), pattern.strip_suffix('/')) {
        (Some(folder), _) => (folder, "/"),
        (_, Some(folder)) => (folder, "(/|$)"),
        _ => (pattern, "$"),
    };
    let body = regex::escape(body).replace(r"\*", "[^/]*").replace(r"\?", "[^/]");
    format!("{start}{body}{end}")
}
