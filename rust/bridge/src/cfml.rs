use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use ferrite_cfml::{Cfdocs, Counterpart, Error, Outline, Request, Session, testbox};
use ferrite_language::{self as language, render};
use ferrite_text::Edit;
use pyo3::prelude::*;
use pythonize::depythonize;

use crate::answers::{Place, Places};
use crate::call::{Task, detached, user_error};
use crate::index::Workspace;
use crate::language::{Inputs, Language, Opened, answer};
use crate::points::{self, Span, TextEdit};

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<CfmlDocs>()?;
    module.add_class::<CfmlQuery>()?;
    module.add_class::<CfmlChange>()?;
    module.add_class::<CfmlCounterpart>()?;
    module.add_class::<CfmlDeclaration>()?;
    module.add_class::<CfmlInjectable>()?;
    module.add_class::<CfmlPreview>()?;
    module.add_class::<CfdocsCounts>()?;
    module.add_class::<TagColors>()?;
    module.add_class::<TestboxRunner>()?;
    module.add_class::<Testbox>()?;
    module.add_function(wrap_pyfunction!(cfml_outline, module)?)?;
    module.add_function(wrap_pyfunction!(compact_cfdocs, module)?)?;
    module.add_function(wrap_pyfunction!(toggle_tag_colors, module)?)
}

#[pyclass(frozen, get_all)]
struct CfmlChange {
    edits: Vec<TextEdit>,
    selection: Vec<Span>,
    note: String,
    line_endings: Option<&'static str>,
}

impl CfmlChange {
    fn new(edit: Option<Edit>, selection: Vec<language::Span>, note: String) -> Self {
        Self { edits: points::all(edit), selection: points::all(selection), note, line_endings: None }
    }
}

#[pyclass(frozen, get_all)]
struct CfmlCounterpart {
    place: Option<Place>,
    missing: OsString,
}

#[pyclass(frozen, get_all)]
struct CfmlDeclaration {
    name: String,
    parameters: Option<Vec<String>>,
}

#[pyclass(frozen, get_all)]
struct CfmlInjectable {
    at_caret: Option<String>,
    names: Vec<String>,
}

#[pyclass(frozen, get_all)]
struct CfmlPreview {
    html: String,
    span: Span,
}

#[pyclass(frozen, get_all)]
struct CfdocsCounts {
    functions: usize,
    tags: usize,
}

#[pyclass(frozen, get_all)]
struct TagColors {
    scheme: String,
    are_on: bool,
}

#[pyclass(frozen, get_all)]
struct TestboxRunner {
    name: String,
    address: String,
}

#[pyclass(frozen)]
struct CfmlDocs(Cfdocs);

#[pymethods]
impl CfmlDocs {
    #[new]
    fn new(bundled: PathBuf, cache: PathBuf) -> Self {
        Self(Cfdocs::new(bundled, cache))
    }

    fn provide(&self, py: Python, url: &str, retries: bool, task: &Task) -> PyResult<()> {
        task.run(py, |task| self.0.provide(url, retries, task))
    }
}

struct CfmlInputs {
    docs: Py<CfmlDocs>,
    workspace: Py<Workspace>,
    request: Request,
    task: Py<Task>,
}

impl CfmlInputs {
    fn session(&self) -> Result<Session<'_>, Error> {
        Session::new(&self.workspace.get().0, &self.docs.get().0, &self.request, &self.task.get().0)
    }
}

impl Inputs for CfmlInputs {
    fn task(&self) -> &Task {
        self.task.get()
    }

    fn open(&self) -> Opened<'_> {
        Ok(Box::new(self.session()?))
    }
}

#[pyclass(frozen, extends = Language)]
struct CfmlQuery(Arc<CfmlInputs>);

#[pymethods]
impl CfmlQuery {
    #[new]
    fn new(
        docs: Py<CfmlDocs>,
        workspace: Py<Workspace>,
        request: &Bound<PyAny>,
        task: Py<Task>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let inputs = Arc::new(CfmlInputs { docs, workspace, request: depythonize(request)?, task });
        Ok(Language::base(inputs.clone()).add_subclass(Self(inputs)))
    }

    fn method_preview(&self, py: Python) -> PyResult<CfmlPreview> {
        let preview = self.ask(py, |it| it.method_preview())?;
        Ok(CfmlPreview { html: render::source(&preview.source), span: preview.span.into() })
    }

    fn counterpart(&self, py: Python) -> PyResult<CfmlCounterpart> {
        Ok(match self.ask(py, |it| it.counterpart())? {
            Counterpart::Found(place) => CfmlCounterpart { place: Some(place.into()), missing: OsString::new() },
            Counterpart::Missing(path) => CfmlCounterpart { place: None, missing: path.into() },
        })
    }

