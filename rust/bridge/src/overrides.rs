use std::ffi::OsString;
use std::path::Path;

use ferrite_overrides::{Error, Proposal, Target, Tool, Version};
use ferrite_workspace::Platform;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::{depythonize, pythonize};
use serde::Serialize;

use crate::call::{Task, detached, user_error};
use crate::points::TextEdit;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(diff_file_markers, module)?)?;
    module.add_function(wrap_pyfunction!(merge_conflicts, module)?)?;
    module.add_function(wrap_pyfunction!(report_part_at, module)?)?;
    module.add_function(wrap_pyfunction!(settle_conflicts, module)?)?;
    module.add_class::<Auditor>()?;
    module.add_class::<BaseCopy>()?;
    module.add_class::<DiffFileMarkers>()?;
    module.add_class::<MergeEdits>()
}

type Value = PyResult<Py<PyAny>>;

/// Any object with these attributes.
#[derive(FromPyObject)]
struct Named {
    package: String,
    file: String,
}

impl From<Named> for Target {
    fn from(Named { package, file }: Named) -> Self {
        Self { package, file }
    }
}

#[pyclass(frozen)]
struct Auditor(ferrite_overrides::Auditor);

#[pyclass(frozen)]
struct BaseCopy(ferrite_overrides::BaseCopy);

#[pymethods]
impl BaseCopy {
    #[getter]
    fn path(&self) -> OsString {
        self.0.path.clone().into()
    }
}

#[derive(Serialize)]
struct KeptVersion {
    target: Target,
    id: i64,
    until: String,
}

impl From<Version> for KeptVersion {
    fn from(version: Version) -> Self {
        let until = version.time().format("%Y-%m-%d %H:%M:%S").to_string();
        Self { target: version.target, id: version.id, until }
    }
}

#[pyclass(frozen, get_all)]
struct MergeEdits {
    edits: Vec<TextEdit>,
    conflicts: usize,
    is_partial: bool,
    checksum: u32,
}

impl From<Proposal> for MergeEdits {
    fn from(Proposal { merged, is_partial, checksum }: Proposal) -> Self {
        let edits = merged.edits.into_iter().map(TextEdit::from).collect();
        Self { edits, conflicts: merged.conflicts, is_partial, checksum }
    }
}

#[pyclass(frozen, get_all)]
struct DiffFileMarkers {
    packed: char,
    own: char,
}

#[pyfunction]
fn merge_conflicts(py: Python, text: PyBackedStr) -> Value {
    plain(py, || Ok(ferrite_overrides::conflicts_in(&text)))
}

#[pyfunction]
fn settle_conflicts(
    py: Python,
    text: PyBackedStr,
    selections: Vec<(usize, usize)>,
    choice: &Bound<PyAny>,
) -> PyResult<Vec<TextEdit>> {
    let choice = depythonize(choice).map_err(user_error)?;
    let edits = detached(py, || ferrite_overrides::settle(&text, &selections, choice))?.map_err(user_error)?;
    Ok(edits.into_iter().map(TextEdit::from).collect())
}

#[pyfunction]
fn diff_file_markers() -> DiffFileMarkers {
    let [packed, own] = Tool::MARKERS;
    DiffFileMarkers { packed, own }
}

fn plain<T: Serialize + Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> Value {
    value(py, detached(py, work)?.map_err(user_error))
}

fn value(py: Python, result: PyResult<impl Serialize>) -> Value {
    Ok(pythonize(py, &result?)?.unbind())
}

fn all(targets: Vec<Named>) -> Vec<Target> {
    targets.into_iter().map(Target::from).collect()
}

#[pymethods]
impl Auditor {
    #[new]
    fn new(py: Python, config: &Bound<PyAny>) -> PyResult<Self> {
        let config = depythonize(config)?;
        detached(py, || Self(ferrite_overrides::Auditor::new(config, Platform::HOST)))
    }

    #[getter]
    fn problems(&self) -> Vec<String> {
        self.0.problems.clone()
    }

    fn report(&self, py: Python, kind: &Bound<PyAny>, task: &Task) -> Value {
        let kind = depythonize(kind).map_err(user_error)?;
        value(py, task.run(py, |task| self.0.report(&kind, task)))
    }

    fn about(&self, py: Python, package: String, selectors: Vec<String>, build: u32) -> Value {
        plain(py, || self.0.about(&package, &selectors, build))
    }

    fn enabled_packages(&self, py: Python, must_be_packed: bool) -> PyResult<Vec<String>> {
        detached(py, || self.0.enabled_packages(must_be_packed))
    }

    fn packages_with_overrides(&self, py: Python, or_complete: bool, task: &Task) -> PyResult<Vec<String>> {
        task.run(py, |task| self.0.packages_with_overrides(or_complete, task))
    }

    fn resources(&self, py: Python, package: String) -> Value {
        plain(py, || self.0.resources(&package))
    }

    fn expired_in(&self, py: Python, packages: Vec<String>) -> Value {
        plain(py, || self.0.expired_in(&packages))
    }

