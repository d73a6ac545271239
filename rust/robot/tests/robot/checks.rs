use ferrite_language::{Extent, Language};

use crate::{IMPORT, SHOP, ask, keywords, problems, suite};

fn check_steps(rows: &[(&str, &str)]) {
    for (steps, expected) in rows {
        assert_eq!(problems(&[("a.robot", &suite(IMPORT, steps)), SHOP]), *expected, "{steps}");
    }
}

#[test]
fn calls() {
    check_steps(&[
        ("Pay    1    tip=2\nPay    @{ITEMS}\nIF    1    Buy it    ELSE    Pay    sum=1", ""),
        ("Run Keyword If    1    Nope", "no keyword is called Nope"),
        ("Then builtin.run keyword    Nope", "no keyword is called Nope"),
        ("Run Keyword    Nope ${PRICE}", ""),
        ("Nope ${PRICE}", "no keyword is called Nope ${PRICE}"),
        ("[Template]    Pay\nNope", ""),
        ("[Template]    Pay\n1    2    3", "Pay takes at most 2 arguments, not 3"),
        ("[Template]    Run Keyword\nNope", "no keyword is called Nope"),
        ("[Template]    Sell ${thing}\ntea", "no keyword is called Sell tea"),
        ("[Template]    Buy ${thing}\ntea", ""),
    ]);
}

#[test]
fn arguments() {
    let library = keywords(
        "Send\n    [Arguments]    ${to}    &{rest}\n    Log    1\nOnly\n    [Arguments]    ${a}=1    @{}    ${b}\n    Log    1",
    );
    for (steps, expected) in [
        ("Send    me    colour=red\nSend    to=me\nSend    a\\=b\nOnly    b=1\nOnly    x=y    b=1", ""),
        ("Send    &{EMPTY}\nSend    ${EMPTY}=1\nRun Keyword    Send    name=1    to=2", ""),
        ("Only    &{EMPTY}    c=1\nRun Keyword If    0    Only    b=1    ELSE IF    @{EMPTY}    Nope", ""),
        ("Send    colour=red", "Send needs the argument to"),
        ("Send    me    to=you", "Send gets to twice"),
        ("Send    to=me    you", "Send gets a positional argument after a named one"),
        ("Send    me    you    @{EMPTY}", "Send takes at most 1 argument, not 3"),
        ("Only    1", "Only needs the argument b"),
        ("Only    b=1    c=2", "Only has no argument called c"),
    ] {
        let files = [("a.robot", &*suite("Resource    k.resource", steps)), ("k.resource", &library)];
        assert_eq!(problems(&files), expected, "{steps}");
    }
}

#[test]
fn variables() {
    check_steps(&[
        (
            "Log    ${1.5}    ${0xFF}    ${PRICE.real}    ${SPACE * 2}    ${ITEMS}[0]    \\${no}    ${A${PRICE}}    ${a-${PRICE}}",
            "",
        ),
        ("[Documentation]    ${no}\nComment    ${no}\n${a} =    Get Variable Value    ${no}", ""),
        ("IF    '$no' in $ITEMS    Log    %{NO=1}", ""),
        ("FOR    ${i}    IN    a\n    IF    $i    Log    ${last}\n    ${last} =    Pay    1\nEND", ""),
        ("TRY\n    Log    1\nEXCEPT    AS    ${error}\n    Log    ${error}\nEND", ""),
        ("Pay    \\${made}\nLog    ${made}\n${${PRICE}} =    Pay    1\nLog    ${any}", ""),
        ("Log    ${later}\n${later} =    Pay    1", "no variable is called ${later}"),
        ("Log    ${ITEMS}[${no}]", "no variable is called ${no}"),
        ("Log    ${no.attribute}", "no variable is called ${no}"),
        ("IF    $no    Log    1", "no variable is called ${no}"),
        ("${no}[0] =    Pay    1", "no variable is called ${no}"),
        ("Log    %{ZZ_NO}", "ZZ_NO is set neither in the editor's environment nor in robot.toml (?)"),
    ]);
}

#[test]
fn structures() {
    check_steps(&[
        ("IF    1\n    Log    1\nELSE IF    2\n    Log    2\nELSE\n    Log    3\nEND", ""),
        ("WHILE    1    limit=2\n    IF    1    BREAK\nEND\n${a} =    IF    1    Pay    1    ELSE    Pay    2", ""),
        (":FOR    ${i}    IN    a\n\\    Log    ${i}", ""),
        ("IF    1\n    Log    1", "IF has no END"),
        ("END", "END does not belong to anything"),
        ("IF    1\nEND", "IF has no steps"),
        ("IF    1\n    Log    1\nELSE\n    Log    1\nELSE\n    Log    1\nEND", "ELSE cannot follow ELSE"),
        ("TRY\n    Log    1\nEND", "TRY needs EXCEPT or FINALLY"),
        ("FOR    ${i}    IN\n    Log    1\nEND", "FOR needs values"),
        ("BREAK", "BREAK is allowed only in a loop"),
        ("RETURN", "RETURN is allowed only in a keyword"),
        ("IF    1    Log    1    ELSE", "nothing follows ELSE"),
        ("VAR    ${a}    1    scope=FILE", "scope= takes LOCAL, TEST, TASK, SUITE, SUITES, GLOBAL"),
        ("IF    1    ${a} =    Pay    1", "an assignment goes before an inline IF"),
        ("IF    1    Pay    1    ELSE    Pay    2    ELSE    Pay    3", "ELSE cannot follow ELSE"),
        ("VAR    ${a}    scope=text    scope=TEST", ""),
        ("${a} =", "a keyword must follow the assignment"),
        ("Log    a ${PRICE", "this variable is not closed"),
        ("Log    ${ITEMS}[0", "this variable is not closed"),
        ("[Tgas]    a\nLog    1", "there is no setting [Tgas]; is it [Tags]?"),
        ("[Arguments]    ${a}\nLog    1", "[Arguments] is not allowed here"),
        ("[Tags]    a\n[Tags]    b\nLog    1", "[Tags] is allowed only once"),
        ("[Tags]    a", "T has no steps"),
    ]);
}

