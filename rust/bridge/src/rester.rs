use std::path::PathBuf;
use std::sync::Mutex;

use ferrite_rester::{Client, Request, Response};
use ferrite_workspace::{atomic, lock};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::{depythonize, pythonize};

use crate::call::{Task, detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<HttpClient>()?;
    module.add_class::<HttpReply>()?;
    module.add_class::<HttpRequest>()?;
    module.add_function(wrap_pyfunction!(chosen_request, module)?)?;
    module.add_function(wrap_pyfunction!(encode_form, module)?)?;
    module.add_function(wrap_pyfunction!(request_environments, module)?)?;
    module.add_function(wrap_pyfunction!(request_overrides, module)?)?;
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

    fn prepare(&self, py: Python, source: &Bound<PyAny>, settings: &Bound<PyAny>) -> PyResult<HttpRequest> {
        let (source, settings) = (depythonize(source)?, depythonize(settings)?);
        detached(py, || self.0.prepare(&source, settings))?.map(HttpRequest).map_err(user_error)
    }

    fn send(&self, py: Python, request: &HttpRequest, task: &Task) -> PyResult<HttpReply> {
        task.run(py, |task| self.0.send(&request.0, task)).map(HttpReply::from)
    }

    fn clear_cookies(&self, py: Python) -> PyResult<()> {
        detached(py, || self.0.clear_cookies())
    }
}

#[pyclass(frozen)]
struct HttpRequest(Request);

#[pymethods]
impl HttpRequest {
    #[getter]
    fn outside_files(&self) -> Vec<String> {
        self.0.outside_files.iter().map(|path| path.display().to_string()).collect()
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
    fn notes(&self) -> Vec<String> {
        self.0.notes.clone()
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
fn request_environments(py: Python, source: &Bound<PyAny>) -> PyResult<Vec<String>> {
    let source = depythonize(source)?;
    detached(py, || ferrite_rester::environment_names(&source))?.map_err(user_error)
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
