//! Goto Usage: where the thing defined at the caret is used.
//!
//! The index only knows which words each file has. A request parses the files that have the name, follows their imports
//! back to the definition, and keeps what it parsed for the next request.
//!
//! ```
//! use ferrite_usage::{Project, Request, Settings};
//! use ferrite_workspace::{FolderPatterns, index::Buffer};
//!
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("shop.js"), "import Basket from './cart';\nnew Basket();\n")?;
//! let cart = Buffer { path: folder.path().join("cart.js"), text: "export default class Cart {}".into(), is_current: true };
//! let folders = vec![FolderPatterns { root: folder.path().into(), ..Default::default() }];
//! let project = Project { folders, settings: Settings::default() };
//! let request = Request { project, buffers: vec![cart], selection: (0, 0) };
//! let found = ferrite_usage::find(&Default::default(), &request, &Default::default()).unwrap();
//! assert_eq!((found.rows[0].label.as_str(), found.rows[0].source.as_str()), ("shop.js:2", "new Basket();"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod graph;
mod index;
mod module;
mod parse;
mod rows;
mod search;
mod subject;

use ferrite_lexer::Dialect;
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task};
pub use index::Settings;
use serde::Deserialize;

use crate::search::Search;
use crate::subject::Subject;

/// A window's folders and settings.
#[derive(Debug, Deserialize)]
pub struct Project {
    /// The open folders.
    pub folders: Vec<FolderPatterns>,
    /// With the project's own in place of the general ones.
    pub settings: Settings,
}

/// One press of the key.
#[derive(Debug, Deserialize)]
pub struct Request {
    /// Where to search.
    pub project: Project,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In points of the current buffer, the smaller first.
    pub selection: (usize, usize),
}

/// The answer.
#[derive(Debug, Default)]
pub struct Found {
    /// The name that was searched for, if there is one.
    pub subject: Option<String>,
    /// One for each line with a usage. The current file's come last.
    pub rows: Vec<ferrite_text::Place>,
    /// About files that were left out.
    pub warning: Option<String>,
}

/// Finds the subject, and its usages.
pub fn find(workspace: &Workspace, request: &Request, task: &Task) -> Result<Found, Cancelled> {
    let Some(buffer) = request.buffers.iter().find(|buffer| buffer.is_current) else { return Ok(Found::default()) };
    let (name, mut points) = (buffer.path.to_string_lossy(), Points::new(&buffer.text));
    let selection = points.offset_of(request.selection.0)..points.offset_of(request.selection.1);
    let Some(subject) = Subject::find(&buffer.text, Dialect::of(&name), selection) else { return Ok(Found::default()) };

    let settings = request.project.settings.within(&request.project.folders);
    let snapshot = workspace.snapshot(&request.project.folders, &settings, &request.buffers, task)?;
    let mut found = Found { subject: Some(subject.name.clone()), rows: Vec::new(), warning: snapshot.warning() };
    if let Some(current) = snapshot.find(&buffer.path) {
        let usages = Search::run(&snapshot, &settings, current, subject, task)?;
        found.rows = rows::of(&snapshot, usages, current, task)?;
    }
    Ok(found)
}

/// Reads every file anew, and returns how many there are.
pub fn rebuild(workspace: &Workspace, project: &Project, task: &Task) -> Result<usize, Cancelled> {
    forget(workspace);
    let settings = project.settings.within(&project.folders);
    let snapshot = workspace.snapshot(&project.folders, &settings, &[], task)?;
    Ok(snapshot.files().iter().filter(|file| settings.lists(file.name())).count())
}

/// Drops all that has been read, for every project.
pub fn forget(workspace: &Workspace) {
    workspace.forget::<Settings>();
}
