use std::path::PathBuf;

use ferrite_files::{Entry, Input, operations};
use ferrite_paths::System;
use ferrite_workspace::Platform;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<PathInput>()?;
    module.add_function(wrap_pyfunction!(browser_url, module)?)?;
    module.add_function(wrap_pyfunction!(copied_path, module)?)?;
    module.add_function(wrap_pyfunction!(create_path, module)?)?;
    module.add_function(wrap_pyfunction!(is_blocked, module)?)?;
    module.add_function(wrap_pyfunction!(list_folder, module)?)?;
    module.add_function(wrap_pyfunction!(path_at, module)?)?;
    module.add_function(wrap_pyfunction!(path_inside, module)?)?;
    module.add_function(wrap_pyfunction!(restore_path, module)?)?;
    module.add_function(wrap_pyfunction!(transfer_path, module)?)?;
    module.add_function(wrap_pyfunction!(trash_path, module)?)
}

#[pyclass(frozen)]
struct PathInput(Input, System);

#[pymethods]
impl PathInput {
    #[new]
    fn new(input: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(depythonize(input)?, System::host()))
    }

    fn paths(&self, py: Python, typed: String) -> PyResult<Vec<String>> {
        detached(py, || self.0.paths(&typed, &self.1))?.map_err(user_error)
    }

    fn loops(&self, py: Python, typed: String) -> PyResult<bool> {
        detached(py, || matches!(self.0.paths(&typed, &self.1), Err(ferrite_files::Error::Loop(_))))
    }

    fn completions(&self, py: Python, typed: String, case_sensitive: bool) -> PyResult<Vec<(String, bool)>> {
        detached(py, || self.0.completions(&typed, case_sensitive, &self.1))?.map(pairs).map_err(user_error)
    }

    fn abbreviate(&self, py: Python, path: String) -> PyResult<String> {
        detached(py, || self.1.abbreviate(&path))
    }
}

fn pairs(entries: Vec<Entry>) -> Vec<(String, bool)> {
    entries.into_iter().map(|entry| (entry.name, entry.is_folder)).collect()
}

#[pyfunction]
fn list_folder(py: Python, folder: PathBuf) -> PyResult<Vec<(String, bool)>> {
    let listed = detached(py, || ferrite_files::list(&folder))?;
    listed.map(pairs).map_err(|error| user_error(format!("could not read {}: {error}", folder.display())))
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
fn path_at(py: Python, document: &Bound<PyAny>) -> PyResult<Option<String>> {
    let document = depythonize(document)?;
    detached(py, || ferrite_files::path_at(&document))
}

#[pyfunction]
fn path_inside(py: Python, folder: String, path: String) -> PyResult<Option<String>> {
    detached(py, || Platform::HOST.inside(&folder, &path))
}

#[pyfunction]
fn create_path(py: Python, path: PathBuf, is_folder: bool) -> PyResult<bool> {
    detached(py, || operations::create(&path, is_folder))?.map_err(user_error)
}

#[pyfunction]
fn is_blocked(py: Python, source: PathBuf, target: PathBuf) -> PyResult<bool> {
    detached(py, || operations::is_blocked(&source, &target))?.map_err(user_error)
}

#[pyfunction]
fn transfer_path(
    py: Python,
    source: PathBuf,
    target: PathBuf,
    keeps_source: bool,
    replaces: bool,
    task: &Task,
) -> PyResult<()> {
    task.run(py, |task| operations::transfer(&source, &target, keeps_source, replaces, task))
}

#[pyfunction]
fn trash_path(py: Python, path: PathBuf) -> PyResult<()> {
    detached(py, || operations::trash(&path))?.map_err(user_error)
}

#[pyfunction]
fn restore_path(py: Python, path: PathBuf) -> PyResult<()> {
    detached(py, || operations::restore(&path))?.map_err(user_error)
}
