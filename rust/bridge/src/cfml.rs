use std::ffi::OsString;
use std::path::PathBuf;

use ferrite_cfml::{Cfdocs, Counterpart, Error, Outline, Request, Session, testbox};
use ferrite_text::Edit;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::rows::{CompletionRow, PlaceRow, completion_rows, place_row, place_rows};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<CfmlDocs>()?;
    module.add_class::<CfmlQuery>()?;
    module.add_class::<Testbox>()?;
    module.add_function(wrap_pyfunction!(cfml_outline, module)?)?;
    module.add_function(wrap_pyfunction!(compact_cfdocs, module)?)?;
    module.add_function(wrap_pyfunction!(toggle_tag_colors, module)?)
}

type Span = (usize, usize);
type EditRow = (usize, usize, String);

#[pyclass(frozen)]
struct CfmlDocs(Cfdocs);

#[pymethods]
impl CfmlDocs {
    #[new]
    fn new(bundled: PathBuf, cache: PathBuf) -> Self {
        Self(Cfdocs::new(bundled, cache))
    }

    fn provide(&self, py: Python, url: &str, retries: bool, task: &Task) -> PyResult<()> {
        task.run(py, |task| self.0.provide(url, retries, task))
    }
}

#[pyclass(frozen)]
struct CfmlQuery(Py<CfmlDocs>, Py<Workspace>, Request, Py<Task>);

#[pymethods]
impl CfmlQuery {
    #[new]
    fn new(docs: Py<CfmlDocs>, workspace: Py<Workspace>, request: &Bound<PyAny>, task: Py<Task>) -> PyResult<Self> {
        Ok(Self(docs, workspace, depythonize(request)?, task))
    }

    fn complete(&self, py: Python) -> PyResult<(Vec<CompletionRow>, Option<String>)> {
        let (rows, help) = self.ask(py, |it| Ok((it.complete(), it.parameter_help())))?;
        Ok((completion_rows(rows), help))
    }

    fn parameter_help(&self, py: Python) -> PyResult<Option<String>> {
        self.ask(py, |it| Ok(it.parameter_help()))
    }

    fn documentation(&self, py: Python, is_exact: bool) -> PyResult<(String, Span, Option<PlaceRow>)> {
        self.ask(py, |it| it.documentation(is_exact)).map(|it| (it.html, it.span, it.place.map(place_row)))
    }

    fn method_preview(&self, py: Python) -> PyResult<(String, Span)> {
        self.ask(py, |it| it.method_preview())
    }

    fn definitions(&self, py: Python) -> PyResult<Vec<PlaceRow>> {
        self.ask(py, |it| it.definitions().map(place_rows))
    }

    fn counterpart(&self, py: Python) -> PyResult<(Option<PlaceRow>, OsString)> {
        Ok(match self.ask(py, |it| it.counterpart())? {
            Counterpart::Found(place) => (Some(place_row(place)), OsString::new()),
            Counterpart::Missing(path) => (None, path.into()),
        })
    }

    fn spec_outline(&self, py: Python) -> PyResult<Vec<PlaceRow>> {
        self.ask(py, |it| Ok(place_rows(it.spec_outline())))
    }

    fn dot_paths(&self, py: Python) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.dot_paths()))
    }

    fn reindex(&self, py: Python) -> PyResult<String> {
        self.ask(py, |it| it.reindex())
    }

    fn closings(&self, py: Python, points: Vec<usize>) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.closings(&points)))
    }

    fn end_tags(&self, py: Python, points: Vec<usize>) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.end_tags(&points)))
    }

    fn is_between_pair(&self, py: Python) -> PyResult<bool> {
        self.ask(py, |it| Ok(it.is_between_pair()))
    }

    fn matching_tag(&self, py: Python) -> PyResult<Span> {
        self.ask(py, |it| it.matching_tag())
    }

    fn doc_comment(&self, py: Python) -> PyResult<(EditRow, usize)> {
        self.ask(py, |it| it.doc_comment()).map(|(edit, point)| (edit_row(edit), point))
    }

    fn names_to_inject(&self, py: Python) -> PyResult<(Option<String>, Vec<String>)> {
        self.ask(py, |it| Ok((it.name_to_inject(), it.names_to_inject())))
    }

    fn inject(
        &self,
        py: Python,
        name: &str,
        templates: [String; 2],
        sorts: bool,
        unit: &str,
    ) -> PyResult<Vec<EditRow>> {
        let edit = self.ask(py, |it| it.inject(name, (&templates[0], &templates[1]), sorts, unit))?;
        Ok(Vec::from_iter(edit.map(edit_row)))
    }

    fn format(&self, py: Python, format: &Bound<PyAny>) -> PyResult<(Vec<EditRow>, Vec<Span>, String)> {
        let format = depythonize(format)?;
        self.ask(py, |it| it.format(&format)).map(|it| (Vec::from_iter(it.edit.map(edit_row)), it.selections, it.note))
    }
}

impl CfmlQuery {
    fn ask<T: Send>(&self, py: Python, question: impl FnOnce(&Session) -> Result<T, Error> + Send) -> PyResult<T> {
        let Self(docs, workspace, request, task) = self;
        task.get().run(py, |task| question(&Session::new(&workspace.get().0, &docs.get().0, request, task)?))
    }
}

#[pyclass(frozen)]
struct Testbox(testbox::Config);

#[pymethods]
impl Testbox {
    #[new]
    fn new(
        py: Python,
        project: &Bound<PyAny>,
        package: &Bound<PyAny>,
        base: PathBuf,
        folders: Vec<PathBuf>,
    ) -> PyResult<Self> {
        let (project, package) = (depythonize(project)?, depythonize(package)?);
        detached(py, || Self(testbox::Config::new(project, package, &base, &folders)))
    }

    fn runners(&self) -> Vec<(String, String)> {
        self.0.runners()
    }

    fn run(&self, py: Python, runner: &str, kind: &str, file: Option<PathBuf>, task: &Task) -> PyResult<String> {
        task.run(py, |task| self.0.run(runner, kind, file.as_deref(), task))
    }
}

fn edit_row(edit: Edit) -> EditRow {
    (edit.begin, edit.end, edit.text)
}

type Declarations = (Vec<(String, Vec<String>)>, Vec<String>);

#[pyfunction]
fn cfml_outline(py: Python, name: &str, text: &str) -> PyResult<Declarations> {
    let Outline { functions, properties, .. } = detached(py, || Outline::parse(name, text))?;
    let written = functions.into_iter().filter(|it| !it.is_implicit);
    let functions = written.map(|it| (it.name, it.parameters.into_iter().map(|it| it.name).collect()));
    Ok((functions.collect(), properties.into_iter().map(|it| it.name).collect()))
}

#[pyfunction]
fn compact_cfdocs(py: Python, source: PathBuf, target: PathBuf) -> PyResult<(usize, usize)> {
    detached(py, || ferrite_cfml::compact_cfdocs(&source, &target))?.map_err(user_error)
}

#[pyfunction]
fn toggle_tag_colors(py: Python, scheme: &str, styles: &Bound<PyAny>) -> PyResult<(String, bool)> {
    let styles: Vec<_> = depythonize(styles)?;
    detached(py, || ferrite_cfml::toggle_tag_colors(scheme, &styles))?.map_err(user_error)
}
