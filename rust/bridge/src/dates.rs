use ferrite_dates::{Change, Clock, Excerpt, Locale, Request, Rules, Source, Step};
use pyo3::prelude::*;
use pythonize::depythonize;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::call::{Task, detached, user_error};
use crate::points::{self, Span, TextEdit};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<DateChange>()?;
    module.add_class::<ZoneDatabase>()?;
    module.add_class::<ZoneTime>()?;
    module.add_function(wrap_pyfunction!(date_locale, module)?)?;
    module.add_function(wrap_pyfunction!(format_date, module)?)?;
    module.add_function(wrap_pyfunction!(rewrite_dates, module)?)?;
    module.add_function(wrap_pyfunction!(step_dates, module)?)?;
    module.add_function(wrap_pyfunction!(zone_databases, module)?)?;
    module.add_function(wrap_pyfunction!(zone_times, module)?)
}

#[derive(Deserialize)]
struct FixedClock {
    microseconds: i64,
    zone: String,
}

#[pyclass(frozen, get_all)]
struct ZoneTime {
    name: &'static str,
    time: String,
}

#[pyclass(frozen, get_all)]
struct ZoneDatabase {
    release: String,
    folder: Option<String>,
}

#[pyclass(frozen, get_all)]
struct DateChange {
    edits: Vec<TextEdit>,
    selection: Vec<Span>,
    summary: String,
}

impl From<Change> for DateChange {
    fn from(change: Change) -> Self {
        Self {
            edits: points::all(change.edits),
            selection: change
                .selections
                .into_iter()
                .map(|selection| Span { a: selection.anchor, b: selection.caret })
                .collect(),
            summary: change.summary,
        }
    }
}

fn argument<T: DeserializeOwned>(value: &Bound<PyAny>) -> PyResult<T> {
    depythonize(value).map_err(|error| user_error(format!("a bad argument: {error}")))
}

#[pyfunction]
#[pyo3(signature = (request, clock=None))]
fn format_date(py: Python, request: &Bound<PyAny>, clock: Option<&Bound<PyAny>>) -> PyResult<String> {
    let request: Request = argument(request)?;
    let fixed: Option<FixedClock> = clock.map(argument).transpose()?;
    let read = || fixed.map_or_else(|| Ok(Clock::read()), |fixed| Clock::fixed(fixed.microseconds, &fixed.zone));
    detached(py, || request.render(&read()?))?.map_err(user_error)
}

#[pyfunction]
fn step_dates(py: Python, step: &Bound<PyAny>, excerpts: &Bound<PyAny>) -> PyResult<DateChange> {
    let step: Step = argument(step)?;
    let excerpts: Vec<Excerpt> = argument(excerpts)?;
    Ok(detached(py, || ferrite_dates::step(&step, &excerpts, &Clock::read()))?.map_err(user_error)?.into())
}

#[pyfunction]
fn rewrite_dates(py: Python, request: &Bound<PyAny>, excerpts: &Bound<PyAny>, task: &Task) -> PyResult<DateChange> {
    let request: Request = argument(request)?;
    let excerpts: Vec<Excerpt> = argument(excerpts)?;
    Ok(task.run(py, |task| ferrite_dates::rewrite(&request, &excerpts, &Clock::read(), task))?.into())
}

#[pyfunction]
fn zone_times(py: Python) -> PyResult<Vec<ZoneTime>> {
    let zones = detached(py, || ferrite_dates::zone_times(&Clock::read()))?;
    Ok(zones.into_iter().map(|zone| ZoneTime { name: zone.name, time: zone.time }).collect())
}

#[pyfunction]
fn zone_databases(py: Python) -> PyResult<Vec<ZoneDatabase>> {
    let Rules { in_use, spare } = detached(py, Rules::current)?;
    let record =
        |Source { release, folder }| ZoneDatabase { release, folder: folder.map(|it| it.display().to_string()) };
    Ok([in_use].into_iter().chain(spare).map(record).collect())
}

#[pyfunction]
fn date_locale(py: Python, name: &str) -> PyResult<String> {
    Ok(detached(py, || Locale::chosen(Some(name)))?.map_err(user_error)?.to_string())
}
