//! Standard output and standard error. A terminal gets colour and progress, and a pipe may close at any time.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use ferrite_workspace::Task;
use indicatif::ProgressBar;
use serde::Serialize;

use crate::Status;

/// Also the delay before any progress shows, so that quick work does not flicker.
const TICK: Duration = Duration::from_millis(150);

pub const BOLD: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

#[derive(Default)]
pub struct Console {
    /// Why standard output takes no more.
    failure: OnceLock<io::Error>,
}

impl Console {
    /// A line of the result, whose styles are dropped unless a terminal shows them.
    pub fn line(&self, text: impl fmt::Display) {
        self.write(|| anstream::stdout().write_all(format!("{text}\n").as_bytes()));
    }

    /// A part of the result, as it is.
    pub fn bytes(&self, bytes: &[u8]) {
        self.write(|| io::stdout().write_all(bytes));
    }

    /// A line for standard error.
    pub fn aside(&self, text: impl fmt::Display) {
        let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
    }

    pub fn say(&self, text: &str) {
        self.aside(format_args!("ferrite: {}", Inert(text)));
    }

    pub fn is_closed(&self) -> bool {
        self.failure.get().is_some()
    }

    /// A reader that has had enough is no failure, but a full disk is.
    pub fn finish(self) -> Status {
        self.write(|| io::stdout().flush());
        match self.failure.get().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            Some(error) => {
                self.say(&format!("the output could not be written: {error}"));
                Status::Failure
            }
            None => Status::Success,
        }
    }

    fn write(&self, write: impl FnOnce() -> io::Result<()>) {
        if !self.is_closed()
            && let Err(error) = write()
        {
            let _ = self.failure.set(error);
        }
    }
}

/// Runs `work`, which must print nothing, with a spinner on a terminal.
pub fn with_progress<T>(label: &str, work: impl FnOnce(&Task) -> T) -> T {
    let task = &Task::default();
    if !io::stderr().is_terminal() {
        return work(task);
    }
    thread::scope(|scope| {
        let (_is_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let spinner = ProgressBar::new_spinner();
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(task.percent().map_or(label.to_owned(), |percent| format!("{label} {percent}%")));
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        work(task)
    })
}

/// Text from a file or a server, which must not steer the terminal or break its line.
pub struct Inert<'a>(pub &'a str);

impl fmt::Display for Inert<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.replace(char::is_control, " "))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// `PATH:LINE:COL: SEVERITY: MESSAGE`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Diagnostic {
    #[serde(serialize_with = "lossily")]
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
    /// From 1, in code points.
    pub column: usize,
    pub severity: Severity,
    pub message: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (style, severity) = match self.severity {
            Severity::Error => (BAD, "error"),
            Severity::Warning => (DOUBTFUL, "warning"),
        };
        let path = self.path.to_string_lossy();
        write!(formatter, "{BOLD}{}{BOLD:#}:{}:{}: ", Inert(&path), self.line, self.column)?;
        write!(formatter, "{style}{severity}{style:#}: {}", Inert(&self.message))
    }
}

fn lossily<S: serde::Serializer>(path: &std::path::Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

/// `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