    fn stale_overrides(&self, py: Python, task: &Task) -> Value {
        value(py, task.run(py, |task| self.0.stale_overrides(task)))
    }

    fn path_of(&self, py: Python, target: Named) -> PyResult<OsString> {
        detached(py, || self.0.path_of(&target.into()))?.map(OsString::from).map_err(user_error)
    }

    fn track(&self, py: Python, target: Named) -> Value {
        plain(py, || self.0.track(&target.into()))
    }

    fn diff(&self, py: Python, target: Named, upstream: bool) -> Value {
        plain(py, || self.0.diff(&target.into(), upstream))
    }

    fn merge(
        &self,
        py: Python,
        target: Named,
        own: PyBackedStr,
        ancestor: &Bound<PyAny>,
        style: &Bound<PyAny>,
    ) -> PyResult<MergeEdits> {
        let ancestor = depythonize(ancestor).map_err(user_error)?;
        let style = depythonize(style).map_err(user_error)?;
        detached(py, || self.0.merge(&target.into(), &own, ancestor, style).map(MergeEdits::from))?.map_err(user_error)
    }

    fn move_of(&self, py: Python, target: Named) -> Value {
        plain(py, || self.0.move_of(&target.into()))
    }

    fn follow_move(&self, py: Python, target: Named, to: String) -> PyResult<()> {
        detached(py, || self.0.follow_move(&target.into(), &to))?.map_err(user_error)
    }

    fn keep_missing_bases(&self, py: Python, packages: Option<Vec<String>>, task: &Task) -> Value {
        value(py, task.run(py, |task| self.0.keep_missing_bases(packages.as_deref(), task)))
    }

    fn keep_missing_base(&self, py: Python, target: Named) -> PyResult<()> {
        detached(py, || self.0.keep_missing_base(&target.into()))?.map_err(user_error)
    }

    fn propose_base(&self, py: Python, target: Named) -> PyResult<u32> {
        detached(py, || self.0.propose_base(&target.into()))?.map_err(user_error)
    }

    fn accept_base(&self, py: Python, target: Named, checksum: Option<u32>) -> Value {
        plain(py, || Ok(self.0.accept_base(&target.into(), checksum)?.map(|replaced| replaced.id)))
    }

    fn retract_base(&self, py: Python, target: Named, id: i64) -> PyResult<()> {
        detached(py, || self.0.retract_base(&Version { target: target.into(), id }))?.map_err(user_error)
    }

    fn replaced_bases(&self, py: Python) -> Value {
        plain(py, || Ok(Vec::from_iter(self.0.replaced_bases()?.into_iter().map(KeptVersion::from))))
    }

    fn restore_base(&self, py: Python, target: Named, id: i64) -> PyResult<()> {
        detached(py, || self.0.restore_base(&Version { target: target.into(), id }))?.map_err(user_error)
    }

    fn freshen(&self, py: Python, targets: Vec<Named>, task: &Task) -> Value {
        value(py, task.run(py, |task| self.0.freshen(&all(targets), task)))
    }

    fn freshen_archive(&self, py: Python, package: String) -> PyResult<()> {
        detached(py, || self.0.freshen_archive(&package))?.map_err(user_error)
    }

    fn count_extractable(&self, py: Python, package: String) -> PyResult<usize> {
        detached(py, || self.0.count_extractable(&package))?.map_err(user_error)
    }

    fn extract(&self, py: Python, package: String, task: &Task) -> Value {
        value(py, task.run(py, |task| self.0.extract(&package, task)))
    }

    fn revert(&self, py: Python, targets: Vec<Named>, task: &Task) -> Value {
        value(py, task.run(py, |task| self.0.revert(&all(targets), task)))
    }

    fn delete(&self, py: Python, targets: Vec<Named>, discard: Py<PyAny>, task: &Task) -> Value {
        // If the trash refuses, the vault still has its copy.
        let discard = |path: &Path| Python::attach(|py| drop(discard.call1(py, (path.as_os_str(),))));
        value(py, task.run(py, |task| self.0.delete(&all(targets), discard, task)))
    }

    fn removed(&self, py: Python) -> Value {
        plain(py, || Ok(Vec::from_iter(self.0.removed()?.into_iter().map(KeptVersion::from))))
    }

    fn restore(&self, py: Python, target: Named, id: i64) -> Value {
        plain(py, || self.0.restore(&Version { target: target.into(), id }))
    }

    fn copy_base(&self, py: Python, target: Named) -> PyResult<BaseCopy> {
        detached(py, || self.0.copy_base(&target.into()))?.map(BaseCopy).map_err(user_error)
    }

    fn diff_externally(&self, py: Python, target: Named, tool: &Bound<PyAny>, task: &Task) -> PyResult<()> {
        let tool = depythonize(tool)?;
        task.run(py, |task| self.0.diff_externally(&target.into(), &tool, task))
    }
}

#[pyfunction]
fn report_part_at(py: Python, line: &str, column: usize, package: Option<&str>) -> PyResult<Option<&'static str>> {
    detached(py, || ferrite_overrides::part_at(line, column, package))
}
