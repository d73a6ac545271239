use std::collections::HashMap;
use std::path::PathBuf;

use ferrite_launch::{Command, Recipe};
use ferrite_workspace::Platform;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::call::{detached, user_error};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Launch>()?;
    module.add_function(wrap_pyfunction!(may_run, module)?)?;
    module.add_function(wrap_pyfunction!(plan_launch, module)?)
}

#[derive(Clone, IntoPyObject)]
enum Arguments {
    Line(String),
    Words(Vec<String>),
}

#[pyclass(frozen, get_all)]
struct Launch {
    command: Arguments,
    variables: HashMap<String, String>,
}

#[pyfunction]
fn may_run(py: Python, path: PathBuf) -> PyResult<bool> {
    detached(py, || ferrite_launch::may_run(&path, Platform::HOST, &std::env::var("PATHEXT").unwrap_or_default()))
}

#[pyfunction]
fn plan_launch(py: Python, recipe: &Bound<PyAny>, text: String) -> PyResult<Launch> {
    let recipe: Recipe = depythonize(recipe)?;
    let launch = detached(py, || recipe.launch(&text, Platform::HOST))?.map_err(user_error)?;
    let command = match launch.command {
        Command::Line(line) => Arguments::Line(line),
        Command::Words(words) => Arguments::Words(words),
    };
    Ok(Launch { command, variables: launch.variables.into_iter().collect() })
}
