use std::path::PathBuf;
use std::sync::Mutex;

use ferrite_http::Piece;
use ferrite_rester::{Client, Concern, Outcome, Request, Response, Supervisor};
use ferrite_workspace::{atomic, lock};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::{depythonize, pythonize};

use crate::call::{Task, detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<HttpClient>()?;
    module.add_class::<HttpConcern>()?;
    module.add_class::<HttpEnvironments>()?;
    module.add_class::<HttpOutcome>()?;
    module.add_class::<HttpPiece>()?;
    module.add_class::<HttpPrompt>()?;
    module.add_class::<HttpReply>()?;
    module.add_class::<HttpSuggestion>()?;
    module.add_class::<HttpTest>()?;
    module.add_class::<HttpRequest>()?;
    module.add_function(wrap_pyfunction!(chosen_request, module)?)?;
    module.add_function(wrap_pyfunction!(encode_form, module)?)?;
    module.add_function(wrap_pyfunction!(request_environments, module)?)?;
    module.add_function(wrap_pyfunction!(request_overrides, module)?)?;
    module.add_function(wrap_pyfunction!(request_prompts, module)?)?;
    module.add_function(wrap_pyfunction!(run_request_file, module)?)?;
    module.add_function(wrap_pyfunction!(run_summary, module)?)?;
    module.add_function(wrap_pyfunction!(opens_with_request, module)?)?;
    module.add_function(wrap_pyfunction!(request_points, module)?)
}

#[pyclass(frozen)]
struct HttpClient(Client);

#[pymethods]
impl HttpClient {
    #[new]
    fn new() -> Self {
        Self(Client::default())
    }

    fn prepare(
        &self,
        py: Python,
        source: &Bound<PyAny>,
        settings: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<HttpRequest> {
        let (source, settings) = (depythonize(source)?, depythonize(settings)?);
        task.run(py, |task| self.0.prepare(source, settings, task)).map(HttpRequest)
    }

    fn send(&self, py: Python, request: &HttpRequest, on_piece: Py<PyAny>, task: &Task) -> PyResult<HttpReply> {
        let pass_on = |Piece { head, text }| {
            let status_line = head.as_ref().map(|head| head.status_line.clone());
            call(&on_piece, HttpPiece { status_line, text: head.map(|it| it.to_string()).unwrap_or_default() + &text });
        };
        task.run(py, |task| self.0.send(&request.0, &pass_on, task)).map(HttpReply::from)
    }

    fn run(
        &self,
        py: Python,
        source: &Bound<PyAny>,
        settings: &Bound<PyAny>,
        allows: Py<PyAny>,
        report: Py<PyAny>,
        task: &Task,
    ) -> PyResult<Vec<HttpOutcome>> {
        let (source, settings) = (depythonize(source)?, depythonize(settings)?);
        let outcomes = task.run(py, |task| self.0.run(source, None, &settings, &Callbacks { allows, report }, task))?;
        Ok(outcomes.into_iter().map(HttpOutcome).collect())
    }

    fn complete(&self, py: Python, source: &Bound<PyAny>, point: usize) -> PyResult<Vec<HttpSuggestion>> {
        let source = depythonize(source)?;
        let found = detached(py, || self.0.complete(&source, point))?.into_iter();
        Ok(found.map(|it| HttpSuggestion { trigger: it.trigger, annotation: it.annotation, text: it.text }).collect())
    }

    fn clear_cookies(&self, py: Python) -> PyResult<()> {
        detached(py, || self.0.clear_cookies())
    }
}

struct Callbacks {
    allows: Py<PyAny>,
    report: Py<PyAny>,
}

impl Supervisor for Callbacks {
    fn allows(&self, concern: &Concern) -> bool {
        call(&self.allows, HttpConcern::from(concern))
    }

    fn report(&self, outcome: &Outcome) {
        call(&self.report, HttpOutcome(outcome.clone()));
    }
}

/// Whether the answer is true. An exception is printed, and counts as a no.
fn call(function: &Py<PyAny>, argument: impl for<'py> IntoPyObject<'py>) -> bool {
    Python::attach(|py| {
        let answer = function.call1(py, (argument,)).and_then(|answer| answer.is_truthy(py));
        answer.map_err(|error| error.write_unraisable(py, None)).unwrap_or(false)
    })
}

#[pyclass(frozen, get_all)]
struct HttpConcern {
    question: String,
    is_asked_each_time: bool,
}

impl From<&Concern> for HttpConcern {
    fn from(concern: &Concern) -> Self {
        Self { question: concern.to_string(), is_asked_each_time: matches!(concern, Concern::Note(_)) }
    }
}

#[pyclass(frozen, get_all)]
struct HttpEnvironments {
    names: Vec<String>,
    in_use: Option<String>,
}

#[pyclass(frozen, get_all)]
struct HttpPiece {
    status_line: Option<String>,
    text: String,
}

#[pyclass(frozen, get_all)]
struct HttpPrompt {
    name: String,
    description: String,
    is_secret: bool,
}

#[pyclass(frozen, get_all)]
struct HttpSuggestion {
    trigger: String,
    annotation: &'static str,
    text: String,
}

#[pyclass(frozen, get_all)]
struct HttpTest {
    name: String,
    failure: Option<String>,
}

#[pyclass(frozen)]
struct HttpOutcome(Outcome);

#[pymethods]
impl HttpOutcome {
    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    #[getter]
    fn request(&self) -> &str {
        &self.0.request
    }

