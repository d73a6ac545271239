//! CoffeeComplete Plus: what a CoffeeScript expression is, which members it has, and where a name is defined.
//!
//! The index only knows each file's words, and which names it seems to declare. A file gets an outline when a request
//! first needs it, and keeps it until it changes.
//!
//! ```
//! use ferrite_coffee::{Request, Session, Types};
//! use ferrite_language::Language;
//! use ferrite_workspace::index::Buffer;
//!
//! let text = "class Lamp\n  dim: (level) ->\nnew Lamp().";
//! let buffers = vec![Buffer { path: "/a.coffee".into(), text: text.into(), is_current: true }];
//! let request = Request { buffers, point: text.len(), ..Request::default() };
//! let (workspace, types, task) = (Default::default(), Types::default(), Default::default());
//! let required = &Default::default();
//! let session = Session { workspace: &workspace, types: &types, required, request: &request, task: &task };
//! let found = session.complete().unwrap();
//! assert_eq!(found.rows[0].snippet, "dim(${1:level})");
//! ```

mod complete;
mod definition;
mod hints;
mod index;
mod infer;
mod library;
mod mention;
mod outline;
mod parse;
mod project;
mod references;
mod signature;
mod source;

use std::collections::HashMap;

use ferrite_language::{Completions, Description, Error, Language, Places, Reach, Signature};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task, join};
pub use library::Types;
pub use project::Required;
use serde::Deserialize;

use crate::index::Sources;
use crate::infer::Inference;
use crate::mention::Mention;
use crate::project::{Project, Shared};

/// The caret, and the general settings.
#[derive(Debug, Default, Deserialize)]
pub struct Request {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// Names of folders, at any depth.
    pub excluded_dirs: Vec<String>,
    /// If there are any, only these are searched, in each open folder.
    pub restricted_to_paths: Vec<String>,
    /// From a function's name to the type that it returns.
    pub return_types: HashMap<String, String>,
    /// Python's regular expressions, for the members to hide outside their class.
    pub member_exclusions: Vec<String>,
    /// Other names for `this`.
    pub this_aliases: Vec<String>,
}

/// Answers questions about the current buffer.
#[allow(missing_docs)]
pub struct Session<'a> {
    pub workspace: &'a Workspace,
    pub types: &'a Types,
    pub required: &'a Required,
    pub request: &'a Request,
    pub task: &'a Task,
}

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        self.answer(|inference, offset| Ok(complete::at(inference, offset)))
    }

    fn definition(&self) -> Result<Places, Error> {
        self.answer(|inference, offset| definition::places(inference, Mention::at(inference.project.current, offset)?))
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        self.answer(|inference, offset| signature::describe(inference, offset, reach))
    }

    fn signature(&self) -> Result<Signature, Error> {
        self.answer(signature::at)
    }

    fn references(&self) -> Result<Places, Error> {
        self.answer(|inference, offset| references::at(inference, Mention::at(inference.project.current, offset)?))
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.answer(|inference, _| references::symbols(inference.project))
    }
}

impl Session<'_> {
    /// The question gets the caret in bytes.
    fn answer<T>(&self, question: impl FnOnce(&Inference, usize) -> Result<T, Error>) -> Result<T, Error> {
        let &Self { workspace, types, required, request, task } = self;
        let buffer = request.current().ok_or_else(Error::too_large)?;
        let sources = Sources(request.excluded_names().map(str::to_owned).collect());
        let snapshot = workspace.snapshot(&request.searched_folders(), &sources, &request.buffers, task)?;
        let file = &snapshot.files()[snapshot.find(&buffer.path).ok_or_else(Error::too_large)?];
        let current = index::source(file, Some(buffer.text.clone()));
        let project = Project::new(Shared { snapshot: &snapshot, current, request, required, task });
        let found =
            question(&Inference::new(&project, types), Points::new(&current.outline.text).offset_of(request.point));
        task.check()?;
        found
    }
}

impl Request {
    fn current(&self) -> Option<&Buffer> {
        self.buffers.iter().find(|buffer| buffer.is_current)
    }

    /// Whoever edits a file in `lib` keeps sources there, so the folders around the current file count.
    fn excluded_names(&self) -> impl Iterator<Item = &str> {
        let path = self.current().and_then(|buffer| buffer.path.parent());
        let inside = self.folders.iter().find_map(|folder| path?.strip_prefix(&folder.root).ok());
        let is_entered =
            move |name: &str| name != "node_modules" && inside.is_some_and(|it| it.iter().any(|part| part == name));
        self.excluded_dirs.iter().map(String::as_str).filter(move |name| !is_entered(name))
    }

    /// What a search that found nothing has left out, as far as the top of the open folders shows.
    fn unsearched(&self) -> Option<String> {
        if !self.restricted_to_paths.is_empty() {
            return Some(format!("only {} was searched", self.restricted_to_paths.join(", ")));
        }
        let is_there = |name: &&str| self.folders.iter().any(|folder| folder.root.join(name).is_dir());
        let names: Vec<_> = self.excluded_names().filter(|name| !name.starts_with('.')).filter(is_there).collect();
        (!names.is_empty()).then(|| format!("not searched: {}", names.join(", ")))
    }

    fn searched_folders(&self) -> Vec<FolderPatterns> {
        if self.restricted_to_paths.is_empty() {
            return self.folders.clone();
        }
        let inside =
            |folder: &FolderPatterns, path| FolderPatterns { root: join(&folder.root, path), ..folder.clone() };
        let all =
            self.folders.iter().flat_map(|folder| self.restricted_to_paths.iter().map(|path| inside(folder, path)));
        all.collect()
    }
}
