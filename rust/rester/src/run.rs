//! A whole file, in order.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ferrite_workspace::Task;

use crate::layout::Layout;
use crate::request::blank_outcome;
use crate::{Client, Concern, Error, Outcome, Settings, Source, blocks, environment_choice, files};

/// What [`run_file`] is to do.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct Run {
    /// The request file.
    pub file: PathBuf,
    /// One that the environment files have, or that a `.env.NAME` is named for.
    pub environment: Option<String>,
    /// They come before the file's own, and answer its `@prompt` lines.
    pub variables: BTreeMap<String, String>,
    /// Only the requests of this name or title.
    pub request: Option<String>,
    /// The project. Without any, it is the nearest folder above the file that has a `.git`, else the file's own.
    pub folders: Vec<PathBuf>,
    /// Whether every [`Concern`] gets a yes. Otherwise a request that has one fails.
    pub allows_concerns: bool,
    /// The user's, or the shipped ones.
    pub settings: Settings,
}

/// Whoever watches a run.
pub trait Supervisor {
    /// Whether a request may go out in spite of this.
    fn allows(&self, concern: &Concern) -> bool;

    /// Gets each request as soon as it has ended.
    fn report(&self, _outcome: &Outcome) {}
}

/// For a run that nobody can be asked about.
struct Unattended<'a> {
    allows_concerns: bool,
    report: &'a dyn Fn(&Outcome),
}

impl Supervisor for Unattended<'_> {
    fn allows(&self, _: &Concern) -> bool {
        self.allows_concerns
    }

    fn report(&self, outcome: &Outcome) {
        (self.report)(outcome);
    }
}

/// Sends a file's requests in order and runs their tests, starting with no cookies and no captured values.
///
/// A request that fails does not stop the others: see [`Outcome::passed`]. An error means that none was sent.
pub fn run_file(run: &Run, report: &dyn Fn(&Outcome), task: &Task) -> Result<Vec<Outcome>, Error> {
    let absolute = |path: &PathBuf| dunce::canonicalize(path).map_err(Error::file(path));
    let path = absolute(&run.file)?;
    let mut folders = run.folders.iter().map(absolute).collect::<Result<Vec<_>, _>>()?;
    if folders.is_empty() {
        folders.extend(path.ancestors().find(|folder| folder.join(".git").exists()).map(PathBuf::from));
    }
    let source = Source {
        document: files::read_text(&path)?,
        path: Some(path),
        folders,
        environment: run.environment.clone(),
        variables: run.variables.clone(),
        ..Source::default()
    };
    if let Some(name) = &run.environment {
        let choice = environment_choice(&source)?;
        if choice.in_use.is_none() {
            let known = if choice.names.is_empty() { "none".to_owned() } else { choice.names.join(", ") };
            return Err(Error::Unknown(format!("there is no environment named {name}; the file has {known}")));
        }
    }
    let supervisor = Unattended { allows_concerns: run.allows_concerns, report };
    Client::default().run(source, run.request.as_deref(), &run.settings, &supervisor, task)
}

impl Client {
    /// Like [`run_file`], for the source's document and with what this client has kept. It ends early if cancelled.
    pub fn run(
        &self,
        mut source: Source,
        only: Option<&str>,
        settings: &Settings,
        supervisor: &dyn Supervisor,
        task: &Task,
    ) -> Result<Vec<Outcome>, Error> {
        let document = std::mem::take(&mut source.document);
        // All that a request needs of the others is the last definition of each name.
        let definitions = document.lines().filter_map(|line| Some((blocks::assignment(line, '=')?.0, line)));
        source.document = definitions.collect::<BTreeMap<_, _>>().into_values().collect::<Vec<_>>().join("\n");

        let mut outcomes = Vec::new();
        let lines = ferrite_text::Lines::new(&document);
        for block in blocks::blocks(&document) {
            if task.check().is_err() {
                return Ok(outcomes);
            }
            let row = lines.position(block.range.start).row - block.definitions(&document).count();
            let source = Source { block: block.text(&document), row: Some(row), ..source.clone() };
            let blank = blank_outcome(&Layout::of(&source.block), &source);
            let Some(mut outcome) = blank.filter(|it| only.is_none() || it.name.as_deref() == only) else { continue };
            if let Err(error) = self.run_one(source, settings, supervisor, &mut outcome, task) {
                outcome.error = Some(error.to_string());
            }
            task.report(block.range.end as u64, document.len() as u64);
            supervisor.report(&outcome);
            outcomes.push(outcome);
        }
        match only {
            _ if !outcomes.is_empty() => Ok(outcomes),
            Some(name) => Err(Error::Unknown(format!("there is no request named {name}"))),
            None => Err(Error::NoRequest),
        }
    }

    fn run_one(
        &self,
        source: Source,
        settings: &Settings,
        supervisor: &dyn Supervisor,
        outcome: &mut Outcome,
        task: &Task,
    ) -> Result<(), Error> {
        let request = self.prepare(source, settings.clone(), task)?;
        *outcome = request.outcome.clone();
        if let Some(concern) = request.concerns.iter().find(|it| !supervisor.allows(it)) {
            return Err(Error::Declined(concern.to_string().split_whitespace().collect::<Vec<_>>().join(" ")));
        }
        self.exchange(&request, outcome, &|_| (), task).map(|_| ())
    }
}
