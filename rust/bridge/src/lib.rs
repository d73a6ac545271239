//! The Python module `ferrite._core`: signatures, conversions and errors, and nothing else.
//!
//! It is one flat module, because PyO3 cannot initialise a nested one twice, and the editor reloads packages.
//! `python_shim/ferrite/_core.pyi` describes it to the type checker.

mod answers;
mod call;
mod cfml;
mod coffee;
mod coverage;
mod dates;
mod drupal;
mod file_manager;
#[cfg(feature = "headless")]
mod headless;
mod http;
mod include;
mod indent;
mod index;
mod language;
mod launch;
mod overrides;
mod paths;
mod points;
mod rester;
mod robot;
#[cfg(feature = "headless")]
mod shell;
mod tags;
mod tasks;
mod text;
mod usage;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    // Only a release's build knows where it is published.
    module.add("__repository__", option_env!("FERRITE_REPOSITORY"))?;
    call::register(module)?;
    text::register(module)?;
    points::register(module)?;
    coverage::register(module)?;
    dates::register(module)?;
    indent::register(module)?;
    overrides::register(module)?;
    tags::register(module)?;
    tasks::register(module)?;
    index::register(module)?;
    answers::register(module)?;
    language::register(module)?;
    usage::register(module)?;
    drupal::register(module)?;
    coffee::register(module)?;
    launch::register(module)?;
    paths::register(module)?;
    include::register(module)?;
    file_manager::register(module)?;
    http::register(module)?;
    rester::register(module)?;
    robot::register(module)?;
    cfml::register(module)?;
    #[cfg(feature = "headless")]
    headless::register(module)?;
    #[cfg(feature = "headless")]
    shell::register(module)?;
    Ok(())
}
