//! A command as the settings describe it.

use std::path::Path;

use ferrite_workspace::Platform;
use serde::Deserialize;

use crate::windows::{self, CmdLine};
use crate::{Launch, Refusal, Text, fill_line, fill_words};

/// The variable that takes a recipe's text through shells.
pub const VARIABLE: &str = "FERRITE_ARGUMENT";
const MARKER: char = '\0';

/// A line for the system's shell, or a program with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub enum Command {
    /// In a [`Launch`], this is Windows' whole command line, which needs no further shell.
    Line(String),
    /// Never given to a shell, unless they name one.
    Words(Vec<String>),
}

/// An entry of the settings.
#[derive(Clone, Debug, Deserialize)]
pub struct Recipe {
    /// With the placeholder where the text goes.
    pub commands: Command,
    /// Such as `$url`.
    pub placeholder: String,
    /// Without a placeholder in the command, the text is added at the end.
    pub appends: bool,
    /// A word to put in front.
    pub pre_command: Option<String>,
    /// Run it in a terminal window.
    pub terminal: bool,
    /// Keep that window open until a key is pressed.
    pub pause: bool,
}

impl Recipe {
    /// For a path or any other text.
    pub fn launch(&self, text: &str, platform: Platform) -> Result<Launch, Refusal> {
        let texts = [Text::new(MARKER, VARIABLE, text)];
        let words = self.marked();
        let is_windows = platform == Platform::Windows;
        match self.commands {
            Command::Line(_) if is_windows => self.through_cmd(CmdLine::new(words.join(" ")), &texts),
            Command::Line(_) => {
                let Launch { command, variables } = fill_line(&words.join(" "), &texts, platform)?;
                Ok(Launch { command: self.in_terminal(vec!["/bin/sh".into(), "-c".into(), command]), variables })
            }
            Command::Words(_) if is_windows && (self.terminal || windows::needs_cmd(&words)) => {
                self.through_cmd(CmdLine::of(&words), &texts)
            }
            Command::Words(_) => {
                let Launch { command, variables } = fill_words(&words, &texts, platform)?;
                Ok(Launch { command: self.in_terminal(command), variables })
            }
        }
    }

    /// The words, or the pieces of the line, with a marker where the text goes.
    fn marked(&self) -> Vec<String> {
        let own = match &self.commands {
            Command::Line(line) => std::slice::from_ref(line),
            Command::Words(words) => words,
        };
        let marked = |word: &String| word.replace(&self.placeholder, &MARKER.to_string());
        let mut words: Vec<_> = self.pre_command.iter().chain(own).map(marked).collect();
        if self.appends && !words.iter().any(|word| word.contains(MARKER)) {
            words.push(MARKER.into());
        }
        words
    }

    fn through_cmd(&self, CmdLine { line, switches }: CmdLine, texts: &[Text]) -> Result<Launch, Refusal> {
        let Launch { command, variables } = fill_line(&line, texts, Platform::Windows)?;
        let pause = if self.terminal && self.pause { " & pause" } else { "" };
        Ok(Launch { command: Command::Line(format!("cmd.exe {switches} \"{command}{pause}\"")), variables })
    }

    fn in_terminal(&self, words: Vec<String>) -> Command {
        if !self.terminal {
            return Command::Words(words);
        }
        let xterm = if Path::new("/opt/X11/bin/xterm").exists() { "/opt/X11/bin/xterm" } else { "xterm" };
        // xterm would give a lone word to a shell.
        let script = if self.pause { r#""$@"; printf 'Press Enter to close.'; read -r _"# } else { r#"exec "$@""# };
        Command::Words(
            [xterm, "-e", "/bin/sh", "-c", script, "sh"].map(String::from).into_iter().chain(words).collect(),
        )
    }
}
