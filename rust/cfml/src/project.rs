//! Going through every component and template of the project.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::Task;
use ferrite_workspace::index::{Buffer, Scope, Snapshot, Workspace};

use crate::file_names::has_extension;
use crate::index::Components;
use crate::session::Shared;
use crate::{Cfdocs, Error, Request, Session};

#[derive(Clone, PartialEq)]
struct Sources;

impl Scope for Sources {
    fn takes(&self, _: &str, name: &str) -> bool {
        ["cfc", "cfm", "cfml", "cfs"].iter().any(|it| has_extension(name, it))
    }
}

/// What threads need to open files of their own.
pub struct Project<'a> {
    pub request: &'a Request,
    workspace: &'a Workspace,
    cfdocs: &'a Cfdocs,
    task: &'a Task,
    components: Option<Arc<Snapshot<Components>>>,
    shared: Arc<Shared>,
}

impl Project<'_> {
    pub fn open<'s>(&'s self, path: &'s Path, text: &'s str) -> Session<'s> {
        let mut session = Session::in_file(self.workspace, self.cfdocs, self.request, self.task, path, text);
        (session.components, session.shared) = (self.components.clone().into(), self.shared.clone());
        session
    }

    /// About what the index lacks.
    pub fn warning(&self) -> Option<String> {
        self.components.as_ref()?.warning()
    }
}

impl<'a> Session<'a> {
    pub(crate) fn project(&self) -> Project<'a> {
        // The other files must see the current buffer as it is now.
        let buffers = self.request.buffers.iter().map(|buffer| Buffer { is_current: false, ..buffer.clone() });
        let components = self.components_with(&buffers.collect::<Vec<_>>());
        let &Self { workspace, cfdocs, request, task, .. } = self;
        Project { request, workspace, cfdocs, task, components, shared: self.shared.clone() }
    }

    pub(crate) fn sources(&self) -> Result<Vec<PathBuf>, Error> {
        let listed = self.workspace.names(&self.searched_folders(), &Sources, self.task)?.find(|_| true);
        Ok(listed.into_iter().chain([self.path.to_owned()]).collect::<BTreeSet<_>>().into_iter().collect())
    }
}
