use ferrite_language::{Block, ErrorKind, Language, Reach, Run};

use crate::{IMPORT, SHOP, ask, jump, keywords, suite};

#[test]
fn definitions() {
    for (steps, expected) in [
        ("p_A‸y", "my shop.resource:5"),
        ("And pa‸y", "my shop.resource:5"),
        ("My Shop.Pa‸y", "my shop.resource:5"),
        ("Buy ‸two pears", "my shop.resource:8"),
        ("Buy ‸two apples", "my shop.resource:10"),
        ("Is it (‸ok)? v1.2", "my shop.resource:12"),
        ("L‸og", "my shop.resource:14"),
        ("BuiltIn.L‸og", "whose source is not known"),
        ("[Setup]    Run Keyword If    1    P‸ay", "my shop.resource:5"),
        ("Log    a ${pri‸ce.real}", "my shop.resource:2"),
        ("${price} =    Pay\nLog    ${pri‸ce}", "a.robot:5"),
        ("Log    ${ITEMS[${PRI‸CE}]}", "my shop.resource:2"),
        ("Log    ${PRI‸CE + 1}", "my shop.resource:2"),
        ("Log    ${{ $pri‸ce * 2 }}", "my shop.resource:2"),
        ("Run Keyword If    $pri‸ce > 2    Pay", "my shop.resource:2"),
        ("${price} =    Pay    ${pri‸ce}", "my shop.resource:2"),
        ("[Teardown]    Log    ${o‸wn}\n${own} =    Pay\n${own} =    Pay", "a.robot:6"),
        ("Pay    1    t‸ip=2", "my shop.resource:6"),
        ("Log    ${EMP‸TY}", "${EMPTY} is built in"),
        ("Log    ${no‸pe}", "no variable called ${nope} was found"),
        ("Please Bu‸y", "no keyword called Please Buy was found"),
    ] {
        let found = jump(&[("a.robot", &suite(IMPORT, steps)), SHOP]);
        assert!(found.ends_with(expected), "{steps}: {found}");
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

#[test]
fn the_search_order_decides_between_resources() {
    let twin = ("twin.resource", "*** Keywords ***\nPay\n    Log    1");
    let imports = format!("{IMPORT}\nResource    twin.resource");
    let ordered = format!("{imports}\nSuite Setup    Set Library Search Order    twin");
    for (settings, steps, expected) in [
        (&ordered, "P‸ay", "twin.resource:2"),
        (&ordered, "Set Library Search Order    my shop\nP‸ay", "lib/my shop.resource:5"),
        (&ordered, "P‸ay\nSet Library Search Order    my shop", "twin.resource:2 lib/my shop.resource:5"),
        (&imports, "P‸ay", "lib/my shop.resource:5 twin.resource:2"),
    ] {
        assert_eq!(jump(&[("a.robot", &suite(settings, steps)), SHOP, twin]), expected, "{steps}");
    }
}

#[test]
fn a_variable_may_be_set_by_another_keyword_or_suite() {
    let setter = keywords(
        "K\n    Set Suite Variable    \\${ONE}    1\n    VAR    ${TWO}    2    scope=TEST\n    VAR    ${own}    3",
    );
    let other = suite("", "Set Global Variable    $THREE    3\nSet Suite Variable    ${FOUR}    4");
    for (name, expected) in
        [("ONE", "k.resource:3"), ("TWO", "k.resource:4"), ("THREE", "b.robot:5"), ("FOUR", "found"), ("own", "found")]
    {
        let text = suite("Resource    k.resource", &format!("Log    ${{‸{name}}}"));
        assert!(
            jump(&[("a.robot", &text), ("k.resource", &setter), ("b.robot", &other)]).ends_with(expected),
            "{name}"
        );
    }
}

#[test]
fn a_variable_file_is_entered_at_the_definition() {
    let yaml = ("v.yaml", "# user\nadmin_user: a\nbase: &b\n  user: x\nuser: b\n<<: {merged: 1}\n");
    let json = ("v.json", "{\n\"admin_user\": \"user\",\n\"user\": 1}");
    for (file, name, expected) in [(yaml, "user", "v.yaml:5"), (yaml, "merged", "v.yaml:6"), (json, "user", "v.json:3")]
    {
        let text = suite(&format!("Variables    {}", file.0), &format!("Log    ${{‸{name}}}"));
        assert_eq!(jump(&[("a.robot", &text), file]), expected);
    }
}

#[test]
fn a_variable_is_described_by_its_definition() {
    for (steps, expected) in [
        ("Log    ${pri‸ce}", ["${PRICE}", "my shop.resource", "${PRICE}    1"]),
        ("${a} =    Pay    1\nLog    ${‸A}", ["${a}", "local", "${a} =    Pay    1"]),
        ("Log    ${‸SPACE}", ["${SPACE}", "built in", ""]),
    ] {
        let found = ask(&[("a.robot", &suite(IMPORT, steps)), SHOP], |it| it.describe(Reach::Name).unwrap());
        assert_eq!([found.signature, found.origin, found.source], expected);
    }
}

#[test]
fn markdown_keeps_its_examples_on_their_lines() {
    let spec = "<keywordspec name='L' format='MARKDOWN'><kw name='Go'><doc>Goes `far`.\n\n- **one**\n\n```robotframework\nGo\n    Go\n```</doc></kw></keywordspec>";
    let found = ask(&[("a.robot", &suite("", "G‸o")), ("specs/L.xml", spec)], |it| it.describe(Reach::Name).unwrap());
    let first = vec![Run::Plain("Goes ".into()), Run::Code("far".into()), Run::Plain(".".into())];
    assert_eq!(
        found.text,
        [Block::Paragraph(first), Block::Item(vec![Run::Bold("one".into())]), Block::Code("Go\n    Go".into())]
    );
}

#[test]
fn references_mark_what_only_may_be_a_call() {
    let text = suite(IMPORT, "P‸ay    1\nLog    Pay\n${next} =    Set Variable    Pay\nRun Keyword    ${next}");
    let found = ask(&[("a.robot", &text), SHOP], |it| it.references().unwrap().all);
    let rows: Vec<_> = found.iter().map(|place| (place.label(), place.doubt.is_some())).collect();
    assert_eq!(
        rows,
        [("a.robot:5".into(), false), ("a.robot:7".into(), true), ("lib/my shop.resource:9".to_owned(), false)]
    );
}

#[test]
fn references_of_a_variable_leave_out_its_namesakes() {
    let text = suite(IMPORT, "Log    ${PRI‸CE}\n${price} =    Pay    1\nLog    ${price}");
    let stranger = format!("*** Variables ***\n${{PRICE}}    2\n{}", suite("", "Log    ${PRICE}"));
    let files =
        [("a.robot", &*text), SHOP, ("b.robot", &stranger), ("c.robot", &suite(IMPORT, "IF    $price    Log    1"))];
    let found = ask(&files, |it| it.references().unwrap().all);
    assert_eq!(found.iter().map(|place| place.label()).collect::<Vec<_>>(), ["a.robot:5", "c.robot:5"]);
}

#[test]
fn a_keyword_is_unused_only_if_nothing_may_call_it() {
    let library = keywords(
        "Called\n    Log    1\nGiven To\n    Log    1\nOpen Door\n    Log    1\nEat ${x}\n    Log    1\nIdle\n    Log    1\nMine\n    Log    1",
    );
    let steps = "Then k.called\nLog    Given To\nRun Keyword    Open ${it}\nEat it\nMine\n*** x";
    let text = suite("Resource    k.resource", steps).replace("    *** x", &keywords("Mine\n    Log    1"));
    let found = ask(&[("a.robot", &text), ("k.resource", &library)], |it| it.unused_keywords().unwrap().all);
    assert_eq!(found.into_iter().filter_map(|place| place.title).collect::<Vec<_>>(), ["Idle", "Mine"]);
}

#[test]
fn a_variable_behind_an_unknown_path_has_its_candidates_listed() {
    let text = suite("Resource    ${BOARD}", "Log    ${CO‸RES}");
    let board = "*** Variables ***\n${CORES}    2";
    let files = [("a.robot", &*text), ("one.resource", board), ("two.resource", board), ("none.resource", "")];
    let found = ask(&files, |it| it.definition().unwrap());
    assert_eq!(found.all.iter().map(|place| place.label()).collect::<Vec<_>>(), ["one.resource:2", "two.resource:2"]);
    assert!(found.caveat.unwrap().starts_with("a guess"));
    assert!(jump(&files[..1]).contains("not every import could be read"));
}

#[test]
fn a_variable_of_a_file_that_was_not_imported_is_found_by_its_assignment() {
    let text = suite("Variables    gone/v.py", "Log    ${PO‸RT}");
    let files = [("a.robot", &*text), ("v.py", "from base import *\nprint(PORT)"), ("base.py", "# PORT\nPORT = 1")];
    assert_eq!(jump(&files), "base.py:2");
}
