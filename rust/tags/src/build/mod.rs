//! Running `ctags`: on whole folders, and on the files that have changed since.

mod arguments;
mod ctags;
mod option_files;
mod pinpoint;
mod rebuild;
mod retag;
mod sources;
mod wildcards;

pub use pinpoint::pinpoint;
pub use rebuild::Built;
pub use retag::Retagger;
pub use sources::{Area, Sources};
