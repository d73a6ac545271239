//! The name of an override.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use crate::Error;
use crate::packages::is_inner_path;

/// A file of a package.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Target {
    /// The package's name.
    pub package: String,
    /// The path inside it, with `/`.
    pub file: String,
}

impl Target {
    /// It is not checked until it is used.
    pub fn new(package: &str, file: &str) -> Self {
        Self { package: package.to_owned(), file: file.to_owned() }
    }

    /// A relative path that stays inside the package's folder.
    pub(crate) fn path(&self) -> Result<PathBuf, Error> {
        let is_sound = is_inner_path(&self.package) && !self.package.contains('/') && is_inner_path(&self.file);
        let path = || [&*self.package].into_iter().chain(self.file.split('/')).collect();
        is_sound.then(path).ok_or_else(|| Error::BadName(self.to_string()))
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.package, self.file)
    }
}
