//! The first file of each project is the current buffer, with `‸` for the caret. `→` marks an expected definition.
#![allow(clippy::unwrap_used)]

mod any_text;
mod completions;
mod definitions;
mod inference;
mod signatures;
mod uses;

use std::fs;

use ferrite_coffee::{Request, Session, Types};
use ferrite_language::{Language, Place};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use serde_json::json;

type Files<'a> = &'a [(&'a str, &'a str)];
const LIBRARY: (&str, &str) = ("lib.coffee", "class A\n  a: ->\nclass B\n  b: ->\n");

fn ask<T>(question: fn(&Session) -> T, files: Files) -> T {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text.replace(['→', '‸'], "")).unwrap();
    }
    let (name, text) = (files[0].0, files[0].1.replace('→', ""));
    let request = Request {
        folders: vec![FolderPatterns { root: folder.path().into(), ..Default::default() }],
        buffers: vec![Buffer { path: folder.path().join(name), text: text.replace('‸', ""), is_current: true }],
        point: text.chars().position(|c| c == '‸').unwrap(),
        this_aliases: vec!["self".into()],
        member_exclusions: vec!["(".into(), "^_".into()],
        return_types: [("$".into(), "A".into())].into(),
        excluded_dirs: vec!["lib".into(), "node_modules".into()],
        ..Request::default()
    };
    let literal = |name: &str| json!({"name": name, "instance_properties": [{"name": name.to_lowercase()}]});
    let text = json!({"name": "String", "instance_methods": [{"name": "split", "type": "Array"}, 7]});
    let methods = ["filter", "forEach", "map", "pop", "push"].map(|name| json!({"name": name}));
    let list = json!({"name": "Array", "instance_properties": [{"name": "array"}], "instance_methods": methods});
    let map = json!({"name": "Map", "instance_methods": [{"name": "get"}, {"name": "set"}]});
    let promise = json!({"name": "Promise", "instance_methods": [{"name": "then"}]});
    let types = Types::new(&[text, list, map, promise, literal("Number"), literal("Boolean"), literal("RegExp")]);
    question(&Session {
        workspace: &Workspace::polling(),
        types: &types,
        required: &Default::default(),
        request: &request,
        task: &Task::default(),
    })
}

/// The whole list, without what is only guessed or used.
#[track_caller]
fn offers(files: Files, expected: &str) {
    let mut rows = ask(|it| it.complete().unwrap(), files).rows;
    rows.retain(|row| !row.annotation.starts_with('?') && row.annotation != "used");
    assert_eq!(rows.iter().map(|row| &*row.snippet).collect::<Vec<_>>().join(" "), expected, "{}", files[0].1);
}

/// Names, with a leading `?` for a guess and `~` for one that is only used. One with `!` must not be there.
#[track_caller]
fn includes(files: Files, expected: &str) {
    let rows = ask(|it| it.complete().unwrap(), files).rows;
    let mark = |annotation: &str| {
        if annotation == "used" {
            "~"
        } else if annotation.starts_with('?') {
            "?"
        } else {
            ""
        }
    };
    let names: Vec<_> = rows.iter().map(|row| [mark(&row.annotation), &row.trigger].concat()).collect();
    for name in expected.split(' ') {
        let holds = match name.strip_prefix('!') {
            Some(absent) => rows.iter().all(|row| row.trigger != absent),
            None => names.iter().any(|it| it == name),
        };
        assert!(holds, "{name} in {names:?} for\n{}", files[0].1);
    }
}

#[track_caller]
fn jumps(files: Files) {
    are_the_marks(&ask(|it| it.definition().unwrap_or_default().all, files), files);
}

#[track_caller]
fn are_the_marks(places: &[Place], files: Files) {
    let found: Vec<_> = places.iter().map(|it| (&*it.file, it.span.0)).collect();
    let marks = files.iter().flat_map(|(name, text)| {
        text.match_indices('→').map(move |(at, _)| (*name, text[..at].replace(['→', '‸'], "").chars().count()))
    });
    assert_eq!(found, marks.collect::<Vec<_>>(), "{}", files[0].1);
}
