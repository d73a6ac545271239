//! The project as one request sees it. What is worked out here is kept until the request ends.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use ferrite_workspace::index::{Reader, Scope, Snapshot, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task, lock, read_text};
use foldhash::HashMap;

use super::owner::{FileId, Origin, Owner};
use crate::config::Config;
use crate::data::{Data, Value};
use crate::library::sketch::Sketch;
use crate::library::{Described, Environment, Library, Python, Wanted, values};
use crate::request::Request;

#[derive(Clone, PartialEq)]
pub struct Sources(Vec<String>);

impl Scope for Sources {
    fn takes(&self, _: &str, name: &str) -> bool {
        self.0.iter().any(|ending| name.ends_with(ending))
    }
}

impl Reader for Sources {
    type Facts = Arc<Data>;
    type Derived = ();

    fn read(_: &str, text: &str) -> Arc<Data> {
        Arc::new(Data::parse(text))
    }
}

#[derive(Clone, PartialEq)]
struct Specs;

impl Scope for Specs {
    fn takes(&self, _: &str, name: &str) -> bool {
        name.ends_with(".xml") || name.ends_with(".libspec")
    }
}

impl Reader for Specs {
    type Facts = Option<Library>;
    type Derived = ();

    fn read(_: &str, text: &str) -> Option<Library> {
        Library::parse(text)
    }
}

#[derive(Clone, PartialEq)]
struct Modules;

impl Scope for Modules {
    /// Installed packages are not the project's.
    fn enters(&self, folder: &str) -> bool {
        let name = folder.rsplit('/').next().unwrap_or(folder);
        !name.starts_with('.') && !["site-packages", "node_modules"].contains(&name)
    }

    fn takes(&self, _: &str, name: &str) -> bool {
        [".py", ".yaml", ".yml", ".json"].iter().any(|ending| name.ends_with(ending))
    }
}

pub struct Project<'a> {
    pub request: &'a Request,
    pub python: &'a Python,
    pub task: &'a Task,
    pub folders: Vec<FolderPatterns>,
    /// The open folder that holds the current file, or else that file's own.
    pub top: PathBuf,
    pub config: Config,
    /// The settings' and `robot.toml`'s.
    pub search_path: Vec<PathBuf>,
    pub snapshot: Arc<Snapshot<Sources>>,
    workspace: &'a Workspace,
    specs: Arc<Snapshot<Specs>>,
    /// For describing. Without consent it has nothing of the project's.
    environment: Environment,
    indexed: Box<[OnceLock<Arc<Owner>>]>,
    /// With another extension, or from outside the workspace.
    outside: Mutex<Vec<Arc<Owner>>>,
    described: Mutex<HashMap<Wanted, Arc<Described>>>,
    data_files: Mutex<HashMap<PathBuf, Result<Arc<Owner>, String>>>,
    sketches: Mutex<HashMap<PathBuf, Arc<Sketch>>>,
    by_name: OnceLock<HashMap<String, Vec<FileId>>>,
    modules: OnceLock<Vec<PathBuf>>,
    configured: OnceLock<Arc<Owner>>,
}

