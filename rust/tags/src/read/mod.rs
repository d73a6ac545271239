//! Reading tags files.
//!
//! `ctags` truncates its file to rewrite it, and touching a truncated mapping kills the process. So the user's file is
//! only ever read with system calls, and what gets mapped is an [`Index`] that only this crate writes.

mod index;
mod index_writer;
mod lines;
mod sorted;
mod tags_file;
mod user_file;

pub use index::Index;
pub use index_writer::write_index;
pub use tags_file::{Content, Effort, TagsFile};
pub use user_file::UserFile;
