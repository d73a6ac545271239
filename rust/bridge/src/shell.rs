//! The commands of a shell. They are in the wheel, and not in the editor's package.

use std::ffi::OsString;

use pyo3::prelude::*;

use crate::call::detached;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(run_in_shell, module)?)
}

#[pyfunction]
fn run_in_shell(py: Python, arguments: Vec<OsString>, python: Option<String>) -> PyResult<u8> {
    detached(py, || ferrite_shell::main(&arguments, python.as_deref()) as u8)
}
