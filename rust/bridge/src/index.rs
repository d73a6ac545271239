use std::path::PathBuf;

use pyo3::prelude::*;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<IndexSize>()?;
    module.add_class::<Workspace>()
}

#[pyclass(frozen, get_all)]
struct IndexSize {
    owner: &'static str,
    roots: Vec<PathBuf>,
    files: usize,
}

#[pyclass(frozen)]
pub struct Workspace(pub ferrite_workspace::index::Workspace);

#[pymethods]
impl Workspace {
    #[new]
    fn new() -> Self {
        Self(Default::default())
    }

    fn sizes(&self, py: Python) -> PyResult<Vec<IndexSize>> {
        let sizes = detached(py, || self.0.sizes())?.into_iter();
        Ok(sizes.map(|size| IndexSize { owner: size.owner, roots: size.roots, files: size.files }).collect())
    }

    fn keep_only(&self, py: Python, folders: Vec<PathBuf>, closed: Vec<PathBuf>) -> PyResult<()> {
        detached(py, || self.0.keep_only(&folders, &closed))
    }
}
