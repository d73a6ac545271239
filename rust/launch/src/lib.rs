//! Gives a text, such as a file's name, to a user's command so that it is never code.
//!
//! A program gets the text as an argument. A shell, however deep in the command, gets a quoted reference to an
//! environment variable. Any other place where it may be read as code is a doubt: there only a text that means nothing
//! to any interpreter passes, and another is refused. Nothing here starts a program.
//!
//! ```
//! use ferrite_launch::{Text, fill_line};
//! use ferrite_workspace::Platform;
//!
//! let texts = [Text::new('§', "NAME", "a`b`.c")];
//! assert_eq!(fill_line("wc -c §", &texts, Platform::Linux).unwrap().command, r#"wc -c "${NAME?}""#);
//! assert!(fill_line("eval wc -c §", &texts, Platform::Linux).is_err());
//! ```

mod audit;
mod dialect;
mod doubt;
mod opener;
mod programs;
mod recipe;
mod script;
mod shells;
mod windows;

use audit::Audit;
use dialect::Dialect;
pub use doubt::{Reason, Refusal};
use ferrite_workspace::Platform;
pub use opener::may_run;
pub use recipe::{Command, Recipe, VARIABLE};

/// What is to reach a command.
#[derive(Clone, Debug)]
pub struct Text {
    marker: char,
    variable: String,
    value: String,
}

impl Text {
    /// `marker` stands for it in the command, and `variable` takes it through shells.
    pub fn new(marker: char, variable: &str, value: &str) -> Self {
        let value = value.replace('\0', "");
        // No program takes this for an option.
        let value = if value.starts_with('-') { format!("./{value}") } else { value };
        Self { marker, variable: variable.to_owned(), value }
    }
}

/// What to start.
#[derive(Debug, PartialEq, Eq)]
pub struct Launch<C = Command> {
    /// With nothing left to fill in.
    pub command: C,
    /// The names and values to add to its environment.
    pub variables: Vec<(String, String)>,
}

/// Fills in a line for the system's shell: a POSIX one, or `cmd.exe /v:off`.
pub fn fill_line(line: &str, texts: &[Text], platform: Platform) -> Result<Launch<String>, Refusal> {
    let (texts, line, dialect) = match platform {
        Platform::Windows => {
            (texts.iter().map(windows::for_cmd).collect(), windows::with_titles(line, texts), Dialect::Cmd)
        }
        _ => (texts.to_vec(), line.to_owned(), Dialect::Posix),
    };
    let mut audit = Audit::new(&texts, platform);
    let line = audit.number(&line, shells::names_powershell(&line));
    audit.script(&line, dialect);
    audit.verdict()?;
    Ok(Launch { command: audit.filled(&line), variables: variables(&texts) })
}

/// Fills in a program's arguments.
fn fill_words(words: &[String], texts: &[Text], platform: Platform) -> Result<Launch<Vec<String>>, Refusal> {
    let mut audit = Audit::new(texts, platform);
    let has_powershell = words.iter().any(|word| shells::names_powershell(word));
    let words: Vec<_> = words.iter().map(|word| audit.number(word, has_powershell)).collect();
    audit.program(&words);
    audit.verdict()?;
    Ok(Launch { command: words.iter().map(|word| audit.filled(word)).collect(), variables: variables(texts) })
}

fn variables(texts: &[Text]) -> Vec<(String, String)> {
    texts.iter().map(|text| (text.variable.clone(), text.value.clone())).collect()
}
