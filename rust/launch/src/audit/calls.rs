//! What each kind of program does with a text among its arguments.
//!
//! A wrapper's own options are not known, so any word may be the program that gets the words after it.

use super::Audit;
use crate::dialect::Dialect;
use crate::doubt::{Harmless, Reason, is_address};
use crate::programs::{self, Kind, Options};
use crate::script::{Call, DERIVED, INHERITED, holds_text, is_place};
use crate::shells::{self, Task};

/// A word with one of these is more than a name or an option.
const SYNTAX: &str = " \t\n\"'`;&|<>()$";

impl Audit<'_> {
    pub(super) fn call(&mut self, call: &Call) {
        let mut words = with_found_names(call);
        let Some(last) = words.len().checked_sub(1) else { return };
        let first = words.iter().position(|word| !comes_before_a_program(word)).unwrap_or(last);
        let program = shown(&words[first]);
        if words[first].starts_with(|c| c == DERIVED || is_place(c)) {
            let is_split = call.has_unquoted_expansion && words[first].starts_with(DERIVED);
            self.doubt(&words[first], Reason::IsProgram, if is_split { Harmless::PlainPath } else { Harmless::Path });
        }
        let is_wrapped = words[..first].iter().any(|word| word.starts_with('-'));
        if programs::kind(&words[first]) == Kind::Passive && !is_wrapped {
            return self.passive(&program, &words[first + 1..]);
        }
        for at in 0..words.len() {
            let (before, arguments) = words.split_at_mut(at + 1);
            // A name that ends in an expansion is taken for a program only where one must be.
            if at == first
                || !before[at].ends_with([DERIVED, INHERITED])
                || arguments.first().is_some_and(|it| it == "-c")
            {
                self.as_program(&before[at], arguments, call.is_fed);
            }
        }
        self.interpreter(&program, &words, "");
        for word in words.iter().filter(|word| is_phrase(word)) {
            let starts_a_command = |(at, _)| {
                word[..at]
                    .trim_end_matches([' ', '"', '\''])
                    .chars()
                    .next_back()
                    .is_none_or(|it| ";&|(`\n".contains(it))
            };
            let is_command = word.match_indices(|c| c == DERIVED || is_place(c)).any(starts_a_command);
            let harmless = if is_command { Harmless::PlainPath } else { Harmless::Plain };
            self.doubt(word, Reason::InPhrase(program.clone()), harmless);
        }
    }

    /// Scripts that have been read are emptied.
    fn as_program(&mut self, word: &str, arguments: &mut [String], is_fed: bool) {
        let name = programs::name(word);
        let kind = programs::kind(word);
        match kind {
            Kind::Shell(dialect) => self.shell(&name, dialect, arguments, is_fed),
            Kind::Interpreter(letters) => self.interpreter(&shown(word), arguments, letters),
            Kind::Filter => self.filter(&name, arguments),
            Kind::Joiner => self.joiner(&name, arguments),
            Kind::JoiningTerminal => {
                let command = arguments.iter().position(|it| programs::takes_code(it, "ex"));
                self.evaluated(&name, &arguments[command.unwrap_or(arguments.len())..]);
            }
            Kind::Wrapper | Kind::Passive | Kind::Unknown => {}
        }
        let has_no_script = arguments.iter().all(|it| it.starts_with('-'));
        let is_a_variable = word.ends_with(DERIVED);
        if is_fed && (kind == Kind::Joiner || (matches!(kind, Kind::Interpreter(_)) && has_no_script && !is_a_variable))
        {
            self.doubt_all(Reason::Piped(shown(word)), Harmless::PlainPath);
        }
        self.quirks(&name, arguments);
        if programs::is_batch_file(word) && self.shells.last() != Some(&Dialect::Cmd) {
            self.evaluated("cmd.exe", arguments);
        }
    }

    fn evaluated(&mut self, program: &str, words: &[String]) {
        for word in words {
            self.doubt(word, Reason::Evaluated(program.to_owned()), Harmless::PlainPath);
        }
    }

    fn shell(&mut self, name: &str, dialect: Dialect, arguments: &mut [String], is_fed: bool) {
        match shells::task(name, dialect, arguments) {
            Task::Script(script) if dialect == Dialect::Cmd => self.inner_cmd(&arguments[script]),
            Task::Script(script) => {
                let source = arguments[script.clone()].join(" ");
                // An outer shell has put a value into this one's code.
                if source.contains(DERIVED) {
                    self.doubt_all(Reason::Evaluated(name.to_owned()), Harmless::PlainPath);
                }
                if is_fed && source.split_whitespace().any(|word| programs::kind(word) != Kind::Unknown) {
                    self.doubt_all(Reason::Piped(name.to_owned()), Harmless::PlainPath);
                }
                self.script(&source, dialect);
                // The next word is only the script's name for itself.
                let has_name = dialect == Dialect::Posix && !source.contains('0');
                let name = arguments.get(script.end).filter(|it| has_name && !holds_text(it));
                let end = script.end + usize::from(name.is_some());
                arguments[script.start..end].fill(String::new());
            }
            Task::File(at) => {
                // ksh runs the name itself if there is no such file.
                let harmless = if name == "ksh" { Harmless::PlainPath } else { Harmless::Path };
                self.doubt(&arguments[at], Reason::Evaluated(name.to_owned()), harmless);
            }
            Task::Input if dialect == Dialect::Cmd => self.evaluated("cmd.exe", arguments),
            Task::Input if is_fed => self.doubt_all(Reason::Piped(name.to_owned()), Harmless::PlainPath),
            Task::Input => {}
        }
        // fish takes several scripts, and PowerShell an encoded one.
        match dialect {
            Dialect::Fish => self.interpreter(name, arguments, "cC"),
            Dialect::Csh => self.interpreter(name, arguments, "c"),
            Dialect::PowerShell => {
                let encoded = arguments
                    .iter()
                    .position(|it| ["-e", "-ec"].contains(&&**it) || it.to_lowercase().starts_with("-en"));
                self.evaluated(name, &arguments[encoded.unwrap_or(arguments.len())..]);
            }
            Dialect::Posix | Dialect::Cmd => {}
        }
    }

    /// An outer `cmd.exe` passes its quotes on, and the inner one keeps them unless the script starts with one.
    fn inner_cmd(&mut self, script: &[String]) {
        let starts_bare = script.first().is_some_and(|it| !holds_text(it) && !it.is_empty() && !is_phrase(it));
        if self.shells.last() == Some(&Dialect::Cmd) && starts_bare {
            self.doubt(&script.concat(), Reason::ExpandedTwice, Harmless::NoVariables);
        } else {
            self.evaluated("cmd.exe", script);
        }
    }

    fn interpreter(&mut self, name: &str, arguments: &[String], letters: Options) {
        for (at, word) in arguments.iter().enumerate() {
            let follows_an_option =
                at > 0 && programs::takes_code(&arguments[at - 1], letters) && !arguments[at - 1].contains(['=', ' ']);
            if follows_an_option || programs::takes_code(word, letters) {
                self.evaluated(name, &arguments[at..=at]);
            }
        }
    }

    fn filter(&mut self, name: &str, arguments: &[String]) {
        self.interpreter(name, arguments, "e");
        let mut at = 0;
        while let Some(option) = arguments.get(at).filter(|word| word.starts_with('-')) {
            at += match option.as_str() {
                "-f" | "--file" => return,
                "-v" | "-F" => 2,
                "--arg" => 3,
                _ => 1,
            };
        }
        // The `-i` of BSD's sed takes an ending, which is mostly empty.
        let script = arguments.iter().skip(at).find(|word| !word.is_empty());
        self.evaluated(name, script.map_or(&[], std::slice::from_ref));
    }

    fn joiner(&mut self, name: &str, arguments: &[String]) {
        for (at, word) in arguments.iter().enumerate() {
            let harmless = match (name, at.checked_sub(1).map(|before| arguments[before].as_str())) {
                ("wsl", Some("-e" | "--exec")) => return,
                ("wsl", Some("--cd")) => continue,
                ("tmux", Some("-c")) if at > 1 => Harmless::Without("#;"),
                ("ssh" | "mosh", None) => Harmless::Plain,
                _ => Harmless::PlainPath,
            };
            self.doubt(word, Reason::Evaluated(name.to_owned()), harmless);
        }
    }

    /// Shells evaluate the operands of a comparison of numbers, and the names of variables.
    fn passive(&mut self, name: &str, arguments: &[String]) {
        let evaluates = |word: &String| ["-eq", "-ne", "-lt", "-le", "-gt", "-ge", "-v"].contains(&word.as_str());
        if name != "echo" && arguments.iter().any(evaluates) {
            self.evaluated(name, arguments);
        }
    }

    fn quirks(&mut self, name: &str, arguments: &[String]) {
        let options = || arguments.iter().take_while(|word| word.starts_with('-'));
        let has_option =
            |letters: &str| options().any(|it| !it.starts_with("--") && it.contains(|c| letters.contains(c)));
        let reason = || Reason::Evaluated(name.to_owned());
        match name {
            "sudo" if has_option("is") || options().any(|it| ["--login", "--shell"].contains(&it.as_str())) => {
                self.evaluated(name, arguments);
            }
            "env" => self.interpreter(name, &arguments[..arguments.len().min(options().count() + 1)], "S"),
            // Its variables and targets go into shell lines.
            "make" | "gmake" | "just" => {
                let is_a_path = |at: usize| at > 0 && ["-C", "-f"].contains(&arguments[at - 1].as_str());
                (0..arguments.len())
                    .filter(|&at| !is_a_path(at))
                    .for_each(|at| self.evaluated(name, &arguments[at..=at]));
            }
            "read" => self.evaluated(name, arguments),
            // Statements follow the database.
            "sqlite" => self.evaluated(name, arguments.get(options().count() + 1..).unwrap_or_default()),
            // `<>` runs a name that ends in a bar.
            "perl" => self.doubt(&arguments.concat(), reason(), Harmless::Without("|<>")),
            // Windows Terminal starts another command at a semicolon.
            "wt" => self.doubt(&arguments.concat(), reason(), Harmless::Without(";")),
            // A remote path goes through the remote shell.
            "scp" | "rsync" => {
                let remote: Vec<_> = arguments.iter().filter(|it| it.contains(':')).cloned().collect();
                self.evaluated(name, &remote);
            }
            // `+` starts a command.
            "ex" | "gvim" | "less" | "mvim" | "nvim" | "vi" | "view" | "vim" | "vimdiff" => {
                let starts_so = self.places.iter().any(|place| place.text.value.starts_with('+'));
                let commands: Vec<_> =
                    arguments.iter().filter(|it| starts_so || it.starts_with('+')).cloned().collect();
                self.evaluated(name, &commands);
            }
            _ => {}
        }
    }
}

