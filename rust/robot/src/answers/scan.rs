//! Follows imports only to say what they hold.

use ferrite_language::{Error, Extent};

use super::session::Session;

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
        let namespace = self.project.namespace(&self.files_in(extent))?;
        let keywords: usize = namespace.owners().map(|owner| owner.data.keywords.len()).sum();
        let owners = namespace.owners().filter(|owner| owner.path.is_some() || owner.is_library()).count();
        let warning = Vec::from_iter(self.project.snapshot.warning());
        self.log_gaps(&namespace);
        self.log.add(&warning);
        let is_whole = namespace.gaps.is_empty() && warning.is_empty() && self.project.config.problems.is_empty();
        let hint = if is_whole { "" } else { "; the log says what could not be read" };
        let summary = format!("{keywords} keywords in {owners} files and libraries{hint}");
        Ok(Scan { summary, wants_consent: namespace.wants_consent() })
    }
}
