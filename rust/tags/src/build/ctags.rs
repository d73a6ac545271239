use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferrite_workspace::{Platform, Task, Walk, program};
use globset::{Glob, GlobSetBuilder};

use super::arguments::Arguments;
use super::{Recipe, Target};
use crate::Error;

/// How much of a failed program's output a message shows.
const MESSAGE_LINES: usize = 12;

/// A tag generator with the user's options.
pub struct Ctags {
    program: String,
    pub arguments: Arguments,
}

impl Ctags {
    /// The program that `command` and `opts` describe.
    pub fn new(recipe: &Recipe) -> Result<Self, Error> {
        let command = recipe.command.trim();
        let whole = expand(command);
        let mut words = if Path::new(&whole).is_file() { vec![whole] } else { split("command", command)? };
        let program = if words.is_empty() { "ctags".to_owned() } else { words.remove(0) };
        let mut opts = Vec::new();
        for item in &recipe.opts {
            opts.extend(split("opts", item)?);
        }
        // `-f <tag_file>` follows the command's own arguments, so only `opts` can override it.
        let output = Arguments::parse(opts.clone()).output;
        Ok(Self { program, arguments: Arguments { output, ..Arguments::parse(words.into_iter().chain(opts)) } })
    }

    /// The call that a shell line makes, if it is one plain call of a program named like `ctags`.
    pub fn from_shell_line(recipe: &Recipe) -> Option<Self> {
        let line = recipe.shell_line.as_deref().filter(|line| !line.contains(['|', '&', ';', '<', '>', '`', '\n']))?;
        let mut words = split("ctags_command", line).ok()?.into_iter();
        let mut program = words.next().filter(|program| is_named_ctags(program))?;
        if recipe.shell_line_is_projects {
            program = Self::new(recipe).ok()?.program;
        }
        Some(Self { program, arguments: Arguments::parse(words) })
    }

    /// Runs it in `folder`, with `more` after the options, and returns what it printed.
    pub fn run(&self, folder: &Path, more: &[&OsStr], task: &Task) -> Result<Vec<u8>, Error> {
        // Whether a relative program starts at the parent's folder or the child's differs between systems.
        let is_path = Path::new(&self.program).components().count() > 1;
        let mut command = Command::new(if is_path { folder.join(&self.program) } else { PathBuf::from(&self.program) });
        run_checked(command.args(&self.arguments.options).args(more), &self.program, folder, task)
    }

    /// The walk that finds the files which a build of `target` tags.
    pub fn walk(&self, target: &Target, task: &Task) -> Walk {
        let (recipe, mut walk) = (&target.recipe, Walk::new(&target.folder));
        walk.recursive = recipe.recursive || self.arguments.recurse;
        walk.follow_links = self.arguments.follows_links();
        if recipe.skip_ignored && recipe.shell_line.is_none() {
            walk.use_ignore_files = true;
            let around = recipe.excludes.iter().filter(|patterns| target.folder.starts_with(&patterns.root));
            if let Some(patterns) = around.max_by_key(|patterns| patterns.root.as_os_str().len()) {
                walk.exclude(patterns);
            }
        }
        // Given a list of files, `ctags` no longer tests their folders against its own `--exclude` patterns.
        let (excluded, excepted) =
            (self.excludes(&target.folder, task), self.patterns("exclude-exception", &target.folder));
        let (excluded, excepted, root) = (matcher(&excluded), matcher(&excepted), target.folder.clone());
        walk.skip(move |path, _| {
            let path = path.strip_prefix(&root).unwrap_or(path);
            excluded(path) && !excepted(path)
        });
        walk
    }

    /// Universal Ctags can list them, with its defaults and those of its option files; others have only the arguments.
    fn excludes(&self, folder: &Path, task: &Task) -> Vec<String> {
        let list = || self.run(folder, &["--with-list-header=yes".as_ref(), "--list-excludes".as_ref()], task).ok();
        let output = is_named_ctags(&self.program).then(list).flatten().unwrap_or_default();
        match String::from_utf8_lossy(&output).strip_prefix("#NAME") {
            Some(listed) => listed.lines().map(|line| line.trim_end().to_owned()).collect(),
            None => self.patterns("exclude", folder),
        }
    }

    fn patterns(&self, option: &str, folder: &Path) -> Vec<String> {
        let mut patterns = Vec::new();
        for value in self.arguments.values(option) {
            match value.strip_prefix('@') {
                Some(list) => {
                    let bytes = fs::read(folder.join(list)).unwrap_or_default();
                    patterns.extend(ferrite_text::decode(&bytes).lines().map(str::to_owned));
                }
                None => patterns.push(value.to_owned()),
            }
        }
        patterns
    }
}

/// Runs a command in `folder`, and returns its output if it succeeds. `name` is how messages call it.
pub fn run_checked(command: &mut Command, name: &str, folder: &Path, task: &Task) -> Result<Vec<u8>, Error> {
    let finished = program::run(command.current_dir(folder), task).map_err(|error| match error {
        program::Error::Cancelled(cancelled) => cancelled.into(),
        program::Error::Io(source) => Error::NotStarted { program: name.to_owned(), source },
    })?;
    if finished.status.success() {
        return Ok(finished.stdout);
    }
    let output = ferrite_text::decode(if finished.stderr.is_empty() { &finished.stdout } else { &finished.stderr });
    let lines: Vec<_> = output.lines().collect();
    Err(Error::Failed {
        program: name.to_owned(),
        folder: folder.to_owned(),
        outcome: finished.status.to_string(),
        output: lines[lines.len().saturating_sub(MESSAGE_LINES)..].join("\n"),
    })
}

/// A file's name as an argument or a line of a list, where a leading `-` would make it an option.
pub fn as_input(relative: &Path) -> PathBuf {
    let is_dashed = relative.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_dashed { Path::new(".").join(relative) } else { relative.to_owned() }
}

/// Tests a path as `ctags` does: whole, and by its last part.
fn matcher(patterns: &[String]) -> impl Fn(&Path) -> bool + use<> {
    let mut globs = GlobSetBuilder::new();
    for glob in patterns.iter().filter_map(|pattern| Glob::new(pattern).ok()) {
        globs.add(glob);
    }
    let globs = globs.build().unwrap_or_default();
    move |path| globs.is_match(path) || path.file_name().is_some_and(|name| globs.is_match(name))
}

fn is_named_ctags(program: &str) -> bool {
    Path::new(program).file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains("ctags"))
}

fn split(setting: &'static str, text: &str) -> Result<Vec<String>, Error> {
    let words =
        Platform::HOST.split_words(text).ok_or_else(|| Error::UnclosedQuote { setting, value: text.to_owned() })?;
    Ok(if text.contains('\'') { words } else { words.iter().map(|word| expand(word)).collect() })
}

/// `~` and `$VARIABLE`, which settings written for a shell rely on.
fn expand(word: &str) -> String {
    let home = || std::env::home_dir()?.into_os_string().into_string().ok();
    shellexpand::full_with_context_no_errors(word, home, |name| std::env::var(name).ok()).into_owned()
}
