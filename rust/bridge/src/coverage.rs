use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_coverage::{FileRow, Filter, Lookup, Spans, Store};
use ferrite_workspace::{Platform, Poller};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::depythonize;

use crate::call::{Task, detached};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Coverage>()?;
    module.add_class::<CoverageFile>()?;
    module.add_class::<CoverageFiles>()?;
    module.add_class::<CoverageFilter>()?;
    module.add_class::<CoverageSpans>()?;
    module.add_class::<CoverageStore>()
}

#[pyclass(frozen, get_all)]
struct CoverageSpans {
    uncovered: Vec<(usize, usize)>,
    partial: Vec<(usize, usize)>,
    covered: Vec<(usize, usize)>,
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
struct CoverageFile {
    path: OsString,
    label: String,
    totals: String,
    line: u64,
}

impl From<FileRow> for CoverageFile {
    fn from(row: FileRow) -> Self {
        Self { path: row.path.into(), label: row.label, totals: row.totals.to_string(), line: row.line }
    }
}

#[pyclass(frozen, get_all)]
struct CoverageFiles {
    totals: String,
    files: Vec<CoverageFile>,
}

#[pyclass(frozen)]
struct CoverageFilter(Filter);

#[pymethods]
impl CoverageFilter {
    #[new]
    fn new(py: Python, include: Vec<String>, exclude: Vec<String>) -> PyResult<Self> {
        detached(py, || Self(Filter::new(&include, &exclude)))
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
struct CoverageStore {
    store: Store,
    poller: Poller,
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
        Self { store: Store::new(Platform::HOST), poller: Poller::new(tell) }
    }

    fn look_up(&self, py: Python, request: &Bound<PyAny>, filter: &CoverageFilter, task: &Task) -> PyResult<Coverage> {
        let request = depythonize(request)?;
        task.run(py, |task| self.store.look_up(request, &filter.0, task)).map(Coverage)
    }

    fn watch(&self, py: Python, key: u64, coverage: &Coverage) -> PyResult<()> {
        detached(py, || self.poller.watch(key, &coverage.0.sightings))
    }

    fn forget(&self, py: Python, key: u64) -> PyResult<()> {
        detached(py, || self.poller.forget(key))
    }

    fn stop(&self, py: Python) -> PyResult<()> {
        detached(py, || self.poller.stop())
    }
}

#[pyclass(frozen)]
struct Coverage(Lookup);

#[pymethods]
impl Coverage {
    #[getter]
    fn totals(&self) -> Option<String> {
        self.0.coverage().map(|file| file.totals.to_string())
    }

    fn is_stale(&self, py: Python) -> PyResult<bool> {
        detached(py, || self.0.is_stale())
    }

    fn spans(&self, py: Python, text: PyBackedStr) -> PyResult<CoverageSpans> {
        let Spans { uncovered, partial, covered } = detached(py, || self.0.spans(&text))?;
        Ok(CoverageSpans { uncovered, partial, covered })
    }

    fn explanation(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.explanation())
    }

    fn files(&self, py: Python, task: &Task) -> PyResult<Option<CoverageFiles>> {
        let found = task.run(py, |task| self.0.files(task))?;
        Ok(found.map(|(totals, rows)| CoverageFiles {
            totals: totals.to_string(),
            files: rows.into_iter().map(CoverageFile::from).collect(),
        }))
    }
}
