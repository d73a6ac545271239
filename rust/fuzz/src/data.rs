//! Files that programs write.

use ferrite_indent::{Action, Options, transform};
use ferrite_tags::{Caret, DefinitionQuery, Search, Store, SymbolQuery};
use ferrite_workspace::Task;

use crate::{Input, without};

pub fn coverage(bytes: &[u8]) {
    for file in ferrite_coverage::Report::read(bytes, None).iter().flat_map(|report| &report.files) {
        assert!(file.marks().map(|(line, _)| line).is_sorted_by(|a, b| 0 < *a && a < b));
    }
}

pub fn indent(input: &Input) {
    let (options, carets) = (Options::default(), [input.before.len()]);
    if let Ok(done) = transform(input.text, Action::Indent, &options, &carets) {
        assert_eq!(without(&done.text, "\u{200b}"), without(input.text, "\u{200b}"));
    }
    for action in [Action::Format, Action::Unindent, Action::Yaml] {
        let _ = transform(input.text, action, &Options { sort_keys: true, ..Options::default() }, &carets);
    }
}

/// The caret parts the base from the override.
pub fn merge(&Input { before: base, after: own, .. }: &Input) {
    assert_eq!(ferrite_overrides::unified_diff(base, own, 3).is_empty(), base == own);
    assert_eq!(ferrite_overrides::merge(base, own, base, Default::default()).text, own);
    let _ = ferrite_overrides::settle(own, &[(0, own.len())], ferrite_overrides::Choice::Both);
}

pub fn tags(bytes: &[u8], input: &Input) {
    let folder = tempfile::tempdir().expect("there is room");
    std::fs::write(folder.path().join("tags"), bytes).expect("there is room");
    let search = Search { file: Some(folder.path().join("a.c")), tag_file: "tags".into(), ..Search::default() };
    let (store, task) = (Store::new(&folder.path().join("cache")), Task::default());
    let Ok(all) = store.symbols(&search, &SymbolQuery::default(), &task) else { return };
    assert_eq!(all.rows().count(), all.len());
    for target in (0..3).filter_map(|index| all.target(index)) {
        input.check_spans(target.locate(input.text).map(|span| (span.start, span.end)));
        let query = DefinitionQuery { name: target.name(), ..DefinitionQuery::default() };
        let _ = (store.definitions(&search, &query, &task), store.completions(&search, &query.name, None, &task));
        // Ranking reads the text around the name.
        let text = [input.before, &query.name, input.after].concat();
        let caret = Some(Caret { text, point: input.before.chars().count(), ..Caret::default() });
        let _ = store.definitions(&search, &DefinitionQuery { caret, ..query }, &task);
    }
}
