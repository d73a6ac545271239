use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_dates::Clock;
use ferrite_paths::Lookup;
use ferrite_tasks::{self as tasks, Finished, Link, List, Style};
use ferrite_workspace::FolderPatterns;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::{depythonize, pythonize};
use serde::Serialize;

use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::paths::Spot;
use crate::points::{self, Span, TextEdit};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<TaskLists>()?;
    module.add_class::<TaskLink>()?;
    module.add_function(wrap_pyfunction!(find_task_link, module)?)?;
    module.add_function(wrap_pyfunction!(find_task_url, module)?)
}

/// A record of the core's, as plain Python values under its fields' names.
type Record = PyResult<Py<PyAny>>;

fn record(py: Python, value: impl Serialize) -> Record {
    Ok(pythonize(py, &value)?.unbind())
}

#[derive(IntoPyObject)]
struct Change {
    edits: Vec<TextEdit>,
    selection: Vec<Span>,
    message: Option<String>,
    finished: Py<PyAny>,
}

impl Change {
    fn new(py: Python, change: tasks::Change) -> PyResult<Self> {
        let edits = change.edits.into_iter().map(|(begin, end, text)| ferrite_text::Edit { begin, end, text });
        Ok(Self {
            edits: points::all(edits),
            selection: points::all(change.selection),
            message: change.message,
            finished: record(py, change.finished)?,
        })
    }
}

#[derive(IntoPyObject)]
struct Display {
    stats: String,
    marked: Span,
    regions: BTreeMap<&'static str, Vec<Span>>,
    remaining: Py<PyAny>,
    counts: Py<PyAny>,
    timer: Option<String>,
}

#[derive(IntoPyObject)]
struct DuePreview {
    span: Span,
    meant: Option<String>,
    left: Option<String>,
}

#[derive(IntoPyObject)]
struct OpenTag {
    span: Span,
    tag: String,
    line: usize,
    excerpt: String,
}

#[derive(IntoPyObject)]
struct Filter {
    hidden: Vec<Span>,
    matches: usize,
}

impl From<tasks::Filter> for Filter {
    fn from(filter: tasks::Filter) -> Self {
        Self { hidden: points::all(filter.hidden), matches: filter.matches }
    }
}

#[pyclass(frozen)]
struct TaskLists(Style);

impl TaskLists {
    fn on<T: Send>(&self, py: Python, text: &str, work: impl FnOnce(&List) -> T + Send) -> PyResult<T> {
        detached(py, || work(&List::new(text, &self.0, Clock::read())))
    }
}

