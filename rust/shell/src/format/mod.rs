//! `ferrite format`.

mod engines;
mod indentation;
mod syntax;

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::{fs, slice};

use engines::{Engines, Refusal};
use ferrite_text::{LineEnding, Lines, Stored};
use ferrite_workspace::{atomic, parallel};
use indentation::Indentation;
use syntax::Syntax;

use crate::console::{Console, Diagnostic, Inert, Severity, counted, with_progress};
use crate::inputs::{self, Input};
use crate::{Misuse, Status};

const STANDARD_INPUT: &str = "-";
/// Results wait in memory until their turn to be printed, so a large tree goes in batches of this many files.
const PRINTED_AT_ONCE: usize = 64;

/// Lay out JSON, XML and CFML, to standard output
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 for success, 1 for a broken file or, with --check, one that would change, \
                        2 for a wrong command line or a missing file.")]
pub struct Arguments {
    /// Files and folders, or - for standard input [default: -, and . with --check or --write]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What the named files are, whatever they are called. In a folder, only files of this syntax are taken
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Name the files that would change, and change none
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace the files that change
    #[arg(long)]
    write: bool,
    /// A number of spaces, or "tab" [default: the file's own, else a tab]
    #[arg(long, value_name = "LEVEL")]
    indent: Option<Indentation>,
    /// Give each item of a JSON array a line
    #[arg(long)]
    expand_arrays: bool,
    /// Put the keys of each JSON object in order
    #[arg(long)]
    sort_keys: bool,
    /// The data/en folder of cfdocs, for the spelling of CFML's built-in functions
    #[arg(long, value_name = "FOLDER")]
    cfdocs: Option<PathBuf>,
}

/// What became of one file.
#[derive(Default)]
struct Outcome {
    /// Only if it is to be printed.
    content: Vec<u8>,
    changes: bool,
    notes: Vec<Diagnostic>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Result<Status, Misuse> {
    let prints = !arguments.check && !arguments.write;
    let default = PathBuf::from(if prints { STANDARD_INPUT } else { "." });
    let paths = if arguments.paths.is_empty() { slice::from_ref(&default) } else { &arguments.paths };
    if let Some(folder) = arguments.cfdocs.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(Misuse(format!("{} is not a folder", folder.display())));
    }
    let inputs = match paths.iter().any(|path| path == Path::new(STANDARD_INPUT)) {
        true => vec![standard_input(arguments)?],
        false => inputs::collect(paths, |path| {
            Syntax::of_name(path).is_some_and(|own| arguments.syntax.is_none_or(|it| it == own))
        })?,
    };
    let options = ferrite_indent::Options {
        expand_arrays: arguments.expand_arrays,
        sort_keys: arguments.sort_keys,
        ..Default::default()
    };
    let engines = Engines::new(options, arguments.indent, arguments.cfdocs.as_deref());
    let (mut status, mut changed) = (Status::Success, 0);
    for batch in inputs.chunks(if prints { PRINTED_AT_ONCE } else { inputs.len().max(1) }) {
        let work = |input| format(input, arguments, &engines);
        let outcomes = with_progress("formatting", |task| parallel::map(batch, task, work)).unwrap_or_default();
        for (input, outcome) in batch.iter().zip(outcomes) {
            let outcome = outcome.unwrap_or_else(|Misuse(reason)| {
                console.say(&reason);
                status = Status::Misused;
                Outcome::default()
            });
            outcome.notes.iter().for_each(|note| console.aside(note));
            let is_broken = outcome.notes.iter().any(|note| note.severity == Severity::Error);
            if is_broken || (outcome.changes && arguments.check) {
                status = status.max(Status::Failure);
            }
            changed += usize::from(outcome.changes);
            if prints {
                print(&outcome.content, inputs.len() > 1, console);
            } else if outcome.changes {
                console.line(Inert(&input.shown.to_string_lossy()));
            }
        }
        if prints && console.is_closed() {
            break;
        }
    }
    if !prints || inputs.is_empty() {
        let verb = if arguments.write { "changed" } else { "would change" };
        console.say(&format!("{changed} of {} {verb}", counted(inputs.len(), "file")));
    }
    Ok(status)
}