    fn spec_outline(&self, py: Python) -> PyResult<Places> {
        self.ask(py, |it| Ok(ferrite_language::Places { all: it.spec_outline(), ..Default::default() }.into()))
    }

    fn dot_paths(&self, py: Python) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.dot_paths()))
    }

    fn reindex(&self, py: Python) -> PyResult<String> {
        self.ask(py, |it| it.reindex())
    }

    fn closings(&self, py: Python, points: Vec<usize>) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.closings(&points)))
    }

    fn end_tags(&self, py: Python, points: Vec<usize>) -> PyResult<Vec<String>> {
        self.ask(py, |it| Ok(it.end_tags(&points)))
    }

    fn is_between_pair(&self, py: Python) -> PyResult<bool> {
        self.ask(py, |it| Ok(it.is_between_pair()))
    }

    fn matching_tag(&self, py: Python) -> PyResult<Span> {
        self.ask(py, |it| it.matching_tag()).map(Span::from)
    }

    fn doc_comment(&self, py: Python) -> PyResult<CfmlChange> {
        let comment = self.ask(py, |it| it.doc_comment())?;
        Ok(CfmlChange::new(Some(comment.edit), vec![(comment.caret, comment.caret)], String::new()))
    }

    fn names_to_inject(&self, py: Python) -> PyResult<CfmlInjectable> {
        self.ask(py, |it| Ok(CfmlInjectable { at_caret: it.name_to_inject(), names: it.names_to_inject() }))
    }

    fn inject(&self, py: Python, name: &str, templates: [String; 2], sorts: bool, unit: &str) -> PyResult<CfmlChange> {
        let edit = self.ask(py, |it| it.inject(name, (&templates[0], &templates[1]), sorts, unit))?;
        Ok(CfmlChange::new(edit, Vec::new(), String::new()))
    }

    fn format(&self, py: Python, format: &Bound<PyAny>) -> PyResult<CfmlChange> {
        let format = depythonize(format)?;
        let done = self.ask(py, |it| it.format(&format))?;
        Ok(CfmlChange {
            line_endings: done.line_ending.map(ferrite_text::LineEnding::name),
            ..CfmlChange::new(done.edit, done.selections, done.note)
        })
    }
}

impl CfmlQuery {
    fn ask<T: Send>(&self, py: Python, question: impl FnOnce(&Session) -> Result<T, Error> + Send) -> PyResult<T> {
        answer(py, self.0.task(), || question(&self.0.session()?))
    }
}

#[pyclass(frozen)]
struct Testbox(testbox::Config);

#[pymethods]
impl Testbox {
    #[new]
    fn new(
        py: Python,
        project: &Bound<PyAny>,
        package: &Bound<PyAny>,
        base: PathBuf,
        folders: Vec<PathBuf>,
    ) -> PyResult<Self> {
        let (project, package) = (depythonize(project)?, depythonize(package)?);
        detached(py, || Self(testbox::Config::new(project, package, &base, &folders)))
    }

    fn runners(&self) -> Vec<TestboxRunner> {
        self.0.runners().into_iter().map(|(name, address)| TestboxRunner { name, address }).collect()
    }

    fn run(&self, py: Python, runner: &str, kind: &str, file: Option<PathBuf>, task: &Task) -> PyResult<String> {
        task.run(py, |task| self.0.run(runner, kind, file.as_deref(), task))
    }
}

#[pyfunction]
fn cfml_outline(py: Python, name: &str, text: &str) -> PyResult<Vec<CfmlDeclaration>> {
    let Outline { functions, properties, .. } = detached(py, || Outline::parse(name, text))?;
    let functions = functions.into_iter().filter(|function| !function.is_implicit).map(|function| CfmlDeclaration {
        name: function.name,
        parameters: Some(function.parameters.into_iter().map(|parameter| parameter.name).collect()),
    });
    let properties = properties.into_iter().map(|property| CfmlDeclaration { name: property.name, parameters: None });
    Ok(functions.chain(properties).collect())
}

#[pyfunction]
fn compact_cfdocs(py: Python, source: PathBuf, target: PathBuf) -> PyResult<CfdocsCounts> {
    let (functions, tags) = detached(py, || ferrite_cfml::compact_cfdocs(&source, &target))?.map_err(user_error)?;
    Ok(CfdocsCounts { functions, tags })
}

#[pyfunction]
fn toggle_tag_colors(py: Python, scheme: &str, styles: &Bound<PyAny>) -> PyResult<TagColors> {
    let styles: Vec<_> = depythonize(styles)?;
    let (scheme, are_on) = detached(py, || ferrite_cfml::toggle_tag_colors(scheme, &styles))?.map_err(user_error)?;
    Ok(TagColors { scheme, are_on })
}
