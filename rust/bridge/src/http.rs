use pyo3::prelude::*;

use crate::call::Task;

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Fetched>()?;
    module.add_function(wrap_pyfunction!(fetch, module)?)
}

#[pyclass(frozen, get_all)]
struct Fetched {
    kind: &'static str,
    text: String,
}

#[pyfunction]
fn fetch(py: Python, url: String, task: &Task) -> PyResult<Fetched> {
    let reply = task.run(py, |task| ferrite_http::fetch(&url, task))?;
    Ok(Fetched { kind: reply.kind.word(), text: reply.text().into_owned() })
}
