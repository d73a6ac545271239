//! The three requests: definitions, symbol lists and completions.

mod best;
mod caret;
mod completions;
mod definitions;
mod filter;
mod hits;
mod ignored;
mod peek;
mod rank;
mod readings;
mod symbols;

use std::cell::RefCell;
use std::path::Path;

pub use caret::Caret;
pub use completions::{Completion, Completions};
pub use definitions::DefinitionQuery;
use ferrite_text::UserRegex;
use ferrite_workspace::Task;
pub use filter::Filter;
pub use hits::{Hits, Row, Target};
pub use ignored::Ignored;
pub use symbols::{SymbolQuery, Symbols};

use crate::error::{Error, Fault};
use crate::read::TagsFile;
use crate::{Search, Store};

/// The most symbols in a list, and the most completions.
pub const MAX_NAMES: usize = 10_000;
/// The most definitions of one name. They are ranked, and typing in the panel cannot tell them apart, so fewer do.
pub const MAX_DEFINITIONS: usize = 2_000;

/// What went wrong without spoiling the answer.
#[derive(Default)]
struct Warnings(RefCell<Vec<String>>);

impl Warnings {
    fn about(search: &Search) -> Self {
        Self(search.complaints().into())
    }

    fn add(&self, warning: String) {
        let mut all = self.0.borrow_mut();
        if !all.contains(&warning) {
            all.push(warning);
        }
    }

    /// Compiles a pattern from the settings. A bad one is reported and left out.
    fn regex(&self, setting: &str, pattern: &str) -> Option<UserRegex> {
        UserRegex::new(pattern).map_err(|error| self.add(format!("In the \"{setting}\" setting, {error}"))).ok()
    }

    fn take(&self) -> Vec<String> {
        self.0.take()
    }
}

impl Store {
    /// Like [`Store::read`], but a file that cannot be read costs only itself.
    fn read_or_warn<T>(
        &self,
        tags: &Path,
        warnings: &Warnings,
        task: &Task,
        request: impl Fn(&TagsFile) -> Result<T, Fault>,
    ) -> Result<Option<T>, Error> {
        match self.read(tags, task, request) {
            Ok(answer) => Ok(Some(answer)),
            Err(error @ Error::Cancelled(_)) => Err(error),
            Err(error) => {
                warnings.add(error.to_string());
                Ok(None)
            }
        }
    }
}
