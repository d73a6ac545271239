use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ferrite_paths::include::{self, Environments, Search};
use ferrite_paths::{Document, Lookup, System, url};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::paths::Target;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Include>()?;
    module.add_function(wrap_pyfunction!(environment_of, module)?)?;
    module.add_function(wrap_pyfunction!(environment_twins, module)?)?;
    module.add_function(wrap_pyfunction!(find_includes, module)?)?;
    module.add_function(wrap_pyfunction!(is_for_editor, module)?)
}

#[pyclass(frozen)]
struct Include {
    target: ferrite_paths::Target,
    #[pyo3(get)]
    creatable: Option<OsString>,
    #[pyo3(get)]
    is_quoted: bool,
}

#[pymethods]
impl Include {
    #[getter]
    fn target(&self) -> Target {
        self.target.clone().into()
    }
}

#[pyfunction]
fn find_includes(
    py: Python,
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    open_folders: Vec<PathBuf>,
    task: &Task,
) -> PyResult<(Vec<Include>, Vec<OsString>)> {
    let (document, settings): (Document, _) = (depythonize(document)?, depythonize(settings)?);
    task.run(py, |task| {
        let system = System::host();
        let search = Search::new(
            &document,
            &settings,
            &system,
            Lookup::new(&workspace.0, &document.folders, task),
            &open_folders,
        );
        let target = |it: include::Outcome| Include {
            target: it.target,
            creatable: it.creatable.map(Into::into),
            is_quoted: it.is_quoted,
        };
        let (inside, outside) = search.folders();
        search.run().map(|all| {
            (all.into_iter().map(target).collect(), inside.into_iter().chain(outside).map(Into::into).collect())
        })
    })
}

#[pyfunction]
fn environment_of(py: Python, environments: Vec<(String, Vec<String>)>, file: String) -> PyResult<Option<String>> {
    detached(py, || Environments(&environments, &System::host()).home_of(&file).map(|(name, _)| name.to_owned()))
}

#[pyfunction]
fn environment_twins(
    py: Python,
    environments: Vec<(String, Vec<String>)>,
    file: String,
    open: Option<Vec<String>>,
) -> PyResult<Vec<(String, String)>> {
    let twins = detached(py, || Environments(&environments, &System::host()).twins(&file, open.as_deref()))?;
    Ok(twins.into_iter().map(|twin| (twin.name, twin.path)).collect())
}

#[pyfunction]
fn is_for_editor(py: Python, place: String) -> PyResult<bool> {
    detached(py, || {
        !if url::is_web(&place) { include::is_for_browser(&place) } else { include::is_binary(Path::new(&place)) }
    })
}
