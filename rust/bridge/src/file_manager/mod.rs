//! FileManager: typed paths, and the names of files.

mod changes;

use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_files::{Excerpt, Input, InputError, ReferenceKind, Unknown};
use ferrite_paths::System;
use ferrite_workspace::{FolderPatterns, Platform};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};
use crate::index::Workspace;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<FileReference>()?;
    module.add_class::<FolderEntry>()?;
    module.add_class::<PathInput>()?;
    module.add_function(wrap_pyfunction!(browser_url, module)?)?;
    module.add_function(wrap_pyfunction!(copied_path, module)?)?;
    module.add_function(wrap_pyfunction!(file_reference, module)?)?;
    module.add_function(wrap_pyfunction!(list_folder, module)?)?;
    module.add_function(wrap_pyfunction!(path_inside, module)?)?;
    module.add_function(wrap_pyfunction!(project_folders, module)?)?;
    changes::register(module)
}

#[pyclass(frozen)]
struct PathInput {
    input: Input,
    system: System,
}

#[pymethods]
impl PathInput {
    #[new]
    fn new(input: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self { input: depythonize(input)?, system: System::host() })
    }

    fn paths(&self, py: Python, typed: String, keeps_unknown: bool) -> PyResult<Vec<String>> {
        let unknown = if keeps_unknown { Unknown::Kept } else { Unknown::Dropped };
        detached(py, || self.input.paths(&typed, unknown, &self.system))?.map_err(user_error)
    }

    fn unknown_names(&self, py: Python, typed: String) -> PyResult<Vec<String>> {
        detached(py, || self.input.unknown_names(&typed, &self.system))
    }

    fn loops(&self, py: Python, typed: String) -> PyResult<bool> {
        detached(py, || matches!(self.input.paths(&typed, Unknown::Kept, &self.system), Err(InputError::Loop(_))))
    }

    fn completions(&self, py: Python, typed: String, case_sensitive: bool) -> PyResult<Vec<FolderEntry>> {
        let found = detached(py, || self.input.completions(&typed, case_sensitive, &self.system))?;
        Ok(found.map_err(user_error)?.into_iter().map(|it| FolderEntry::new(it.entry, it.text.into())).collect())
    }

    fn typed_form(&self, py: Python, path: String) -> PyResult<String> {
        detached(py, || self.input.typed_form(&self.system.platform.with_slashes(&path)))
    }

    fn abbreviate(&self, py: Python, path: String) -> PyResult<String> {
        detached(py, || self.system.abbreviate(&path))
    }
}

#[pyclass(frozen, get_all)]
struct FolderEntry {
    name: String,
    path: OsString,
    is_folder: bool,
}

impl FolderEntry {
    fn new(entry: ferrite_files::Entry, path: OsString) -> Self {
        Self { name: entry.name, path, is_folder: entry.is_folder }
    }
}

#[pyfunction]
fn list_folder(py: Python, folder: PathBuf) -> PyResult<Vec<FolderEntry>> {
    let listed = detached(py, || ferrite_files::list(&folder))?;
    let entries = listed.map_err(|error| user_error(format!("could not read {}: {error}", folder.display())))?;
    let with_path = |entry: ferrite_files::Entry| {
        let path = folder.join(entry.name.trim_end_matches('/'));
        FolderEntry::new(entry, path.into())
    };
    Ok(entries.into_iter().map(with_path).collect())
}

#[pyfunction]
fn project_folders(
    py: Python,
    workspace: &Workspace,
    folders: &Bound<PyAny>,
    task: &Task,
) -> PyResult<Vec<FolderEntry>> {
    let folders: Vec<FolderPatterns> = depythonize(folders)?;
    let found = task.run(py, |task| ferrite_files::project_folders(&workspace.0, &folders, task))?;
    Ok(found.into_iter().map(|it| FolderEntry { name: it.label, path: it.path.into(), is_folder: true }).collect())
}

#[pyclass(frozen)]
struct FileReference {
    excerpt: Excerpt,
    reference: ferrite_files::Reference,
}

#[pymethods]
impl FileReference {
    #[getter]
    fn text(&self) -> &str {
        &self.reference.text
    }

    #[getter]
    fn kind(&self) -> &'static str {
        match self.reference.kind {
            ReferenceKind::Exact => "exact",
            ReferenceKind::Local => "local",
            ReferenceKind::MaybeLibrary => "maybe_library",
            ReferenceKind::Package => "package",
        }
    }

    #[getter]
    fn new_file(&self) -> OsString {
        self.reference.new_file.clone().into()
    }

    fn existing(&self, py: Python) -> PyResult<Vec<OsString>> {
        detached(py, || self.excerpt.existing(&self.reference, &System::host()).into_iter().map(Into::into).collect())
    }
}

#[pyfunction]
fn file_reference(py: Python, excerpt: &Bound<PyAny>) -> PyResult<Option<FileReference>> {
    let excerpt: Excerpt = depythonize(excerpt)?;
    detached(py, || Some(FileReference { reference: excerpt.reference(&System::host())?, excerpt }))
}

#[pyfunction]
fn browser_url(py: Python, path: String, site: Option<String>, folders: Vec<String>) -> PyResult<String> {
    detached(py, || ferrite_files::browser_url(&path, site.as_deref(), &folders, Platform::HOST))
}

#[pyfunction]
fn copied_path(py: Python, which: String, path: String, folders: Vec<String>) -> PyResult<Option<String>> {
    detached(py, || ferrite_files::copied(&which, &path, &folders, Platform::HOST))
}

#[pyfunction]
fn path_inside(py: Python, folder: String, path: String) -> PyResult<Option<String>> {
    detached(py, || Platform::HOST.inside(&folder, &path))
}
