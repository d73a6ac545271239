use std::path::PathBuf;
use std::sync::Arc;

use ferrite_drupal::{Request, Session, Site};
use ferrite_language::{Addition, Error};
use ferrite_workspace::FolderPatterns;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::language::{Inputs, Language, Opened};
use crate::points::{self, TextEdit};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<DrupalQuery>()?;
    module.add_function(wrap_pyfunction!(drupal_additions, module)?)?;
    module.add_function(wrap_pyfunction!(refresh_drupal, module)?)
}

struct DrupalInputs {
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

impl DrupalInputs {
    fn session(&self) -> Result<Session<'_>, Error> {
        Session::new(&self.workspace.get().0, &self.request, &self.task.get().0)
    }
}

impl Inputs for DrupalInputs {
    fn task(&self) -> &Task {
        self.task.get()
    }

    fn open(&self) -> Opened<'_> {
        Ok(Box::new(self.session()?))
    }
}

#[pyclass(frozen, extends = Language)]
struct DrupalQuery;

#[pymethods]
impl DrupalQuery {
    #[new]
    fn new(workspace: Py<Workspace>, request: &Bound<PyAny>, task: Py<Task>) -> PyResult<PyClassInitializer<Self>> {
        let inputs = Arc::new(DrupalInputs { workspace, request: depythonize(request)?, task });
        Ok(Language::base(inputs).add_subclass(Self))
    }
}

#[pyfunction]
fn drupal_additions(
    py: Python,
    text: String,
    point: usize,
    imports: Vec<String>,
    above: String,
    below: String,
    indent: String,
) -> PyResult<Vec<TextEdit>> {
    detached(py, || points::all(ferrite_drupal::edits(&text, point, &Addition { imports, above, below }, &indent)))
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
    task.run(py, |task| match Site::of(&workspace.0, &file, &folders) {
        Some(site) if writes => site.write_list(task),
        Some(site) => Ok(site.prepare(task)?),
        None => Ok(()),
    })
}
