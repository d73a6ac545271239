//! What a file sees, and what a name means there.

mod expand;
mod find;
mod gap;
mod graph;
mod namespace;
mod owner;
mod project;
mod resolve;
mod walk;

pub use gap::{Cause, Gap};
pub use graph::Graph;
pub use namespace::{Namespace, Presence};
pub use owner::{FileId, Origin, Owner};
pub use project::Project;
pub use resolve::{Match, Meanings, Site};
