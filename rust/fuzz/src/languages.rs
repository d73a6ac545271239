//! Source code.

use std::sync::LazyLock;

use ferrite_cfml::{Cfdocs, Format};
use ferrite_language::{Extent, Language, Reach};
use ferrite_lexer::{Dialect, Tokens};
use ferrite_workspace::Task;
use ferrite_workspace::index::{Buffer, Workspace};

use crate::{Input, nowhere, without};

static FORMAT: LazyLock<Format> = LazyLock::new(|| {
    let shipped = include_str!("../../../sublime_package/cfml/cfml_format (Ferrite).sublime-settings");
    let json: String = shipped.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    Format { defaults: serde_json::from_str(&json).expect("it is JSON"), tab_size: 2, ..Format::default() }
});

/// The questions that every language answers. No other file exists, so every place is in the input.
fn ask_all(input: &Input, language: &dyn Language) {
    let _ = (language.complete(), language.signature());
    let lists = [language.definition(), language.references(), language.symbols()];
    input.check_spans(lists.into_iter().flatten().flat_map(|list| list.all).map(|place| place.span));
    input.check_spans(language.describe(Reach::Surroundings).map(|description| description.span));
    input.check_spans(language.problems(Extent::Buffer).into_iter().flat_map(|it| it.all).map(|it| it.place.span));
    input.check_spans(language.rename("New").into_iter().flatten().flat_map(|it| it.changes).map(|it| it.span));
}

pub fn cfml(input: &Input, name: &str) {
    use ferrite_cfml::{Request, Session, Settings};
    let settings = Settings { instantiated_component_completions: true, testbox_enabled: true, ..Default::default() };
    let request = Request { folders: Vec::new(), buffers: input.buffers(name), point: input.point, settings };
    let (cfdocs, workspace, task) = (Cfdocs::new(nowhere(), nowhere()), Workspace::polling(), Task::default());
    let it = Session::new(&workspace, &cfdocs, &request, &task).expect("the buffer is small");
    ask_all(input, &it);
    let _ = (it.closings(&[input.point]), it.end_tags(&[input.point]));
    let _ =
        (it.name_to_inject(), ferrite_cfml::toggle_tag_colors(input.text, &[Default::default(), Default::default()]));
    let injected = it.inject("p", ("property {name};", "{name}"), true, "\t").ok().flatten();
    input.check_spans(injected.into_iter().chain(it.doc_comment().map(|it| it.edit)).map(|it| (it.begin, it.end)));
    input.check_spans(it.spec_outline().into_iter().map(|it| it.span).chain(it.matching_tag()));
    if let Some(edit) = it.format(&FORMAT).ok().and_then(|it| it.edit) {
        let old: String = input.text.chars().take(edit.end).skip(edit.begin).collect();
        assert_eq!(without(&edit.text, "'\""), without(&old, "'\""));
    }
}

pub fn coffee(input: &Input) {
    use ferrite_coffee::{Request, Session, Types};
    let (types, workspace, task) = (Types::new(&[]), Workspace::polling(), Task::default());
    for name in ["a.coffee", "a.litcoffee"] {
        let request = Request { buffers: input.buffers(name), point: input.point, ..Request::default() };
        ask_all(
            input,
            &Session {
                workspace: &workspace,
                types: &types,
                required: &Default::default(),
                request: &request,
                task: &task,
            },
        );
    }
}

pub fn php(input: &Input) {
    use ferrite_drupal::{Parameters, Request, Session};
    static SITE: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
        let site = tempfile::tempdir().expect("there is room");
        for name in ["a.sublime-project", "a.info.yml", "a.services.yml"] {
            std::fs::write(site.path().join(name), "").expect("there is room");
        }
        site
    });
    let text = format!("<?php {}", input.text);
    assert!(ferrite_drupal::functions(&text).iter().all(|it| text.contains(it.short_name())));

    let (workspace, task) = (Workspace::polling(), Task::default());
    let buffer = |name, text: &str, is_current| Buffer { path: SITE.path().join(name), text: text.into(), is_current };
    let request = |buffers, point| Request { folders: Vec::new(), buffers, point, parameters: Parameters::All };
    let as_php = request(vec![buffer("a.module", input.text, true)], input.point);
    ask_all(input, &Session::new(&workspace, &as_php, &task).expect("it is a site"));

    let (asking, yaml) = ("<?php Drupal::service('", format!("services:\n  {}", input.text));
    let as_yaml = request(vec![buffer("a.module", asking, true), buffer("a.services.yml", &yaml, false)], asking.len());
    assert!(Session::new(&workspace, &as_yaml, &task).and_then(|it| it.complete()).is_ok());
}

pub fn robot(input: &Input) {
    use ferrite_robot::{Log, Python, Request, Session};
    static LOGS: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().expect("there is room"));
    static PYTHON: LazyLock<Python> = LazyLock::new(|| Python::new(LOGS.path().into()));
    let (buffers, extensions) = (input.buffers("a.robot"), vec![".robot".into()]);
    let request = Request { buffers, extensions, point: input.point, ..Default::default() };
    let (workspace, task) = (Workspace::polling(), Task::default());
    let log = Log::new(LOGS.path());
    let it = Session::new(&workspace, &PYTHON, &log, &request, &task).expect("the buffer is small");
    ask_all(input, &it);
    let _ = it.importable();
}

pub fn usage(input: &Input) {
    use ferrite_usage::{Project, Request, Session};
    ferrite_modules::bundler::aliases(std::path::Path::new("/app"), input.text);
    for dialect in [Dialect::JavaScript, Dialect::Coffee, Dialect::LiterateCoffee, Dialect::Python] {
        let code = dialect.code(input.text);
        let tokens = Tokens::new(&code, dialect);
        let spans = tokens.all().iter().map(|it| it.start..it.end()).chain(tokens.comments.clone());
        assert_eq!(spans.map(|span| without(&code[span], "").len()).sum::<usize>(), without(&code, "").len());
    }
    for name in ["a.tsx", "a.coffee", "a.vue", "a.svelte"] {
        let project = Project { folders: Vec::new(), settings: Default::default() };
        let request = Request { project, buffers: input.buffers(name), selection: (input.point, input.point) };
        let (workspace, task) = (Workspace::polling(), Task::default());
        let it = Session::new(&workspace, &request, &task).expect("the buffer is small");
        ask_all(input, &it);
        input.check_spans(it.usages().into_iter().flat_map(|found| found.all).map(|place| place.span));
    }
}
