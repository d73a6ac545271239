//! Describes libraries with the user's Python. Importing one runs its code, so that happens in a child process.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs, io};

use ferrite_workspace::{Cancelled, Stamp, Task, atomic, lock, program};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::libdoc::Library;
use super::values;
use crate::data::{Data, Value, Variable};

/// For each import.
const TIME_LIMIT: Duration = Duration::from_secs(30);
/// What a failure depends on is not all in files.
const FAILURES_LAST: Duration = Duration::from_secs(3600);
/// Part of each cached file's name.
const CACHE_VERSION: u32 = 2;
const KEPT_OUTPUT_BYTES: usize = 16 << 10;

/// How Python is started.
#[derive(Clone, Debug, Default, Hash)]
pub struct Environment {
    pub program: String,
    /// Ahead of what is installed.
    pub search_path: Vec<PathBuf>,
    /// After it.
    pub roots: Vec<PathBuf>,
    pub variables: BTreeMap<String, String>,
}

impl Environment {
    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new(&self.program);
        let inherited = self.variables.get("PYTHONPATH").map(Into::into).or_else(|| env::var_os("PYTHONPATH"));
        let inherited: Vec<_> = inherited.iter().flat_map(env::split_paths).collect();
        let path = env::join_paths(self.search_path.iter().chain(&inherited)).unwrap_or_default();
        command.args(["-c", script]).envs(&self.variables).env("PYTHONPATH", path).env("PYTHONIOENCODING", "utf-8");
        command
    }
}

/// One import.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Wanted {
    pub is_variables: bool,
    /// A module's name, or an absolute path.
    pub name: String,
    /// As Robot data, with no variables but literals such as `${True}`.
    pub arguments: Vec<String>,
    /// Its file, if that is known without importing it.
    #[serde(skip)]
    pub file: Option<PathBuf>,
}

