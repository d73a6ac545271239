//! Spans and edits. Python gets named tuples, which are cheap to make by the thousand, and unpack into a `Region`.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, intern};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    [&SPAN, &TEXT_EDIT].into_iter().try_for_each(|record| module.add(record.name, record.class(module.py())?))
}

static SPAN: NamedTuple = NamedTuple::new("Span", "a b");
static TEXT_EDIT: NamedTuple = NamedTuple::new("TextEdit", "begin end text");

struct NamedTuple {
    name: &'static str,
    fields: &'static str,
    class: PyOnceLock<Py<PyAny>>,
}

impl NamedTuple {
    const fn new(name: &'static str, fields: &'static str) -> Self {
        Self { name, fields, class: PyOnceLock::new() }
    }

    fn class(&self, py: Python) -> PyResult<&Py<PyAny>> {
        let define = || py.import("collections")?.call_method1("namedtuple", (self.name, self.fields))?.into_py_any(py);
        self.class.get_or_try_init(py, define)
    }

    /// Past the class's own constructor, which is Python code.
    fn make<'py>(&self, py: Python<'py>, values: impl IntoPyObject<'py>) -> PyResult<Bound<'py, PyAny>> {
        py.get_type::<PyTuple>().call_method1(intern!(py, "__new__"), (self.class(py)?, values))
    }
}

/// Two points, named as the editor's `Region` names them. In a selection, the caret is at `b`.
#[derive(Clone, Copy)]
pub struct Span {
    pub a: usize,
    pub b: usize,
}

impl From<(usize, usize)> for Span {
    fn from((a, b): (usize, usize)) -> Self {
        Self { a, b }
    }
}

impl<'py> IntoPyObject<'py> for Span {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        SPAN.make(py, (self.a, self.b))
    }
}

#[derive(Clone)]
pub struct TextEdit(ferrite_text::Edit);

impl From<ferrite_text::Edit> for TextEdit {
    fn from(edit: ferrite_text::Edit) -> Self {
        Self(edit)
    }
}

impl<'py> IntoPyObject<'py> for TextEdit {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        TEXT_EDIT.make(py, (self.0.begin, self.0.end, self.0.text))
    }
}

/// Spans or edits of a crate's, as the bridge's.
pub fn all<T: From<U>, U>(items: impl IntoIterator<Item = U>) -> Vec<T> {
    items.into_iter().map(T::from).collect()
}
