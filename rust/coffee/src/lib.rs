//! CoffeeComplete Plus: what a CoffeeScript expression is, which members it has, and where a name is defined.
//!
//! The index only knows each file's words, and which classes it seems to define. A file gets an outline when a request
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
//! let found = Session { workspace: &workspace, types: &types, request: &request, task: &task }.complete().unwrap();
//! assert_eq!(found.rows[0].snippet, "dim(${1:level})");
//! ```

mod complete;
mod definition;
mod index;
mod infer;
mod outline;
mod parse;
mod references;
mod signature;
mod types;

use std::collections::HashMap;

use ferrite_language::{Completions, Description, Error, Language, Places, Reach, Signature};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task, join};
use serde::Deserialize;
pub use types::Types;

use crate::index::Sources;
use crate::infer::Inference;
use crate::parse::Text;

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
    pub request: &'a Request,
    pub task: &'a Task,
}

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        self.answer(|inference, text, offset| Ok(complete::at(inference, text, offset)))
    }

    fn definition(&self) -> Result<Places, Error> {
        self.answer(definition::places)
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        self.answer(|inference, text, offset| {
            signature::describe(inference, text, offset).or_else(|error| {
                let call = text.call_around(offset).filter(|_| reach == Reach::Surroundings).ok_or(error)?;
                signature::describe(inference, text, text.tokens[call.name].start)
            })
        })
    }

    fn signature(&self) -> Result<Signature, Error> {
        self.answer(signature::at)
    }

    fn references(&self) -> Result<Places, Error> {
        self.answer(references::at)
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.answer(|inference, _, _| references::symbols(inference))
    }
}

impl Session<'_> {
    /// The question gets the current buffer, and the caret in bytes.
    fn answer<T>(&self, question: impl FnOnce(&Inference, &Text, usize) -> Result<T, Error>) -> Result<T, Error> {
        let &Self { workspace, types, request, task } = self;
        let buffer = request.buffers.iter().find(|buffer| buffer.is_current).ok_or_else(Error::too_large)?;
        let sources = Sources(request.excluded_dirs.clone());
        let snapshot = workspace.snapshot(&request.searched_folders(), &sources, &request.buffers, task)?;
        let current = snapshot.find(&buffer.path).ok_or_else(Error::too_large)?;

        let code = parse::dialect(&buffer.path.to_string_lossy()).code(&buffer.text);
        let text = Text::new(&code);
        let inference = Inference::new(&snapshot, current, types, request, task);
        snapshot.files()[current].facts.outline.get_or_init(|| text.outline());
        let found = question(&inference, &text, Points::new(&buffer.text).offset_of(request.point));
        task.check()?;
        found
    }
}

impl Request {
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
