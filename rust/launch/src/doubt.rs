//! The places where a text may be code, and the texts that are harmless even there.

use ferrite_workspace::Platform;

/// Why a command is not run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{text}\" could run as code, because {reason}.\n\n{}", reason.advice())]
pub struct Refusal {
    /// Its start, if it is long.
    pub text: String,
    /// The first that applies.
    pub reason: Reason,
}

/// What a command does with a text. Most name the program that does it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    /// As in `eval`, `ssh` or `python -c`.
    #[error("{0} reads it as a script or as part of one")]
    Evaluated(String),
    /// As in `tool "cat $url"`.
    #[error("it is part of a longer argument, which {0} may read as a script")]
    InPhrase(String),
    /// As in `echo $url | sh`.
    #[error("{0} may read it from its input as a script")]
    Piped(String),
    /// As in `echo $url > a.sh; sh a.sh`.
    #[error("the command may write it into a file that it then runs")]
    Written,
    /// As in `env $url`, with a text that is no full path.
    #[error("it would be the program to run")]
    IsProgram,
    /// As in a here-document or in arithmetic.
    #[error("the shell cannot be given a quoted variable in that place")]
    Unquotable,
    /// After `call`, beside a pipe, or in a second `cmd.exe`.
    #[error("cmd.exe would expand the variables in it")]
    ExpandedTwice,
}

impl Reason {
    fn advice(&self) -> &'static str {
        match self {
            Self::IsProgram => "Name a program before the placeholder.",
            _ => "Make the placeholder an argument of its own, of a program that does not evaluate it.",
        }
    }
}

/// The texts that pass in spite of a doubt.
#[derive(Clone, Copy, Debug)]
pub enum Harmless {
    /// A full path or an address, all of plain characters. It is no command's name, and ends no string.
    PlainPath,
    /// The same with spaces, for a place between quotes.
    SpacedPath,
    /// Any text of plain characters.
    Plain,
    /// Any full path or address.
    Path,
    /// Any text without these characters.
    Without(&'static str),
    /// Any text in which `cmd.exe` finds no variable.
    NoVariables,
}

impl Harmless {
    pub fn admits(self, text: &str, platform: Platform) -> bool {
        let is_path = || platform.is_absolute(&platform.with_slashes(text)) || is_address(text);
        let is_plain = |text: &str| text.chars().all(|c| is_plain(c, platform)) && !text.ends_with('\\');
        match self {
            Self::PlainPath => is_path() && is_plain(text),
            Self::SpacedPath => is_path() && is_plain(&text.replace(' ', "")) && !text.contains(" -"),
            Self::Plain => is_plain(text),
            Self::Path => is_path(),
            Self::Without(characters) => !text.contains(|c| characters.contains(c)),
            Self::NoVariables => !text.contains(['!', '^']) && text.split('%').skip(1).all(names_no_variable),
        }
    }
}

fn is_plain(character: char, platform: Platform) -> bool {
    // Windows turns some modifier letters into quotes for programs that do not take Unicode.
    let is_letter = character.is_alphanumeric() && !('\u{2b0}'..='\u{2ff}').contains(&character);
    is_letter || "/._-+:@".contains(character) || (character == '\\' && platform == Platform::Windows)
}

pub fn is_address(text: &str) -> bool {
    text.split_once("://")
        .is_some_and(|(scheme, _)| scheme.len() > 1 && scheme.bytes().all(|it| it.is_ascii_alphanumeric()))
}

/// What follows a `%` is percent-encoding or prose. `%CD%` is the current folder.
fn names_no_variable(rest: &str) -> bool {
    let is_encoded =
        rest.len() == 2 && rest.bytes().all(|it| it.is_ascii_hexdigit()) && !rest.eq_ignore_ascii_case("cd");
    is_encoded || rest.chars().next().is_none_or(|first| first.is_ascii_digit() || first == ' ')
}
