//! What people type: dates, requests, paths and tasks.

use ferrite_dates::{Clock, DateFormat, Locale};
use ferrite_paths::{Document, Lookup, Spot, System};
use ferrite_tasks::{Action, List, Style};
use ferrite_workspace::index::Workspace;
use ferrite_workspace::{Platform, Task};

use crate::{Input, nowhere};

fn clock() -> Clock {
    Clock::fixed(1_710_072_000_000_000, "Europe/Paris").expect("the zone exists")
}

/// The caret parts the format from the date.
pub fn dates(&Input { before: format, after: date, .. }: &Input) {
    let dates = DateFormat::new(format, Locale::C, clock());
    let _ = (dates.read_record(date), dates.write(dates.read(date, None).unwrap_or(dates.now())));
    let request = serde_json::json!({"format": format, "when": date, "locale": "ja_JP"});
    let _ = serde_json::from_value::<ferrite_dates::Request>(request).expect("it fits").render(&clock());
    let caret = format.chars().count();
    let selection = ferrite_dates::Selection { anchor: caret / 2, caret };
    let excerpts = [ferrite_dates::Excerpt { start: 0, text: format!("{format}{date}"), selection }];
    let step = ferrite_dates::Step { by: 1, formats: vec![format.into()], ..Default::default() };
    let _ = ferrite_dates::step(&step, &excerpts, &clock());
    let _ = ferrite_dates::rewrite(
        &ferrite_dates::Request { format: "iso".into(), ..Default::default() },
        &excerpts,
        &clock(),
        &Task::default(),
    );
}

/// Nothing is sent.
pub fn http(input: &Input) {
    use ferrite_rester::{Client, FormMarks, Settings, Source};
    input.check_spans(ferrite_rester::request_points(input.text).into_iter().map(|it| (it, it)));
    let block = ferrite_rester::chosen(input.text, &[(input.point, input.point)]);
    let marks = FormMarks { start: "<".into(), end: ">".into() };
    let source = Source { block, document: input.text.into(), ..Source::default() };
    let _ = (ferrite_rester::overrides(&source), ferrite_rester::encode_form(&source.block, &marks));
    let client = Client::default();
    let _ = (ferrite_rester::prompts(input.text), client.complete(&source, input.point));
    // A script that loops is stopped at once, and is no hang.
    let cancelled = Task::default();
    cancelled.cancel();
    if let Ok(request) = client.prepare(source, Settings::default(), &cancelled) {
        let _ = (request.as_curl(), request.masked());
    }
}

pub fn http_response(bytes: &[u8]) {
    for response in [bytes, &[b"HTTP/1.1 200 OK\n", bytes].concat()] {
        if let Ok(reply) = ferrite_http::read_response(response) {
            assert!(!reply.text().contains("\r\n") || reply.exact_text().contains("\r\r"));
        }
    }
}

pub fn paths(input: &Input) {
    let (selections, path) = (vec![(input.point, input.point)], Some(nowhere().join("a.js")));
    let document = Document { text: input.text.into(), selections, path, folders: Vec::new() };
    let (workspace, task) = (Workspace::polling(), Task::default());
    let system = System { platform: Platform::HOST, home: "/nowhere".into(), variables: Default::default() };
    let lookup = || Lookup::new(&workspace, &[], &task);
    let settings = ferrite_open_url::Settings { delimiters: " \t\n\"'<>()".into(), ..Default::default() };
    let _ = ferrite_open_url::Opener::new(&document, &settings, &system, lookup()).targets();
    input.check_spans(
        ferrite_open_url::Opener::new(&document, &settings, &system, lookup()).marks(true).into_iter().flatten(),
    );
    let excerpt = ferrite_files::Excerpt {
        text: input.text.into(),
        selection: (input.point, input.point),
        file: nowhere().join("a.js"),
        folders: Vec::new(),
    };
    let settings = ferrite_include::Settings { expand_tilde: true, expand_env_var: true, ..Default::default() };
    // A file without a name is in every language that its scope names.
    let unnamed = Document { text: input.text.into(), selections: document.selections.clone(), ..Default::default() };
    let scope = "c.python.rust.go.java.lua.perl.tex.php.rails.ruby.jinja.scss.js.html";
    for document in [&document, &unnamed] {
        let lookup = lookup();
        let _ = ferrite_include::Search {
            document,
            scope,
            settings: &settings,
            system: &system,
            lookup,
            open_folders: &[],
        }
        .run();
    }
    let _ = excerpt.reference(&system);
    input.check_spans(Spot::split(input.before, false).and_then(|(_, spot)| spot.locate(input.text)));
    let typed = ferrite_files::Input {
        base: "/p".into(),
        folders: vec!["/p".into()],
        index_separator: ">".into(),
        aliases: [("a".into(), input.after.into())].into(),
        variables: [("b".into(), "my_file.é".into())].into(),
        expands_braces: true,
        extension: String::new(),
        is_literal: false,
    };
    let paths =
        typed.paths(input.before, ferrite_files::Unknown::Kept, &System { platform: Platform::Windows, ..system });
    // Braces travel as control characters.
    assert!(input.text.contains(char::is_control) || !paths.iter().flatten().any(|it| it.contains(char::is_control)));
}

pub fn tasks(input: &Input) {
    let (style, selection) = (Style::default(), [(input.point, input.point)]);
    let list = List::new(input.text, &style, clock());
    let _ = (list.display(input.point), list.stats(), list.html("", &Default::default()), list.tag_names(input.point));
    let _ = (ferrite_tasks::find_link(input.text, input.point), ferrite_tasks::find_url(input.text, input.point));
    input.check_spans(list.due_preview(input.point).map(|it| it.span));
    let filters = [list.filter_by_due(), list.filter_by_tags(&selection, true), list.search(input.after)];
    input.check_spans(filters.into_iter().flatten().flat_map(|filter| filter.hidden));
    let (archive, sort) = (Action::Archive { partial: false }, Action::Sort { descending: true });
    let new = Action::New { with_date: true };
    let plain = [Action::Complete, Action::Cancel, Action::Recalculate, Action::ExpandDue, Action::SortByDate];
    for action in [archive, sort, new, Action::ToggleTimer].into_iter().chain(plain) {
        let change = list.edit(&action, &selection, &[]);
        let text = change.apply(input.text);
        let written = |text: &str| text.split('\n').filter(|line| !line.trim().is_empty()).count();
        assert!(written(&text) >= written(input.text), "{action:?} lost a line");
    }
}
