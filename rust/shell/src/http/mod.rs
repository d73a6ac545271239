//! `ferrite http`.

mod junit;

use std::fs;
use std::path::PathBuf;

use ferrite_rester::{Error, Outcome, Run, run_file, summary};
use ferrite_workspace::Task;

use crate::console::{BAD, Console, GOOD, Inert};
use crate::{Misuse, Status};

/// Send a file's requests in order, and run their tests
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 for success, 1 for a failed request or test, 2 for a wrong command line or a missing file."
)]
pub struct Arguments {
    /// A .http or .rest file
    file: PathBuf,
    /// The environment
    #[arg(long, value_name = "NAME")]
    env: Option<String>,
    /// A variable, which comes before those of the file and the environment
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    var: Vec<Assignment>,
    /// Send only the request of this name or title
    #[arg(long, value_name = "REQUEST")]
    name: Option<String>,
    /// Also write the results as JUnit's XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Send what the editor would ask about: files from outside the project, a pasted proxy, a request with @note
    #[arg(long)]
    trust: bool,
}

#[derive(Clone)]
struct Assignment {
    name: String,
    value: String,
}

fn assignment(text: &str) -> Result<Assignment, &'static str> {
    let (name, value) = text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("it must be NAME=VALUE")?;
    Ok(Assignment { name: name.into(), value: value.into() })
}

pub fn run(arguments: &Arguments, console: &Console) -> Result<Status, Misuse> {
    // Found out now, since requests cannot be taken back.
    let folder = arguments.junit.as_ref().and_then(|path| path.parent()).filter(|it| !it.as_os_str().is_empty());
    if let Some(folder) = folder {
        fs::create_dir_all(folder).map_err(|error| Misuse(format!("{}: {error}", folder.display())))?;
    }
    let run = Run {
        file: arguments.file.clone(),
        environment: arguments.env.clone(),
        variables: arguments.var.iter().map(|it| (it.name.clone(), it.value.clone())).collect(),
        request: arguments.name.clone(),
        allows_concerns: arguments.trust,
        ..Run::default()
    };
    let outcomes = match run_file(&run, &|outcome| print(outcome, console), &Task::default()) {
        Ok(outcomes) => outcomes,
        Err(error @ (Error::File(..) | Error::Unknown(_))) => return Err(Misuse(error.to_string())),
        Err(error) => {
            console.say(&format!("{}: {error}", arguments.file.display()));
            return Ok(Status::Failure);
        }
    };
    console.line(summary(&outcomes));
    if let Some(path) = &arguments.junit {
        let report = junit::report(&arguments.file.to_string_lossy(), &outcomes);
        report.and_then(|it| fs::write(path, it)).map_err(|error| Misuse(format!("{}: {error}", path.display())))?;
    }
    Ok(if outcomes.iter().all(Outcome::passed) { Status::Success } else { Status::Failure })
}

fn print(outcome: &Outcome, console: &Console) {
    let (text, style) = (outcome.to_string(), if outcome.passed() { GOOD } else { BAD });
    let mut lines = text.lines().map(Inert);
    lines.next().into_iter().for_each(|first| console.line(format_args!("{style}{first}{style:#}")));
    lines.for_each(|line| console.line(line));
}
