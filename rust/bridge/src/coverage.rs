use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_coverage::{Buffer, Carry, Filter, Gap, Lookup, Row, Spans, Store, Versions, Watcher};
use ferrite_workspace::{Platform, read_text};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::points::{self, Span};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Coverage>()?;
    module.add_class::<CoverageChanges>()?;
    module.add_class::<CoverageFilter>()?;
    module.add_class::<CoverageOverview>()?;
    module.add_class::<CoverageRow>()?;
    module.add_class::<CoverageSpans>()?;
    module.add_class::<CoverageStore>()?;
    module.add_class::<CoverageVersions>()
}

#[pyclass(frozen, get_all)]
struct CoverageSpans {
    uncovered: Vec<Span>,
    partial: Vec<Span>,
    covered: Vec<Span>,
}

#[pyclass(frozen, skip_from_py_object)]
#[derive(Clone)]
struct CoverageRow {
    #[pyo3(get)]
    path: OsString,
    #[pyo3(get)]
    label: String,
    #[pyo3(get)]
    detail: String,
    line: u32,
}

#[pymethods]
impl CoverageRow {
    fn line_in(&self, py: Python, text: PyBackedStr) -> PyResult<u32> {
        detached(py, || {
            read_text(self.path.as_ref()).map_or(self.line, |saved| Carry::new(&saved, &text).near(self.line))
        })
    }
}

impl From<Row> for CoverageRow {
    fn from(row: Row) -> Self {
        Self { path: row.path.into(), label: row.label, detail: row.totals.to_string(), line: row.line }
    }
}

impl From<Gap> for CoverageRow {
    fn from(gap: Gap) -> Self {
        Self { path: gap.path.into(), label: gap.label, detail: gap.detail, line: gap.line }
    }
}

fn rows(items: Vec<impl Into<CoverageRow>>) -> Vec<CoverageRow> {
    items.into_iter().map(Into::into).collect()
}

#[pyclass(frozen, get_all)]
struct CoverageOverview {
    totals: String,
    files: Vec<CoverageRow>,
    folders: Vec<CoverageRow>,
    reports: usize,
    unreadable: usize,
}

#[pyclass(frozen, get_all)]
struct CoverageChanges {
    branch: String,
    totals: String,
    gaps: Vec<CoverageRow>,
    reports: usize,
}

#[pyclass(frozen)]
struct CoverageFilter(Filter);

#[pymethods]
impl CoverageFilter {
    #[new]
    fn new(py: Python, include: Option<Vec<String>>, exclude: Option<Vec<String>>) -> PyResult<Self> {
        detached(py, || Self(Filter::new(include.as_deref(), exclude.as_deref())))
    }

    #[getter]
    fn problems(&self) -> Vec<String> {
        self.0.problems.clone()
    }

    fn includes(&self, py: Python, file: PathBuf) -> PyResult<bool> {
        detached(py, || self.0.includes(&file))
    }
}

#[pyclass(frozen)]
struct CoverageVersions(Versions);

#[pymethods]
impl CoverageVersions {
    #[new]
    fn new() -> Self {
        Self(Versions::default())
    }

    fn note(&self, py: Python, file: PathBuf) -> PyResult<()> {
        detached(py, || self.0.note(&file))
    }
}

#[pyclass(frozen)]
struct CoverageStore {
    store: Store,
    watcher: Watcher,
}

#[pymethods]
impl CoverageStore {
    #[new]
    fn new(on_change: Py<PyAny>) -> Self {
        let tell = move |keys: Vec<u64>| {
            Python::try_attach(|py| {
                if let Err(error) = on_change.call1(py, (keys,)) {
                    error.write_unraisable(py, None);
                }
            });
        };
        Self { store: Store::new(Platform::HOST), watcher: Watcher::new(tell) }
    }

    fn look_up(
        &self,
        py: Python,
        request: &Bound<PyAny>,
        filter: &CoverageFilter,
        versions: &CoverageVersions,
        task: &Task,
    ) -> PyResult<Coverage> {
        let request = depythonize(request)?;
        task.run(py, |task| self.store.look_up(request, &filter.0, &versions.0, task)).map(Coverage)
    }

    fn overview(&self, py: Python, request: &Bound<PyAny>, task: &Task) -> PyResult<CoverageOverview> {
        let request = depythonize(request)?;
        task.run(py, |task| {
            self.store.overview(&request, task).map(|found| CoverageOverview {
                totals: found.totals.to_string(),
                files: rows(found.files),
                folders: rows(found.folders),
                reports: found.reports,
                unreadable: found.unreadable,
            })
        })
    }

    fn changes(
        &self,
        py: Python,
        request: &Bound<PyAny>,
        branch: Option<String>,
        task: &Task,
    ) -> PyResult<CoverageChanges> {
        let request = depythonize(request)?;
        task.run(py, |task| {
            self.store.changes(&request, branch.as_deref(), task).map(|found| CoverageChanges {
                branch: found.branch,
                totals: found.totals.to_string(),
                gaps: rows(found.gaps),
                reports: found.reports,
            })
        })
    }

    fn watch(&self, py: Python, key: u64, coverage: &Coverage) -> PyResult<()> {
        detached(py, || self.watcher.watch(key, &coverage.0))
    }

    fn forget(&self, py: Python, key: u64) -> PyResult<()> {
        detached(py, || self.watcher.forget(key))
    }

    fn stop(&self, py: Python) -> PyResult<()> {
        detached(py, || self.watcher.stop())
    }
}

#[pyclass(frozen)]
struct Coverage(Lookup);

#[pymethods]
impl Coverage {
    #[getter]
    fn totals(&self) -> Option<String> {
        self.0.totals().map(|totals| totals.to_string())
    }

    fn warning(&self, py: Python) -> PyResult<Option<String>> {
        detached(py, || self.0.warning())
    }

    fn spans(&self, py: Python, text: PyBackedStr, is_dirty: bool) -> PyResult<CoverageSpans> {
        let Spans { uncovered, partial, covered } = detached(py, || self.0.spans(Buffer { text: &text, is_dirty }))?;
        Ok(CoverageSpans {
            uncovered: points::all(uncovered),
            partial: points::all(partial),
            covered: points::all(covered),
        })
    }

    fn describe(&self, py: Python, text: PyBackedStr, is_dirty: bool, line: u32) -> PyResult<Option<String>> {
        detached(py, || self.0.describe(Buffer { text: &text, is_dirty }, line))
    }

    fn explanation(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.explanation())
    }
}
