//! The `cfml_engine` setting: which built-ins the project's server has.

use crate::Session;
use crate::cfdocs::Entry;

impl Session<'_> {
    /// Without the setting, or without a word from cfdocs, it has.
    pub(crate) fn engine_has(&self, entry: &Entry) -> bool {
        let (name, version) = name_and_version(&self.settings.cfml_engine);
        let name = if name.eq_ignore_ascii_case("adobe") { "coldfusion" } else { name };
        let has = |(engine, first): (&str, Vec<u32>)| {
            engine.eq_ignore_ascii_case(name) && first[..first.len().min(version.len())] <= version[..]
        };
        name.is_empty() || entry.engines.is_empty() || entry.engines.split(", ").map(name_and_version).any(has)
    }
}

/// Of `lucee 5.4` or `lucee@5.4`.
fn name_and_version(text: &str) -> (&str, Vec<u32>) {
    let (name, version) = text.trim().split_once([' ', '@']).unwrap_or((text.trim(), ""));
    (name, version.trim().split('.').map_while(|it| it.parse().ok()).collect())
}
