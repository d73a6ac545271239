//! Open-Include: the file that an include, an import or any other text at a caret means.
//!
//! An import goes to its language's rule, in `ferrite_imports`. Any other text is read as a path, and is looked for in
//! `places`. `finder` puts the two in order.

mod environments;
mod finder;
mod places;
mod texts;

use std::path::PathBuf;

pub use environments::{Environment, Environments, Twin};
pub use ferrite_imports::Affixes;
pub use ferrite_imports::addresses::is_for_browser;
pub use ferrite_imports::endings::is_binary;
use ferrite_imports::languages::Site;
use ferrite_paths::{Document, Lookup, System, Target};
use ferrite_workspace::Cancelled;
use serde::Deserialize;

use self::finder::Finder;

/// The keys of `Open-Include.sublime-settings` that decide what a text names.
#[derive(Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub use_strict: bool,
    pub maximum_folder_up: usize,
    pub expand_tilde: bool,
    pub expand_env_var: bool,
    pub auto_extension: Vec<Affixes>,
    pub include_folders: Vec<String>,
    pub python_environment: String,
}

impl Settings {
    fn for_rules(&self) -> ferrite_imports::Settings {
        ferrite_imports::Settings {
            maximum_folder_up: self.maximum_folder_up,
            auto_extension: self.auto_extension.clone(),
            include_folders: self.include_folders.clone(),
            python_environment: self.python_environment.clone(),
        }
    }
}

/// How far a place can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// The language's rule leads there, or the path itself does.
    Sure,
    /// It was searched for, or another text of the line names it. The user is told.
    Guessed,
    /// Only its name fits. It must not open unless the user picks it.
    Doubtful,
}

/// The outcome for one caret.
#[derive(Debug)]
pub struct Outcome {
    /// On a miss, the likeliest text.
    pub target: Target,
    /// Of the target's place.
    pub certainty: Certainty,
    /// What there is to say and to offer, unless the place is sure.
    pub miss: Miss,
}

/// About a text that does not lead to a file by itself.
#[derive(Clone, Debug, Default)]
pub struct Miss {
    /// The file that the text would be.
    pub creatable: Option<PathBuf>,
    /// The text was quoted, so it surely is a path.
    pub is_quoted: bool,
    /// The folders that were looked in.
    pub tried: Vec<PathBuf>,
    /// The rest of the project was searched too.
    pub searched_project: bool,
    /// Why there is no file, in words that follow the text.
    pub reason: Option<&'static str>,
}

/// The answer to a request.
#[derive(Debug)]
pub struct Findings {
    /// One for each caret, or for each file that a selection of several lines names.
    pub outcomes: Vec<Outcome>,
    /// Sentences about manifests and settings that could not be used.
    pub problems: Vec<String>,
}

/// One request.
pub struct Search<'a> {
    /// The view.
    pub document: &'a Document,
    /// Its syntax's scope, which tells the language where the file's name does not.
    pub scope: &'a str,
    /// The user's.
    pub settings: &'a Settings,
    /// Where they work.
    pub system: &'a System,
    /// For the last resort.
    pub lookup: Lookup<'a>,
    /// Of the other open views.
    pub open_folders: &'a [PathBuf],
}

impl Search<'_> {
    /// Looks for what each caret means.
    pub fn run(&self) -> Result<Findings, Cancelled> {
        let for_rules = self.settings.for_rules();
        let site = Site::new(self.document, &for_rules, self.system, &self.lookup);
        let finder = Finder::new(self, &site);
        let mut outcomes = Vec::new();
        for caret in self.document.carets() {
            if caret.selected.contains('\n') {
                outcomes.extend(finder.all_in(&caret)?);
            } else {
                outcomes.push(finder.at(&caret)?);
            }
            self.lookup.task().check()?;
        }
        Ok(Findings { outcomes, problems: site.take_problems() })
    }
}
