use ferrite_indent::paths::{Document, PathError};
use ferrite_indent::{Language, Region, apply};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::depythonize;

use crate::call::{detached, user_error};
use crate::points::{self, Span, TextEdit};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(indent, module)?)?;
    module.add_function(wrap_pyfunction!(data_path, module)?)?;
    module.add_function(wrap_pyfunction!(data_places, module)?)?;
    module.add_function(wrap_pyfunction!(data_query, module)?)
}

#[derive(IntoPyObject)]
struct Outcome {
    edits: Vec<TextEdit>,
    selection: Vec<Span>,
    message: Option<Message>,
    is_whole: bool,
}

#[derive(IntoPyObject)]
struct Message {
    text: String,
    point: Option<usize>,
}

#[derive(IntoPyObject)]
struct Places {
    places: Vec<Place>,
    total: usize,
}

#[derive(IntoPyObject)]
struct Place {
    path: String,
    excerpt: String,
    begin: usize,
    end: usize,
}

#[derive(IntoPyObject)]
struct Matches {
    text: String,
    language: &'static str,
    count: usize,
}

#[pyfunction]
fn indent(
    py: Python,
    text: PyBackedStr,
    action: &Bound<PyAny>,
    options: &Bound<PyAny>,
    selection: Vec<(usize, usize)>,
) -> PyResult<Outcome> {
    let action = depythonize(action)?;
    let options = depythonize(options)?;
    let selection: Vec<_> = selection.into_iter().map(|(anchor, caret)| Region { anchor, caret }).collect();
    let outcome = detached(py, || apply(&text, action, &options, &selection))?;
    Ok(Outcome {
        edits: points::all(outcome.edits),
        selection: outcome.selection.iter().map(|region| Span { a: region.anchor, b: region.caret }).collect(),
        message: outcome.message.map(|message| Message { text: message.text, point: message.point }),
        is_whole: outcome.is_whole,
    })
}

#[pyfunction]
fn data_path(py: Python, text: PyBackedStr, caret: usize) -> PyResult<String> {
    ask(py, &text, caret, |document| document.path())
}

#[pyfunction]
fn data_places(py: Python, text: PyBackedStr, caret: usize, path: Option<&str>) -> PyResult<Places> {
    let found = ask(py, &text, caret, |document| path.map_or_else(|| Ok(document.list()), |path| document.find(path)))?;
    let places = found.rows.into_iter().map(|row| Place {
        path: row.path,
        excerpt: row.excerpt,
        begin: row.span.start,
        end: row.span.end,
    });
    Ok(Places { places: places.collect(), total: found.total })
}

#[pyfunction]
fn data_query(py: Python, text: PyBackedStr, caret: usize, path: &str, options: &Bound<PyAny>) -> PyResult<Matches> {
    let options = depythonize(options)?;
    let found = ask(py, &text, caret, |document| document.query(path, &options))?;
    let language = match found.language {
        Language::Json => "json",
        Language::Xml => "xml",
    };
    Ok(Matches { text: found.text, language, count: found.count })
}

fn ask<T: Send>(
    py: Python,
    text: &str,
    caret: usize,
    question: impl FnOnce(&Document) -> Result<T, PathError> + Send,
) -> PyResult<T> {
    detached(py, || question(&Document::new(text, caret)?))?.map_err(user_error)
}
