//! Source code.

use std::sync::LazyLock;

use ferrite_cfml::{Cfdocs, Format};
use ferrite_lexer::{Dialect, Tokens};
use ferrite_workspace::Task;
use ferrite_workspace::index::Workspace;

use crate::{Input, nowhere, without};

static FORMAT: LazyLock<Format> = LazyLock::new(|| {
    let shipped = include_str!("../../../sublime_package/cfml/cfml_format (Ferrite).sublime-settings");
    let json: String = shipped.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    Format { defaults: serde_json::from_str(&json).expect("it is JSON"), tab_size: 2, ..Format::default() }
});

pub fn cfml(input: &Input, name: &str) {
    use ferrite_cfml::{Request, Session, Settings};
    let settings = Settings { instantiated_component_completions: true, testbox_enabled: true, ..Default::default() };
    let request = Request { folders: Vec::new(), buffers: input.buffers(name), point: input.point, settings };
    let (cfdocs, workspace, task) = (Cfdocs::new(nowhere(), nowhere()), Workspace::polling(), Task::default());
    let it = Session::new(&workspace, &cfdocs, &request, &task).expect("the buffer is small");
    let _ = (it.complete(), it.parameter_help(), it.closings(&[input.point]), it.end_tags(&[input.point]));
    let _ =
        (it.name_to_inject(), ferrite_cfml::toggle_tag_colors(input.text, &[Default::default(), Default::default()]));
    let injected = it.inject("p", ("property {name};", "{name}"), true, "\t").ok().flatten();
    input.check_spans(injected.into_iter().chain(it.doc_comment().map(|it| it.0)).map(|it| (it.begin, it.end)));
    input.check_spans(it.documentation(false).map(|it| it.span).into_iter().chain(it.matching_tag()));
    input.check_spans(it.definitions().into_iter().flatten().chain(it.spec_outline()).map(|it| it.span));
    if let Some(edit) = it.format(&FORMAT).ok().and_then(|it| it.edit) {
        let old: String = input.text.chars().take(edit.end).skip(edit.begin).collect();
        assert_eq!(without(&edit.text, "'\""), without(&old, "'\""));
    }
}

pub fn coffee(input: &Input) {
    use ferrite_coffee::{Request, Types, complete, define};
    let (types, workspace, task) = (Types::new(&[]), Workspace::polling(), Task::default());
    for name in ["a.coffee", "a.litcoffee"] {
        let request = Request { buffers: input.buffers(name), point: input.point, ..Request::default() };
        complete(&workspace, &types, &request, &task).expect("nothing cancels it");
        let found = define(&workspace, &types, &request, &task).expect("nothing cancels it");
        input.check_spans(found.places.iter().map(|it| it.span));
    }
}

pub fn php(input: &Input) {
    let text = format!("<?php {}", input.text);
    assert!(ferrite_drupal::functions(&text).iter().all(|it| !it.name.is_empty() && text.contains(&*it.name)));
}

pub fn robot(input: &Input) {
    use ferrite_robot::{Log, Python, Request, Session};
    static LOGS: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().expect("there is room"));
    static PYTHON: LazyLock<Python> = LazyLock::new(|| Python::new(LOGS.path().into()));
    let (buffers, extensions) = (input.buffers("a.robot"), vec![".robot".into()]);
    let request = Request { buffers, extensions, point: input.point, ..Default::default() };
    let (workspace, task) = (Workspace::polling(), Task::default());
    let it = Session::new(&workspace, &PYTHON, &request, &task).expect("the buffer is small");
    let _ = (it.complete(), it.documentation(), it.importable());
    let renamed = it.rename("New").into_iter().flatten().map(|it| it.place);
    input.check_spans(renamed.chain(it.definition()).chain(it.references().into_iter().flatten()).map(|it| it.span));
    input.check_spans(it.diagnose(&Log::new(LOGS.path())).into_iter().flatten().map(|it| it.0));
}

pub fn usage(input: &Input) {
    use ferrite_usage::{Project, Request};
    for dialect in [Dialect::JavaScript, Dialect::Coffee, Dialect::LiterateCoffee, Dialect::Python] {
        let code = dialect.code(input.text);
        let tokens = Tokens::new(&code, dialect);
        let spans = tokens.all().iter().map(|it| it.start..it.end()).chain(tokens.comments.clone());
        assert_eq!(spans.map(|span| without(&code[span], "").len()).sum::<usize>(), without(&code, "").len());
    }
    for name in ["a.tsx", "a.coffee"] {
        let project = Project { folders: Vec::new(), settings: Default::default() };
        let request = Request { project, buffers: input.buffers(name), selection: (input.point, input.point) };
        let found = ferrite_usage::find(&Workspace::polling(), &request, &Task::default()).expect("nothing cancels it");
        input.check_spans(found.rows.iter().map(|it| it.span));
    }
}
