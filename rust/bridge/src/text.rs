use std::path::PathBuf;

use ferrite_text::{Lines, Points, escape};
use pyo3::prelude::*;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<TextEdit>()?;
    module.add_function(wrap_pyfunction!(edit_between, module)?)?;
    module.add_function(wrap_pyfunction!(escape_html, module)?)?;
    module.add_function(wrap_pyfunction!(escape_snippet, module)?)?;
    module.add_function(wrap_pyfunction!(line_start, module)?)?;
    module.add_function(wrap_pyfunction!(write_atomically, module)?)
}

#[pyclass(frozen, get_all, skip_from_py_object)]
#[derive(Clone)]
pub struct TextEdit {
    begin: usize,
    end: usize,
    text: String,
}

impl From<ferrite_text::Edit> for TextEdit {
    fn from(edit: ferrite_text::Edit) -> Self {
        Self { begin: edit.begin, end: edit.end, text: edit.text }
    }
}

#[pyfunction]
fn edit_between(py: Python, old: String, new: String) -> PyResult<Option<TextEdit>> {
    detached(py, || ferrite_text::Edit::between(&old, &new).map(TextEdit::from))
}

#[pyfunction]
fn escape_html(py: Python, text: String) -> PyResult<String> {
    detached(py, || escape::html(text))
}

#[pyfunction]
fn escape_snippet(py: Python, text: String) -> PyResult<String> {
    detached(py, || escape::snippet(&text))
}

#[pyfunction]
fn line_start(py: Python, text: String, line: usize) -> PyResult<usize> {
    detached(py, || {
        let lines = Lines::new(&text);
        Points::new(&text).at(lines.span(line.clamp(1, lines.count()) - 1).start)
    })
}

#[pyfunction]
fn write_atomically(py: Python, path: PathBuf, content: &[u8]) -> PyResult<()> {
    Ok(detached(py, || ferrite_workspace::atomic::write(&path, content))??)
}
