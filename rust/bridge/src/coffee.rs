use ferrite_coffee::Types;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::rows::{CompletionRow, PlaceRow, completion_rows, place_rows};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Coffee>()
}

type Description = (String, String);

#[pyclass(frozen)]
struct Coffee(Types);

#[pymethods]
impl Coffee {
    #[new]
    fn new(py: Python, types: &Bound<PyAny>) -> PyResult<Self> {
        let types: Vec<serde_json::Value> = depythonize(types)?;
        detached(py, || Self(Types::new(&types)))
    }

    fn complete(
        &self,
        py: Python,
        workspace: &Workspace,
        request: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<(Vec<CompletionRow>, bool, Vec<String>)> {
        let request = depythonize(request)?;
        let found = task.run(py, |task| ferrite_coffee::complete(&workspace.0, &self.0, &request, task))?;
        Ok((completion_rows(found.rows), found.are_members, found.warnings))
    }

    fn define(
        &self,
        py: Python,
        workspace: &Workspace,
        request: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<(String, Vec<PlaceRow>, Option<Description>)> {
        let request = depythonize(request)?;
        let found = task.run(py, |task| ferrite_coffee::define(&workspace.0, &self.0, &request, task))?;
        Ok((found.word, place_rows(found.places), found.description))
    }
}
