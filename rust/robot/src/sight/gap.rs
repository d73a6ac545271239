//! An import that could not be read, and the names that it may therefore be hiding.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::project::Project;
use crate::data::{Data, ImportKind};
use crate::library::values::is_data_file;
use crate::syntax::names::Key;

#[derive(Clone, Debug)]
pub struct Gap {
    /// As its import has it.
    pub name: String,
    /// What a call has before its dot.
    pub owner: String,
    pub has_alias: bool,
    pub kind: ImportKind,
    pub cause: Cause,
    /// Of its name, if the file that was asked about imports it itself.
    pub range: Option<Range<usize>>,
    pub importer: Option<PathBuf>,
    /// A step imports it, which may never run.
    pub is_late: bool,
    pub(super) hidden: Hidden,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    NotFound,
    NotInstalled,
    HasTests,
    /// Its path has a variable.
    UnknownValue,
    NeedsConsent,
    Remote,
    NoRobot(String),
    Failed(String),
    /// It was read, but not with all its arguments.
    ArgumentsLeftOut,
}

#[derive(Clone, Debug)]
pub enum Hidden {
    Nothing,
    Anything,
    /// What one of these files spells.
    InSources(Vec<PathBuf>),
    Of(Arc<Data>),
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = &self.name;
        match &self.cause {
            Cause::NotFound => write!(formatter, "{name} was not found"),
            Cause::NotInstalled => write!(formatter, "{name} is not installed"),
            Cause::HasTests => write!(formatter, "{name} is a suite, so it cannot be imported"),
            Cause::UnknownValue => write!(formatter, "{name} has a variable whose value is not known"),
            Cause::NeedsConsent => write!(formatter, "{name} was not imported: that needs your consent"),
            Cause::Remote => write!(formatter, "{name} was not imported: describe it in a libdoc file"),
            Cause::NoRobot(reason) | Cause::Failed(reason) => write!(formatter, "{name} could not be read: {reason}"),
            Cause::ArgumentsLeftOut => {
                write!(formatter, "{name} was read without an argument whose value is not known")
            }
        }
    }
}

impl Gap {
    /// Robot would fail on it too.
    pub fn is_certain(&self) -> bool {
        matches!(self.cause, Cause::NotFound | Cause::NotInstalled | Cause::HasTests) && !self.is_late
    }

    pub fn hides_something(&self) -> bool {
        !matches!(self.hidden, Hidden::Nothing)
    }

    /// It could be any resource, or bring in any.
    pub fn is_any_resource(&self) -> bool {
        self.kind == ImportKind::Resource && matches!(self.hidden, Hidden::Anything)
    }

    /// For a name without prefix or owner.
    pub fn may_have_keyword(&self, name: &str, project: &Project) -> bool {
        match &self.hidden {
            _ if self.kind == ImportKind::Variables => false,
            Hidden::Anything => true,
            Hidden::InSources(paths) => paths.iter().any(|path| project.sketch(path).may_have_keyword(name)),
            _ => self.spells_keyword(name, project),
        }
    }

    /// There is a sign that it has the keyword, and not only no sign against.
    pub fn spells_keyword(&self, name: &str, project: &Project) -> bool {
        match &self.hidden {
            _ if self.kind == ImportKind::Variables => false,
            Hidden::Nothing | Hidden::Anything => false,
            Hidden::InSources(paths) => paths.iter().any(|path| project.sketch(path).spells(name)),
            Hidden::Of(data) => data.keywords_fitting(name, Key::of(name)).next().is_some(),
        }
    }

    /// The files that it would have run.
    pub fn sources(&self, project: &Project) -> Vec<PathBuf> {
        match &self.hidden {
            Hidden::InSources(paths) => paths.iter().flat_map(|path| project.sketch(path).files.clone()).collect(),
            _ => Vec::new(),
        }
    }

    pub fn may_have_variable(&self, name: &str, project: &Project) -> bool {
        let may_have = |path: &PathBuf| match is_data_file(path).then(|| project.data_file(path)) {
            Some(Ok(owner)) => owner.data.variables_named(name, Key::of(name)).next().is_some(),
            Some(Err(_)) => true,
            None => project.sketch(path).may_have_variable(name),
        };
        match &self.hidden {
            _ if self.kind == ImportKind::Library => false,
            Hidden::Nothing | Hidden::Of(_) => false,
            Hidden::Anything => true,
            Hidden::InSources(paths) => paths.iter().any(may_have),
        }
    }
}