/// What came of an import. A library that fails only with its arguments has a description and a failure.
#[derive(Debug, Default)]
pub struct Described {
    pub library: Option<Library>,
    pub failure: Option<Failure>,
    /// It says what its keywords are as it starts, so they may depend on its arguments.
    pub is_dynamic: bool,
    /// Python's `sys.path`.
    pub module_path: Vec<PathBuf>,
    has_values: bool,
    watched: Vec<Watched>,
    expires: Option<SystemTime>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Python or Robot Framework is not there.
    NoRobot(String),
    /// There is no module of that name.
    NotInstalled,
    Other(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Watched {
    path: PathBuf,
    stamp: Option<Stamp>,
}

/// The script's answer, and with `watched` and `expires` a file of the cache.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Report {
    xml: Option<String>,
    is_dynamic: bool,
    names: Option<Vec<String>>,
    /// They may be secrets, which do not belong in a cache.
    #[serde(skip_serializing)]
    values: Option<BTreeMap<String, serde_json::Value>>,
    paths: BTreeMap<String, String>,
    error: Option<String>,
    lacks_robot: bool,
    module_path: Vec<PathBuf>,
    /// The project's modules that were loaded.
    files: Vec<PathBuf>,
    watched: Vec<Watched>,
    expires: Option<SystemTime>,
}

/// The descriptions of libraries, in memory and in a cache folder.
pub struct Python {
    folder: PathBuf,
    known: Mutex<HashMap<u64, Arc<Described>>>,
    /// Held while a process runs, so that no library is imported twice.
    busy: Mutex<()>,
}

impl Python {
    /// Only files in `folder` are written.
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, known: Mutex::default(), busy: Mutex::default() }
    }

    /// Every library will be imported anew.
    pub fn forget(&self) {
        lock(&self.known).clear();
        self.remove_cached(|name, _| name.starts_with("library-"));
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// One for each. With `needs_values`, a variable file whose values were withheld is read again.
    pub(crate) fn describe(
        &self,
        environment: &Environment,
        all: &[&Wanted],
        needs_values: bool,
        task: &Task,
    ) -> Result<Vec<Arc<Described>>, Cancelled> {
        let key = |wanted: &Wanted| foldhash::quality::FixedState::default().hash_one((environment, wanted));
        let will_do = |described: &Arc<Described>| described.is_fresh() && (described.has_values || !needs_values);
        let remembered = |wanted: &&Wanted| {
            let described = lock(&self.known).get(&key(wanted)).cloned();
            described.filter(will_do)
        };
        if let Some(all) = all.iter().map(remembered).collect() {
            return Ok(all);
        }
        let _alone = lock(&self.busy);
        let remember = |wanted: &Wanted, described| lock(&self.known).insert(key(wanted), described);
        let mut lacking = Vec::new();
        for wanted in all.iter().filter(|wanted| remembered(wanted).is_none()) {
            match self.cached(key(wanted), wanted).filter(will_do) {
                Some(described) => drop(remember(wanted, described)),
                None => lacking.push(*wanted),
            }
        }
        while !lacking.is_empty() {
            let started = SystemTime::now();
            let reports = import(environment, &lacking, task)?;
            for (wanted, report) in lacking.drain(..reports.len()).zip(reports) {
                remember(wanted, Arc::new(self.store(key(wanted), wanted, report, started)));
            }
        }
        let known = lock(&self.known);
        Ok(all.iter().map(|wanted| known.get(&key(wanted)).cloned().unwrap_or_default()).collect())
    }

    fn path(&self, key: u64, has_failed: bool) -> PathBuf {
        self.folder.join(format!("library-{CACHE_VERSION}-{key:016x}.{}", if has_failed { "failed" } else { "json" }))
    }

    fn cached(&self, key: u64, wanted: &Wanted) -> Option<Arc<Described>> {
        let bytes = [false, true].into_iter().find_map(|has_failed| fs::read(self.path(key, has_failed)).ok())?;
        Some(Arc::new(serde_json::from_slice::<Report>(&bytes).ok()?.described(wanted)))
    }

    fn store(&self, key: u64, wanted: &Wanted, mut report: Report, started: SystemTime) -> Described {
        let mut described = report.described(wanted);
        let library = described.library.iter();
        let of_keywords = library.clone().flat_map(|it| &it.data.keywords).filter_map(|it| it.source.as_ref());
        let sources = of_keywords.map(|source| &source.path).chain(library.filter_map(|it| it.source.as_ref()));
        let mut paths: Vec<_> = sources.map(|path| path.to_path_buf()).filter(|path| path.is_absolute()).collect();
        paths.extend(report.files.drain(..).chain(wanted.file.clone()));
        // Installing a package changes its folder.
        let lacks_module = report.lacks_robot || report.error.as_ref().is_some_and(|it| it.contains("No module named"));
        paths.extend(report.module_path.iter().filter(|_| lacks_module).cloned());
        paths.sort();
        paths.dedup();
        let watch = |path: PathBuf| {
            let changed_meanwhile =
                |stamp: &Stamp| path.is_file() && started.elapsed().is_ok_and(|it| stamp.is_newer_than(it));
            Watched { stamp: Stamp::of(&path).ok().filter(|stamp| !changed_meanwhile(stamp)), path }
        };
        let has_failed = described.failure.is_some();
        report.watched = paths.into_iter().map(watch).collect();
        report.expires = has_failed.then(|| SystemTime::now() + FAILURES_LAST);
        if has_failed {
            // Typing a library's name leaves one for each letter.
            self.remove_cached(|name, stamp| name.ends_with(".failed") && !stamp.is_newer_than(FAILURES_LAST));
        }
        // Without a cache it is only slower. Where Python did not even start, trying again costs nothing.
        let _ = fs::remove_file(self.path(key, !has_failed));
        if let Some(bytes) = serde_json::to_vec(&report).ok().filter(|_| !report.module_path.is_empty()) {
            let _ = fs::create_dir_all(&self.folder).and_then(|()| atomic::write(&self.path(key, has_failed), &bytes));
        }
        described.watched = report.watched;
        described.expires = report.expires;
        described
    }

    fn remove_cached(&self, is_unwanted: impl Fn(&str, Stamp) -> bool) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if Stamp::of(&entry.path()).is_ok_and(|stamp| is_unwanted(&entry.file_name().to_string_lossy(), stamp)) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

impl Described {
    fn is_fresh(&self) -> bool {
        self.expires.is_none_or(|time| SystemTime::now() < time)
            && self.watched.iter().all(|watched| Stamp::of(&watched.path).ok() == watched.stamp)
    }
}

impl Report {
    fn failed(reason: String, lacks_robot: bool) -> Self {
        Self { error: Some(reason), lacks_robot, ..Self::default() }
    }

    fn described(&self, wanted: &Wanted) -> Described {
        let variable = |name: &String| {
            let value = match (&self.values, self.paths.get(name)) {
                (Some(values), _) => values.get(name).map(values::from_json).unwrap_or_default(),
                (None, Some(path)) => Value::literal(path),
                (None, None) => Value::Withheld,
            };
            Variable { name: name.as_str().into(), value, ..Variable::default() }
        };
        let of_variables = self.names.as_ref().map(|names| Library {
            source: wanted.file.as_deref().map(Arc::from),
            data: Arc::new(Data::of(Vec::new(), names.iter().map(variable).collect())),
            ..Library::default()
        });
        let library = self.xml.as_deref().and_then(Library::parse).or(of_variables);
        let top_module = wanted.name.split('.').next().unwrap_or_default();
        let failure = match &self.error {
            Some(reason) if self.lacks_robot => Some(Failure::NoRobot(reason.clone())),
            Some(reason) if reason.ends_with(&format!("No module named '{top_module}'")) => Some(Failure::NotInstalled),
            Some(reason) => Some(Failure::Other(reason.clone())),
            None => library.is_none().then(|| Failure::Other("its description cannot be read".into())),
        };
        Described {
            library,
            failure,
            is_dynamic: self.is_dynamic,
            module_path: self.module_path.clone(),
            has_values: self.values.is_some() || self.names.is_none(),
            watched: self.watched.clone(),
            expires: self.expires,
        }
    }
}

/// Reports for the first so many, and at least for one. An import that ends or stalls the process is the last.
fn import(environment: &Environment, all: &[&Wanted], task: &Task) -> Result<Vec<Report>, Cancelled> {
    let fail_all = |reason: String| all.iter().map(|_| Report::failed(reason.clone(), true)).collect();
    let order = serde_json::json!({ "imports": all, "roots": Vec::from_iter(environment.roots.iter().map(|it| it.to_string_lossy())) });
    let prepare = || {
        let scratch = tempfile::tempdir()?;
        fs::write(scratch.path().join("order.json"), order.to_string())?;
        io::Result::Ok(scratch)
    };
    let scratch = match prepare() {
        Ok(scratch) => scratch,
        Err(error) => return Ok(fail_all(format!("no temporary folder could be made: {error}"))),
    };
    let answer = |number: usize| scratch.path().join(format!("{number}.json"));
    let mut command = environment.command(include_str!("describe.py"));
    // Not in the project, where a library might leave files.
    command.arg(scratch.path()).current_dir(scratch.path()).env("PYTHONDONTWRITEBYTECODE", "1");

    let (mut printed, mut done, mut since) = (Vec::new(), 0, Instant::now());
    let outcome = program::watch(&mut command, task, |new| {
        printed.extend_from_slice(new);
        printed.drain(..printed.len().saturating_sub(KEPT_OUTPUT_BYTES));
        while answer(done).exists() {
            done += 1;
            since = Instant::now();
        }
        if since.elapsed() > TIME_LIMIT { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    task.check()?;
    let reason = match outcome {
        Err(program::Error::Io(error)) if error.kind() == io::ErrorKind::TimedOut => {
            format!("importing it took over {} s", TIME_LIMIT.as_secs())
        }
        Err(error) => format!("{} could not be run: {error}", environment.program),
        Ok(status) => {
            let printed = String::from_utf8_lossy(&printed);
            printed
                .lines()
                .rfind(|line| line.contains("Error"))
                .map_or(format!("Python ended with {status}"), String::from)
        }
    };
    if !scratch.path().join("started").exists() {
        return Ok(fail_all(reason));
    }
    let read = |number| serde_json::from_slice(&fs::read(answer(number)).ok()?).ok();
    let mut reports: Vec<Report> = (0..all.len()).map_while(read).collect();
    if reports.len() < all.len() {
        reports.push(Report::failed(reason, false));
    }
    Ok(reports)
}
