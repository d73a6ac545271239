//! The one class through which every language is asked.

use std::sync::Arc;

use ferrite_language::{Error, ErrorKind, Extent, Reach, render};
use pyo3::create_exception;
use pyo3::prelude::*;

use crate::answers::{Completions, Description, FileEdit, Places};
use crate::call::{Cancelled, CoreError, Task, detached};

create_exception!(_core, NoAnswer, CoreError, "The language looked, and there is none.");
create_exception!(_core, Unsure, NoAnswer, "There may be an answer, but the language cannot tell.");
create_exception!(_core, NeedsConsent, Unsure, "It could tell if it were allowed to run the project's code.");
create_exception!(_core, Obstructed, CoreError, "A refusal, with a list of what stands in the way.");

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("NoAnswer", module.py().get_type::<NoAnswer>())?;
    module.add("Unsure", module.py().get_type::<Unsure>())?;
    module.add("NeedsConsent", module.py().get_type::<NeedsConsent>())?;
    module.add("Obstructed", module.py().get_type::<Obstructed>())?;
    module.add_class::<Language>()
}

pub type Opened<'a> = Result<Box<dyn ferrite_language::Language + 'a>, Error>;

/// All that one request gives a language.
pub trait Inputs: Send + Sync + 'static {
    fn task(&self) -> &Task;

    /// It may take long, so it runs without the GIL.
    fn open(&self) -> Opened<'_>;
}

/// Runs work on a language without the GIL. Each kind of error has its own exception.
pub fn answer<T: Send>(py: Python, task: &Task, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    detached(py, work)?.map_err(|error| match error.kind {
        _ if task.0.check().is_err() => Cancelled::new_err(()),
        ErrorKind::Nothing | ErrorKind::Unsupported => NoAnswer::new_err(error.to_string()),
        ErrorKind::Unsure => Unsure::new_err(error.to_string()),
        ErrorKind::NeedsConsent => NeedsConsent::new_err(error.to_string()),
        ErrorKind::Refused if !error.obstacles.is_empty() => obstructed(py, error),
        ErrorKind::Refused | ErrorKind::Cancelled => CoreError::new_err(error.to_string()),
    })
}

fn obstructed(py: Python, error: Error) -> PyErr {
    let exception = Obstructed::new_err(error.to_string());
    let obstacles = Places::from(ferrite_language::Places { all: error.obstacles, ..Default::default() });
    exception.value(py).setattr("obstacles", obstacles).err().unwrap_or(exception)
}

#[pyclass(frozen, subclass)]
pub struct Language(Arc<dyn Inputs>);

impl Language {
    /// For a language's own class, which adds its own commands.
    pub fn base(inputs: Arc<impl Inputs>) -> PyClassInitializer<Self> {
        Self(inputs).into()
    }

    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&dyn ferrite_language::Language) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        answer(py, self.0.task(), || question(&*self.0.open()?))
    }
}

#[pymethods]
impl Language {
    fn complete(&self, py: Python) -> PyResult<Completions> {
        Completions::new(py, self.ask(py, |language| language.complete())?)
    }

    fn definition(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |language| language.definition().map(Places::from))
    }

    fn describe(&self, py: Python, looks_around: bool) -> PyResult<Description> {
        let reach = if looks_around { Reach::Surroundings } else { Reach::Name };
        self.ask(py, |language| language.describe(reach).map(Description::from))
    }

    fn signature(&self, py: Python) -> PyResult<String> {
        self.ask(py, |language| Ok(render::signature(&language.signature()?)))
    }

    fn references(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |language| language.references().map(Places::from))
    }

    fn name_to_rename(&self, py: Python) -> PyResult<String> {
        self.ask(py, |language| language.name_to_rename())
    }

    fn rename(&self, py: Python, new: &str) -> PyResult<Vec<FileEdit>> {
        self.ask(py, |language| Ok(language.rename(new)?.into_iter().map(FileEdit::from).collect()))
    }

    fn problems(&self, py: Python, is_whole_project: bool) -> PyResult<Places> {
        self.ask(py, |language| language.problems(extent(is_whole_project)).map(Places::from))
    }

    fn symbols(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |language| language.symbols().map(Places::from))
    }
}

pub fn extent(is_whole_project: bool) -> Extent {
    if is_whole_project { Extent::Project } else { Extent::Buffer }
}
