use std::sync::Arc;

use ferrite_coffee::{Request, Required, Session, Types};
use ferrite_language::Error;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::language::{Inputs, Language, Opened};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<CoffeeTypes>()?;
    module.add_class::<CoffeeQuery>()
}

#[pyclass(frozen)]
struct CoffeeTypes {
    types: Types,
    /// It is kept here because this outlives a request.
    required: Required,
}

#[pymethods]
impl CoffeeTypes {
    #[new]
    fn new(py: Python, lists: &Bound<PyAny>) -> PyResult<Self> {
        let lists: Vec<serde_json::Value> = depythonize(lists)?;
        detached(py, || Self { types: Types::of_lists(lists), required: Required::default() })
    }
}

struct CoffeeInputs {
    types: Py<CoffeeTypes>,
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

impl CoffeeInputs {
    fn session(&self) -> Result<Session<'_>, Error> {
        Ok(Session {
            workspace: &self.workspace.get().0,
            types: &self.types.get().types,
            required: &self.types.get().required,
            request: &self.request,
            task: &self.task.get().0,
        })
    }
}

impl Inputs for CoffeeInputs {
    fn task(&self) -> &Task {
        self.task.get()
    }

    fn open(&self) -> Opened<'_> {
        Ok(Box::new(self.session()?))
    }
}

#[pyclass(frozen, extends = Language)]
struct CoffeeQuery;

#[pymethods]
impl CoffeeQuery {
    #[new]
    fn new(
        types: Py<CoffeeTypes>,
        workspace: Py<Workspace>,
        request: &Bound<PyAny>,
        task: Py<Task>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let inputs = Arc::new(CoffeeInputs { types, workspace, request: depythonize(request)?, task });
        Ok(Language::base(inputs).add_subclass(Self))
    }
}