#[pymethods]
impl TaskLists {
    #[new]
    fn new(settings: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(depythonize(settings)?))
    }

    fn edit(
        &self,
        py: Python,
        text: PyBackedStr,
        action: &Bound<PyAny>,
        selection: Vec<tasks::Span>,
        history: &Bound<PyAny>,
    ) -> PyResult<Change> {
        let action = depythonize(action).map_err(user_error)?;
        let history: Vec<Finished> = depythonize(history)?;
        Change::new(py, self.on(py, &text, |list| list.edit(&action, &selection, &history))?)
    }

    fn archive_to_file(
        &self,
        py: Python,
        text: PyBackedStr,
        path: PathBuf,
        selection: Vec<tasks::Span>,
        unsaved: Vec<PathBuf>,
    ) -> PyResult<Change> {
        Change::new(
            py,
            self.on(py, &text, |list| list.archive_to_file(&path, &selection, &unsaved))?.map_err(user_error)?,
        )
    }

    fn display(&self, py: Python, text: PyBackedStr, near: usize) -> PyResult<Display> {
        let display = self.on(py, &text, |list| list.display(near))?;
        Ok(Display {
            stats: display.stats,
            marked: display.marked.into(),
            regions: display.regions.into_iter().map(|(key, spans)| (key, points::all(spans))).collect(),
            remaining: record(py, display.remaining)?,
            counts: record(py, display.counts)?,
            timer: display.timer,
        })
    }

    fn stats(&self, py: Python, text: PyBackedStr) -> PyResult<String> {
        self.on(py, &text, |list| list.stats())
    }

    fn due_preview(&self, py: Python, text: PyBackedStr, point: usize) -> PyResult<Option<DuePreview>> {
        let found = self.on(py, &text, |list| list.due_preview(point))?;
        Ok(found.map(|tasks::DuePreview { span, meant, left }| DuePreview { span: span.into(), meant, left }))
    }

    fn open_tags(&self, py: Python, text: PyBackedStr) -> PyResult<Vec<OpenTag>> {
        let row = |tasks::OpenTag { span, tag, line, excerpt }| OpenTag { span: span.into(), tag, line, excerpt };
        Ok(self.on(py, &text, |list| list.open_tags())?.into_iter().map(row).collect())
    }

    fn tag_names(&self, py: Python, text: PyBackedStr, typed_at: usize) -> PyResult<BTreeMap<String, usize>> {
        self.on(py, &text, |list| list.tag_names(typed_at))
    }

    fn filter_by_tags(
        &self,
        py: Python,
        text: PyBackedStr,
        selection: Vec<tasks::Span>,
        include_finished: bool,
    ) -> PyResult<Filter> {
        self.on(py, &text, |list| list.filter_by_tags(&selection, include_finished))?
            .map(Filter::from)
            .map_err(user_error)
    }

    fn filter_by_due(&self, py: Python, text: PyBackedStr) -> PyResult<Filter> {
        self.on(py, &text, |list| list.filter_by_due())?.map(Filter::from).map_err(user_error)
    }

    fn search(&self, py: Python, text: PyBackedStr, query: String) -> PyResult<Filter> {
        self.on(py, &text, |list| list.search(&query))?.map(Filter::from).map_err(user_error)
    }

    fn html(&self, py: Python, text: PyBackedStr, title: String, palette: ferrite_tasks::Palette) -> PyResult<String> {
        self.on(py, &text, |list| list.html(&title, &palette))
    }

    fn place(&self, py: Python, line: PyBackedStr, column: usize) -> Record {
        record(py, detached(py, || ferrite_tasks::place(&line, column, &self.0))?)
    }

    fn calendar(&self, py: Python, link: String) -> PyResult<String> {
        detached(py, || ferrite_tasks::calendar(&link, &self.0.dates(Clock::read())))
    }

    fn agenda(&self, py: Python, workspace: &Workspace, request: &Bound<PyAny>, task: &Task) -> Record {
        let request = depythonize(request)?;
        record(py, task.run(py, |task| ferrite_tasks::agenda(&workspace.0, &request, &self.0, Clock::read(), task))?)
    }
}

/// A spot is a class of its own, which serde cannot write.
#[derive(IntoPyObject)]
struct LinkTargets {
    paths: Vec<OsString>,
    spot: Option<Spot>,
}

#[pyclass(frozen)]
struct TaskLink(Link);

#[pymethods]
impl TaskLink {
    #[getter]
    fn path(&self) -> String {
        self.0.paths.last().cloned().unwrap_or_default()
    }

    fn resolve(
        &self,
        py: Python,
        workspace: &Workspace,
        own_folder: Option<PathBuf>,
        folders: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<LinkTargets> {
        let folders: Vec<FolderPatterns> = depythonize(folders)?;
        let found = task.run(py, |task| {
            self.0.resolve(own_folder.as_deref(), &folders, &Lookup::new(&workspace.0, &folders, task))
        })?;
        Ok(LinkTargets { paths: found.paths.into_iter().map(OsString::from).collect(), spot: Spot::of(found.spot) })
    }
}

#[pyfunction]
fn find_task_link(py: Python, line: String, column: usize) -> PyResult<Option<TaskLink>> {
    detached(py, || ferrite_tasks::find_link(&line, column).map(TaskLink))
}

#[pyfunction]
fn find_task_url(py: Python, line: String, column: usize) -> PyResult<Option<String>> {
    detached(py, || ferrite_tasks::find_url(&line, column))
}
