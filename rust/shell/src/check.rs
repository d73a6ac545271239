//! `ferrite check`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

use ferrite_cfml::Cfdocs;
use ferrite_language::{Error, Problems};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{MAX_SOURCE_BYTES, Task, read_text};

use crate::console::{Console, Diagnostic, Severity, counted, with_progress};
use crate::inputs::{self, CFML_ENDINGS, Input, has_ending};
use crate::{Misuse, Status, defaults};

const ROBOT_ENDINGS: [&str; 2] = ["robot", "resource"];
const CONSENT_HINT: &str = "--trust imports the project's libraries";

/// Print the problems of Robot Framework and CFML files
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if there is no error, 1 if there is, 2 for a wrong command line or a missing file."
)]
pub struct Arguments {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Import the project's Python libraries and variable files, which runs their code
    #[arg(long)]
    trust: bool,
    /// Print one JSON array
    #[arg(long)]
    json: bool,
    /// The Python that has Robot Framework and the libraries
    #[arg(long, value_name = "PROGRAM")]
    python: Option<String>,
    /// A profile of robot.toml
    #[arg(long, value_name = "NAME")]
    profile: Vec<String>,
    /// Leave out one of CFML's checks
    #[arg(long, value_name = "CHECK", value_parser = ["syntax", "missing_var", "query_param", "unknown_method", "missing_argument"])]
    disable: Vec<String>,
}

/// Files that one request can check.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Project {
    root: PathBuf,
    kind: Kind,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Cfml,
    /// With the folder whose `robot.toml` may count.
    Robot(Option<PathBuf>),
}

struct Checker<'a> {
    arguments: &'a Arguments,
    own_python: Option<&'a str>,
    workspace: Workspace,
    python: ferrite_robot::Python,
}

pub fn run(arguments: &Arguments, own_python: Option<&str>, console: &Console) -> Result<Status, Misuse> {
    let is_source = |path: &Path| has_ending(path, &ROBOT_ENDINGS) || has_ending(path, &CFML_ENDINGS);
    let inputs = inputs::collect(&arguments.paths, is_source)?;
    if let Some(other) = inputs.iter().find(|input| !is_source(&input.absolute)) {
        return Err(Misuse(format!("{} is neither Robot data nor CFML", other.shown.display())));
    }
    let (readable, mut found) = set_unreadable_aside(&inputs);
    let python = ferrite_robot::Python::new(defaults::cache().join("robot"));
    let checker = Checker { arguments, own_python, workspace: Workspace::polling(), python };
    for (project, files) in by_project(readable)? {
        let problems = with_progress("checking", |task| checker.check(&project, &files, task));
        let problems = problems.map_err(|error| Misuse(format!("{}: {error}", files[0].shown.display())))?;
        problems.caveat.iter().for_each(|caveat| console.say(caveat));
        let shown: HashMap<_, _> = files.iter().map(|input| (&input.absolute, &input.shown)).collect();
        found.extend(problems.all.into_iter().map(|problem| {
            let path = problem.place.path.as_ref().unwrap_or(&files[0].absolute);
            Diagnostic {
                path: shown.get(path).copied().unwrap_or(path).clone(),
                line: problem.place.line,
                column: problem.place.column,
                severity: if problem.place.doubt.is_some() { Severity::Warning } else { Severity::Error },
                message: problem.message,
            }
        }));
    }
    found.sort();
    if arguments.json {
        console.bytes(&serde_json::to_vec_pretty(&found).expect("records of strings and numbers are JSON"));
        console.bytes(b"\n");
    } else {
        found.iter().for_each(|diagnostic| console.line(diagnostic));
    }
    let errors = found.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    let (files, warnings) = (counted(inputs.len(), "file"), counted(found.len() - errors, "warning"));
    console.say(&format!("{files} checked: {}, {warnings}", counted(errors, "error")));
    Ok(if errors > 0 { Status::Failure } else { Status::Success })
}

/// The engines take a file that they cannot read for an empty one, which would pass.
fn set_unreadable_aside(inputs: &[Input]) -> (Vec<&Input>, Vec<Diagnostic>) {
    let (mut readable, mut refused) = (Vec::new(), Vec::new());
    for input in inputs {
        let message = match fs::File::open(&input.absolute).and_then(|file| file.metadata()) {
            Ok(found) if found.len() > MAX_SOURCE_BYTES => format!("it is over {} MB", MAX_SOURCE_BYTES >> 20),
            Err(error) => error.to_string(),
            Ok(_) => {
                readable.push(input);
                continue;
            }
        };
        let message = format!("this file was not checked: {message}");
        refused.push(Diagnostic { path: input.shown.clone(), line: 1, column: 1, severity: Severity::Error, message });
    }
    (readable, refused)
}

