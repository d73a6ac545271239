//! Picks the files that are worth parsing.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferrite_workspace::index::Words;
use ferrite_workspace::{Cancelled, Task, parallel};

use crate::graph::Graph;
use crate::index;
use crate::language::{is_component, kebab_case};
use crate::module::{Detail, Module};

/// By the numbers of their files.
pub type Parsed = BTreeMap<usize, Arc<Module>>;

/// The numbers of the searched files that may have one of the words.
pub fn having(graph: &Graph, words: &[String]) -> Vec<usize> {
    let tests: Vec<_> = words.iter().map(|word| Words::test_for(word)).collect();
    let files = graph.snapshot.files().iter().enumerate();
    let fitting =
        files.filter(|(_, file)| tests.iter().any(|has| has(&file.facts.words)) && graph.settings.lists(file.name()));
    fitting.map(|(number, _)| number).collect()
}

/// Adds the files that have one of the names.
pub fn parse_mentioning(
    graph: &Graph,
    names: &[String],
    detail: Detail,
    parsed: &mut Parsed,
    task: &Task,
) -> Result<(), Cancelled> {
    let files = graph.snapshot.files();
    let mut candidates = having(graph, names);
    // A template may spell a name with hyphens.
    let hyphenated: Vec<_> = names.iter().map(|name| kebab_case(name)).filter(|it| it.contains('-')).collect();
    let has_parts: Vec<_> = hyphenated.iter().map(|name| Words::test_for(name)).collect();
    let components = graph
        .snapshot
        .derived
        .components
        .get_or_init(|| (0..files.len()).filter(|&it| is_component(files[it].name())).collect());
    candidates.extend(components.iter().filter(|&&it| has_parts.iter().any(|has| has(&files[it].facts.words))));
    candidates.retain(|file| !parsed.contains_key(file));
    let mentions = |text: &str| names.iter().chain(&hyphenated).any(|name| text.contains(name));
    let modules = parallel::map_if_slow(&candidates, task, |&file| {
        Some((file, index::module_if(&files[file], detail, mentions)?))
    })?;
    parsed.extend(modules.into_iter().flatten());
    Ok(())
}

/// Adds the files that import one of some others.
pub fn parse_importers(
    graph: &Graph,
    imported: &[usize],
    detail: Detail,
    parsed: &mut Parsed,
    task: &Task,
) -> Result<(), Cancelled> {
    if imported.is_empty() {
        return Ok(());
    }
    let files = graph.snapshot.files();
    let spellings: Vec<_> = imported.iter().flat_map(|&file| graph.spellings(file)).collect();
    let mut candidates = having(graph, &spellings);
    // These may say `..` and no more.
    for index in imported.iter().map(|&it| &files[it]).filter(|it| it.name().starts_with("index.")) {
        let is_below = |&file: &usize| {
            files[file].folder().starts_with(index.folder()) && graph.settings.lists(files[file].name())
        };
        candidates.extend((0..files.len()).filter(is_below));
    }
    candidates.sort_unstable();
    candidates.dedup();
    candidates.retain(|file| !parsed.contains_key(file));
    let may_fit = |path: &str| path.ends_with(['.', '/']) || spellings.iter().any(|it| path.contains(it));
    let modules = parallel::map_if_slow(&candidates, task, |&file| {
        let paths = index::sources(&files[file]).iter().map(|it| &it.path).filter(|path| may_fit(path));
        let imports = paths.filter_map(|path| graph.resolve(file, path).exact).any(|it| imported.contains(&it));
        imports.then(|| (file, index::module(&files[file], detail)))
    })?;
    parsed.extend(modules.into_iter().flatten());
    Ok(())
}
