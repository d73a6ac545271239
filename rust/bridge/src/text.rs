use std::path::PathBuf;

use ferrite_text::{Lines, Points, escape};
use pyo3::prelude::*;

use crate::call::detached;
use crate::points::TextEdit;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(edit_between, module)?)?;
    module.add_function(wrap_pyfunction!(escape_html, module)?)?;
    module.add_function(wrap_pyfunction!(escape_snippet, module)?)?;
    module.add_function(wrap_pyfunction!(line_start, module)?)?;
    module.add_function(wrap_pyfunction!(write_atomically, module)?)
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
