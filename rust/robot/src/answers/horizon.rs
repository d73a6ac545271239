//! What a file sees by its own imports, and what more it may see when it runs.
//!
//! A resource's keywords run with all that the suite has imported. A folder's `Test Setup` runs in the suites below it.

use std::cell::OnceCell;
use std::sync::Arc;

use ferrite_language::{Error, ErrorKind};
use ferrite_workspace::Cancelled;

use super::session::Session;
use crate::data::Variable;
use crate::sight::{FileId, Gap, Meanings, Namespace, Owner, Site};
use crate::syntax::names::{Key, are_same};
use crate::syntax::occurrences::Occurrence;
use crate::syntax::rows::Cell;
use crate::syntax::variables::{inside, is_number};

/// Robot 7's. The setting may add more.
const BUILT_IN: &str = r"/ : \n CURDIR DEBUG_FILE EMPTY EXECDIR False KEYWORD_MESSAGE KEYWORD_STATUS LOG_FILE LOG_LEVEL
    None null OPTIONS OUTPUT_DIR OUTPUT_FILE PREV_TEST_MESSAGE PREV_TEST_NAME PREV_TEST_STATUS REPORT_FILE SPACE
    SUITE_DOCUMENTATION SUITE_MESSAGE SUITE_METADATA SUITE_NAME SUITE_SOURCE SUITE_STATUS TEMPDIR TEST_DOCUMENTATION
    TEST_MESSAGE TEST_METADATA TEST_NAME TEST_STATUS TEST_TAGS True";

pub struct Horizon<'s> {
    session: &'s Session<'s>,
    pub file: FileId,
    pub owner: Arc<Owner>,
    pub own: Namespace,
    /// Worked out only when the file's own imports do not do.
    wider: OnceCell<Option<Namespace>>,
}

/// What a variable's name means outside its test or keyword.
pub enum Outer {
    /// Or a number.
    BuiltIn,
    Defined {
        owner: Arc<Owner>,
        variable: Variable,
    },
}

impl<'s> Horizon<'s> {
    pub fn of(session: &'s Session, file: FileId) -> Result<Self, Cancelled> {
        let own = session.project.namespace(&[file])?;
        Ok(Self { session, file, owner: session.project.owner(file), own, wider: OnceCell::new() })
    }

    pub fn wider(&self) -> Option<&Namespace> {
        let project = &self.session.project;
        // A request that was cancelled gives no answer anyway.
        let widen = || {
            let mut roots = if self.owner.sets_up_a_folder() {
                project.suites_under(&self.owner)
            } else if self.owner.is_suite() {
                return None;
            } else {
                self.session.graph().ok()?.contexts(project, &[self.file])
            };
            roots.retain(|&root| root != self.file);
            // An import that is only guessed at may not bring it in.
            (!roots.is_empty()).then(|| project.namespace(&[&roots[..], &[self.file]].concat()).ok())?
        };
        self.wider.get_or_init(widen).as_ref()
    }

    /// The file's own, then the wider one.
    pub fn both(&self) -> impl Iterator<Item = &Namespace> {
        [&self.own].into_iter().chain(std::iter::once_with(|| self.wider()).flatten())
    }

    pub fn resolve(&self, call: &str, site: &Site) -> Meanings<'_> {
        self.both().map(|namespace| namespace.resolve(call, site)).find(|it| !it.all.is_empty()).unwrap_or_default()
    }

    /// The reading of an occurrence that is defined, and its definition.
    pub fn outer<'t>(&self, occurrence: &Occurrence<'t>) -> Option<(Cell<'t>, Outer)> {
        let within = |namespace: &Namespace| {
            occurrence.readings().find_map(|name| match namespace.variable(name.text) {
                Some(it) => Some((name, Outer::Defined { owner: it.owner.clone(), variable: it.variable.clone() })),
                None => self.is_built_in(name.text).then_some((name, Outer::BuiltIn)),
            })
        };
        let global = |name: Cell<'t>| {
            let key = Key::of(name.text);
            let owner = self.session.project.owner(self.session.file_with_global(key)?);
            let variable = owner.data.variables_named(name.text, key).find(|it| it.spread.is_some())?.clone();
            Some((name, Outer::Defined { owner, variable }))
        };
        self.both().find_map(within).or_else(|| occurrence.readings().find_map(global))
    }

    pub fn is_built_in(&self, name: &str) -> bool {
        let listed = self.session.project.request.builtin_variables.iter().map(|variable| inside(variable));
        is_number(name) || BUILT_IN.split_whitespace().chain(listed).any(|known| are_same(known, name))
    }

    pub fn gaps_hiding_variable(&self, occurrence: &Occurrence) -> impl Iterator<Item = &Gap> {
        let hides =
            |gap: &&Gap| occurrence.readings().any(|name| gap.may_have_variable(name.text, &self.session.project));
        self.both().flat_map(|namespace| &namespace.gaps).filter(hides)
    }

    pub fn may_hide_variable(&self, occurrence: &Occurrence) -> bool {
        self.gaps_hiding_variable(occurrence).next().is_some()
    }

    /// Whether a step in sight gives it a value beyond its own block.
    pub fn is_set_by_a_step(&self, name: &str) -> bool {
        self.both().flat_map(|namespace| namespace.variables_named(name)).any(|it| it.variable.spread.is_some())
    }

    pub fn gaps_hiding(&self, call: &str) -> impl Iterator<Item = &Gap> {
        self.both().flat_map(move |namespace| namespace.gaps_hiding(call, &self.session.project))
    }

    pub fn may_hide_keyword(&self, call: &str) -> bool {
        self.gaps_hiding(call).next().is_some()
    }

    pub fn no_keyword(&self, name: &str) -> Error {
        self.not_found(format!("no keyword called {name} was found"), self.may_hide_keyword(name))
    }

    pub fn no_variable(&self, occurrence: &Occurrence) -> Error {
        let message = format!("no variable called {} was found", occurrence.whole.text);
        self.not_found(message, self.may_hide_variable(occurrence))
    }

    fn not_found(&self, message: String, may_be_hidden: bool) -> Error {
        if self.own.wants_consent() || (may_be_hidden && self.both().any(Namespace::wants_consent)) {
            Error::new(ErrorKind::NeedsConsent, message + ", but the project's own libraries were not imported")
        } else if may_be_hidden {
            self.session.log_gaps(&self.own);
            Error::new(ErrorKind::Unsure, message + ", but not every import could be read; the log says why")
        } else {
            Error::nothing(message)
        }
    }
}

impl Session<'_> {
    pub(super) fn log_gaps(&self, namespace: &Namespace) {
        let line = |gap: &Gap| match &gap.importer {
            Some(path) => format!("{}: {gap}", path.display()),
            None => gap.to_string(),
        };
        let lines = self.project.config.problems.iter().cloned().chain(namespace.gaps.iter().map(line));
        self.log.add(&lines.collect::<Vec<_>>());
    }
}
