//! Goto Usage: where the thing defined at the caret is used.
//!
//! The index only knows which words each file has. A request parses the files that have the name, follows their imports
//! back to the definition, and keeps what it parsed for the next request.
//!
//! ```
//! use ferrite_usage::{Project, Request, Session, Settings};
//! use ferrite_workspace::{FolderPatterns, index::Buffer};
//!
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("shop.js"), "import Basket from './cart';\nnew Basket();\n")?;
//! let cart = Buffer { path: folder.path().join("cart.js"), text: "export default class Cart {}".into(), is_current: true };
//! let folders = vec![FolderPatterns { root: folder.path().into(), ..Default::default() }];
//! let project = Project { folders, settings: Settings::default() };
//! let request = Request { project, buffers: vec![cart], selection: (0, 0) };
//! let (workspace, task) = (Default::default(), Default::default());
//! let found = Session::new(&workspace, &request, &task).unwrap().usages().unwrap().all;
//! assert_eq!((found[0].label(), found[0].source.as_str()), ("shop.js:2".into(), "new Basket();"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod declaration;
mod graph;
mod index;
mod infer;
mod language;
mod module;
mod origin;
mod parse;
mod rows;
mod search;
mod session;
mod subject;
mod terms;

use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task};
pub use index::Settings;
use serde::Deserialize;
pub use session::Session;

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

/// Reads every file anew, and returns how many there are.
pub fn rebuild(workspace: &Workspace, project: &Project, task: &Task) -> Result<usize, Cancelled> {
    forget(workspace);
    let settings = project.settings.within(&project.folders).with_family_of("any.js");
    let snapshot = workspace.snapshot(&project.folders, &settings, &[], task)?;
    Ok(snapshot.files().iter().filter(|file| settings.lists(file.name())).count())
}

/// Drops all that has been read, for every project.
pub fn forget(workspace: &Workspace) {
    search::forget_leftovers(workspace);
    workspace.forget::<Settings>();
}
