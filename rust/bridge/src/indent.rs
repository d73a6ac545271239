use ferrite_indent::{Error, transform};
use ferrite_text::Points;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pythonize::depythonize;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(indent, module)?)
}

/// The new text unless it is refused, the carets in it, and a message with its point.
type Outcome = (Option<String>, Vec<usize>, Option<(String, Option<usize>)>);

#[pyfunction]
fn indent(
    py: Python,
    text: PyBackedStr,
    action: &Bound<PyAny>,
    options: &Bound<PyAny>,
    carets: Vec<usize>,
) -> PyResult<Outcome> {
    let (action, options) = (depythonize(action)?, depythonize(options)?);
    detached(py, || {
        let mut points = Points::new(&text);
        let offsets: Vec<_> = carets.iter().map(|&caret| points.offset_of(caret)).collect();
        match transform(&text, action, &options, &offsets) {
            Ok(done) => {
                let mut points = Points::new(&done.text);
                let carets = done.carets.iter().map(|&caret| points.at(caret)).collect();
                let problem = done.problem.or(done.note).map(|problem| (problem.kind.to_string(), Some(points.at(problem.offset))));
                (Some(done.text), carets, problem)
            }
            Err(Error::Broken(problem)) => {
                (None, carets, Some((problem.kind.to_string(), Some(points.at(problem.offset)))))
            }
            Err(error) => (None, carets, Some((error.to_string(), None))),
        }
    })
}
