//! CoffeeComplete Plus: what a CoffeeScript expression is, which members it has, and where a name is defined.
//!
//! The index only knows each file's words, and which classes it seems to define. A file gets an outline when a request
//! first needs it, and keeps it until it changes.
//!
//! ```
//! use ferrite_coffee::{Request, Types};
//! use ferrite_workspace::index::Buffer;
//!
//! let text = "class Lamp\n  dim: (level) ->\nnew Lamp().";
//! let buffers = vec![Buffer { path: "/a.coffee".into(), text: text.into(), is_current: true }];
//! let request = Request { buffers, point: text.len(), ..Request::default() };
//! let found = ferrite_coffee::complete(&Default::default(), &Types::default(), &request, &Default::default()).unwrap();
//! assert_eq!(found.rows[0].snippet, "dim(${1:level})");
//! ```

mod complete;
mod definition;
mod index;
mod infer;
mod outline;
mod parse;
mod types;

use std::collections::HashMap;

pub use complete::Completions;
pub use definition::Definitions;
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task, join};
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

/// What may be typed at the caret.
pub fn complete(
    workspace: &Workspace,
    types: &Types,
    request: &Request,
    task: &Task,
) -> Result<Completions, Cancelled> {
    answer(workspace, types, request, task, complete::at)
}

/// Where the name at the caret is defined. Several places mean that nothing tells them apart.
pub fn define(workspace: &Workspace, types: &Types, request: &Request, task: &Task) -> Result<Definitions, Cancelled> {
    answer(workspace, types, request, task, definition::at)
}

fn answer<T: Default>(
    workspace: &Workspace,
    types: &Types,
    request: &Request,
    task: &Task,
    question: fn(&Inference, &Text, usize) -> T,
) -> Result<T, Cancelled> {
    let Some(buffer) = request.buffers.iter().find(|buffer| buffer.is_current) else { return Ok(T::default()) };
    let restricted = request.folders.iter().flat_map(|folder| {
        request
            .restricted_to_paths
            .iter()
            .map(|path| FolderPatterns { root: join(&folder.root, path), ..folder.clone() })
    });
    let folders = if request.restricted_to_paths.is_empty() { request.folders.clone() } else { restricted.collect() };
    let snapshot = workspace.snapshot(&folders, &Sources(request.excluded_dirs.clone()), &request.buffers, task)?;
    let Some(current) = snapshot.find(&buffer.path) else { return Ok(T::default()) };

    let code = parse::dialect(&buffer.path.to_string_lossy()).code(&buffer.text);
    let text = Text::new(&code);
    let inference = Inference::new(&snapshot, current, types, request, task);
    snapshot.files()[current].facts.outline.get_or_init(|| text.outline());
    let found = question(&inference, &text, Points::new(&buffer.text).offset_of(request.point));
    task.check().map(|()| found)
}
