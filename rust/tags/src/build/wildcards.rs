//! Wildcards among the inputs, which settings written for a shell rely on.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

const AS_IN_A_SHELL: MatchOptions =
    MatchOptions { case_sensitive: cfg!(unix), require_literal_separator: true, require_literal_leading_dot: true };

/// The paths that a word stands for in `folder`. As in a shell, one that matches nothing stands for itself.
pub fn expand(folder: &Path, word: &str) -> Vec<PathBuf> {
    if !word.contains(['*', '?', '[']) || folder.join(word).exists() {
        return vec![word.into()];
    }
    let pattern = Path::new(&Pattern::escape(&folder.to_string_lossy())).join(word);
    let found = glob::glob_with(&pattern.to_string_lossy(), AS_IN_A_SHELL).into_iter().flatten().flatten();
    let found: Vec<_> =
        found.map(|path| path.strip_prefix(folder).map_or_else(|_| path.clone(), Path::to_owned)).collect();
    if found.is_empty() { vec![word.into()] } else { found }
}

/// Whether a word stands for a file, or for a folder above it.
pub fn covers(folder: &Path, word: &str, file: &Path) -> bool {
    let named = ferrite_workspace::join(folder, word);
    let escaped = ferrite_workspace::join(Path::new(&Pattern::escape(&folder.to_string_lossy())), word);
    let matches = |pattern: Pattern| file.ancestors().any(|path| pattern.matches_path_with(path, AS_IN_A_SHELL));
    file.starts_with(named) || Pattern::new(&escaped.to_string_lossy()).is_ok_and(matches)
}
