//! FileManager: the paths that are typed, and what is done to files.

mod aliases;
mod braces;
mod input;
mod naming;
pub mod operations;
mod substitution;

pub use aliases::Error;
pub use input::{Entry, Input, list};
pub use naming::{browser_url, copied, path_at};
