//! Robot data, without Python. BuiltIn comes from a libdoc file.
#![allow(clippy::unwrap_used)]

use std::fs;

use ferrite_language::{Block, ErrorKind, Extent, Language, Reach, Run};
use ferrite_robot::{Data, Log, Python, Request, Session};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use proptest::prelude::*;

const BUILT_IN: &str = r#"<keywordspec name="BuiltIn" type="library">
<kw name="Log"><arguments><arg>message</arg><arg>level=INFO</arg></arguments></kw>
<kw name="Run Keyword If"><arguments><arg>condition</arg><arg>name</arg><arg>*args</arg></arguments></kw>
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
    "*** Variables ***\n${PRICE}    1\n@{ITEMS}    a    b\n*** Keywords ***\nPay\n    [Arguments]    ${sum}    ${tip}=0\n\
     Buy ${thing}\n    Pay    1\nBuy ${n} apples\n    Log    x\nIs it (ok)? v1.2\n    Log    x\nLog\n    [Arguments]    @{all}\n",
);
const IMPORT: &str = "Resource    ${CURDIR}${/}lib/my shop.resource";

#[test]
fn definitions() {
    for (steps, expected) in [
        ("p_A‸y", "my shop.resource:5"),
        ("And pa‸y", "my shop.resource:5"),
        ("My Shop.Pa‸y", "my shop.resource:5"),
        ("Buy ‸two pears", "my shop.resource:7"),
        ("Buy ‸two apples", "my shop.resource:9"),
        ("Is it (‸ok)? v1.2", "my shop.resource:11"),
        ("L‸og", "my shop.resource:13"),
        ("BuiltIn.L‸og", "whose source is not known"),
        ("[Setup]    Run Keyword If    1    P‸ay", "my shop.resource:5"),
        ("Log    a ${pri‸ce.real}", "my shop.resource:2"),
        ("${price} =    Pay\nLog    ${pri‸ce}", "a.robot:5"),
        ("Please Bu‸y", "no keyword called Please Buy was found"),
    ] {
        let found = ask(&[("a.robot", &suite(IMPORT, steps)), SHOP], |it| it.definition());
        let found = found.map_or_else(|error| error.to_string(), |found| found.all[0].label());
        assert!(found.ends_with(expected), "{steps}: {found}");
    }
}

#[test]
fn completions() {
    for (steps, expected) in [
        ("py‸", "Pay    ${1:sum}    tip=${2:0}"),
        ("my shop.aples‸", "Buy \\${n} apples"),
        ("Pay    1    ti‸", "tip=|Buy \\${thing}|BuiltIn"),
        ("Log    ${PRICE}$pr‸", "{PRICE}"),
        ("Log    @{‸}", "ITEMS"),
        ("VAR    ${zone}    1\nFOR    ${zip}    IN    a\n    Log    ${z‸", "zone}|zip}"),
        ("Log    # py‸", ""),
    ] {
        let rows = ask(&[("a.robot", &suite(IMPORT, steps)), SHOP], |it| it.complete().unwrap().rows);
        assert_eq!(rows.into_iter().map(|it| it.snippet).collect::<Vec<_>>().join("|"), expected, "{steps}");
    }
    let other = "*** Keywords ***\nA\n    [Arguments]    ${zed}\nB\n    Log    ${z‸}";
    assert!(ask(&[("a.robot", other)], |it| it.complete().unwrap().rows).is_empty());
}

#[test]
fn problems() {
    let twin = ("twin.resource", "*** Settings ***\nResource    a.robot\n*** Keywords ***\nPay\n    Log    1");
    for (settings, steps, expected) in [
        (IMPORT, "Pay    1    tip=2\nPay    @{ITEMS}\n${name}\nIF    1    Buy it    ELSE    RETURN", ""),
        (IMPORT, "Pay    tip=2", "Pay needs the argument sum"),
        (IMPORT, "Pay    1    2    3", "Pay takes at most 2 arguments, not 3"),
        (IMPORT, "Run Keyword If    1    Nope", "no keyword is called Nope"),
        (IMPORT, "[Template]    Pay\nNope", ""),
        (&format!("{IMPORT}\nResource    twin.resource"), "Pay    1", "Pay may be any of my shop.Pay, twin.Pay"),
        ("Resource    gone.resource", "Nope", "gone.resource was not found"),
        ("Library    Unreadable", "Nope", ""),
    ] {
        let found =
            ask(&[("a.robot", &suite(settings, steps)), SHOP, twin], |it| it.problems(Extent::Buffer).unwrap().all);
        assert_eq!(found.into_iter().map(|it| it.message).collect::<String>(), expected, "{steps}");
    }
}

#[test]
fn a_rename_keeps_prefixes_owners_and_values_and_spares_namesakes() {
    let text = suite(IMPORT, "Given buy ‸tea\nmy shop.Buy ${x}\nBuy 2 apples");
    let files = [("a.robot", &*text), SHOP, ("b.robot", "*** Keywords ***\nBuy ${it}\n    Buy more")];
    let changes = ask(&files, |it| it.rename("Order ${thing} now").unwrap());
    let changes: Vec<_> =
        changes.iter().flat_map(|file| &file.changes).map(|it| format!("{}>{}", it.old, it.new)).collect();
    assert_eq!(changes, ["Buy ${thing}>Order ${thing} now", "buy tea>Order tea now", "Buy ${x}>Order ${x} now"]);
    for refused in ["Order", "A  ${b}", "# ${b}", ""] {
        assert!(ask(&files, |it| it.rename(refused).is_err()), "{refused}");
    }
}

