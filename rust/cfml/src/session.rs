//! One request: its settings and its buffer.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use ferrite_language::{Error, Locator, Place};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Snapshot, Workspace};
use ferrite_workspace::{FolderPatterns, Task, join, read_text};
use foldhash::HashMap;
use serde::Deserialize;
use serde_json::Value;

use crate::bindings::{self, Binding};
use crate::catalogue::Catalogue;
use crate::index::Components;
use crate::syntax::Tokens;
use crate::{Cfdocs, Outline};

/// The caret and its surroundings.
#[derive(Debug, Default, Deserialize)]
pub struct Request {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// The project's where it has them, else the package's.
    pub settings: Settings,
}

/// Each is named after its setting.
#[derive(Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    /// Where relative paths start.
    pub base: PathBuf,
    pub mappings: Vec<Value>,
    pub cfc_folders: Vec<Value>,
    pub custom_tag_folders: Vec<Value>,
    pub cfdocs_path: Option<PathBuf>,
    pub cfml_engine: String,
    pub cfml_disabled_problems: Vec<String>,
    pub cfml_bif_completions: String,
    pub cfml_cfc_completions: String,
    pub cfc_completion_names: String,
    pub instantiated_component_completions: bool,
    pub html_completions_in_tag_components: bool,
    pub cfml_doc_method_preview: bool,
    pub cfml_non_closing_tags: Vec<String>,
    pub html_non_closing_tags: Vec<String>,
    pub controller_folders: Vec<String>,
    pub view_folders: Vec<String>,
    pub testbox_enabled: bool,
    pub testbox_folders: Vec<String>,
    pub fw1_enabled: bool,
    pub fw1_controller_folders: Vec<String>,
    pub fw1_view_folders: Vec<String>,
    pub fw1_layout_folders: Vec<String>,
}

/// The start of dot paths, and the folder that it stands for.
#[derive(Clone)]
pub(crate) struct Mapping {
    pub names: Vec<String>,
    pub folder: PathBuf,
}

/// What is worked out once for all the files of a request.
#[derive(Default)]
pub(crate) struct Shared {
    /// By `Application.cfc`.
    pub mappings: Mutex<HashMap<PathBuf, Arc<[Mapping]>>>,
    pub far_mappings: OnceLock<Vec<Mapping>>,
    /// Of the files that are not in the index.
    pub outlines: Mutex<HashMap<PathBuf, Arc<Outline>>>,
}

/// Answers questions about the current buffer. Once its task is cancelled, its answers may lack parts.
pub struct Session<'a> {
    pub(crate) request: &'a Request,
    pub(crate) settings: &'a Settings,
    pub(crate) workspace: &'a Workspace,
    pub(crate) task: &'a Task,
    pub(crate) path: &'a Path,
    pub(crate) text: &'a str,
    /// The caret, in bytes.
    pub(crate) offset: usize,
    pub(crate) tokens: Tokens<'a>,
    pub(crate) outline: Arc<Outline>,
    pub(crate) components: OnceCell<Option<Arc<Snapshot<Components>>>>,
    pub(crate) mappings: OnceCell<Vec<Mapping>>,
    pub(crate) shared: Arc<Shared>,
    pub(crate) bindings: OnceCell<Vec<Binding<'a>>>,
    /// By dot path and the file that has it.
    pub(crate) resolved: RefCell<HashMap<(String, PathBuf), Option<PathBuf>>>,
    pub(crate) cfdocs: &'a Cfdocs,
    catalogue: OnceCell<Catalogue>,
}

impl<'a> Session<'a> {
    /// Parses the current buffer.
    pub fn new(
        workspace: &'a Workspace,
        cfdocs: &'a Cfdocs,
        request: &'a Request,
        task: &'a Task,
    ) -> Result<Self, Error> {
        let buffer = request.buffers.iter().find(|it| it.is_current).ok_or_else(Error::too_large)?;
        let offset = Points::new(&buffer.text).offset_of(request.point);
        Ok(Self { offset, ..Self::in_file(workspace, cfdocs, request, task, &buffer.path, &buffer.text) })
    }

    /// With the caret at the start of any file.
    pub(crate) fn in_file(
        workspace: &'a Workspace,
        cfdocs: &'a Cfdocs,
        request: &'a Request,
        task: &'a Task,
        path: &'a Path,
        text: &'a str,
    ) -> Self {
        let tokens = Tokens::of_file(&path.to_string_lossy(), text);
        Self {
            request,
            settings: &request.settings,
            workspace,
            task,
            path,
            text,
            offset: 0,
            outline: Outline::of(&tokens).into(),
            tokens,
            components: OnceCell::new(),
            mappings: OnceCell::new(),
            shared: Arc::default(),
            bindings: OnceCell::new(),
            resolved: RefCell::default(),
            cfdocs,
            catalogue: OnceCell::new(),
        }
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.catalogue.get_or_init(|| {
            let folder = self.settings.cfdocs_path.as_deref();
            Catalogue::new(self.cfdocs.entries(), folder, self.workspace, self.task)
        })
    }

    pub(crate) fn bindings(&self) -> &[Binding<'a>] {
        self.bindings.get_or_init(|| bindings::of(&self.tokens, &self.outline))
    }

    pub(crate) fn name(&self) -> &'a str {
        self.path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    pub(crate) fn folder(&self) -> &'a Path {
        self.path.parent().unwrap_or(self.path)
    }

    /// Those entries of a setting that have a `path`, with that made absolute.
    pub(crate) fn with_paths(&self, entries: &'a [Value]) -> impl Iterator<Item = (PathBuf, &'a Value)> {
        entries.iter().filter_map(|it| Some((join(&self.settings.base, it["path"].as_str()?.replace('\\', "/")), it)))
    }

    pub(crate) fn points(&self, span: std::ops::Range<usize>) -> (usize, usize) {
        let mut points = Points::new(self.text);
        (points.at(span.start), points.at(span.end))
    }

    pub(crate) fn place(&self, path: &Path, offset: usize) -> Place {
        self.request.locator(path, &self.text_of(path)).place(offset..offset)
    }
}

impl Request {
    pub(crate) fn locator<'t>(&self, path: &Path, text: &'t str) -> Locator<'t> {
        let inside = self.folders.iter().find_map(|folder| path.strip_prefix(&folder.root).ok());
        let is_current = self.buffers.iter().any(|buffer| buffer.is_current && buffer.path == path);
        Locator::new(Some(path).filter(|_| !is_current), inside.unwrap_or(path).display().to_string(), text)
    }

    /// With unsaved changes. It is empty if the file cannot be read.
    pub(crate) fn text_of(&self, path: &Path) -> String {
        let buffer = self.buffers.iter().find(|buffer| buffer.path == path);
        buffer.map(|it| it.text.clone()).or_else(|| read_text(path)).unwrap_or_default()
    }
}
