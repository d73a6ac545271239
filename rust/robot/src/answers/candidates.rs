//! Where a variable may be defined, when an import that could not be read hides its definition.

use std::path::PathBuf;

use ferrite_language::Place;

use super::horizon::Horizon;
use super::session::Session;
use crate::library::sketch;
use crate::sight::{FileId, Gap};
use crate::syntax::names::Key;
use crate::syntax::occurrences::Occurrence;

impl Session<'_> {
    /// In the variable files that could not be imported, and in the resources that an unknown path may mean.
    pub(super) fn candidates(&self, horizon: &Horizon, occurrence: &Occurrence) -> Vec<Place> {
        let gaps: Vec<_> = horizon.gaps_hiding_variable(occurrence).collect();
        let mut sources: Vec<PathBuf> = gaps.iter().flat_map(|gap| gap.sources(&self.project)).collect();
        sources.sort();
        sources.dedup();
        let mut places = Vec::new();
        for name in occurrence.readings() {
            for path in &sources {
                let text = self.project.text_at(path);
                places.extend(sketch::assignment_in(&text, name.text).map(|at| self.locator(path, &text).place(at)));
            }
            if gaps.iter().any(|gap| gap.is_any_resource()) {
                let key = Key::of(name.text);
                for owner in self.resources_with(key).iter().map(|&file| self.project.owner(file)) {
                    let first = owner.data.variables_named(name.text, key).next();
                    places.extend(first.and_then(|variable| self.definition_place(&owner, variable).ok()));
                }
            }
        }
        places
    }

    /// Only a step of another file imports what may define it, and no resource of the project does define it.
    pub(super) fn is_far_fetched(&self, horizon: &Horizon, occurrence: &Occurrence) -> bool {
        let is_remote = |gap: &Gap| gap.is_any_resource() && gap.is_late && gap.importer != horizon.owner.path;
        horizon.gaps_hiding_variable(occurrence).all(is_remote)
            && occurrence.readings().all(|name| self.resources_with(Key::of(name.text)).is_empty())
    }

    fn resources_with(&self, key: Key) -> &[FileId] {
        let collect = || {
            let mut by_name = foldhash::HashMap::<Key, Vec<FileId>>::default();
            let files = self.project.snapshot.files().iter().enumerate();
            for (number, file) in files.filter(|(_, file)| file.facts.tests.is_empty()) {
                for variable in &file.facts.variables {
                    let holders = by_name.entry(Key::of(&variable.name)).or_default();
                    if holders.last() != Some(&FileId(number)) {
                        holders.push(FileId(number));
                    }
                }
            }
            by_name
        };
        self.resources_by_variable.get_or_init(collect).get(&key).map_or(&[], Vec::as_slice)
    }
}
