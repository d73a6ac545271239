//! FileManager's changes to files.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Mutex;

use ferrite_files::{Bearing, Change, ClashKind, Error, Fate, Request};
use ferrite_workspace::lock;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<FileChange>()?;
    module.add_class::<FileClash>()?;
    module.add_class::<FileFate>()?;
    module.add_class::<UndoReview>()?;
    module.add_function(wrap_pyfunction!(create_path, module)?)?;
    module.add_function(wrap_pyfunction!(outermost_paths, module)?)?;
    module.add_function(wrap_pyfunction!(paths_depending_on, module)?)
}

/// It is made before the work, so that it has the record whether that ends well, fails or is cancelled.
#[pyclass(frozen)]
#[derive(Default)]
struct FileChange(Mutex<Record>);

#[derive(Default)]
struct Record {
    change: Change,
    bearings: HashMap<PathBuf, Bearing>,
}

impl FileChange {
    fn work<T: Send>(
        &self,
        py: Python,
        task: &Task,
        work: impl FnOnce(&mut Change, &ferrite_workspace::Task) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        task.run(py, |task| work(&mut lock(&self.0).change, task))
    }
}

#[pymethods]
impl FileChange {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn watch(&self, py: Python, paths: Vec<PathBuf>) -> PyResult<()> {
        detached(py, || lock(&self.0).bearings = paths.into_iter().map(|it| (it.clone(), Bearing::of(&it))).collect())
    }

    fn create(&self, py: Python, path: PathBuf, is_folder: bool, task: &Task) -> PyResult<()> {
        self.work(py, task, |change, _| change.create(&path, is_folder))
    }

    fn delete(&self, py: Python, paths: Vec<PathBuf>, task: &Task) -> PyResult<()> {
        self.work(py, task, |change, task| change.delete(&paths, task))
    }

    fn transfer(&self, py: Python, request: &Bound<PyAny>, task: &Task) -> PyResult<Vec<FileClash>> {
        let request: Request = depythonize(request)?;
        self.work(py, task, |change, task| {
            let plan = request.plan(task)?;
            if plan.clashes.is_empty() {
                change.carry_out(&plan, task)?;
            }
            Ok(plan.clashes.into_iter().map(FileClash::from).collect())
        })
    }

    fn reverse(&self, py: Python, earlier: &Self, task: &Task) -> PyResult<()> {
        self.work(py, task, |reversal, task| lock(&earlier.0).change.undo(reversal, task))
    }

    fn review(&self, py: Python, task: &Task) -> PyResult<UndoReview> {
        let review = self.work(py, task, |change, task| Ok(change.review(task)?))?;
        let objections = review.objections.iter().map(ToString::to_string).collect();
        Ok(UndoReview { objections, is_possible: review.is_possible })
    }

    fn tidy_up(&self, py: Python) -> PyResult<()> {
        detached(py, || lock(&self.0).change.tidy_up())
    }

    fn is_empty(&self, py: Python) -> PyResult<bool> {
        detached(py, || lock(&self.0).change.is_empty())
    }

    fn made(&self, py: Python) -> PyResult<Vec<OsString>> {
        detached(py, || lock(&self.0).change.made().map(Into::into).collect())
    }

    fn fate(&self, py: Python, path: PathBuf) -> PyResult<FileFate> {
        detached(py, || {
            let record = lock(&self.0);
            let fate = match record.bearings.get(&path) {
                Some(bearing) => bearing.fate(&record.change),
                None => Bearing::late_fate(&path, &record.change),
            };
            match fate {
                Fate::Stays => FileFate { kind: "stays", path: path.into() },
                Fate::Moved(path) => FileFate { kind: "moved", path: path.into() },
                Fate::Deleted => FileFate { kind: "deleted", path: path.into() },
                Fate::Replaced => FileFate { kind: "replaced", path: path.into() },
            }
        })
    }
}

#[pyclass(frozen, get_all)]
struct FileClash {
    target: OsString,
    kind: &'static str,
}

impl From<ferrite_files::Clash> for FileClash {
    fn from(clash: ferrite_files::Clash) -> Self {
        let kind = match clash.kind {
            ClashKind::Files => "files",
            ClashKind::Folders => "folders",
            ClashKind::Unlike => "unlike",
        };
        Self { target: clash.target.into(), kind }
    }
}

#[pyclass(frozen, get_all)]
struct FileFate {
    kind: &'static str,
    path: OsString,
}

#[pyclass(frozen, get_all)]
struct UndoReview {
    objections: Vec<String>,
    is_possible: bool,
}

#[pyfunction]
fn create_path(py: Python, path: PathBuf, is_folder: bool) -> PyResult<()> {
    detached(py, || Change::default().create(&path, is_folder))?.map_err(user_error)
}

#[pyfunction]
fn outermost_paths(py: Python, paths: Vec<PathBuf>) -> PyResult<Vec<OsString>> {
    detached(py, || ferrite_files::outermost(&paths).into_iter().map(Into::into).collect())
}

#[pyfunction]
fn paths_depending_on(py: Python, items: Vec<PathBuf>, paths: Vec<PathBuf>) -> PyResult<Vec<OsString>> {
    detached(py, || ferrite_files::depending_on(&items, &paths).into_iter().map(Into::into).collect())
}
