use std::path::PathBuf;

use ferrite_drupal::{Query, Site};
use ferrite_workspace::FolderPatterns;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::Task;
use crate::index::Workspace;
use crate::rows::{CompletionRow, completion_rows};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(complete_drupal, module)?)?;
    module.add_function(wrap_pyfunction!(refresh_drupal, module)?)
}

#[pyfunction]
fn complete_drupal(
    py: Python,
    workspace: &Workspace,
    folders: &Bound<PyAny>,
    query: &Bound<PyAny>,
    task: &Task,
) -> PyResult<(Vec<CompletionRow>, Option<String>)> {
    let (folders, query): (Vec<FolderPatterns>, Query) = (depythonize(folders)?, depythonize(query)?);
    let (rows, warning) = task.run(py, |task| {
        Site::of(&workspace.0, &query.path, &folders, task)?
            .map_or(Ok(Default::default()), |site| site.complete(&query, task))
    })?;
    Ok((completion_rows(rows), warning))
}

#[pyfunction]
fn refresh_drupal(
    py: Python,
    workspace: &Workspace,
    folders: &Bound<PyAny>,
    file: PathBuf,
    writes: bool,
    task: &Task,
) -> PyResult<()> {
    let folders: Vec<FolderPatterns> = depythonize(folders)?;
    task.run(py, |task| match Site::of(&workspace.0, &file, &folders, task)? {
        Some(site) if writes => site.write_list(task),
        Some(site) => Ok(site.prepare(task)?),
        None => Ok(()),
    })
}
