use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_tags::{Followers, Hits, Pace, Search, Store, Target};
use ferrite_text::escape;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached};
use crate::index::Workspace;
use crate::points::Span;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(tag_file_in, module)?)?;
    module.add_class::<TagBuild>()?;
    module.add_class::<TagCatchUp>()?;
    module.add_class::<TagCompletion>()?;
    module.add_class::<TagCompletions>()?;
    module.add_class::<TagHits>()?;
    module.add_class::<TagIgnored>()?;
    module.add_class::<TagRow>()?;
    module.add_class::<TagStore>()
}

#[pyfunction]
fn tag_file_in(py: Python, search: &Bound<PyAny>, folder: PathBuf) -> PyResult<OsString> {
    let search: Search = depythonize(search)?;
    detached(py, || search.tag_file_in(&folder).into())
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
struct TagCompletion {
    name: String,
    kind: &'static str,
    signature_html: String,
}

#[pyclass(frozen, get_all)]
struct TagCompletions {
    items: Vec<TagCompletion>,
    is_cut: bool,
    warnings: Vec<String>,
}

#[pyclass(frozen, get_all)]
struct TagBuild {
    tags_files: Vec<OsString>,
    failures: Vec<String>,
    notes: Vec<String>,
}

#[pyclass(frozen, get_all)]
struct TagRow {
    label: String,
    file_html: String,
    source_html: String,
    kind: &'static str,
}

#[pyclass(frozen, get_all)]
struct TagCatchUp {
    is_behind: bool,
    notes: Vec<String>,
}

#[pyclass(frozen, get_all)]
struct TagIgnored {
    root: OsString,
    folders: Vec<String>,
    summary: Option<String>,
}

#[pyclass(frozen)]
struct TagStore {
    store: Store,
    followers: Followers,
}

#[pymethods]
impl TagStore {
    #[new]
    fn new(cache: PathBuf) -> Self {
        Self { store: Store::new(&cache), followers: Followers::default() }
    }

    fn definitions(&self, py: Python, search: &Bound<PyAny>, query: &Bound<PyAny>, task: &Task) -> PyResult<TagHits> {
        let (search, query) = (depythonize(search)?, depythonize(query)?);
        task.run(py, |task| self.store.definitions(&search, &query, task)).map(TagHits)
    }

    fn symbols(&self, py: Python, search: &Bound<PyAny>, query: &Bound<PyAny>, task: &Task) -> PyResult<TagHits> {
        let (search, query) = (depythonize(search)?, depythonize(query)?);
        task.run(py, |task| self.store.symbols(&search, &query, task)).map(TagHits)
    }

    fn completions(
        &self,
        py: Python,
        search: &Bound<PyAny>,
        prefix: String,
        scope: Option<String>,
        task: &Task,
    ) -> PyResult<TagCompletions> {
        let search = depythonize(search)?;
        task.run(py, |task| {
            self.store.completions(&search, &prefix, scope.as_deref(), task).map(|found| {
                let items = found.items.into_iter().map(|item| TagCompletion {
                    name: item.name,
                    kind: item.kind.word(),
                    signature_html: escape::html(item.signature),
                });
                TagCompletions { items: items.collect(), is_cut: found.is_cut, warnings: found.warnings }
            })
        })
    }

    fn build(
        &self,
        py: Python,
        paths: Vec<PathBuf>,
        search: &Bound<PyAny>,
        recipe: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<TagBuild> {
        let (search, recipe) = (depythonize(search)?, depythonize(recipe)?);
        let built = task.run(py, |task| self.store.build(&paths, &search, &recipe, task))?;
        Ok(TagBuild { tags_files: strings(built.tags_files), failures: built.failures, notes: built.notes })
    }

    fn catch_up(
        &self,
        py: Python,
        workspace: &Workspace,
        search: &Bound<PyAny>,
        upkeep: &Bound<PyAny>,
        is_hurried: bool,
        task: &Task,
    ) -> PyResult<TagCatchUp> {
        let (search, upkeep) = (depythonize(search)?, depythonize(upkeep)?);
        let pace = if is_hurried { Pace::Hurried } else { Pace::Thorough };
        let done =
            task.run(py, |task| self.followers.catch_up(&self.store, &workspace.0, &search, &upkeep, pace, task))?;
        Ok(TagCatchUp { is_behind: done.is_behind, notes: done.notes })
    }

    fn ignored(&self, py: Python, search: &Bound<PyAny>) -> PyResult<Vec<TagIgnored>> {
        let search = depythonize(search)?;
        let builds = detached(py, || self.store.ignored(&search))?.into_iter();
        Ok(builds.map(|it| TagIgnored { summary: it.summary(), root: it.root.into(), folders: it.folders }).collect())
    }

    fn take_unindexed(&self, py: Python) -> PyResult<Vec<OsString>> {
        detached(py, || strings(self.store.take_unindexed()))
    }

    fn index(&self, py: Python, tags: PathBuf, task: &Task) -> PyResult<()> {
        task.run(py, |task| self.store.index(&tags, task))
    }
}

#[pyclass(frozen)]
struct TagHits(Hits);

#[pymethods]
impl TagHits {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    #[getter]
    fn is_cut(&self) -> bool {
        self.0.is_cut
    }

    #[getter]
    fn sought(&self) -> &str {
        &self.0.name
    }

    #[getter]
    fn are_suggestions(&self) -> bool {
        self.0.are_suggestions
    }

    #[getter]
    fn gone(&self) -> Option<OsString> {
        self.0.gone.clone().map(OsString::from)
    }

    #[getter]
    fn searched(&self) -> Vec<OsString> {
        strings(self.0.searched.clone())
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }

    fn rows(&self, py: Python) -> PyResult<Vec<TagRow>> {
        detached(py, || {
            let rows = self.0.rows().map(|row| TagRow {
                label: row.label,
                file_html: escape::html(row.file),
                source_html: escape::html(row.source),
                kind: row.kind.word(),
            });
            rows.collect()
        })
    }

    fn name(&self, index: usize) -> PyResult<String> {
        Ok(self.target(index)?.name())
    }

    fn path(&self, py: Python, index: usize) -> PyResult<OsString> {
        let target = self.target(index)?;
        detached(py, || target.path().into())
    }

    fn locate(
        &self,
        py: Python,
        index: usize,
        text: String,
        recipe: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<Option<Span>> {
        let (target, recipe) = (self.target(index)?, depythonize(recipe)?);
        detached(py, || {
            target.locate_exactly(&text, &recipe, &task.0).map(|found| Span { a: found.start, b: found.end })
        })
    }

    fn peek(
        &self,
        py: Python,
        index: usize,
        text: Option<String>,
        recipe: &Bound<PyAny>,
        task: &Task,
    ) -> PyResult<Option<String>> {
        let (target, recipe) = (self.target(index)?, depythonize(recipe)?);
        detached(py, || target.peek(text, &recipe, &task.0))
    }
}

impl TagHits {
    fn target(&self, index: usize) -> PyResult<Target<'_>> {
        self.0.target(index).ok_or_else(|| PyIndexError::new_err(index))
    }
}

/// Python gets `str`, as the editor's API wants, and not `pathlib.Path`.
fn strings(paths: Vec<PathBuf>) -> Vec<OsString> {
    paths.into_iter().map(OsString::from).collect()
}
