use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_open_url::{self as open_url, Opener};
use ferrite_paths::{Document, Lookup, Place, System, url};
use ferrite_text::UserRegex;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::points::{self, Span};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Found>()?;
    module.add_class::<Spot>()?;
    module.add_class::<Target>()?;
    module.add_function(wrap_pyfunction!(deep_link, module)?)?;
    module.add_function(wrap_pyfunction!(encode_term, module)?)?;
    module.add_function(wrap_pyfunction!(find_targets, module)?)?;
    module.add_function(wrap_pyfunction!(has_scheme, module)?)?;
    module.add_function(wrap_pyfunction!(hovered_link, module)?)?;
    module.add_function(wrap_pyfunction!(link_spans, module)?)?;
    module.add_function(wrap_pyfunction!(may_have_links, module)?)?;
    module.add_function(wrap_pyfunction!(search_pattern, module)?)?;
    module.add_function(wrap_pyfunction!(shortest_path, module)?)?;
    module.add_function(wrap_pyfunction!(target_spans, module)?)
}

#[pyclass(frozen, skip_from_py_object)]
#[derive(Clone)]
pub struct Spot(ferrite_paths::Spot);

impl Spot {
    pub fn of(spot: ferrite_paths::Spot) -> Option<Self> {
        (spot != Default::default()).then_some(Self(spot))
    }
}

#[pymethods]
impl Spot {
    #[getter]
    fn line(&self) -> Option<usize> {
        self.0.line
    }

    #[getter]
    fn sought(&self) -> Option<&str> {
        self.0.sought()
    }

    fn locate(&self, py: Python, text: PyBackedStr) -> PyResult<Option<Span>> {
        detached(py, || self.0.locate(&text).map(Span::from))
    }
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
pub struct Target {
    text: String,
    kind: &'static str,
    places: Vec<OsString>,
    spot: Option<Spot>,
}

impl From<ferrite_paths::Target> for Target {
    fn from(target: ferrite_paths::Target) -> Self {
        let (kind, places, spot) = match target.place {
            Some(Place::Files(paths, spot)) => ("file", paths.into_iter().map(Into::into).collect(), Spot::of(spot)),
            Some(Place::Folder(path)) => ("folder", vec![path.into()], None),
            Some(Place::Address(it)) => (if url::is_web(&it) { "web" } else { "address" }, vec![it.into()], None),
            None => ("nothing", Vec::new(), None),
        };
        Self { text: target.text, kind, places, spot }
    }
}

#[pyclass(frozen, get_all)]
struct Found {
    target: Target,
    namesakes: Vec<OsString>,
    namesakes_spot: Option<Spot>,
    creatable: Option<OsString>,
}

impl From<open_url::Found> for Found {
    fn from(found: open_url::Found) -> Self {
        Self {
            target: found.target.into(),
            namesakes: found.offers.namesakes.into_iter().map(Into::into).collect(),
            namesakes_spot: Spot::of(found.offers.spot),
            creatable: found.offers.creatable.map(Into::into),
        }
    }
}

fn with_opener<T: Send>(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    task: &Task,
    work: impl FnOnce(Opener) -> Result<T, ferrite_workspace::Cancelled> + Send,
) -> PyResult<T> {
    let (py, document, settings): (_, Document, _) = (document.py(), depythonize(document)?, depythonize(settings)?);
    task.run(py, |task| {
        let lookup = Lookup::new(&workspace.0, &document.folders, task);
        work(Opener::new(&document, &settings, &System::host(), lookup))
    })
}

#[pyfunction]
fn find_targets(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    given: Option<String>,
    task: &Task,
) -> PyResult<Vec<Found>> {
    let find = |opener: Opener| given.map_or_else(|| opener.targets(), |text| Ok(vec![opener.target(&text)?]));
    Ok(with_opener(workspace, document, settings, task, find)?.into_iter().map(Found::from).collect())
}

#[pyfunction]
fn target_spans(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    task: &Task,
) -> PyResult<Vec<Span>> {
    with_opener(workspace, document, settings, task, |opener| opener.spans()).map(points::all)
}

#[pyfunction]
fn link_spans(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    with_paths: bool,
    task: &Task,
) -> PyResult<Vec<Span>> {
    with_opener(workspace, document, settings, task, |opener| opener.marks(with_paths)).map(points::all)
}

#[pyfunction]
fn hovered_link(
    workspace: &Workspace,
    document: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    with_paths: bool,
    task: &Task,
) -> PyResult<Option<Found>> {
    Ok(with_opener(workspace, document, settings, task, |opener| opener.hovered(with_paths))?.map(Found::from))
}

#[pyfunction]
fn may_have_links(py: Python, text: PyBackedStr, path: Option<PathBuf>) -> PyResult<bool> {
    detached(py, || open_url::may_have_links(&text, path.as_deref()))
}

#[pyfunction]
fn deep_link(py: Python, number: usize, line: String, selected: String, lines_only: bool) -> PyResult<String> {
    detached(py, || open_url::deep_link(number, &line, &selected, lines_only))
}

#[pyfunction]
fn shortest_path(
    py: Python,
    clipboard: String,
    folder: Option<String>,
    in_backticks: bool,
    lines_only: bool,
) -> PyResult<String> {
    detached(py, || open_url::paste(&clipboard, folder.as_deref(), in_backticks, lines_only, &System::host()))
}

#[pyfunction]
fn encode_term(py: Python, text: String, encoding: String) -> PyResult<Option<String>> {
    detached(py, || url::encode(&text, &encoding))
}

#[pyfunction]
fn has_scheme(py: Python, text: String) -> PyResult<bool> {
    detached(py, || url::scheme(&text).is_some())
}

#[pyfunction]
fn search_pattern(py: Python, pattern: String, text: String) -> PyResult<bool> {
    detached(py, || UserRegex::new(&pattern).map(|regex| regex.find(&text).is_some()))?.map_err(user_error)
}
