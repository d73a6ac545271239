use std::sync::Arc;

use ferrite_language::Error;
use ferrite_usage::{Request, Session};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::answers::Places;
use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::language::{Inputs, Language, Opened, answer};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<UsageQuery>()?;
    module.add_function(wrap_pyfunction!(forget_usages, module)?)?;
    module.add_function(wrap_pyfunction!(rebuild_usages, module)?)
}

struct UsageInputs {
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

impl UsageInputs {
    fn session(&self) -> Result<Session<'_>, Error> {
        Session::new(&self.workspace.get().0, &self.request, &self.task.get().0)
    }
}

impl Inputs for UsageInputs {
    fn task(&self) -> &Task {
        self.task.get()
    }

    fn open(&self) -> Opened<'_> {
        Ok(Box::new(self.session()?))
    }
}

#[pyclass(frozen, extends = Language)]
struct UsageQuery(Arc<UsageInputs>);

#[pymethods]
impl UsageQuery {
    #[new]
    fn new(workspace: Py<Workspace>, request: &Bound<PyAny>, task: Py<Task>) -> PyResult<PyClassInitializer<Self>> {
        let inputs = Arc::new(UsageInputs { workspace, request: depythonize(request)?, task });
        Ok(Language::base(inputs.clone()).add_subclass(Self(inputs)))
    }

    fn usages(&self, py: Python) -> PyResult<Places> {
        answer(py, self.0.task(), || self.0.session()?.usages().map(Places::from))
    }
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