#[test]
fn the_parameter_at_the_caret() {
    for (steps, expected) in [
        ("Pay    ‸", Some("sum")),
        ("Pay    two wo‸rds    1", Some("sum")),
        ("Pay    two ‸", Some("sum")),
        ("Pay    1    ‸", Some("tip=0")),
        ("Pay    1\n...    ‸", Some("tip=0")),
        ("Pay    tip=‸", Some("tip=0")),
        ("Pay    1    2    ‸", Some("")),
        ("Log    1    2    3‸", Some("*all")),
        ("Run Keyword If    1    Pay    ‸", Some("sum")),
        ("Pay‸", None),
        ("Pay ‸", None),
        ("Pay    1\n‸", None),
    ] {
        let found = ask(&[("a.robot", &suite(IMPORT, steps)), SHOP], |it| it.signature().ok());
        let label = found.map(|it| it.current.map(|place| it.parameters[place].label.clone()).unwrap_or_default());
        assert_eq!(label.as_deref(), expected, "{steps}");
    }
}

#[test]
fn documentation_keeps_its_styles_lists_and_tables() {
    let text = "*** Keywords ***\nP‸ay\n    [Documentation]    Pays ``all``\n    ...    *now*.\n    ...    - one\n    ...    | a | b |";
    let plain = |text: &str| Run::Plain(text.into());
    let first = vec![plain("Pays "), Run::Code("all".into()), plain(" "), Run::Bold("now".into()), plain(".")];
    let expected = [Block::Paragraph(first), Block::Item(vec![plain("one")]), Block::Code("| a | b |".into())];
    assert_eq!(ask(&[("a.robot", text)], |it| it.describe(Reach::Name).unwrap().text), expected);
}

#[test]
fn an_unknown_keyword_says_how_sure_that_is() {
    for (settings, kind) in [
        (IMPORT, ErrorKind::Nothing),
        ("Resource    gone", ErrorKind::Unsure),
        ("Library    own.py", ErrorKind::NeedsConsent),
    ] {
        let files = [("a.robot", &*suite(settings, "No‸pe")), SHOP, ("own.py", "")];
        assert_eq!(ask(&files, |it| it.definition().unwrap_err().kind), kind, "{settings}");
    }
}

fn noise() -> impl Strategy<Value = String> {
    let pieces = r"(\n|    | \| |\.\.\.|\$\{|\}|@\{|é|\u{a0}|\\|#|\[Arguments\]|IF|ELSE|Run Keyword If|Pay|=|\.|:| )";
    prop::collection::vec(prop::string::string_regex(pieces).unwrap(), 0..30).prop_map(|it| it.concat())
}

#[test]
fn a_keyword_defined_a_thousand_times_gives_short_messages() {
    let text = format!("*** Keywords ***\n{}", "B\n    B\n".repeat(1000));
    let problems = ask(&[("a.robot", &text)], |it| it.problems(Extent::Buffer).unwrap().all);
    assert_eq!((problems.len(), problems[0].message.matches("a.B").count()), (1000, 20));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn separators_and_line_ends_change_nothing(
        rows in prop::collection::vec(("[A-Zé][a-z]{1,5}( [a-z]{1,3})?", prop::collection::vec("[a-z]{1,4}", 0..4)), 0..5),
        (lead, gap, end) in prop::sample::select(vec![("", "  ", "\n"), ("", "\t", " \r\n"), ("| ", " | ", " |\n")]),
    ) {
        let mut text = format!("{lead}*keyword{end}");
        for (name, arguments) in &rows {
            text += &format!("{lead}{name}{end}{lead}{gap}[Arguments]{end}");
            text.extend(arguments.iter().map(|it| format!("{lead}{gap}...{gap}${{{it}}}{end}")));
        }
        let expected: Vec<_> = rows.into_iter().map(|(name, arguments)| ("keyword", name, arguments)).collect();
        prop_assert_eq!(Data::parse(&text).outline(), expected);
    }

    #[test]
    fn a_half_typed_step_keeps_the_completions(before in noise(), after in noise()) {
        let text = format!("*** Keywords ***\nA\n    {before}\nB\n    Zebr‸\n    {after}\nZebra\n    Log    1");
        let rows = ask(&[("a.robot", &text)], |it| it.complete().unwrap().rows);
        prop_assert!(rows.iter().any(|it| it.trigger == "Zebra"));
    }

    #[test]
    fn answers_lie_within_the_text(before in noise(), after in noise()) {
        let text = format!("*** Keywords ***\nPay\n    {before}‸{after}");
        let spans = ask(&[("a.robot", &text)], |it| {
            let _ = (it.complete(), it.describe(Reach::Surroundings), it.signature(), it.importable());
            let places = it.definition().into_iter().chain(it.references()).flat_map(|found| found.all);
            places.map(|it| it.span).chain(it.problems(Extent::Buffer).unwrap().all.into_iter().map(|it| it.place.span)).collect::<Vec<_>>()
        });
        prop_assert!(spans.iter().all(|&(begin, end)| begin <= end && end < text.chars().count()));
    }
}
