//! What every call into the core goes through.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

create_exception!(_core, CoreError, PyException, "The work failed; the message is written for the user.");
create_exception!(_core, Cancelled, PyException, "The work was stopped through its task.");
create_exception!(_core, Panic, PyException, "A bug in the core.");

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("CoreError", module.py().get_type::<CoreError>())?;
    module.add("Cancelled", module.py().get_type::<Cancelled>())?;
    module.add("Panic", module.py().get_type::<Panic>())?;
    module.add_class::<Task>()
}

/// Runs `work` with the GIL released. A panic becomes an ordinary exception, which PyO3's own is not.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(|payload| Panic::new_err(panic_message(&*payload)))
}

/// For an error whose message is written for the user.
pub fn user_error(error: impl ToString) -> PyErr {
    CoreError::new_err(error.to_string())
}

fn panic_message(payload: &(dyn Any + Send)) -> String {
    let literal = || payload.downcast_ref::<&str>().map(|message| (*message).to_owned());
    payload.downcast_ref::<String>().cloned().or_else(literal).unwrap_or_else(|| "unknown panic".to_owned())
}

/// Cancels one piece of work, and carries its progress back.
#[pyclass(frozen)]
#[derive(Default)]
pub struct Task(pub ferrite_workspace::Task);

#[pymethods]
impl Task {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn cancel(&self) {
        self.0.cancel();
    }

    #[getter]
    fn is_cancelled(&self) -> bool {
        self.0.check().is_err()
    }

    #[getter]
    fn percent(&self) -> Option<u8> {
        self.0.percent()
    }
}

impl Task {
    /// Like [`detached`], for work that can fail or be cancelled.
    pub fn run<T: Send, E: ToString + Send>(
        &self,
        py: Python,
        work: impl FnOnce(&ferrite_workspace::Task) -> Result<T, E> + Send,
    ) -> PyResult<T> {
        detached(py, || work(&self.0))?
            .map_err(|error| if self.is_cancelled() { Cancelled::new_err(()) } else { user_error(error) })
    }
}
