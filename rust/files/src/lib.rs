//! FileManager: the paths that are typed, changes to files, and taking them back.
//!
//! A [`Request`] becomes a [`Plan`], whose clashes the user answers. Carrying it out fills a [`Change`], which says
//! what became of each open file and can be undone.
//!
//! ```
//! use ferrite_files::{Bearing, Change, Destination, Fate, Mode, Request};
//!
//! let (folder, task) = (tempfile::tempdir()?, Default::default());
//! let (old, new) = (folder.path().join("a.txt"), folder.path().join("lib/b.txt"));
//! std::fs::write(&old, "text")?;
//! let tab = Bearing::of(&old);
//!
//! let destination = Destination::Name(new.clone());
//! let request = Request { mode: Mode::Move, sources: vec![old.clone()], destination, answers: Default::default() };
//! let mut change = Change::default();
//! change.carry_out(&request.plan(&task)?, &task)?;
//! assert_eq!(tab.fate(&change), Fate::Moved(new));
//!
//! change.undo(&mut Change::default(), &task)?;
//! assert!(old.exists() && !folder.path().join("lib").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aliases;
mod braces;
mod change;
mod copy;
mod disk;
mod draft;
mod error;
mod folders;
mod following;
mod input;
mod mark;
mod naming;
mod place;
mod plan;
mod reference;
mod substitution;
mod wastebin;

pub use aliases::InputError;
pub use change::{Change, Objection, Review};
pub use error::{Action, Error};
pub use folders::{Folder, project_folders};
pub use following::{Bearing, Fate, depending_on};
pub use input::{Completion, Entry, Input, Unknown, list};
pub use naming::{browser_url, copied};
pub use place::outermost;
pub use plan::{Answer, Clash, ClashKind, Destination, Mode, Plan, Request};
pub use reference::{Excerpt, Reference, ReferenceKind};
