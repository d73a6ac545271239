//! One request: its settings and its buffer.

use std::cell::OnceCell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Snapshot, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task, join};
use serde::Deserialize;
use serde_json::Value;

use crate::catalogue::Catalogue;
use crate::components::Components;
use crate::dot_paths::Mapping;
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

/// Why there is no answer, in words for the user.
#[derive(Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Self(message.into())
    }
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self(message)
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self(cancelled.to_string())
    }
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
    cfdocs: &'a Cfdocs,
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
        let buffer = request.buffers.iter().find(|it| it.is_current).ok_or("this file is over the limit of 32 MB")?;
        let (path, text) = (&*buffer.path, &*buffer.text);
        let tokens = Tokens::of_file(&path.to_string_lossy(), text);
        Ok(Self {
            request,
            settings: &request.settings,
            workspace,
            task,
            path,
            text,
            offset: Points::new(text).offset_of(request.point),
            outline: Outline::of(&tokens).into(),
            tokens,
            components: OnceCell::new(),
            mappings: OnceCell::new(),
            cfdocs,
            catalogue: OnceCell::new(),
        })
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.catalogue.get_or_init(|| {
            let folder = self.settings.cfdocs_path.as_deref();
            Catalogue::new(self.cfdocs.entries(), folder, self.workspace, self.task)
        })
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
}

pub fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|it| it.to_str()).unwrap_or_default()
}

pub fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, it)| it.eq_ignore_ascii_case(extension))
}

/// What a folder holds under a name, in any case.
pub fn child(folder: &Path, name: &str) -> Option<PathBuf> {
    let entries = folder.read_dir().ok()?.flatten().filter(|it| it.file_name().eq_ignore_ascii_case(name));
    entries.max_by_key(|it| it.file_name() == name).map(|it| it.path())
}
