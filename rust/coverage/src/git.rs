//! Asks Git which lines have changed since a branch point.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferrite_text::decode_fragment;
use ferrite_workspace::{Cancelled, Task, program};

/// The first of these that exists is the branch, unless one is named.
const USUAL_BRANCHES: [&str; 5] = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];

/// Why the changes are not known.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum GitError {
    #[error("Git could not be run: {0}")]
    Run(#[from] program::Error),
    #[error("Git says: {0}")]
    Refused(String),
    #[error("the repository has no branch or commit \"{0}\"")]
    NoSuchBranch(String),
    #[error("the repository has no main or master branch; \"compare_branch\" can name another")]
    NoUsualBranch,
    #[error("the history that is here has no commit in common with {0}")]
    NoBranchPoint(String),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// What is new on the disk, committed or not.
pub struct Changed {
    pub repository: PathBuf,
    pub branch: String,
    pub files: Vec<ChangedFile>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ChangedFile {
    /// From the repository's root.
    pub name: String,
    /// In order, counting from 1.
    pub lines: Vec<Range<u32>>,
}

pub fn changed(folder: &Path, branch: Option<&str>, task: &Task) -> Result<Changed, GitError> {
    let text = |bytes: Vec<u8>| decode_fragment(&bytes).trim_end_matches(['\n', '\r']).to_owned();
    let repository = PathBuf::from(text(run(folder, &["rev-parse", "--show-toplevel"], task)?));
    let git = |arguments: &[&str]| run(&repository, arguments, task);
    let commit_of =
        |name: &str| match git(&["rev-parse", "--verify", "--end-of-options", &format!("{name}^{{commit}}")]) {
            Err(GitError::Refused(_)) => None,
            result => Some(result.map(|commit| (name.to_owned(), text(commit)))),
        };
    let (branch, commit) = match branch {
        Some(name) => commit_of(name).ok_or_else(|| GitError::NoSuchBranch(name.to_owned()))??,
        None => USUAL_BRANCHES.into_iter().find_map(commit_of).ok_or(GitError::NoUsualBranch)??,
    };
    let point = match git(&["merge-base", &commit, "HEAD"]) {
        Err(GitError::Refused(_)) => return Err(GitError::NoBranchPoint(branch)),
        result => text(result?),
    };
    // Each option overrides a setting that would change the output or run a program.
    let options = "diff --unified=0 --inter-hunk-context=0 --find-renames --no-color --no-ext-diff --no-textconv \
                   --ignore-submodules --src-prefix=a/ --dst-prefix=b/";
    let mut files = added_lines(&git(&options.split(' ').chain([point.as_str(), "--"]).collect::<Vec<_>>())?);
    let untracked = git(&["ls-files", "-z", "--others", "--exclude-standard"])?;
    let whole =
        |name| ChangedFile { name: decode_fragment(name).into_owned(), lines: std::iter::once(1..u32::MAX).collect() };
    files.extend(untracked.split(|byte| *byte == 0).filter(|name| !name.is_empty()).map(whole));
    Ok(Changed { repository, branch, files })
}

fn run(folder: &Path, arguments: &[&str], task: &Task) -> Result<Vec<u8>, GitError> {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(["--no-optional-locks", "-c", "core.fsmonitor="]).args(arguments);
    let finished = program::run_for_output(command.env_remove("GIT_DIFF_OPTS"), task)?;
    if finished.status.success() {
        return Ok(finished.stdout);
    }
    Err(GitError::Refused(decode_fragment(&finished.stderr).lines().next().unwrap_or_default().to_owned()))
}

/// Reads a diff without context.
fn added_lines(diff: &[u8]) -> Vec<ChangedFile> {
    let mut files: Vec<ChangedFile> = Vec::new();
    // An added line may look like a heading.
    let mut is_in_heading = false;
    for line in diff.split(|byte| *byte == b'\n') {
        if line.starts_with(b"diff ") {
            is_in_heading = true;
        } else if let Some(name) = line.strip_prefix(b"+++ ").filter(|_| is_in_heading) {
            let name = unquoted(name.strip_suffix(b"\t").unwrap_or(name));
            files.push(ChangedFile { name: name.strip_prefix("b/").unwrap_or(&name).to_owned(), lines: Vec::new() });
            is_in_heading = false;
        } else if let (true, Some(file)) = (line.starts_with(b"@@ "), files.last_mut()) {
            file.lines.extend(new_lines(&decode_fragment(line)).filter(|lines| !lines.is_empty()));
        }
    }
    files.retain(|file| !file.lines.is_empty());
    files
}

/// `@@ -1,2 +3,4 @@`
fn new_lines(heading: &str) -> Option<Range<u32>> {
    let numbers = heading.split(' ').nth(2)?.strip_prefix('+')?;
    let (start, count) = numbers.split_once(',').unwrap_or((numbers, "1"));
    let start: u32 = start.parse().ok()?;
    Some(start..start.saturating_add(count.parse().ok()?))
}

/// Git writes an unusual name as C would.
fn unquoted(name: &[u8]) -> String {
    let Some(inner) = name.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")) else {
        return decode_fragment(name).into_owned();
    };
    let mut source = inner.iter().copied();
    let mut bytes = Vec::new();
    while let Some(byte) = source.next() {
        bytes.push(match (byte == b'\\').then(|| source.next()).flatten() {
            None => byte,
            Some(first @ b'0'..=b'3') => source.by_ref().take(2).fold(first & 7, |code, digit| code << 3 | digit & 7),
            Some(letter) => {
                b"abtnvfr".iter().position(|known| *known == letter).map_or(letter, |index| 7 + index as u8)
            }
        });
    }
    decode_fragment(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_name_and_any_added_text_give_the_hunks_lines(
            name in "[a-c \"\\\\\té😀]{1,8}",
            hunks in prop::collection::vec((1..999u32, 1..4u32, "(\\+\\+ b/x|@@ -1 \\+1 @@|diff --git|.{0,5})"), 1..4),
        ) {
            let escape = |byte: u8| match byte {
                b'"' | b'\\' => format!("\\{}", byte as char),
                b'\t' => "\\t".to_owned(),
                0x80.. => format!("\\{byte:o}"),
                _ => (byte as char).to_string(),
            };
            let mut diff = format!("diff --git x x\n--- /dev/null\n+++ \"b/{}\"\t\n", name.bytes().map(escape).collect::<String>());
            for (start, count, text) in &hunks {
                diff += &format!("@@ -1 +{start},{count} @@ +9\n-old\n{}", format!("+{text}\n").repeat(*count as usize));
            }
            diff += "diff --git a/gone b/gone\n--- a/gone\n+++ /dev/null\n@@ -1 +0,0 @@\n-old\n";
            let lines = hunks.iter().map(|(start, count, _)| *start..start + count).collect();
            prop_assert_eq!(added_lines(diff.as_bytes()), [ChangedFile { name, lines }]);
        }
    }
}
