//! The questions that every language answers.

use std::path::Path;
use std::sync::Arc;

use ferrite_language::{Completions, Description, Error, Kind, Language, Places, Reach, Signature};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task, parallel};
use serde::Deserialize;

use crate::calls::{self, Call};
use crate::complete::{self, Caret};
use crate::infer::{Budget, Inference};
use crate::php::{self, ClassKind, Document, Parameters, short_name, variable_of};
use crate::project::Project;
use crate::site::Site;
use crate::{describe, references, subject};

/// The caret, and the settings.
#[derive(Debug, Deserialize)]
pub struct Request {
    /// See [`Site::of`].
    pub folders: Vec<FolderPatterns>,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// The user's setting.
    pub parameters: Parameters,
}

/// Answers questions about the current buffer.
pub struct Session<'a> {
    site: Site<'a>,
    request: &'a Request,
    task: &'a Task,
    path: &'a Path,
    document: Arc<Document>,
    /// The caret, in bytes.
    offset: usize,
}

impl<'a> Session<'a> {
    /// There is none outside a Drupal site.
    pub fn new(workspace: &'a Workspace, request: &'a Request, task: &'a Task) -> Result<Self, Error> {
        let Buffer { path, text, .. } = request.buffers.iter().find(|it| it.is_current).ok_or_else(Error::too_large)?;
        let site = Site::of(workspace, path, &request.folders);
        let site = site.ok_or_else(|| Error::nothing("this file is in no Drupal site that is open"))?;
        let offset = Points::new(text).offset_of(request.point);
        Ok(Self { site, request, task, path, document: Arc::new(php::read(text.clone())), offset })
    }

    fn ask<T>(&self, question: impl FnOnce(&Inference) -> Result<T, Error>) -> Result<T, Error> {
        self.ask_about(&self.document, question)
    }

    fn ask_about<T>(
        &self,
        document: &Arc<Document>,
        question: impl FnOnce(&Inference) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // The current buffer is kept out of the index, so that typing leaves the site's tables as they are.
        let others: Vec<_> = self.request.buffers.iter().filter(|buffer| !buffer.is_current).cloned().collect();
        let snapshot = self.site.snapshot(&others, self.task)?;
        let project = Project::new(&snapshot, document, self.path, self.site.folder(), self.task);
        question(&Inference::new(&project, document, &Budget::default()))
    }

    fn call(&self) -> Option<Call<'_>> {
        Call::after(&self.document.tokens, self.document.tokens.before(self.offset))
    }
}

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        let unquoted = self.document.tokens.with_interpolation_as_code(self.offset).map(|it| Arc::new(php::read(it)));
        let document = unquoted.as_ref().unwrap_or(&self.document);
        let Some(caret) = Caret::at(document, self.offset) else { return Ok(Completions::default()) };
        self.ask_about(document, |inference| {
            let found = complete::at(inference, &caret, self.request.parameters)?;
            Ok(Completions { warnings: Vec::from_iter(inference.project.snapshot.warning()), ..found })
        })
    }

    fn definition(&self) -> Result<Places, Error> {
        self.ask(|inference| {
            let targets = subject::at(inference, self.offset)?.targets;
            let all: Vec<_> =
                targets.iter().filter_map(|it| inference.project.place(it.home(), it.name_bytes())).collect();
            if all.is_empty() {
                return Err(Error::nothing(format!("{} is PHP's own", targets[0].name())));
            }
            Ok(Places { name: targets[0].name().into(), all, caveat: None })
        })
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        self.ask(|inference| {
            let around = self.call().filter(|_| reach == Reach::Surroundings);
            let subject = subject::at(inference, self.offset)
                .or_else(|error| around.map_or(Err(error), |call| subject::of_token(inference, call.name)))?;
            let mut description = describe::target(inference.project, &subject.targets[0]);
            if subject.targets.len() > 1 {
                description.origin = format!("one of {} declarations", subject.targets.len());
            }
            let mut points = Points::new(&self.document.tokens.source);
            Ok(Description { span: (points.at(subject.bytes.start), points.at(subject.bytes.end)), ..description })
        })
    }

    fn signature(&self) -> Result<Signature, Error> {
        let call = self.call().ok_or_else(|| Error::nothing("the caret is in no call"))?;
        self.ask(|inference| {
            let callees = calls::callees(inference, call.name);
            let Some(callee) = callees.first() else {
                subject::of_token(inference, call.name)?;
                return Err(Error::nothing("the site declares no constructor for this class"));
            };
            let comment = describe::comment(inference.project, &callees);
            let parameters = callee.parameters().map(|it| comment.parameter(variable_of(it), it)).collect();
            let name = match callee.short_name() {
                "__construct" => short_name(inference.tokens.text(call.name)),
                name => name,
            };
            Ok(Signature { name: name.into(), parameters, current: call.parameter(callee) })
        })
    }

    fn references(&self) -> Result<Places, Error> {
        self.ask(|inference| {
            let target = &subject::at(inference, self.offset)?.targets[0];
            let all = references::of(inference.project, target)?;
            let unread = || "YAML files, docblocks and templates were not searched".to_owned();
            let caveat = inference.project.snapshot.warning().or_else(|| all.is_empty().then(unread));
            Ok(Places { name: target.name().into(), all, caveat })
        })
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.ask(|inference| {
            let project = inference.project;
            let homes = project.homes(|_, skim| skim.functions().chain(skim.classes()).next().is_some())?;
            let by_file = parallel::map(&homes, self.task, |&home| {
                let (text, outline) = (project.text(home), project.outline(home));
                let mut locator = project.locator(home, &text);
                let classes = outline.classes.iter().filter(|class| class.kind != ClassKind::Anonymous);
                let functions = outline.functions.iter().map(|function| (function, Kind::Function));
                let all = functions.chain(classes.map(|class| (&class.declared, Kind::Type)));
                all.map(|(it, kind)| locator.place(it.name_bytes()).of_symbol(it.name(), kind)).collect::<Vec<_>>()
            })?;
            let all = by_file.into_iter().flatten().collect();
            Ok(Places { all, caveat: project.snapshot.warning(), ..Places::default() })
        })
    }
}
