//! Follows imports only to say what they hold.

use ferrite_language::{Error, Extent};

use crate::Session;
use crate::namespace::Namespace;

/// What following the imports found.
#[derive(Debug)]
pub struct Scan {
    /// For the user.
    pub summary: String,
    /// A library was left out for want of consent.
    pub wants_consent: bool,
}

impl Session<'_> {
    /// Follows the imports of every file, or of the current one, and sums up what it found.
    pub fn scan(&self, extent: Extent) -> Result<Scan, Error> {
        let namespace = Namespace::of(self, &self.files_in(extent))?;
        let keywords: usize = namespace.owners.iter().map(|owner| owner.data.keywords.len()).sum();
        let problems: Vec<_> = namespace.problems.into_iter().chain(self.snapshot.warning()).collect();
        self.log.add(&problems);
        let hint = if problems.is_empty() { "" } else { "; the log says what could not be read" };
        let summary = format!("{keywords} keywords in {} files and libraries{hint}", namespace.owners.len());
        Ok(Scan { summary, wants_consent: self.wants_consent() })
    }
}
