//! Everything that runs the user's Python. Importing a library runs its code, so that happens in a child process.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs};

use ferrite_workspace::{Cancelled, Sighting, Stamp, Task, lock, parallel, program};

use crate::libdoc::Library;

const TIME_LIMIT: Duration = Duration::from_secs(30);
/// Part of each cached file's name.
const CACHE_VERSION: u32 = 1;

/// One import, with all that its result depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wanted {
    pub program: String,
    pub search_path: Vec<PathBuf>,
    pub is_variables: bool,
    /// A module's name, or an absolute path.
    pub name: String,
    pub arguments: Vec<String>,
    /// Its file, if that is known without importing it.
    pub file: Option<PathBuf>,
}

type Described = Result<Arc<Library>, String>;

/// The descriptions of libraries, in memory and in a cache folder.
pub struct Python {
    folder: PathBuf,
    known: Mutex<HashMap<Wanted, (Described, Vec<Sighting>)>>,
    /// Held while processes run, so that no library is imported twice.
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
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with("library-") {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    pub(crate) fn describe(&self, all: &[Wanted], task: &Task) -> Result<Vec<Described>, Cancelled> {
        let remembered = |wanted: &Wanted| {
            let (described, sightings) = lock(&self.known).get(wanted).cloned()?;
            sightings.iter().all(|it| Sighting::of(it.path.clone()) == *it).then_some(described)
        };
        if let Some(all) = all.iter().map(remembered).collect() {
            return Ok(all);
        }
        let _alone = lock(&self.busy);
        parallel::map(all, task, |wanted| {
            remembered(wanted).unwrap_or_else(|| {
                let described = self.cached(wanted).map_or_else(|| self.import(wanted, task), Ok).map(Arc::new);
                let sightings = sources(wanted, described.as_deref().ok()).into_iter().map(Sighting::of).collect();
                if task.check().is_ok() {
                    lock(&self.known).insert(wanted.clone(), (described.clone(), sightings));
                }
                described
            })
        })
    }

    /// What Robot prints for a file, or for one of its tests, followed by the places of the failures.
    pub(crate) fn run(
        &self,
        program: &str,
        search_path: &[PathBuf],
        folder: &Path,
        file: &Path,
        test: Option<&str>,
        task: &Task,
    ) -> Result<String, String> {
        let literal = |name: &str| {
            name.chars().map(|c| if "*?[".contains(c) { format!("[{c}]") } else { c.into() }).collect::<String>()
        };
        let mut command = python(program, search_path, include_str!("run_test.py"));
        command
            .arg(file)
            .arg(self.folder.join("results"))
            .args(test.map(literal))
            .current_dir(folder)
            .env("PYTHONIOENCODING", "utf-8");
        let done = program::run(&mut command, task).map_err(|error| format!("could not run {program}: {error}"))?;
        Ok(ferrite_text::decode(&[done.stdout, done.stderr].concat()).into_owned())
    }

    fn path(&self, wanted: &Wanted) -> PathBuf {
        self.folder.join(format!(
            "library-{CACHE_VERSION}-{:016x}.xml",
            foldhash::quality::FixedState::default().hash_one(wanted)
        ))
    }

    fn cached(&self, wanted: &Wanted) -> Option<Library> {
        let (path, written) = (self.path(wanted), Stamp::of(&self.path(wanted)).ok()?);
        let library = Library::parse(&fs::read_to_string(path).ok()?)?;
        sources(wanted, Some(&library))
            .iter()
            .all(|it| Stamp::of(it).is_ok_and(|it| written.is_later_than(&it)))
            .then_some(library)
    }

    fn import(&self, wanted: &Wanted, task: &Task) -> Result<Library, String> {
        // An empty folder, since Python imports from the one that it starts in.
        let scratch = tempfile::tempdir().map_err(|error| error.to_string())?;
        let output = scratch.path().join("library.xml");
        let mut command = python(&wanted.program, &wanted.search_path, include_str!("describe.py"));
        command
            .arg(&output)
            .args([if wanted.is_variables { "variables" } else { "library" }, &wanted.name])
            .args(&wanted.arguments);
        command.current_dir(scratch.path()).env("PYTHONDONTWRITEBYTECODE", "1");
        let done = program::run_within(&mut command, task, TIME_LIMIT)
            .map_err(|error| format!("{}: {error}", wanted.program))?;
        let xml = fs::read_to_string(output).unwrap_or_default();
        let library = Library::parse(&xml).ok_or_else(|| {
            let printed = String::from_utf8_lossy(&done.stderr);
            printed.lines().rfind(|line| line.contains("Error")).unwrap_or("it gave no description").to_owned()
        })?;
        // Without a cache it is only slower.
        let _ = fs::create_dir_all(&self.folder)
            .and_then(|()| ferrite_workspace::atomic::write(&self.path(wanted), xml.as_bytes()));
        Ok(library)
    }
}

fn python(program: &str, search_path: &[PathBuf], script: &str) -> Command {
    let mut command = Command::new(program);
    let inherited: Vec<_> = env::var_os("PYTHONPATH").iter().flat_map(env::split_paths).collect();
    command
        .args(["-c", script])
        .env("PYTHONPATH", env::join_paths(search_path.iter().chain(&inherited)).unwrap_or_default());
    command
}

/// The files whose change outdates a description.
fn sources(wanted: &Wanted, library: Option<&Library>) -> Vec<PathBuf> {
    let of_keywords =
        library.iter().flat_map(|it| &it.data.keywords).filter_map(|it| it.source.as_ref().map(|(path, _)| path));
    let named = of_keywords.chain(library.and_then(|it| it.source.as_ref())).filter(|it| it.is_absolute());
    let mut all: Vec<_> = named.map(|it| it.to_path_buf()).chain(wanted.file.clone()).collect();
    all.sort();
    all.dedup();
    all
}
