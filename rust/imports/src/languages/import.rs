use std::path::PathBuf;

use ferrite_paths::{Place, Spot};

/// What a language's rule makes of an import.
#[derive(Debug)]
pub struct Import {
    /// As a message should name it.
    pub text: String,
    /// Where the rule leads.
    pub place: Option<Place>,
    /// The place rests on a habit of projects, and the language's tools may not agree.
    pub is_guess: bool,
    /// For when there is no place.
    pub otherwise: Otherwise,
    /// The file that would make it work.
    pub creatable: Option<PathBuf>,
}

/// What is left to try when the rule finds nothing.
#[derive(Debug)]
pub enum Otherwise {
    /// The rule is all there is to it.
    Nothing,
    /// It is known to be no file of the project. The words follow its name in a message.
    Foreign(&'static str),
    /// Files anywhere in the project that end like one of these paths. The language would not take them, so the user
    /// is asked.
    Offer(Vec<String>),
    /// The same, where a build's options may well lead to them. A single one opens, as a guess.
    Open(Vec<String>),
    /// All that is tried for any path.
    AsPath,
}

impl Import {
    /// Several files are a choice, as those of a package are.
    pub(crate) fn new(text: &str, files: impl IntoIterator<Item = PathBuf>) -> Self {
        let files = Vec::from_iter(files);
        Self::leading_to(text, (!files.is_empty()).then(|| Place::Files(files, Spot::default())))
    }

    pub(crate) fn leading_to(text: &str, place: Option<Place>) -> Self {
        Self { text: text.to_owned(), place, is_guess: false, otherwise: Otherwise::Nothing, creatable: None }
    }

    pub(crate) fn foreign(text: &str, why: &'static str) -> Self {
        Self::leading_to(text, None).or(Otherwise::Foreign(why))
    }

    pub(crate) fn guessed(self) -> Self {
        Self { is_guess: true, ..self }
    }

    pub(crate) fn or(self, otherwise: Otherwise) -> Self {
        Self { otherwise, ..self }
    }

    pub(crate) fn or_create(self, creatable: impl Into<Option<PathBuf>>) -> Self {
        Self { creatable: creatable.into(), ..self }
    }

    pub(crate) fn into_files(self) -> Vec<PathBuf> {
        match self.place {
            Some(Place::Files(files, _)) if !self.is_guess => files,
            _ => Vec::new(),
        }
    }
}