impl<'a> Project<'a> {
    /// Brings the index up to date.
    pub fn new(
        workspace: &'a Workspace,
        python: &'a Python,
        request: &'a Request,
        task: &'a Task,
    ) -> Result<Self, Cancelled> {
        let at = |root: &Path| {
            let patterns = || request.folders.first().cloned().unwrap_or_default();
            root.is_dir().then(|| FolderPatterns { root: root.into(), ..patterns() })
        };
        let folders = at(&request.workspace).map_or_else(|| request.folders.clone(), |folder| vec![folder]);
        let snapshot = workspace.snapshot(&folders, &Sources(request.extensions.clone()), &request.buffers, task)?;
        let specs = workspace.snapshot(&Vec::from_iter(at(&request.xml_folder)), &Specs, &[], task)?;

        let current = request.buffers.iter().find(|buffer| buffer.is_current);
        let folder = current.and_then(|buffer| buffer.path.parent()).filter(|folder| folder.is_absolute());
        let folder = folder.or(folders.first().map(|it| &*it.root)).unwrap_or(Path::new(""));
        let holder =
            |all: &[FolderPatterns]| all.iter().map(|it| it.root.clone()).find(|root| folder.starts_with(root));
        let top = holder(&folders).unwrap_or_else(|| folder.into());
        // The workspace may be a folder of tests below the one that has `robot.toml`.
        let widest = holder(&request.folders).filter(|open| top.starts_with(open)).unwrap_or_else(|| top.clone());
        let config = Config::find(folder, &widest, &request.profiles);
        let mut search_path = [request.search_path.clone(), config.python_path()].concat();
        search_path.retain(|entry| entry.exists());

        let mut environment = Environment { program: request.python.clone(), ..Environment::default() };
        if request.is_trusted {
            environment.search_path = search_path.clone();
            environment.roots = vec![config.root.clone().unwrap_or_else(|| top.clone())];
            environment.variables = config.environment();
        }
        Ok(Self {
            indexed: snapshot.files().iter().map(|_| OnceLock::new()).collect(),
            request,
            python,
            task,
            folders,
            top,
            config,
            search_path,
            snapshot,
            workspace,
            specs,
            environment,
            outside: Mutex::default(),
            described: Mutex::default(),
            data_files: Mutex::default(),
            sketches: Mutex::default(),
            by_name: OnceLock::new(),
            modules: OnceLock::new(),
            configured: OnceLock::new(),
        })
    }

    pub fn forget(workspace: &Workspace) {
        workspace.forget::<Sources>();
        workspace.forget::<Specs>();
    }

    /// Where Robot is taken to start: `${EXECDIR}`.
    pub fn root(&self) -> &Path {
        self.config.root.as_deref().unwrap_or(&self.top)
    }

    pub fn indexed_files(&self) -> Vec<FileId> {
        (0..self.indexed.len()).map(FileId).collect()
    }

    pub fn owner(&self, id: FileId) -> Arc<Owner> {
        let Some(slot) = self.indexed.get(id.0) else { return lock(&self.outside)[id.0 - self.indexed.len()].clone() };
        let file = &self.snapshot.files()[id.0];
        slot.get_or_init(|| Arc::new(Owner::of_file(Origin::File(id), file.path(), file.facts.clone()))).clone()
    }

