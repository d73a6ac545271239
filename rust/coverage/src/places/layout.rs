//! What is inferred from all of a report's names together.

use std::path::PathBuf;

use ferrite_workspace::{Cancelled, Task};

use super::listing::Listings;
use super::prefix::elect;
use super::site::{Given, Site, Swap};
use super::{go_modules, roots};
use crate::names;
use crate::report::{Format, Report};

#[derive(Default)]
pub struct Layout {
    pub go_modules: Vec<Swap>,
    /// For the absolute names. More than one is a tie.
    pub absolute: Vec<Swap>,
    pub relative: Vec<Swap>,
    /// By entry, if no prefix explains any name.
    pub searched: Vec<Vec<PathBuf>>,
}

impl Layout {
    pub fn infer(
        report: &Report,
        site: &Site,
        given: &Given,
        listings: &Listings,
        task: &Task,
    ) -> Result<Self, Cancelled> {
        let search = || Ok(roots::search(report, site, &listings.of(&site.base, task)?));
        if report.format == Format::Jacoco {
            return Ok(Self { searched: search()?, ..Self::default() });
        }
        let all = report.files.iter().flat_map(|entry| report.full_names(entry));
        let (mut absolute, mut relative): (Vec<_>, Vec<_>) =
            all.filter(|name| !given.is_mapped(name)).partition(|name| names::is_absolute(name));
        let count = absolute.len() + relative.len();

        let go_modules = go_modules::find(&relative, site, listings, task)?;
        relative.retain(|name| !go_modules.iter().any(|module| name.starts_with(&module.prefix)));
        let count_with_homes = absolute.len();
        absolute.retain(|name| !given.is_at_home(name));
        let at_home = count_with_homes - absolute.len();

        let election = elect(&absolute, site, task)?;
        let mut layout = Self {
            go_modules,
            absolute: if election.votes >= at_home { election.winners } else { Vec::new() },
            relative: elect(&relative, site, task)?.winners,
            searched: Vec::new(),
        };
        let has_relative_names = report.files.iter().any(|entry| !names::is_absolute(&entry.name));
        if layout.is_empty() && count > 0 && at_home == 0 && has_relative_names {
            layout.searched = search()?;
        }
        Ok(layout)
    }

    /// Whether it has found no file at all.
    pub fn is_empty(&self) -> bool {
        [&self.go_modules, &self.absolute, &self.relative].iter().all(|swaps| swaps.is_empty())
            && self.searched.iter().all(Vec::is_empty)
    }
}
