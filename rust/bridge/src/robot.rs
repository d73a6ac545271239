use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use ferrite_robot::{Data, Entry, Error, Fix, Log, Request, Session};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::answers::Places;
use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::language::{Inputs, Language, Opened, answer, extent};
use crate::points::TextEdit;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Robot>()?;
    module.add_class::<RobotQuery>()?;
    module.add_class::<RobotScan>()?;
    module.add_class::<RobotImport>()?;
    module.add_class::<RobotEntry>()?;
    module.add_class::<RobotFix>()?;
    module.add_class::<RobotProfile>()?;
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

#[pyclass(frozen, get_all)]
struct RobotScan {
    summary: String,
    wants_consent: bool,
}

#[pyclass(frozen, get_all)]
struct RobotImport {
    name: String,
    text: String,
}

#[pyclass(frozen, get_all)]
struct RobotEntry {
    kind: &'static str,
    name: String,
    arguments: Vec<String>,
}

#[pyclass(frozen)]
struct RobotFix(Fix);

#[pymethods]
impl RobotFix {
    #[getter]
    fn title(&self) -> &str {
        &self.0.title
    }

    #[getter]
    fn edit(&self) -> TextEdit {
        self.0.edit.clone().into()
    }

    #[getter]
    fn wants_more(&self) -> bool {
        self.0.wants_more
    }
}

#[pyclass(frozen, get_all)]
struct RobotProfile {
    name: String,
    description: String,
}

struct RobotInputs {
    robot: Py<Robot>,
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

impl RobotInputs {
    fn session(&self) -> Result<Session<'_>, Error> {
        let Robot { python, log } = self.robot.get();
        Session::new(&self.workspace.get().0, python, log, &self.request, &self.task.get().0)
    }
}

impl Inputs for RobotInputs {
    fn task(&self) -> &Task {
        self.task.get()
    }

    fn open(&self) -> Opened<'_> {
        Ok(Box::new(self.session()?))
    }
}

#[pyclass(frozen, extends = Language)]
struct RobotQuery(Arc<RobotInputs>);

#[pymethods]
impl RobotQuery {
    #[new]
    fn new(
        robot: Py<Robot>,
        workspace: Py<Workspace>,
        request: &Bound<PyAny>,
        task: Py<Task>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let inputs = Arc::new(RobotInputs { robot, workspace, request: depythonize(request)?, task });
        Ok(Language::base(inputs.clone()).add_subclass(Self(inputs)))
    }

    fn scan(&self, py: Python, is_whole_project: bool) -> PyResult<RobotScan> {
        let scan = self.ask(py, |session| session.scan(extent(is_whole_project)))?;
        Ok(RobotScan { summary: scan.summary, wants_consent: scan.wants_consent })
    }

    fn documentation_text(&self, py: Python) -> PyResult<String> {
        self.ask(py, |session| session.documentation_text())
    }

    fn importable(&self, py: Python) -> PyResult<Vec<RobotImport>> {
        let choices = self.ask(py, |session| session.importable())?;
        Ok(choices.into_iter().map(|choice| RobotImport { name: choice.name, text: choice.text }).collect())
    }

    fn fixes(&self, py: Python) -> PyResult<Vec<RobotFix>> {
        Ok(self.ask(py, |session| session.fixes())?.into_iter().map(RobotFix).collect())
    }

    fn unused_keywords(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |session| session.unused_keywords().map(Places::from))
    }

    fn profiles(&self, py: Python) -> PyResult<Vec<RobotProfile>> {
        let all = self.ask(py, |session| Ok(session.profiles().to_vec()))?;
        Ok(all.into_iter().map(|it| RobotProfile { name: it.name, description: it.description }).collect())
    }

    fn run_test(&self, py: Python, show: Py<PyAny>) -> PyResult<()> {
        let mut shown = Ok(());
        let pass_on = |text: &str| {
            if shown.is_ok() {
                shown = Python::attach(|py| show.call1(py, (text,)).map(drop));
            }
        };
        self.ask(py, |session| session.run_test(pass_on))?;
        shown
    }

    fn last_log(&self, py: Python) -> PyResult<OsString> {
        self.ask(py, |session| session.last_log()).map(Into::into)
    }

    fn format(&self, py: Python) -> PyResult<Vec<TextEdit>> {
        Ok(self.ask(py, |session| session.format())?.into_iter().map(TextEdit::from).collect())
    }

    fn lint(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |session| session.lint().map(Places::from))
    }
}

impl RobotQuery {
    fn ask<T: Send>(&self, py: Python, question: impl FnOnce(&Session) -> Result<T, Error> + Send) -> PyResult<T> {
        answer(py, self.0.task(), || question(&self.0.session()?))
    }
}

#[pyfunction]
fn robot_outline(py: Python, text: &str) -> PyResult<Vec<RobotEntry>> {
    let entry = |Entry { kind, name, arguments }| RobotEntry { kind, name, arguments };
    detached(py, || Data::parse(text).outline().into_iter().map(entry).collect())
}