    #[getter]
    fn line(&self) -> usize {
        self.0.place.line
    }

    #[getter]
    fn status(&self) -> Option<u16> {
        self.0.status
    }

    #[getter]
    fn seconds(&self) -> f64 {
        self.0.elapsed.as_secs_f64()
    }

    #[getter]
    fn error(&self) -> Option<&str> {
        self.0.error.as_deref()
    }

    #[getter]
    fn tests(&self) -> Vec<HttpTest> {
        self.0.tests.iter().map(|test| HttpTest { name: test.name.clone(), failure: test.failure.clone() }).collect()
    }

    #[getter]
    fn tally(&self) -> Option<String> {
        self.0.tally()
    }

    #[getter]
    fn log(&self) -> Vec<String> {
        self.0.log.clone()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes.clone()
    }

    #[getter]
    fn passed(&self) -> bool {
        self.0.passed()
    }

    #[getter]
    fn text(&self) -> String {
        self.0.to_string()
    }
}

#[pyclass(frozen)]
struct HttpRequest(Request);

#[pymethods]
impl HttpRequest {
    #[getter]
    fn concerns(&self) -> Vec<HttpConcern> {
        self.0.concerns.iter().map(HttpConcern::from).collect()
    }

    #[getter]
    fn is_unlogged(&self) -> bool {
        self.0.is_unlogged
    }

    fn masked(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.masked())
    }

    fn as_curl(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.as_curl())?.map_err(user_error)
    }
}

/// The text is handed over once, so that it is not held here as well.
#[pyclass(frozen)]
struct HttpReply(Response, Mutex<String>);

impl From<Response> for HttpReply {
    fn from(mut reply: Response) -> Self {
        let text = std::mem::take(&mut reply.text);
        Self(reply, Mutex::new(text))
    }
}

#[pymethods]
impl HttpReply {
    #[getter]
    fn title(&self) -> &str {
        &self.0.title
    }

    #[getter]
    fn head(&self) -> &str {
        &self.0.head
    }

    #[getter]
    fn kind(&self) -> &str {
        self.0.kind.word()
    }

    #[getter]
    fn masked_head(&self) -> &str {
        &self.0.masked_head
    }

    #[getter]
    fn masked_body(&self) -> &str {
        &self.0.masked_body
    }

    #[getter]
    fn outcome(&self) -> HttpOutcome {
        HttpOutcome(self.0.outcome.clone())
    }

    #[getter]
    fn size(&self) -> usize {
        self.0.body.len()
    }

    fn take_text(&self) -> String {
        std::mem::take(&mut lock(&self.1))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let written = detached(py, || atomic::write(&path, &self.0.body))?;
        written.map_err(|error| user_error(format!("could not write {}: {error}", path.display())))
    }
}

#[pyfunction]
fn chosen_request(py: Python, document: PyBackedStr, selections: Vec<(usize, usize)>) -> PyResult<String> {
    detached(py, || ferrite_rester::chosen(&document, &selections))
}

#[pyfunction]
fn encode_form(py: Python, block: String, marks: &Bound<PyAny>) -> PyResult<String> {
    let marks = depythonize(marks)?;
    detached(py, || ferrite_rester::encode_form(&block, &marks))?.map_err(user_error)
}

#[pyfunction]
fn request_environments(py: Python, source: &Bound<PyAny>) -> PyResult<HttpEnvironments> {
    let source = depythonize(source)?;
    let choice = detached(py, || ferrite_rester::environment_choice(&source))?.map_err(user_error)?;
    Ok(HttpEnvironments { names: choice.names, in_use: choice.in_use })
}

#[pyfunction]
fn request_prompts(py: Python, text: PyBackedStr) -> PyResult<Vec<HttpPrompt>> {
    let prompts = detached(py, || ferrite_rester::prompts(&text))?.into_iter();
    Ok(prompts.map(|it| HttpPrompt { name: it.name, description: it.description, is_secret: it.is_secret }).collect())
}

#[pyfunction]
fn run_request_file(py: Python, run: &Bound<PyAny>, task: &Task) -> PyResult<Vec<HttpOutcome>> {
    let run = depythonize(run)?;
    Ok(task.run(py, |task| ferrite_rester::run_file(&run, &|_| (), task))?.into_iter().map(HttpOutcome).collect())
}

#[pyfunction]
fn run_summary(outcomes: Vec<PyRef<HttpOutcome>>) -> String {
    ferrite_rester::summary(&outcomes.iter().map(|it| it.0.clone()).collect::<Vec<_>>())
}

#[pyfunction]
fn request_overrides<'py>(py: Python<'py>, source: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let source = depythonize(source)?;
    Ok(pythonize(py, &detached(py, || ferrite_rester::overrides(&source))?)?)
}

#[pyfunction]
fn request_points(py: Python, document: PyBackedStr) -> PyResult<Vec<usize>> {
    detached(py, || ferrite_rester::request_points(&document))
}

#[pyfunction]
fn opens_with_request(py: Python, document: PyBackedStr) -> PyResult<bool> {
    detached(py, || ferrite_rester::opens_with_request(&document))
}
