//! The first file of each project is the current buffer, with `‸` for the caret.
#![allow(clippy::unwrap_used)]

mod cfformat;
mod editing;
mod format;
mod meaning;
mod navigation;
mod outline;
mod problems;

use std::fs;

use ferrite_cfml::{Cfdocs, Request, Session, Settings};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use proptest::prelude::*;
use serde_json::json;

const DOCS: [(&str, &str); 3] = [
    (
        "docs/arrayappend.json",
        r#"{"name": "arrayAppend", "type": "function", "member": "someArray.append(value [, merge])", "description": "Adds <it>.",
        "params": [{"name": "array", "type": "array", "required": true}, {"name": "value", "required": true, "description": "The item."},
        {"name": "merge", "type": "boolean", "values": [true, false]}]}"#,
    ),
    (
        "docs/cfhttp.json",
        r#"{"name": "cfhttp", "type": "tag", "params": [{"name": "url", "required": true}, {"name": "method", "values": ["GET"]}]}"#,
    ),
    ("docs/broken.json", "{\"name\":"),
];

fn ask<T>(files: &[(&str, &str)], question: impl FnOnce(&Session) -> T) -> T {
    ask_with(files, |_| {}, question)
}

fn ask_with<T>(files: &[(&str, &str)], adjust: impl FnOnce(&mut Settings), question: impl FnOnce(&Session) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    for (name, text) in files.iter().chain(&DOCS) {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text.replace('‸', "")).unwrap();
    }
    let ((name, text), names) = (files[0], |names: &[&str]| names.iter().map(|it| it.to_string()).collect());
    let mut request = Request {
        folders: vec![FolderPatterns { root: root.into(), ..Default::default() }],
        buffers: vec![Buffer { path: root.join(name), text: text.replace('‸', ""), is_current: true }],
        point: text.chars().position(|c| c == '‸').unwrap_or(0),
        settings: Settings {
            base: root.into(),
            mappings: vec![json!({"mapping": "/m", "path": "model"})],
            cfc_folders: vec![json!({"path": "beans", "variable_names": ["{entityname}{cfc_folder_singularized}"]})],
            custom_tag_folders: vec![json!({"path": "tags"})],
            cfdocs_path: Some(root.join("docs")),
            instantiated_component_completions: true,
            cfml_non_closing_tags: names(&["cfset", "cfelse"]),
            html_non_closing_tags: names(&["br"]),
            testbox_enabled: true,
            testbox_folders: names(&["tests"]),
            ..Default::default()
        },
    };
    adjust(&mut request.settings);
    let cfdocs = Cfdocs::new(root.join("none"), root.join("none"));
    question(&Session::new(&Workspace::default(), &cfdocs, &request, &Task::default()).unwrap())
}

fn edited(text: &str, edit: Option<ferrite_text::Edit>) -> String {
    let mut chars: Vec<_> = text.replace('‸', "").chars().collect();
    edit.map(|it| chars.splice(it.begin..it.end, it.text.chars()).count());
    chars.into_iter().collect()
}

/// Pieces of CFML in any order.
fn noise() -> impl Strategy<Value = String> {
    let pieces = "<cfset |<cfoutput>|</cfoutput>|<cfscript>|</cfscript>|<cffunction name=|<cf_x |<p>|</|<!---|--->|>|/*|*/|//|```|\
        component |property |function |new |var |this|super|a|é|1|.|,|;|:|=|=>|(|)|[|]|{|}|\"|'|#| |\n|if|else|expect|createObject";
    prop::collection::vec(prop::sample::select(pieces.split('|').collect::<Vec<_>>()), 0..25).prop_map(|it| it.concat())
}
