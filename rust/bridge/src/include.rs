use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ferrite_include::{Certainty, Environment, Environments, Outcome, Search};
use ferrite_paths::{Document, Lookup, System, url};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::paths::Target;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<EnvironmentTwin>()?;
    module.add_class::<Include>()?;
    module.add_class::<IncludeFindings>()?;
    module.add_function(wrap_pyfunction!(environment_of, module)?)?;
    module.add_function(wrap_pyfunction!(environment_twins, module)?)?;
    module.add_function(wrap_pyfunction!(find_includes, module)?)?;
    module.add_function(wrap_pyfunction!(is_for_editor, module)?)
}

#[pyclass(frozen)]
struct Include {
    target: ferrite_paths::Target,
    certainty: Certainty,
    #[pyo3(get)]
    creatable: Option<OsString>,
    #[pyo3(get)]
    is_quoted: bool,
    #[pyo3(get)]
    tried: Vec<OsString>,
    #[pyo3(get)]
    searched_project: bool,
    #[pyo3(get)]
    reason: Option<&'static str>,
}

#[pymethods]
impl Include {
    #[getter]
    fn target(&self) -> Target {
        self.target.clone().into()
    }

    #[getter]
    fn certainty(&self) -> &'static str {
        match self.certainty {
            Certainty::Sure => "sure",
            Certainty::Guessed => "guessed",
            Certainty::Doubtful => "doubtful",
        }
    }
}

impl From<Outcome> for Include {
    fn from(Outcome { target, certainty, miss }: Outcome) -> Self {
        Self {
            target,
            certainty,
            creatable: miss.creatable.map(Into::into),
            is_quoted: miss.is_quoted,
            tried: miss.tried.into_iter().map(Into::into).collect(),
            searched_project: miss.searched_project,
            reason: miss.reason,
        }
    }
}

#[pyclass(frozen, get_all)]
struct IncludeFindings {
    includes: Vec<Py<Include>>,
    problems: Vec<String>,
}

#[pyfunction]
fn find_includes(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    scope: String,
    settings: &Bound<PyAny>,
    open_folders: Vec<PathBuf>,
    task: &Task,
) -> PyResult<IncludeFindings> {
    let py = document.py();
    let document: Document = depythonize(document)?;
    let settings = depythonize(settings)?;
    let findings = task.run(py, |task| {
        let search = Search {
            document: &document,
            scope: &scope,
            settings: &settings,
            system: &System::host(),
            lookup: Lookup::new(&workspace.0, &document.folders, task),
            open_folders: &open_folders,
        };
        search.run()
    })?;
    let includes = findings.outcomes.into_iter().map(|outcome| Py::new(py, Include::from(outcome)));
    Ok(IncludeFindings { includes: includes.collect::<PyResult<_>>()?, problems: findings.problems })
}

#[pyclass(frozen, get_all)]
struct EnvironmentTwin {
    name: String,
    path: String,
}

#[pyfunction]
fn environment_of(py: Python, environments: &Bound<PyAny>, file: String) -> PyResult<Option<String>> {
    let entries: Vec<Environment> = depythonize(environments)?;
    detached(py, || {
        let environments = Environments { entries: &entries, system: &System::host() };
        environments.home_of(&file).map(|(name, _)| name.to_owned())
    })
}

#[pyfunction]
fn environment_twins(
    py: Python,
    environments: &Bound<PyAny>,
    file: String,
    open: Option<Vec<String>>,
) -> PyResult<Vec<EnvironmentTwin>> {
    let entries: Vec<Environment> = depythonize(environments)?;
    detached(py, || {
        let twins = Environments { entries: &entries, system: &System::host() }.twins(&file, open.as_deref());
        twins.into_iter().map(|twin| EnvironmentTwin { name: twin.name, path: twin.path }).collect()
    })
}

#[pyfunction]
fn is_for_editor(py: Python, place: String) -> PyResult<bool> {
    detached(py, || {
        !if url::is_web(&place) {
            ferrite_include::is_for_browser(&place)
        } else {
            ferrite_include::is_binary(Path::new(&place))
        }
    })
}
