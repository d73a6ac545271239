//! Robot data, without Python. BuiltIn comes from a libdoc file.
#![allow(clippy::unwrap_used)]

mod checks;
mod completion;
mod fixes;
mod imports;
mod navigation;
mod properties;
mod rename;

use std::fs;

use ferrite_language::{Extent, Language};
use ferrite_robot::{Log, Python, Request, Session};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};

const BUILT_IN: &str = r#"<keywordspec name="BuiltIn" type="library">
<kw name="Log"><arguments><arg>message</arg><arg>level=INFO</arg></arguments></kw>
<kw name="Run Keyword If"><arguments><arg>condition</arg><arg>name</arg><arg>*args</arg></arguments></kw>
<kw name="Run Keyword"><arguments><arg>name</arg><arg>*args</arg></arguments></kw>
<kw name="Run Keywords"><arguments><arg>*names</arg></arguments></kw>
<kw name="Set Suite Variable"><arguments><arg>name</arg><arg>*values</arg></arguments></kw>
<kw name="Set Global Variable"><arguments><arg>name</arg><arg>*values</arg></arguments></kw>
<kw name="Get Variable Value"><arguments><arg>name</arg><arg>default=None</arg></arguments></kw>
<kw name="Set Variable"><arguments><arg>*values</arg></arguments></kw>
<kw name="Fail"><arguments><arg>msg=None</arg></arguments></kw>
<kw name="Comment"><arguments><arg>*messages</arg></arguments></kw>
<kw name="Import Resource"><arguments><arg>path</arg></arguments></kw>
<kw name="Set Library Search Order"><arguments><arg>*names</arg></arguments></kw>
<kw name="Should Be Equal"><arguments><arg>first</arg><arg>second</arg></arguments></kw>
</keywordspec>"#;

/// The first file is the buffer, and `‸` its caret.
fn ask<T>(files: &[(&str, &str)], question: impl FnOnce(&Session) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("specs/BuiltIn.xml", BUILT_IN)]) {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text.replace('‸', "")).unwrap();
    }
    let (name, text) = files[0];
    let request = Request {
        folders: vec![FolderPatterns { root: folder.path().into(), ..Default::default() }],
        buffers: vec![Buffer { path: folder.path().join(name), text: text.replace('‸', ""), is_current: true }],
        point: text.chars().position(|c| c == '‸').unwrap_or(0),
        extensions: vec![".robot".into(), ".resource".into()],
        xml_folder: folder.path().join("specs"),
        arguments_inline: true,
        ..Default::default()
    };
    let (workspace, task, cache) = (Workspace::default(), Task::default(), folder.path().join(".cache"));
    question(&Session::new(&workspace, &Python::new(cache.clone()), &Log::new(&cache), &request, &task).unwrap())
}

fn suite(settings: &str, steps: &str) -> String {
    format!("*** Settings ***\n{settings}\n*** Test Cases ***\nT\n    {}", steps.replace('\n', "\n    "))
}

const SHOP: (&str, &str) = (
    "lib/my shop.resource",
    "*** Variables ***\n${PRICE}    1\n@{ITEMS}    a    b\n*** Keywords ***\nPay\n    [Arguments]    ${sum}    ${tip}=0\n    Log    x\n\
     Buy ${thing}\n    Pay    1\nBuy ${n} apples\n    Log    x\nIs it (ok)? v1.2\n    Log    x\nLog\n    [Arguments]    @{all}\n    BuiltIn.Log    x\n",
);
const IMPORT: &str = "Resource    ${CURDIR}${/}lib/my shop.resource";

fn keywords(text: &str) -> String {
    format!("*** Keywords ***\n{text}")
}

/// The first file's, with `|` between them and `?` after a doubt.
fn problems(files: &[(&str, &str)]) -> String {
    let all = ask(files, |it| it.problems(Extent::Buffer).unwrap().all);
    let mark = |is_doubt| if is_doubt { " (?)" } else { "" };
    all.into_iter().map(|it| it.message + mark(it.place.doubt.is_some())).collect::<Vec<_>>().join("|")
}

/// The places, or the message.
fn jump(files: &[(&str, &str)]) -> String {
    match ask(files, |it| it.definition()) {
        Ok(found) => found.all.iter().map(|place| place.label()).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}
