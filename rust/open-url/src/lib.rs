//! Open URL: what the text at a caret names.

mod destinations;
mod files;
mod links;
mod marks;
mod readings;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use ferrite_paths::address::Spelling;
use ferrite_paths::markdown::Link;
use ferrite_paths::mention::Reader;
use ferrite_paths::{Document, Lookup, Place, Spot, System, Target};
use ferrite_text::Points;
use ferrite_workspace::Cancelled;
pub use links::{deep_link, paste};
pub use marks::may_have_links;
use serde::Deserialize;

/// The keys of `open_url.sublime-settings` that decide what a text names.
#[derive(Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub delimiters: String,
    pub trailing_delimiters: String,
    pub aliases: BTreeMap<String, String>,
    pub search_paths: Vec<String>,
    pub file_prefixes: Vec<String>,
    pub file_suffixes: Vec<String>,
    pub deep_link_line_number_only: bool,
}

/// What was made of a caret or a text.
#[derive(Debug)]
pub struct Found {
    /// With no place if nothing is certain.
    pub target: Target,
    /// What to offer in that case.
    pub offers: Offers,
    /// Bytes of the document. Empty for a text that was given.
    range: Range<usize>,
}

/// What a text that names nothing may have meant.
#[derive(Debug, Default)]
pub struct Offers {
    /// Files that end as its path does.
    pub namesakes: Vec<PathBuf>,
    /// Where in those.
    pub spot: Spot,
    /// The missing file that a Markdown link names.
    pub creatable: Option<PathBuf>,
}

impl Found {
    fn new(text: String, place: Option<Place>, range: Range<usize>) -> Self {
        Self { target: Target { text, place }, offers: Offers::default(), range }
    }
}

/// One request.
pub struct Opener<'a> {
    document: &'a Document,
    settings: &'a Settings,
    system: &'a System,
    lookup: Lookup<'a>,
    /// The user has not asked, so neither the project is searched nor another machine.
    is_passive: bool,
    markdown_links: OnceCell<Vec<Link>>,
}

impl<'a> Opener<'a> {
    /// `system` is for `~` and variables, and `lookup` is the last resort.
    pub fn new(document: &'a Document, settings: &'a Settings, system: &'a System, lookup: Lookup<'a>) -> Self {
        Self { document, settings, system, lookup, is_passive: false, markdown_links: OnceCell::new() }
    }

    /// One for each caret or selection that has any text, or for each line of a selection.
    pub fn targets(&self) -> Result<Vec<Found>, Cancelled> {
        let mut targets = Vec::new();
        for caret in self.document.carets() {
            if caret.selected.is_empty() {
                targets.extend(self.at(&caret)?);
            }
            for line in caret.selected.lines().filter(|line| !line.trim().is_empty()) {
                targets.push(self.target(line)?);
            }
        }
        Ok(targets)
    }

    /// The points of the text that each caret means.
    pub fn spans(&self) -> Result<Vec<(usize, usize)>, Cancelled> {
        let (mut spans, mut points) = (Vec::new(), Points::new(&self.document.text));
        for (caret, &own) in self.document.carets().iter().zip(&self.document.selections) {
            let found = if own.0 == own.1 { self.at(caret)? } else { None };
            spans.push(found.map_or(own, |found| (points.at(found.range.start), points.at(found.range.end))));
        }
        Ok(spans)
    }

    fn reader(&self) -> Reader {
        Reader { platform: self.system.platform, lines_only: self.settings.deep_link_line_number_only }
    }

    fn spelling(&self) -> Spelling {
        Spelling::of(self.document.path.as_deref())
    }

    fn aliased(&self, text: &str) -> String {
        // Of two keys that start alike, the longer sorts later.
        let aliases = self.settings.aliases.iter().rev().filter(|(key, _)| !key.is_empty());
        aliases.fold(text.replace("\\ ", " "), |text, (key, value)| text.replace(key, value))
    }

    fn trimmed<'t>(&self, text: &'t str) -> &'t str {
        text.trim_end_matches(|c| self.settings.trailing_delimiters.contains(c))
    }

    fn cleaned(&self, text: &str) -> String {
        let text = self.aliased(text);
        Some(self.trimmed(&text)).filter(|it| !it.is_empty()).unwrap_or(&text).to_owned()
    }
}
