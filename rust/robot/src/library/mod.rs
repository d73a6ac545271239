//! What is not Robot data: libraries and variable files.

mod libdoc;
mod python;
pub mod sketch;
pub mod values;

use std::path::Path;
use std::sync::{Arc, LazyLock};

pub use libdoc::Library;
pub use python::{Described, Environment, Failure, Python, Wanted};

use crate::data::{Data, Keyword};

/// Their keywords give way to another library's.
pub const STANDARD: [&str; 10] = [
    "BuiltIn",
    "Collections",
    "DateTime",
    "Dialogs",
    "OperatingSystem",
    "Process",
    "Screenshot",
    "String",
    "Telnet",
    "XML",
];

/// Only the names, for where Robot Framework is not installed.
pub static BUILT_IN_NAMES: LazyLock<Arc<Data>> = LazyLock::new(|| {
    let keywords = include_str!("built_in.txt").lines().map(|name| Keyword { name: name.into(), ..Keyword::default() });
    Arc::new(Data::of(keywords.collect(), Vec::new()))
});

/// The name that a file gives to what it holds.
pub fn stem(path: &Path) -> String {
    let named = if path.ends_with("__init__.py") { path.parent().unwrap_or(path) } else { path };
    named.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
