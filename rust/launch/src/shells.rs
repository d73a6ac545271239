//! Which of a shell's arguments are scripts.

use std::ops::Range;

use crate::dialect::Dialect;
use crate::programs::{self, Kind};

/// What a shell is asked to run. Numbers are indexes into its arguments.
#[derive(Debug, PartialEq, Eq)]
pub enum Task {
    /// These, joined by spaces.
    Script(Range<usize>),
    File(usize),
    /// What comes from its input.
    Input,
}

pub fn task(shell: &str, dialect: Dialect, arguments: &[String]) -> Task {
    match dialect {
        Dialect::Posix | Dialect::Csh | Dialect::Fish => unix(arguments),
        Dialect::PowerShell => powershell(shell, arguments),
        Dialect::Cmd => cmd_switch(arguments).map_or(Task::Input, |at| Task::Script(at + 1..arguments.len())),
    }
}

/// The script is the first operand, wherever `c` stands among the options.
fn unix(arguments: &[String]) -> Task {
    let (mut has_script, mut reads_input) = (false, false);
    let mut at = 0;
    while let Some(option) = arguments.get(at).filter(|word| word.starts_with(['-', '+'])) {
        at += 1;
        match option.as_str() {
            "-" | "--" => break,
            "--command" => has_script = true,
            "--rcfile" | "--init-file" | "--init-command" | "--emulate" => at += 1,
            long if long.starts_with("--") => {}
            letters => {
                has_script |= letters.contains('c');
                reads_input |= letters.contains('s');
                at += letters.matches(['o', 'O']).count();
            }
        }
    }
    match arguments.get(at) {
        Some(_) if has_script => Task::Script(at..at + 1),
        Some(file) if !reads_input && !file.starts_with("/dev/") => Task::File(at),
        _ => Task::Input,
    }
}

/// Its options may be cut short. With none, Windows PowerShell takes a script and `pwsh` a file.
fn powershell(shell: &str, arguments: &[String]) -> Task {
    const WITH_VALUES: &str = "configurationname executionpolicy ep inputformat outputformat psconsolefile settingsfile \
        version wd windowstyle workingdirectory";
    let mut at = 0;
    while let Some(word) = arguments.get(at) {
        let option = word.trim_start_matches(['-', '/']).to_lowercase();
        let is_option = word.starts_with(['-', '/']) && option.bytes().all(|byte| byte.is_ascii_alphabetic());
        if !is_option {
            return if shell == "powershell" { Task::Script(at..arguments.len()) } else { Task::File(at) };
        } else if option.is_empty() || arguments.get(at + 1).is_none_or(|next| next == "-") {
            break;
        } else if "command".starts_with(&option) {
            return Task::Script(at + 1..arguments.len());
        } else if "file".starts_with(&option) {
            return Task::File(at + 1);
        } else if ["cwa", "commandwithargs"].contains(&&*option) {
            return Task::Script(at + 1..at + 2);
        }
        at += 1 + usize::from(WITH_VALUES.split(' ').any(|name| name.starts_with(&option)));
    }
    Task::Input
}

/// Where `/c` or `/k` is.
pub fn cmd_switch(arguments: &[String]) -> Option<usize> {
    let mut switches = arguments.iter().take_while(|word| word.starts_with('/'));
    switches.position(|word| ["c", "k", "r"].iter().any(|it| word.trim_start_matches('/').eq_ignore_ascii_case(it)))
}

pub fn names_powershell(text: &str) -> bool {
    text.split([' ', '"', '\'']).any(|word| programs::kind(word) == Kind::Shell(Dialect::PowerShell))
}