    /// Of a file of Robot data that exists.
    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        if let Some(number) = self.snapshot.find(path) {
            return Some(FileId(number));
        }
        let real = path.is_file().then(|| dunce::canonicalize(path).ok())??;
        // A link, or another letter case, may lead to a file that is known already.
        let is_same = |owner: &Owner| {
            owner.path.as_ref().is_some_and(|it| it == path || dunce::canonicalize(it).is_ok_and(|it| it == real))
        };
        let namesakes = self.files_named(&real.file_name()?.to_string_lossy());
        if let Some(&known) = namesakes.iter().find(|&&id| is_same(&self.owner(id))) {
            return Some(known);
        }
        let mut outside = lock(&self.outside);
        if let Some(known) = outside.iter().find(|owner| owner.path.as_deref() == Some(path)) {
            return known.file();
        }
        let id = FileId(self.indexed.len() + outside.len());
        outside.push(Arc::new(Owner::of_file(
            Origin::File(id),
            path.into(),
            Arc::new(Data::parse(&self.text_at(path))),
        )));
        Some(id)
    }

    /// Those of the index, whatever their letter case.
    pub fn files_named(&self, name: &str) -> &[FileId] {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name = HashMap::<_, Vec<_>>::default();
            for (number, file) in self.snapshot.files().iter().enumerate() {
                by_name.entry(file.name().to_lowercase()).or_default().push(FileId(number));
            }
            by_name
        });
        by_name.get(&name.to_lowercase()).map_or(&[], |files| files)
    }

    pub fn text(&self, id: FileId) -> String {
        match self.snapshot.files().get(id.0) {
            Some(file) => file.text(),
            None => self.owner(id).path.as_deref().map(|path| self.text_at(path)).unwrap_or_default(),
        }
    }

    pub fn text_at(&self, path: &Path) -> String {
        let buffer = self.request.buffers.iter().find(|buffer| buffer.path == path);
        buffer.map(|buffer| buffer.text.clone()).or_else(|| read_text(path)).unwrap_or_default()
    }

    /// The libdoc files.
    pub fn specs(&self) -> impl Iterator<Item = &Library> {
        self.specs.files().iter().filter_map(|file| file.facts.as_ref())
    }

    /// The project's Python, YAML and JSON files.
    pub fn modules(&self) -> &[PathBuf] {
        // A request that was cancelled gives no answer anyway.
        let list = || self.workspace.names(&self.folders, &Modules, self.task).map(|names| names.find(|_| true));
        self.modules.get_or_init(|| list().unwrap_or_default())
    }

    pub fn describe(&self, all: &[&Wanted]) -> Result<Vec<Arc<Described>>, Cancelled> {
        let mut lacking = Vec::new();
        {
            let known = lock(&self.described);
            let mut seen = foldhash::HashSet::default();
            lacking.extend(all.iter().copied().filter(|&wanted| !known.contains_key(wanted) && seen.insert(wanted)));
        }
        let new = self.python.describe(&self.environment, &lacking, false, self.task)?;
        let mut known = lock(&self.described);
        known.extend(lacking.into_iter().cloned().zip(new));
        Ok(all.iter().map(|&wanted| known[wanted].clone()).collect())
    }

    /// A variable file, with the values that the cache withholds.
    pub fn describe_with_values(&self, wanted: &Wanted) -> Option<Arc<Described>> {
        let described = self.python.describe(&self.environment, &[wanted], true, self.task).ok()?.pop()?;
        lock(&self.described).insert(wanted.clone(), described.clone());
        Some(described)
    }

    /// It knows where Python looks for modules, and Robot's version.
    pub fn built_in(&self) -> Option<Arc<Described>> {
        self.describe(&[&Wanted { name: "BuiltIn".into(), ..Wanted::default() }]).ok()?.pop()
    }

    pub fn data_file(&self, path: &Path) -> Result<Arc<Owner>, String> {
        let read = || {
            let data = Data::of(Vec::new(), values::read(path, &self.text_at(path))?);
            Ok(Arc::new(Owner::of_file(Origin::Variables, path.into(), Arc::new(data))))
        };
        lock(&self.data_files).entry(path.into()).or_insert_with(read).clone()
    }

    pub fn sketch(&self, path: &Path) -> Arc<Sketch> {
        if let Some(known) = lock(&self.sketches).get(path) {
            return known.clone();
        }
        let installed = self.built_in().map(|it| it.module_path.clone()).unwrap_or_default();
        let draw =
            || Arc::new(Sketch::of(path, &[self.search_path.clone(), vec![self.root().into()], installed].concat()));
        lock(&self.sketches).entry(path.into()).or_insert_with(draw).clone()
    }

    /// The variables of `robot.toml`, which are those of the command line.
    pub fn configured(&self) -> &Arc<Owner> {
        self.configured.get_or_init(|| {
            let mut variables = self.config.table("variables").map(values::from_map).unwrap_or_default();
            for variable in variables.iter_mut().filter(|it| matches!(it.value, Value::Items(_))) {
                // `{ expr = … }`.
                variable.value = Value::Unknown;
            }
            let data = Arc::new(Data::of(Vec::new(), variables));
            Arc::new(Owner::new("robot.toml".into(), Origin::Variables, None, data))
        })
    }

    pub fn environment_variable(&self, name: &str) -> Option<String> {
        let configured = self.config.table("env").and_then(|all| all.get(name)?.as_str());
        configured
            .map(String::from)
            .or_else(|| (!name.is_empty() && !name.contains(['=', '\0'])).then(|| std::env::var(name).ok()).flatten())
    }
}
