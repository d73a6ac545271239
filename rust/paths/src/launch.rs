//! How to start a user's command so that a text reaches it as one literal argument.
//!
//! No shell ever reads the text. Where one is involved, it gets a quoted reference to an environment variable.

use std::path::Path;

use ferrite_workspace::Platform;
use serde::Deserialize;

/// The variable that must hold [`Launch::value`].
pub const VARIABLE: &str = "FERRITE_ARGUMENT";
const MARKER: char = '\0';
const SHELLS: [&str; 6] = ["sh", "bash", "dash", "ksh", "zsh", "ash"];
const EXECUTABLES: &str = "apk app appimage application bat cmd com command cpl deb desktop dmg exe hta jar jnlp jse lnk \
    msc msi pif pkg ps1 py pyw reg rpm run scr sh url vbe vbs wsf";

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

/// What to start.
#[derive(Debug, PartialEq, Eq)]
pub struct Launch {
    /// The program.
    pub command: Command,
    /// For [`VARIABLE`].
    pub value: String,
}

impl Recipe {
    /// For a path or any other text.
    pub fn launch(&self, text: &str, platform: Platform) -> Launch {
        // No program takes this for an option.
        let text = if text.starts_with('-') { format!("./{text}") } else { text.replace(MARKER, "") };
        let (mark, refer) = (
            |it: &str| it.replace(&self.placeholder, "\0"),
            |it: &str| platform.refer_to_variables(it, &[(MARKER, VARIABLE)]),
        );
        let line = match &self.commands {
            Command::Line(line) => {
                let end = if self.appends && !line.contains(&self.placeholder) { " \0" } else { "" };
                refer(&(self.pre_command.iter().chain([line]).map(|it| mark(it)).collect::<Vec<_>>().join(" ") + end))
            }
            Command::Words(words) => {
                let mut words: Vec<_> = self.pre_command.iter().chain(words).map(|word| mark(word)).collect();
                if self.appends && !words.iter().any(|word| word.contains(MARKER)) {
                    words.push(MARKER.into());
                }
                // cmd.exe reads the arguments of a batch file too, and not by the rules that others do.
                let is_for_cmd = words.first().is_some_and(|it| {
                    program_name(it) == "cmd" || [".bat", ".cmd"].iter().any(|end| it.to_lowercase().ends_with(end))
                });
                if platform == Platform::Windows && (is_for_cmd || self.terminal) {
                    let quoted = |it: &String| {
                        if it.is_empty() || it.contains([' ', '&', '(', ')']) {
                            format!("\"{it}\"")
                        } else {
                            it.clone()
                        }
                    };
                    refer(&words.iter().map(quoted).collect::<Vec<_>>().join(" "))
                } else {
                    let shell = words.iter().position(|word| SHELLS.contains(&&*program_name(word)));
                    let script = shell.and_then(|at| {
                        (at..words.len()).find(|&at| {
                            words[at].starts_with('-') && !words[at].starts_with("--") && words[at].ends_with('c')
                        })
                    });
                    let for_shell = |word: &str| Platform::Linux.refer_to_variables(word, &[(MARKER, VARIABLE)]);
                    let fill = |(at, word): (usize, &String)| {
                        if script == at.checked_sub(1) && at > 0 {
                            for_shell(word)
                        } else {
                            word.replace(MARKER, &text)
                        }
                    };
                    return Launch {
                        command: self.in_terminal(words.iter().enumerate().map(fill).collect()),
                        value: text,
                    };
                }
            }
        };
        if platform != Platform::Windows {
            return Launch { command: self.in_terminal(vec!["/bin/sh".into(), "-c".into(), line]), value: text };
        }
        // cmd.exe expands a variable before it reads the line, so the value must not end its quotes, nor the line.
        let value = text.replace('"', "%22").replace(['\r', '\n'], " ");
        let value = value.clone() + &value[value.trim_end_matches('\\').len()..];
        let pause = if self.terminal && self.pause { " & pause" } else { "" };
        Launch { command: Command::Line(format!("cmd.exe /d /v:off /s /c \"{line}{pause}\"")), value }
    }

    fn in_terminal(&self, words: Vec<String>) -> Command {
        let pausing = ["/bin/sh", "-c", r#""$@"; printf 'Press Enter to close.'; read -r _"#, "sh"];
        let xterm = if Path::new("/opt/X11/bin/xterm").exists() { "/opt/X11/bin/xterm" } else { "xterm" };
        let lead =
            [xterm, "-e"].into_iter().chain(pausing.into_iter().filter(|_| self.pause)).filter(|_| self.terminal);
        Command::Words(lead.map(String::from).chain(words).collect())
    }
}

fn program_name(word: &str) -> String {
    let name = word.rsplit(['/', '\\']).next().unwrap_or(word).to_lowercase();
    name.strip_suffix(".exe").unwrap_or(&name).to_owned()
}

/// Whether the system's opener may run a file, and not only show it.
pub fn may_run(path: &Path, platform: Platform) -> bool {
    // Windows drops a name's final dots and spaces.
    let name = path.to_string_lossy().to_lowercase();
    let ending = name.trim_end_matches(['.', ' ']).rsplit_once('.').map_or("", |(_, ending)| ending);
    #[cfg(unix)]
    let is_marked = path
        .metadata()
        .is_ok_and(|it| it.is_file() && std::os::unix::fs::PermissionsExt::mode(&it.permissions()) & 0o111 != 0);
    #[cfg(not(unix))]
    let is_marked = false;
    is_marked || EXECUTABLES.split(' ').any(|it| it == ending) || (platform == Platform::Windows && ending == "js")
}
