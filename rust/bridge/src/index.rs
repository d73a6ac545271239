use std::path::PathBuf;

use pyo3::prelude::*;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Workspace>()
}

#[pyclass(frozen)]
pub struct Workspace(pub ferrite_workspace::index::Workspace);

#[pymethods]
impl Workspace {
    #[new]
    fn new() -> Self {
        Self(Default::default())
    }

    fn sizes(&self, py: Python) -> PyResult<Vec<(&'static str, Vec<PathBuf>, usize)>> {
        detached(py, || self.0.sizes())
    }

    fn keep_only(&self, py: Python, folders: Vec<PathBuf>) -> PyResult<()> {
        detached(py, || self.0.keep_only(&folders))
    }
}