#[test]
fn sections() {
    for (name, text, expected) in [
        ("a.robot", "Language: Fi\n*** Asetukset ***\nTestin Tagit    a\n*** Comments ***\n${", ""),
        ("a.robot", "*** Keywrods ***\nA\n    Nope", "there is no section *** Keywrods ***; is it *** Keywords ***?"),
        ("a.robot", "*** Settings ***\nLibary    X", "there is no setting Libary; is it Library?"),
        ("a.resource", "*** Settings ***\nTest Tags    a", "Test Tags is not allowed in this kind of file"),
        ("a.resource", "*** Tasks ***", "this kind of file cannot have tests"),
        ("a.robot", "*** Variables ***\nNAME    1", "NAME is not a variable such as ${NAME}"),
        ("a.robot", "*** Variables ***\n&{A}    b", "a dictionary's item must be name=value"),
        ("a.robot", "*** Keywords ***\nA\n    Log    1\na\n    Log    1", "this file has a keyword called a already"),
        (
            "a.robot",
            "*** Keywords ***\nA\n    [Arguments]    ${a}=1    ${b}\n    Log    1",
            "an argument without a default follows one that has a default",
        ),
    ] {
        assert_eq!(problems(&[(name, text)]), expected, "{text}");
    }
}

#[test]
fn a_resource_may_use_what_its_suites_have() {
    let resource = ("k.resource", &*keywords("K\n    Pay    ${PRICE}\n    Pay"));
    let alone = "no keyword is called Pay|no variable is called ${PRICE}|no keyword is called Pay";
    assert_eq!(problems(&[resource, SHOP]), alone);
    let user = suite(&format!("{IMPORT}\nResource    k.resource"), "K");
    assert_eq!(problems(&[resource, SHOP, ("a.robot", &user)]), "Pay needs the argument sum");
}

#[test]
fn only_a_folders_test_setup_runs_in_its_suites() {
    let init = ("__init__.robot", "*** Settings ***\nTest Setup    Buy tea\nSuite Setup    Buy milk");
    assert_eq!(problems(&[init, SHOP, ("a.robot", &suite(IMPORT, "Log    1"))]), "no keyword is called Buy milk");
}

#[test]
fn an_import_that_cannot_be_read_hides_only_what_it_could_define() {
    let steps = "Open Door\nShut door\nNope\nBuiltIn.Nope\nShuold Be Equal\nLog    ${HEIGHT}    ${NO}";
    let sources = [
        ("door.py", "from base import *\ndef open_door(): pass\nHEIGHT = 1"),
        ("base.py", "@keyword('Shut ${it}')\ndef f(): pass"),
        ("k.rst", ""),
        ("live.py", "def get_keyword_names(): pass"),
    ];
    for (import, expected) in [
        ("Library    door.py", vec![2, 7, 8, 9, 10, 10]),
        ("Variables    door.py", vec![2, 5, 6, 7, 8, 9, 10]),
        ("Library    live.py", vec![2, 8, 9, 10, 10]),
        ("Resource    gone.resource", vec![2, 8, 9]),
        ("Library    Gone    AS    Gone", vec![2, 5, 6, 7, 8, 9, 10, 10]),
        ("Resource    k.rst", vec![2, 8, 9]),
    ] {
        let text = suite(import, steps);
        let found = ask(&[&[("a.robot", &*text)], &sources[..]].concat(), |it| it.problems(Extent::Buffer).unwrap());
        assert_eq!(found.all.iter().map(|it| it.place.line).collect::<Vec<_>>(), expected, "{import}");
        let name = import.rsplit(' ').next().unwrap();
        assert!(found.caveat.unwrap().contains(&format!("not checked: what comes from {name}")), "{import}");
    }
}

#[test]
fn a_keyword_defined_a_thousand_times_gives_short_messages() {
    let text = keywords(&"B\n    B\n".repeat(1000));
    let problems = ask(&[("a.robot", &text)], |it| it.problems(Extent::Buffer).unwrap().all);
    assert_eq!((problems.len(), problems[0].message.matches("a.B").count()), (1999, 20));
}

#[test]
fn a_variable_that_only_another_files_step_could_import_is_a_doubt() {
    let text = suite("Resource    k.resource", "Log    ${CORES}\nLog    ${CROES}");
    let (setup, board) = (
        keywords("Set Up\n    [Arguments]    ${path}\n    Import Resource    ${path}"),
        "*** Variables ***\n${CORES}    2",
    );
    assert_eq!(
        problems(&[("a.robot", &text), ("k.resource", &setup), ("board.resource", board)]),
        "no variable is called ${CROES}, unless an import that was not read has it (?)"
    );
}
