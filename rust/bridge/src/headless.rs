//! What only the headless editor and the tests call.

use ferrite_scopes::{Header, Syntaxes};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<SyntaxHeader>()?;
    module.add_class::<SyntaxSet>()?;
    module.add_class::<SyntaxTokens>()?;
    module.add_function(wrap_pyfunction!(stock_syntaxes, module)?)?;
    module.add_function(wrap_pyfunction!(syntax_header, module)?)?;
    module.add_function(wrap_pyfunction!(score_selector, module)?)?;
    module.add_function(wrap_pyfunction!(panic_for_test, module)?)
}

#[pyclass(frozen, get_all)]
struct SyntaxHeader {
    name: String,
    scope: String,
    extensions: Vec<String>,
    first_line: Option<String>,
    is_hidden: bool,
}

impl From<Header> for SyntaxHeader {
    fn from(Header { name, scope, extensions, first_line, is_hidden }: Header) -> Self {
        Self { name, scope, extensions, first_line, is_hidden }
    }
}

#[pyclass(frozen, get_all)]
struct SyntaxTokens {
    ends: Vec<usize>,
    scopes: Vec<String>,
}

#[pyclass(frozen)]
struct SyntaxSet(Syntaxes);

#[pymethods]
impl SyntaxSet {
    #[new]
    fn new(py: Python, sources: Vec<String>) -> PyResult<Self> {
        detached(py, || Syntaxes::new(&sources))?.map(Self).map_err(PyValueError::new_err)
    }

    fn tokens(&self, py: Python, base_scope: String, text: String) -> PyResult<SyntaxTokens> {
        let tokens = detached(py, || self.0.tokens(&base_scope, &text))?.map_err(PyValueError::new_err)?;
        Ok(SyntaxTokens { ends: tokens.ends, scopes: tokens.scopes })
    }
}

#[pyfunction]
fn stock_syntaxes(py: Python) -> PyResult<Vec<SyntaxHeader>> {
    detached(py, || ferrite_scopes::stock_headers().into_iter().map(SyntaxHeader::from).collect())
}

#[pyfunction]
fn syntax_header(py: Python, source: String) -> PyResult<SyntaxHeader> {
    detached(py, || ferrite_scopes::header(&source))?.map(SyntaxHeader::from).map_err(PyValueError::new_err)
}

#[pyfunction]
fn score_selector(scopes: String, selector: String) -> u64 {
    ferrite_scopes::score(&scopes, &selector)
}

#[pyfunction]
fn panic_for_test(py: Python, message: String) -> PyResult<()> {
    detached(py, || panic!("{message}"))
}
