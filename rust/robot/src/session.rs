//! One request: its settings, and the index as it is now.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ferrite_language::{Error, Extent};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Reader, Scope, Snapshot, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use serde::Deserialize;

use crate::libdoc::Library;
use crate::{Data, Log, Python, steps};

/// The caret, and the settings. Paths that do not exist count as unset.
#[derive(Debug, Default, Deserialize)]
pub struct Request {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// In their place, if it exists.
    pub workspace: PathBuf,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// With their dots.
    pub extensions: Vec<String>,
    /// The program.
    pub python: String,
    /// The user has let this project's own libraries be imported.
    pub is_trusted: bool,
    /// For resources and libraries.
    pub search_path: Vec<PathBuf>,
    /// Of libdoc files.
    pub xml_folder: PathBuf,
    /// With their sigils and braces.
    pub builtin_variables: Vec<String>,
    /// Beside Given, When, Then, And and But.
    pub prefixes: Vec<String>,
    /// A completion's arguments follow on its own line.
    pub arguments_inline: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Sources(Vec<String>);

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
pub(crate) struct Specs;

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

/// Answers questions about the current buffer.
pub struct Session<'a> {
    pub(crate) request: &'a Request,
    pub(crate) workspace: &'a Workspace,
    pub(crate) python: &'a Python,
    pub(crate) log: &'a Log,
    pub(crate) task: &'a Task,
    pub(crate) folders: Vec<FolderPatterns>,
    pub(crate) search_path: Vec<PathBuf>,
    pub(crate) snapshot: Arc<Snapshot<Sources>>,
    pub(crate) specs: Arc<Snapshot<Specs>>,
    pub(crate) current: usize,
    pub(crate) text: &'a str,
    /// The caret, in bytes.
    pub(crate) offset: usize,
    pub(crate) wants_consent: AtomicBool,
}

impl<'a> Session<'a> {
    /// Brings the index up to date.
    pub fn new(
        workspace: &'a Workspace,
        python: &'a Python,
        log: &'a Log,
        request: &'a Request,
        task: &'a Task,
    ) -> Result<Self, Error> {
        let at = |root: &Path| {
            root.is_dir()
                .then(|| FolderPatterns { root: root.into(), ..request.folders.first().cloned().unwrap_or_default() })
        };
        let folders = at(&request.workspace).map_or_else(|| request.folders.clone(), |folder| vec![folder]);
        let snapshot = workspace.snapshot(&folders, &Sources(request.extensions.clone()), &request.buffers, task)?;
        let specs = workspace.snapshot(&Vec::from_iter(at(&request.xml_folder)), &Specs, &[], task)?;
        let buffer = request.buffers.iter().find(|buffer| buffer.is_current);
        let current = buffer.and_then(|buffer| Some((snapshot.find(&buffer.path)?, &*buffer.text)));
        let (current, text) = current.ok_or_else(Error::too_large)?;
        let (offset, search_path) = (
            Points::new(text).offset_of(request.point),
            request.search_path.iter().filter(|it| it.is_dir()).cloned().collect(),
        );
        Ok(Self {
            request,
            workspace,
            python,
            log,
            task,
            folders,
            search_path,
            snapshot,
            specs,
            current,
            text,
            offset,
            wants_consent: false.into(),
        })
    }

    /// Drops what has been read, so that the next session starts from the disk.
    pub fn forget(workspace: &Workspace, python: &Python) {
        workspace.forget::<Sources>();
        workspace.forget::<Specs>();
        python.forget();
    }

    /// Whether the answers so far have lacked a library for want of consent.
    pub(crate) fn wants_consent(&self) -> bool {
        self.wants_consent.load(std::sync::atomic::Ordering::Relaxed)
    }

    pub(crate) fn files_in(&self, extent: Extent) -> Vec<usize> {
        match extent {
            Extent::Buffer => vec![self.current],
            Extent::Project => (0..self.snapshot.files().len()).collect(),
        }
    }

    /// Runs the test at the caret, or with none there the whole file, and returns what Robot printed.
    pub fn run_test(&self) -> Result<String, Error> {
        let blocks = steps::blocks(self.text);
        let block =
            blocks.iter().rfind(|it| it.name.is_some_and(|name| name.at <= self.offset)).filter(|it| it.is_test);
        let file = &self.snapshot.files()[self.current];
        let folder = self
            .folders
            .iter()
            .map(|it| &*it.root)
            .find(|root| file.folder().starts_with(root))
            .unwrap_or(file.folder());
        let test = block.and_then(|it| it.name).map(|name| name.text);
        self.python
            .run(&self.request.python, &self.search_path, folder, &file.path(), test, self.task)
            .map_err(Error::from)
    }
}