fn standard_input(arguments: &Arguments) -> Result<Input, Misuse> {
    if arguments.write || arguments.paths.len() > 1 {
        return Err(Misuse("standard input goes with neither --write nor another path".into()));
    }
    if arguments.paths.is_empty() && io::stdin().is_terminal() {
        return Err(Misuse("name a file or a folder, or - to type the text".into()));
    }
    // A `.cfformat.json` is looked for from here.
    let absolute = inputs::current_folder()?.join(STANDARD_INPUT);
    Ok(Input { shown: STANDARD_INPUT.into(), named: absolute.clone(), absolute })
}

/// A text with no last line ending keeps it that way, unless something follows on that line.
fn print(content: &[u8], is_one_of_many: bool, console: &Console) {
    console.bytes(content);
    let is_open = content.last().is_some_and(|last| !b"\r\n\0".contains(last));
    if is_open && (is_one_of_many || io::stdout().is_terminal()) {
        console.bytes(b"\n");
    }
}

fn format(input: &Input, arguments: &Arguments, engines: &Engines) -> Result<Outcome, Misuse> {
    let note = |text: &str, offset: usize, severity, message| {
        let lines = Lines::new(text);
        let row = lines.row(offset);
        let column = text[lines.span(row).start..offset].chars().count() + 1;
        Diagnostic { path: input.shown.clone(), line: row + 1, column, severity, message }
    };
    let refused = |text: &str, Refusal { offset, message }| {
        Ok(Outcome { notes: vec![note(text, offset, Severity::Error, message)], ..Outcome::default() })
    };
    let bytes = match read(input) {
        Ok(bytes) => bytes,
        Err(error) => return refused("", Refusal::whole(error)),
    };
    let Some((text, mut stored)) = Stored::read(&bytes) else {
        return refused("", Refusal::whole("this file is not in the encoding that its first bytes name"));
    };
    let unknown = || Misuse(format!("{}: say with --syntax what this is", input.shown.display()));
    let syntax = arguments.syntax.or_else(|| Syntax::of_name(&input.absolute)).or_else(|| Syntax::of_text(&text));
    let done = match engines.lay_out(syntax.ok_or_else(unknown)?, &input.absolute, &text) {
        Ok(done) => done,
        Err(refusal) => return refused(&text, refusal),
    };
    let asked: Option<LineEnding> = done.line_ending.filter(|ending| *ending != stored.line_ending);
    stored.line_ending = asked.unwrap_or(stored.line_ending);
    let changes = done.text != text || asked.is_some();
    let content = if changes { stored.write(&done.text) } else { Some(bytes.as_slice().into()) };
    let Some(content) = content else { return refused("", Refusal::whole("its encoding cannot spell the result")) };
    if changes
        && arguments.write
        && let Err(error) = replace(&input.absolute, &content)
    {
        return refused("", Refusal::whole(format!("it could not be written: {error}")));
    }
    Ok(Outcome {
        content: if arguments.check || arguments.write { Vec::new() } else { content.into_owned() },
        changes,
        notes: done.note.map(|message| note("", 0, Severity::Warning, message)).into_iter().collect(),
    })
}

/// It stops after the limit, since a device or a pipe may never end.
fn read(input: &Input) -> io::Result<Vec<u8>> {
    let (limit, mut bytes) = (ferrite_indent::MAX_INPUT, Vec::new());
    if input.shown == Path::new(STANDARD_INPUT) {
        io::stdin().take(limit as u64 + 1).read_to_end(&mut bytes)?;
    } else {
        let file = fs::File::open(&input.shown)?;
        bytes.reserve((file.metadata()?.len() as usize).min(limit) + 1);
        file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    }
    if bytes.len() > limit { Err(io::Error::other(ferrite_indent::Error::TooLarge)) } else { Ok(bytes) }
}

/// Replacing a file needs only its folder's permission, so its own is looked at here.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let found = fs::metadata(path)?;
    if found.permissions().readonly() || !found.is_file() {
        return Err(io::Error::other(if found.is_file() { "it is read-only" } else { "it is not a regular file" }));
    }
    atomic::write(path, content)
}
