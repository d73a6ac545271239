//! The `include` and `exclude` settings.

use std::path::Path;

use ferrite_text::UserRegex;
use ferrite_workspace::Platform;

const DEFAULT_EXCLUDE: &str = r"[/\\]tests?[/\\].*";

/// Chooses the files that get marks.
#[derive(Debug)]
pub struct Filter {
    include: Vec<UserRegex>,
    exclude: Vec<(String, UserRegex)>,
    excludes_by_default: bool,
    /// One message for each pattern that does not compile. The others apply.
    pub problems: Vec<String>,
}

impl Filter {
    /// Compiles the patterns.
    pub fn new(include: &[String], exclude: &[String]) -> Self {
        let mut problems = Vec::new();
        let mut compile = |key: &str, pattern: &str| {
            UserRegex::new(pattern).map_err(|error| problems.push(format!("In \"{key}\", {error}"))).ok()
        };
        Self {
            include: include.iter().filter_map(|pattern| compile("include", pattern)).collect(),
            exclude: exclude.iter().filter_map(|text| Some((text.clone(), compile("exclude", text)?))).collect(),
            excludes_by_default: exclude == [DEFAULT_EXCLUDE],
            problems,
        }
    }

    /// Whether an `include` pattern matches.
    pub fn includes(&self, file: &Path) -> bool {
        self.include.iter().any(|regex| matches(regex, &file.to_string_lossy()))
    }

    /// The `exclude` pattern that matches. The default one means the project's tests, not a folder above the project.
    pub fn excluded_by(&self, file: &Path, base: &Path) -> Option<&str> {
        let inner = file.strip_prefix(base).ok().filter(|_| self.excludes_by_default);
        let path = inner.map_or_else(|| file.display().to_string(), |inner| format!("/{}", inner.display()));
        self.exclude.iter().find(|(_, regex)| matches(regex, &path)).map(|(text, _)| text.as_str())
    }
}

/// A project's `/legacy/` holds for those who open it on Windows too.
fn matches(regex: &UserRegex, path: &str) -> bool {
    regex.find(path).is_some() || regex.find(&Platform::HOST.with_slashes(path)).is_some()
}
