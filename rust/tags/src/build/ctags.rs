use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use ferrite_workspace::{Platform, Task, program};

use super::arguments::{Arguments, Word};
use super::wildcards;
use crate::error::Error;
use crate::recipe::Recipe;

/// How much of a failed program's output a message shows.
const MESSAGE_LINES: usize = 12;
/// Lines keep twins apart; signatures and base classes serve the ranking.
const FIELDS: &str = "--fields=+nSi";

/// A tag generator with the user's options.
pub struct Ctags {
    launch: Launch,
    pub arguments: Arguments,
    flavor: OnceLock<Flavor>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Universal,
    Exuberant,
    /// It gets no option that the user did not give, but for `-f`, `-R` and `-L`.
    Other,
}

/// The words that start the generator, such as `LC_ALL=C nice ctags`.
#[derive(Debug, PartialEq, Eq)]
struct Launch {
    variables: Vec<String>,
    program: String,
    words: Vec<String>,
}

impl Launch {
    /// Also returns the words that are the generator's own. With no word that is named like one, there are none.
    fn split(mut words: Vec<String>) -> (Self, Vec<String>) {
        let is_assignment = |word: &&String| {
            word.split_once('=').is_some_and(|(name, _)| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
        };
        let variables = words.drain(..words.iter().take_while(is_assignment).count()).collect();
        let is_generator = |word: &String| !word.starts_with('-') && is_named(word, "tags");
        let end = match words.iter().position(is_generator) {
            Some(0) => 1,
            // In `docker run ctags-image ctags` it is the second.
            Some(first) => first + words[first..].iter().take_while(|word| is_generator(word)).count(),
            None => words.len(),
        };
        let own = words.split_off(end);
        let program = if words.is_empty() { "ctags".to_owned() } else { words.remove(0) };
        (Self { variables, program, words }, own)
    }

    fn is_named_ctags(&self) -> bool {
        is_named(self.words.last().unwrap_or(&self.program), "ctags")
    }

    fn command(&self, folder: &Path) -> Command {
        // Whether a relative program starts at the parent's folder or the child's differs between systems.
        let is_path = Path::new(&self.program).components().count() > 1;
        let mut command = Command::new(if is_path { folder.join(&self.program) } else { PathBuf::from(&self.program) });
        command.envs(self.variables.iter().filter_map(|variable| variable.split_once('='))).args(&self.words);
        command
    }
}

impl Ctags {
    /// The program that `command` and `opts` describe.
    pub fn new(recipe: &Recipe) -> Result<Self, Error> {
        let command = recipe.command.trim();
        let whole = expand(command);
        let (launch, words) =
            Launch::split(if Path::new(&whole).is_file() { vec![whole] } else { split("command", command)? });
        let mut opts = Vec::new();
        for item in &recipe.opts {
            opts.extend(split("opts", item)?);
        }
        // `-f <tag_file>` follows the command's own arguments, so only `opts` can override it.
        let output = Arguments::parse(opts.clone()).output;
        let arguments = Arguments { output, ..Arguments::parse(words.into_iter().chain(opts)) };
        Ok(Self { launch, arguments, flavor: OnceLock::new() })
    }

    /// The call that a shell line makes, if it is one plain call of a program named like `ctags`.
    pub fn from_shell_line(recipe: &Recipe) -> Option<Self> {
        let line = recipe.shell_line.as_deref().filter(|line| !line.contains(['|', '&', ';', '<', '>', '`', '\n']))?;
        let (mut launch, words) = Launch::split(split("ctags_command", line).ok()?);
        if !launch.words.is_empty() || !launch.is_named_ctags() {
            return None;
        }
        if recipe.shell_line_is_projects {
            launch = Self::new(recipe).ok()?.launch;
        }
        Some(Self { launch, arguments: Arguments::parse(words), flavor: OnceLock::new() })
    }

    /// Only a program that is named like `ctags` is asked: a script might take the question for an order to build.
    pub fn flavor(&self, folder: &Path, task: &Task) -> Flavor {
        if let Some(known) = self.flavor.get() {
            return *known;
        }
        let ask = || self.finish(self.launch.command(folder).arg("--version"), folder, task).ok();
        let flavor = match self.launch.is_named_ctags().then(ask).flatten() {
            Some(said) if said.output.starts_with("Universal Ctags") => Flavor::Universal,
            Some(said) if said.output.starts_with("Exuberant Ctags") => Flavor::Exuberant,
            _ => Flavor::Other,
        };
        if task.check().is_ok() { *self.flavor.get_or_init(|| flavor) } else { flavor }
    }

    /// The option for the fields that Ferrite makes use of, unless the user has chosen against some.
    pub fn more_fields(&self, folder: &Path, task: &Task) -> Option<&'static OsStr> {
        let only_adds = self.arguments.values("fields").all(|value| value.starts_with('+') && !value.contains('-'));
        (only_adds && self.flavor(folder, task) != Flavor::Other).then_some(FIELDS.as_ref())
    }