/// `find` and `xargs` put names into the command that they run.
fn with_found_names(call: &Call) -> Vec<String> {
    let mut words = call.words.clone();
    let Some(at) = words.iter().position(|it| ["fd", "find", "xargs"].contains(&&*programs::name(it))) else {
        return words;
    };
    let own = words.iter().enumerate().skip(at).find_map(|(at, word)| match word.strip_prefix("-I")? {
        "" => words.get(at + 1).cloned(),
        glued => Some(glued.to_owned()),
    });
    let placeholder = own.filter(|it| !it.is_empty() && !holds_text(it)).unwrap_or_else(|| "{}".to_owned());
    let is_used = words.iter().any(|word| word.contains(&placeholder));
    words.retain(|word| *word != format!("-I{placeholder}"));
    if let Some(option) = words.iter().position(|word| word == "-I") {
        words.drain(option..words.len().min(option + 2));
    }
    words.iter_mut().for_each(|word| *word = word.replace(&placeholder, &DERIVED.to_string()));
    words.extend((!is_used).then(|| DERIVED.to_string()));
    words
}

/// A wrapper, its option or number, `start`'s title or switch, or a variable's value.
fn comes_before_a_program(word: &str) -> bool {
    let is_name = |name: &str| !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
    let is_switch = word.strip_prefix('/').is_some_and(is_name);
    word.is_empty()
        || is_switch
        || word.starts_with('-')
        || word.trim_end_matches(['s', 'm', 'h']).parse::<f32>().is_ok()
        || word.split_once('=').is_some_and(|(name, _)| is_name(name))
        || programs::kind(word) == Kind::Wrapper
}

fn is_phrase(word: &str) -> bool {
    let is_query = is_address(word) && !word.replace('&', "").contains(|c| SYNTAX.contains(c));
    word.contains(|c| SYNTAX.contains(c)) && !is_query
}

/// For a message.
fn shown(program: &str) -> String {
    let name = programs::name(program);
    if holds_text(&name) || name.contains(INHERITED) { "the program".to_owned() } else { name }
}
