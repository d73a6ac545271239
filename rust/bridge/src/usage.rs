use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::rows::{PlaceRow, place_rows};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(find_usages, module)?)?;
    module.add_function(wrap_pyfunction!(forget_usages, module)?)?;
    module.add_function(wrap_pyfunction!(rebuild_usages, module)?)
}

#[pyfunction]
fn find_usages(
    py: Python,
    workspace: &Workspace,
    request: &Bound<PyAny>,
    task: &Task,
) -> PyResult<(Option<String>, Vec<PlaceRow>, Option<String>)> {
    let request = depythonize(request)?;
    let found = task.run(py, |task| ferrite_usage::find(&workspace.0, &request, task))?;
    Ok((found.subject, place_rows(found.rows), found.warning))
}

#[pyfunction]
fn forget_usages(py: Python, workspace: &Workspace) -> PyResult<()> {
    detached(py, || ferrite_usage::forget(&workspace.0))
}

#[pyfunction]
fn rebuild_usages(py: Python, workspace: &Workspace, project: &Bound<PyAny>, task: &Task) -> PyResult<usize> {
    let project = depythonize(project)?;
    task.run(py, |task| ferrite_usage::rebuild(&workspace.0, &project, task))
}