fn by_project(inputs: Vec<&Input>) -> Result<BTreeMap<Project, Vec<&Input>>, Misuse> {
    let here = inputs::current_folder()?;
    let mut roots = HashMap::new();
    let mut projects = BTreeMap::<_, Vec<_>>::new();
    for input in inputs {
        let start = if input.named == input.absolute { input.named.parent().unwrap_or(&here) } else { &input.named };
        let root: &PathBuf = roots.entry(start).or_insert_with(|| root_of(start, &here));
        let kind = if has_ending(&input.absolute, &CFML_ENDINGS) {
            Kind::Cfml
        } else {
            let mut folders = input.absolute.ancestors().skip(1).take_while(|folder| folder.starts_with(root));
            let is_configured = |folder: &&Path| ferrite_robot::CONFIG_FILES.iter().any(|it| folder.join(it).exists());
            Kind::Robot(folders.find(is_configured).map(Path::to_owned))
        };
        projects.entry(Project { root: root.clone(), kind }).or_default().push(input);
    }
    Ok(projects)
}

/// The repository around a folder; or else the current folder, if that holds it and is not the home or above it.
fn root_of(folder: &Path, here: &Path) -> PathBuf {
    let home = dirs::home_dir();
    let is_too_wide = |root: &Path| root.parent().is_none() || home.as_ref().is_some_and(|home| home.starts_with(root));
    let is_top = |root: &&Path| root.join(".git").exists();
    let candidates = || folder.ancestors().take_while(|root| !is_too_wide(root));
    candidates().find(is_top).or_else(|| candidates().find(|root| *root == here)).unwrap_or(folder).to_owned()
}

impl Checker<'_> {
    fn check(&self, project: &Project, files: &[&Input], task: &Task) -> Result<Problems, Error> {
        let paths: Vec<_> = files.iter().map(|input| input.absolute.clone()).collect();
        let text = read_text(&paths[0]).unwrap_or_default();
        let buffers = vec![Buffer { path: paths[0].clone(), text, is_current: true }];
        let folders = vec![defaults::folder(&project.root)];
        if project.kind == Kind::Cfml {
            let cfml_disabled_problems = self.arguments.disable.clone();
            let settings = ferrite_cfml::Settings { cfml_disabled_problems, ..defaults::cfml(&project.root) };
            let request = ferrite_cfml::Request { folders, buffers, point: 0, settings };
            return ferrite_cfml::Session::new(&self.workspace, &Cfdocs::default(), &request, task)?
                .problems_of(&paths);
        }
        let projects_python = virtual_python(&project.root).filter(|_| self.arguments.python.is_none());
        let request = ferrite_robot::Request {
            folders,
            buffers,
            extensions: ROBOT_ENDINGS.map(|ending| format!(".{ending}")).into(),
            is_trusted: self.arguments.trust,
            awaits_own_python: projects_python.is_some()
                && !self.arguments.trust
                && env::var_os("VIRTUAL_ENV").is_none(),
            python: projects_python.filter(|_| self.arguments.trust).unwrap_or_else(|| self.users_python()),
            profiles: self.arguments.profile.clone(),
            ..Default::default()
        };
        let log = ferrite_robot::Log::new(&defaults::cache().join("robot"));
        ferrite_robot::Session::new(&self.workspace, &self.python, &log, &request, task)?
            .problems_of(&paths, CONSENT_HINT)
    }

    /// An environment that the user has entered comes before the one that this program was installed in.
    fn users_python(&self) -> String {
        // It is started in another folder.
        let absolute = |program: &String| match Path::new(program).components().count() {
            1 => program.clone(),
            _ => std::path::absolute(program).map_or(program.clone(), |path| path.to_string_lossy().into_owned()),
        };
        let own = self.own_python.filter(|_| env::var_os("VIRTUAL_ENV").is_none());
        // On Windows, `python3` is a link to the store.
        let on_path = if cfg!(windows) { "python" } else { "python3" };
        self.arguments.python.as_ref().map_or_else(|| own.unwrap_or(on_path).to_owned(), absolute)
    }
}

fn virtual_python(root: &Path) -> Option<String> {
    let inside = if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" };
    let found = [".venv", "venv"].map(|name| root.join(name).join(inside)).into_iter().find(|path| path.is_file())?;
    found.into_os_string().into_string().ok()
}
