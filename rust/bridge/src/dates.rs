use ferrite_dates::{Clock, Request};
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(format_date, module)?)?;
    module.add_function(wrap_pyfunction!(zone_times, module)?)
}

#[pyfunction]
#[pyo3(signature = (request, clock=None))]
fn format_date(py: Python, request: &Bound<PyAny>, clock: Option<(i64, String)>) -> PyResult<String> {
    let request: Request = depythonize(request).map_err(|error| user_error(format!("a bad argument: {error}")))?;
    let read = || clock.map_or_else(|| Ok(Clock::read()), |(microseconds, zone)| Clock::fixed(microseconds, &zone));
    detached(py, || request.render(&read()?))?.map_err(user_error)
}

#[pyfunction]
fn zone_times(py: Python) -> PyResult<Vec<(&'static str, String)>> {
    detached(py, || ferrite_dates::zone_times(&Clock::read()))
}
