//! A language's answers, rendered.

use std::ffi::OsString;
use std::sync::Arc;

use ferrite_language::{self as language, Kind, render};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::call::detached;
use crate::points::Span;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("DEFINITION_LINK", render::DEFINITION_LINK)?;
    module.add_class::<Replacement>()?;
    module.add_class::<Addition>()?;
    module.add_class::<Completion>()?;
    module.add_class::<Completions>()?;
    module.add_class::<Description>()?;
    module.add_class::<FileEdit>()?;
    module.add_class::<Place>()?;
    module.add_class::<Places>()
}

/// A list may have tens of thousands. Fields that are Python's own objects are read as quickly as a tuple's.
#[pyclass(frozen, get_all)]
struct Completion {
    trigger: Py<PyString>,
    annotation: Py<PyString>,
    snippet: Py<PyString>,
    kind: Py<PyString>,
    details: Py<PyString>,
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
struct Addition {
    row: usize,
    imports: Vec<String>,
    above: String,
    below: String,
}

#[pyclass(frozen, get_all)]
pub struct Completions {
    rows: Py<PyList>,
    is_ordered: bool,
    warnings: Vec<String>,
    signature: Option<String>,
    additions: Vec<Addition>,
}

impl Completions {
    pub fn new(py: Python, found: language::Completions) -> PyResult<Self> {
        let text = |text: &str| PyString::new(py, text).unbind();
        let row = |row: language::Completion| Completion {
            trigger: text(&row.trigger),
            annotation: text(&row.annotation),
            snippet: text(&row.snippet),
            kind: name_of(py, Some(row.kind)),
            details: text(&render::details(row.details)),
        };
        let addition = |(row, language::Addition { imports, above, below })| Addition { row, imports, above, below };
        Ok(Self {
            additions: found.additions.into_iter().map(addition).collect(),
            rows: PyList::new(py, found.rows.into_iter().map(row))?.unbind(),
            is_ordered: found.is_ordered,
            warnings: found.warnings,
            signature: found.signature.as_ref().map(render::signature),
        })
    }
}

/// A key of the Python layer's `KINDS`.
fn name_of(py: Python, kind: Option<Kind>) -> Py<PyString> {
    let name = match kind {
        Some(Kind::Function) => intern!(py, "function"),
        Some(Kind::Keyword) => intern!(py, "keyword"),
        Some(Kind::Markup) => intern!(py, "markup"),
        Some(Kind::Namespace) => intern!(py, "namespace"),
        Some(Kind::Type) => intern!(py, "type"),
        Some(Kind::Variable) => intern!(py, "variable"),
        None => intern!(py, ""),
    };
    name.clone().unbind()
}

/// One of a list, which it shares, so that nothing is copied before it is asked for.
#[pyclass(frozen, skip_from_py_object)]
#[derive(Clone)]
pub struct Place {
    list: Arc<[language::Place]>,
    index: usize,
}

impl From<language::Place> for Place {
    fn from(place: language::Place) -> Self {
        Self { list: [place].into(), index: 0 }
    }
}

impl Place {
    fn get(&self) -> &language::Place {
        &self.list[self.index]
    }
}

#[pymethods]
impl Place {
    #[getter]
    fn path(&self) -> Option<OsString> {
        self.get().path.clone().map(Into::into)
    }

    #[getter]
    fn span(&self) -> Span {
        self.get().span.into()
    }

    #[getter]
    fn label(&self) -> String {
        self.get().label()
    }

    #[getter]
    fn title(&self) -> String {
        self.get().title.clone().unwrap_or_else(|| self.label())
    }

    #[getter]
    fn details(&self) -> String {
        render::row_details(self.get())
    }

    #[getter]
    fn annotation(&self) -> &'static str {
        self.get().doubt.unwrap_or_default()
    }

    #[getter]
    fn kind(&self, py: Python) -> Py<PyString> {
        name_of(py, self.get().kind)
    }
}

#[pyclass(frozen)]
pub struct Places {
    #[pyo3(get)]
    name: String,
    #[pyo3(get)]
    caveat: Option<String>,
    list: Arc<[language::Place]>,
}

impl From<language::Places> for Places {
    fn from(places: language::Places) -> Self {
        Self { name: places.name, caveat: places.caveat, list: places.all.into() }
    }
}

impl From<language::Problems> for Places {
    fn from(problems: language::Problems) -> Self {
        let titled = |problem: language::Problem| language::Place { title: Some(problem.message), ..problem.place };
        Self { name: String::new(), caveat: problems.caveat, list: problems.all.into_iter().map(titled).collect() }
    }
}

#[pymethods]
impl Places {
    fn __len__(&self) -> usize {
        self.list.len()
    }

    fn all(&self) -> Vec<Place> {
        (0..self.list.len()).map(|index| Place { list: self.list.clone(), index }).collect()
    }

    fn listing(&self, py: Python, heading: &str, current: &str) -> PyResult<String> {
        detached(py, || render::listing(heading, &*self.list, current))
    }
}

#[pyclass(frozen, get_all)]
pub struct Description {
    html: String,
    span: Span,
    place: Option<Place>,
    link: Option<String>,
}

impl From<language::Description> for Description {
    fn from(found: language::Description) -> Self {
        Self {
            html: render::description(&found),
            span: found.span.into(),
            place: found.place.map(Place::from),
            link: found.link,
        }
    }
}

#[pyclass(frozen, get_all)]
pub struct FileEdit {
    path: Option<OsString>,
    changes: Vec<Replacement>,
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
struct Replacement {
    span: Span,
    old: String,
    new: String,
}

impl From<language::FileEdit> for FileEdit {
    fn from(edit: language::FileEdit) -> Self {
        let change = |language::Replacement { span, old, new }| Replacement { span: span.into(), old, new };
        Self { path: edit.path.map(Into::into), changes: edit.changes.into_iter().map(change).collect() }
    }
}
