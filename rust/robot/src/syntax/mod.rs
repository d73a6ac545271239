//! Robot data as text. Nothing here knows of another file.

pub mod calls;
pub mod document;
pub mod embedded;
pub mod names;
pub mod occurrences;
pub mod rows;
pub mod validate;
pub mod variables;
pub mod vocabulary;
