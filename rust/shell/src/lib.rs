//! `ferrite check`, `format` and `http`: the editor's engines, with no editor.
//!
//! ```
//! let arguments = ["ferrite", "format", "no such file.json"].map(Into::into);
//! assert_eq!(ferrite_shell::main(&arguments, None), ferrite_shell::Status::Misused);
//! ```

mod check;
mod console;
mod defaults;
mod format;
mod http;
mod inputs;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
use console::Console;

/// How a command ends. A later one outweighs an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Exit status 0.
    Success,
    /// Exit status 1: a problem, a broken or changed file, a failed request or a failed test.
    Failure,
    /// Exit status 2: a wrong command line, or a missing file.
    Misused,
}

/// Why a command could not start.
struct Misuse(String);

#[derive(Parser)]
#[command(name = "ferrite", bin_name = "ferrite")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Format(format::Arguments),
    Http(http::Arguments),
}

/// Runs a command line, the program's name included. `python` is one that is known to have Robot Framework.
pub fn main(arguments: &[OsString], python: Option<&str>) -> Status {
    let console = Console::default();
    let outcome = match Arguments::try_parse_from(arguments).map(|parsed| parsed.command) {
        Ok(Command::Check(arguments)) => check::run(&arguments, python, &console),
        Ok(Command::Format(arguments)) => format::run(&arguments, &console),
        Ok(Command::Http(arguments)) => http::run(&arguments, &console),
        Err(error) => {
            // With no one to read it, there is no one to tell.
            let _ = error.print();
            Ok(if error.use_stderr() { Status::Misused } else { Status::Success })
        }
    };
    let status = outcome.unwrap_or_else(|Misuse(reason)| {
        console.say(&reason);
        Status::Misused
    });
    status.max(console.finish())
}
