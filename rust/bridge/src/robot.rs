use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_robot::{Data, Error, Log, Request, Session};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::rows::{CompletionRow, PlaceRow, completion_rows, place_row, place_rows};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Robot>()?;
    module.add_class::<RobotQuery>()?;
    module.add_function(wrap_pyfunction!(robot_outline, module)?)
}

#[pyclass(frozen)]
struct Robot {
    python: ferrite_robot::Python,
    log: Log,
}

#[pymethods]
impl Robot {
    #[new]
    fn new(cache_folder: PathBuf) -> Self {
        Self { log: Log::new(&cache_folder), python: ferrite_robot::Python::new(cache_folder) }
    }

    fn log_file(&self, py: Python) -> PyResult<OsString> {
        detached(py, || self.log.file())?.map(Into::into).map_err(user_error)
    }

    fn forget(&self, py: Python, workspace: &Workspace) -> PyResult<()> {
        detached(py, || {
            Session::forget(&workspace.0, &self.python);
            self.log.clear();
        })
    }
}

#[pyclass(frozen)]
struct RobotQuery {
    robot: Py<Robot>,
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

type Problem = ((usize, usize), String);

#[pymethods]
impl RobotQuery {
    #[new]
    fn new(robot: Py<Robot>, workspace: Py<Workspace>, request: &Bound<PyAny>, task: Py<Task>) -> PyResult<Self> {
        Ok(Self { robot, workspace, request: depythonize(request)?, task })
    }

    fn scan(&self, py: Python, is_whole: bool) -> PyResult<(String, bool)> {
        self.ask(py, |session| Ok((session.scan(is_whole, &self.robot.get().log)?, session.wants_consent())))
    }

    fn diagnose(&self, py: Python) -> PyResult<(Vec<Problem>, bool)> {
        self.ask(py, |session| Ok((session.diagnose(&self.robot.get().log)?, session.wants_consent())))
    }

    fn complete(&self, py: Python) -> PyResult<Vec<CompletionRow>> {
        let rows = self.ask(py, |session| session.complete())?;
        Ok(completion_rows(rows))
    }

    fn documentation(&self, py: Python) -> PyResult<(String, String)> {
        self.ask(py, |session| session.documentation())
    }

    fn importable(&self, py: Python) -> PyResult<Vec<(String, String)>> {
        self.ask(py, |session| session.importable())
    }

    fn definition(&self, py: Python) -> PyResult<PlaceRow> {
        self.ask(py, |session| session.definition()).map(place_row)
    }

    fn references(&self, py: Python) -> PyResult<Vec<PlaceRow>> {
        self.ask(py, |session| session.references().map(place_rows))
    }

    fn symbols(&self, py: Python) -> PyResult<Vec<PlaceRow>> {
        self.ask(py, |session| session.symbols().map(place_rows))
    }

    fn name_to_rename(&self, py: Python) -> PyResult<String> {
        self.ask(py, |session| session.name_to_rename())
    }

    fn rename(&self, py: Python, new: &str) -> PyResult<Vec<(PlaceRow, String, String)>> {
        self.ask(py, |session| {
            Ok(session.rename(new)?.into_iter().map(|it| (place_row(it.place), it.old, it.new)).collect())
        })
    }

    fn run_test(&self, py: Python) -> PyResult<String> {
        self.ask(py, |session| session.run_test())
    }
}

impl RobotQuery {
    fn ask<T: Send>(&self, py: Python, question: impl FnOnce(&Session) -> Result<T, Error> + Send) -> PyResult<T> {
        let (workspace, python) = (&self.workspace.get().0, &self.robot.get().python);
        self.task.get().run(py, |task| question(&Session::new(workspace, python, &self.request, task)?))
    }
}

#[pyfunction]
fn robot_outline(py: Python, text: &str) -> PyResult<Vec<(&'static str, String, Vec<String>)>> {
    detached(py, || Data::parse(text).outline())
}
