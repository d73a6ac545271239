//! Reads a pasted curl command, and writes one. Nothing here runs it.

mod form;
mod options;
mod reading;
mod target;
mod writing;

pub(super) use reading::read;
pub use writing::write;
