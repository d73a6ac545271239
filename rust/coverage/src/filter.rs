//! The `include` and `exclude` settings.

use std::path::Path;

use ferrite_text::UserRegex;
use ferrite_workspace::Platform;

const DEFAULT_EXCLUDE: &str = r"[/\\]tests?[/\\].*";

/// No report is looked for from these, unless `include` names them.
const NOT_CODE: [&str; 19] = [
    "csv", "diff", "http", "info", "ini", "json", "lock", "log", "md", "patch", "rst", "svg", "tasks", "todo", "toml",
    "txt", "xml", "yaml", "yml",
];

/// Chooses the files that get marks.
#[derive(Debug)]
pub struct Filter {
    include: Option<Vec<UserRegex>>,
    exclude: Vec<(String, UserRegex)>,
    excludes_by_default: bool,
    is_unset: bool,
    /// One message for each pattern that does not compile. The others apply.
    pub problems: Vec<String>,
}

impl Filter {
    /// Compiles the patterns. `None` is a setting that the user has not made.
    pub fn new(include: Option<&[String]>, exclude: Option<&[String]>) -> Self {
        let mut problems = Vec::new();
        let mut compile = |key: &str, pattern: &str| {
            UserRegex::new(pattern).map_err(|error| problems.push(format!("In \"{key}\", {error}"))).ok()
        };
        let default = [DEFAULT_EXCLUDE.to_owned()];
        let is_unset = include.is_none() && exclude.is_none();
        let exclude = exclude.unwrap_or(&default);
        Self {
            include: include
                .map(|patterns| patterns.iter().filter_map(|pattern| compile("include", pattern)).collect()),
            exclude: exclude.iter().filter_map(|text| Some((text.clone(), compile("exclude", text)?))).collect(),
            excludes_by_default: exclude == default,
            is_unset,
            problems,
        }
    }

    /// Whether an `include` pattern matches. Without any, whether the file may be code.
    pub fn includes(&self, file: &Path) -> bool {
        match &self.include {
            Some(patterns) => patterns.iter().any(|regex| matches(regex, &file.to_string_lossy())),
            None => {
                let extension = file.extension().unwrap_or_default().to_string_lossy();
                !extension.starts_with("sublime-") && !NOT_CODE.contains(&&*extension)
            }
        }
    }

    /// Whether the user has said which files to include.
    pub(crate) fn has_include(&self) -> bool {
        self.include.is_some()
    }

    /// The `exclude` pattern that matches. The default one means the project's tests, not a folder above the project.
    ///
    /// With neither setting made, it holds only for PHP: other languages' tools list tests only when they are asked to.
    pub(crate) fn excluded_by(&self, file: &Path, base: &Path) -> Option<&str> {
        if self.is_unset && !is_php(file) {
            return None;
        }
        let inner = file.strip_prefix(base).ok().filter(|_| self.excludes_by_default);
        let path = inner.map_or_else(|| file.display().to_string(), |inner| format!("/{}", inner.display()));
        self.exclude.iter().find(|(_, regex)| matches(regex, &path)).map(|(text, _)| text.as_str())
    }
}

pub(crate) fn is_php(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "php")
}

/// A project's `/legacy/` holds for those who open it on Windows too.
fn matches(regex: &UserRegex, path: &str) -> bool {
    regex.find(path).is_some() || regex.find(&Platform::HOST.with_slashes(path)).is_some()
}