    /// Runs it in `folder` on inputs other than its own. They are in `more`, which follows the options.
    pub fn run(&self, folder: &Path, more: &[&OsStr], task: &Task) -> Result<Said, Error> {
        self.finish(self.launch.command(folder).args(self.arguments.options()).args(more), folder, task)
    }

    /// Runs it as written, with `more` ahead of its first input.
    pub fn run_whole(&self, folder: &Path, more: &[&OsStr], task: &Task) -> Result<Said, Error> {
        let spell = |word: &Word| -> Vec<OsString> {
            match word {
                Word::Option(option) => vec![option.into()],
                Word::List(list) => vec!["-L".into(), list.into()],
                Word::Input(input) => wildcards::expand(folder, input).iter().map(|it| as_input(it).into()).collect(),
            }
        };
        let tail = self.arguments.tail();
        let head = &self.arguments.words[..self.arguments.words.len() - tail.len()];
        let mut command = self.launch.command(folder);
        self.finish(
            command.args(head.iter().flat_map(spell)).args(more).args(tail.iter().flat_map(spell)),
            folder,
            task,
        )
    }

    fn finish(&self, command: &mut Command, folder: &Path, task: &Task) -> Result<Said, Error> {
        run_checked(command, &self.launch.program, folder, task)
    }
}

/// What a program that succeeded has printed.
pub struct Said {
    pub output: String,
    pub warnings: Vec<String>,
}

/// Runs a command in `folder`. `name` is how messages call it.
pub fn run_checked(command: &mut Command, name: &str, folder: &Path, task: &Task) -> Result<Said, Error> {
    let finished = program::run(command.current_dir(folder), task).map_err(|error| match error {
        program::Error::Cancelled(cancelled) => cancelled.into(),
        program::Error::Io(source) => Error::NotStarted { program: name.to_owned(), source },
    })?;
    let (output, complaints) = (ferrite_text::decode(&finished.stdout), ferrite_text::decode(&finished.stderr));
    if finished.status.success() {
        return Ok(Said { output: output.into_owned(), warnings: last_lines(&complaints) });
    }
    Err(Error::Failed {
        program: name.to_owned(),
        folder: folder.to_owned(),
        outcome: finished.status.to_string(),
        output: last_lines(if complaints.is_empty() { &output } else { &complaints }).join("\n"),
    })
}

/// A file's name as an argument or a line of a list, where a leading `-` would make it an option.
pub fn as_input(relative: &Path) -> PathBuf {
    let is_dashed = relative.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_dashed { Path::new(".").join(relative) } else { relative.to_owned() }
}

/// A file for `-L`.
pub fn write_list<'a>(sources: impl IntoIterator<Item = &'a Path>) -> std::io::Result<tempfile::TempPath> {
    let mut lines = Vec::new();
    for input in sources.into_iter().map(as_input) {
        let bytes = input.as_os_str().as_encoded_bytes();
        // A line break would start another entry, which could be an option.
        if !bytes.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
            lines.extend([bytes, b"\n"].concat());
        }
    }
    let list = tempfile::NamedTempFile::new()?.into_temp_path();
    std::fs::write(&list, lines)?;
    Ok(list)
}

fn last_lines(text: &str) -> Vec<String> {
    // Minified scripts earn many of those, and there is nothing to do about them.
    let lines: Vec<_> =
        text.lines().filter(|line| !line.trim().is_empty() && !line.contains("ignoring null tag")).collect();
    lines[lines.len().saturating_sub(MESSAGE_LINES)..].iter().map(|&line| line.to_owned()).collect()
}

fn is_named(word: &str, part: &str) -> bool {
    let name = word.rsplit(['/', '\\']).next().unwrap_or(word);
    !name.contains('=') && name.to_lowercase().contains(part)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_generators_own_words_begin_after_its_name() {
        let cases = [
            ("ctags -R src/ctags", "ctags", "-R src/ctags"),
            ("nice -n 5 ctags src", "nice -n 5 ctags", "src"),
            ("env CTAGS=-u /opt/ctags -R", "env CTAGS=-u /opt/ctags", "-R"),
            ("LC_ALL=C bundle exec ripper-tags -R", "bundle exec ripper-tags", "-R"),
            ("docker run ctags-image ctags .", "docker run ctags-image ctags", "."),
            ("sh tools/tag.sh -x y", "sh tools/tag.sh -x y", ""),
        ];
        for (line, start, own) in cases {
            let (launch, words) = Launch::split(line.split(' ').map(str::to_owned).collect());
            assert_eq!([vec![launch.program], launch.words].concat().join(" "), start);
            assert_eq!(words.join(" "), own);
        }
    }
}
