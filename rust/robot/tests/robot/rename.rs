use ferrite_language::Language;

use crate::{IMPORT, SHOP, ask, keywords, suite};

const TILL: (&str, &str) = ("till.resource", "*** Keywords ***\nOpen‸ Till\n    Log    1");
const USES_TILL: &str = "Resource    till.resource";

/// The lines that change, trimmed, or the refusal.
pub fn renamed(files: &[(&str, &str)], new: &str) -> Result<Vec<String>, String> {
    let edits = ask(files, |it| it.rename(new)).map_err(|error| error.to_string())?;
    let mut lines = Vec::new();
    for edit in edits {
        let is_it = |(name, _): &&(&str, &str)| edit.path.as_ref().is_none_or(|path| path.ends_with(name));
        let old = files.iter().find(is_it).unwrap().1.replace('‸', "");
        let mut new = old.clone();
        for change in edit.changes.iter().rev() {
            assert_eq!(old[change.span.0..change.span.1], change.old);
            new.replace_range(change.span.0..change.span.1, &change.new);
        }
        lines.extend(new.lines().zip(old.lines()).filter(|(a, b)| a != b).map(|(line, _)| line.trim().to_owned()));
    }
    Ok(lines)
}

#[track_caller]
fn assert_refused(files: &[(&str, &str)], new: &str, reason: &str) {
    let outcome = renamed(files, new);
    assert!(outcome.as_ref().is_err_and(|message| message.contains(reason)), "{reason}: {outcome:?}");
}

#[test]
fn a_call_keeps_its_prefix_owner_and_values_and_namesakes_stay() {
    let text = suite(IMPORT, "Given buy ‸tea\nmy shop.Buy ${x}\nBuy 2 apples");
    let files = [("a.robot", &*text), SHOP, ("b.robot", "*** Keywords ***\nBuy ${it}\n    Buy more")];
    let expected = ["Given Order tea now", "my shop.Order ${x} now", "Order ${thing} now"];
    assert_eq!(renamed(&files, "Order ${thing} now").unwrap(), expected);
    for refused in ["Order", "Order ${other}", "A  ${thing}", "# ${thing}", "", "${thing}"] {
        assert!(renamed(&files, refused).is_err(), "{refused}");
    }
    for refused in ["END", "NONE", "Run Keyword", "a | b"] {
        assert!(renamed(&[TILL], refused).is_err(), "{refused}");
    }
}

#[test]
fn a_keyword_is_followed_into_arguments() {
    let wrappers = keywords(
        "Retry\n    [Arguments]    ${n}    ${what}\n    Once    ${what}\nOnce\n    [Arguments]    ${kw}\n    Run Keyword    ${kw}",
    );
    let settings = format!("{USES_TILL}\nResource    w.resource\nLibrary    L    run_on_failure=Open Till");
    let steps = "Retry    Open Till    what=Open Till\nRun Keywords    Log    Open Till    AND    Open Till\n\
                 Register Keyword To Run On Failure    Open Till";
    let expected = [
        "Library    L    run_on_failure=Go",
        "Retry    Open Till    what=Go",
        "Run Keywords    Log    Open Till    AND    Go",
        "Register Keyword To Run On Failure    Go",
        "Go",
    ];
    assert_eq!(
        renamed(&[TILL, ("a.robot", &suite(&settings, steps)), ("w.resource", &wrappers)], "Go").unwrap(),
        expected
    );
}

#[test]
fn a_call_that_would_mean_something_else_refuses() {
    for (steps, own, new, reason) in [
        ("Open Till", "Go\n    Log    1", "Go", "would mean a.Go, not till.Open Till"),
        ("Open Till", "Go ${far}\n    Log    1", "Go West", "would mean a.Go ${far}"),
        ("Should Be Equal    1    1", "", "Should Be Equal", "not BuiltIn.Should Be Equal"),
        ("Open Till", "It\n    Log    1", "Given It", "would mean a.It"),
    ] {
        let text = format!("{}\n{}", suite(USES_TILL, steps), keywords(own));
        assert_refused(&[TILL, ("a.robot", &text)], new, reason);
    }
    assert_refused(&[("k.resource", &format!("{}\nGo\n    Log    1", TILL.1))], "go", "defined already");
}

#[test]
fn a_call_that_means_another_keyword_in_another_suite_refuses() {
    let shared = ("k.resource", &*keywords("K\n    Open Till"));
    let first = suite(&format!("{USES_TILL}\nResource    k.resource"), "K");
    let second = format!("{}\n{}", suite("Resource    k.resource", "K"), keywords("Open Till\n    Log    2"));
    assert_eq!(renamed(&[TILL, shared, ("a.robot", &first)], "Go").unwrap(), ["Go", "Go"]);
    assert_refused(&[TILL, shared, ("a.robot", &first), ("b.robot", &second)], "Go", "may also mean b.Open Till");
}

#[test]
fn a_possible_call_that_cannot_be_placed_refuses() {
    for (settings, steps, reason) in [
        ("Resource    ${DIR}/till.resource", "Open Till", "cannot be followed"),
        ("Resource    ${FILE}", "Open Till", "cannot be followed"),
        (USES_TILL, "Run Keyword    Open ${what}", "made while running"),
        (USES_TILL, "FOR    ${kw}    IN    Open Till\n    Run Keyword    ${kw}\nEND", "may run this value"),
    ] {
        assert_refused(&[TILL, ("a.robot", &suite(settings, steps))], "Go", reason);
    }
    assert_refused(&[TILL, ("own.py", "BuiltIn().run_keyword('Open Till')")], "Go", "at own.py:1, Python may run");
    let strangers = [TILL, ("a.robot", &suite("", "Open Till")), ("b.robot", &suite(USES_TILL, "Log    Open Till"))];
    assert_eq!(renamed(&strangers, "Go").unwrap(), ["Go"]);
}

#[test]
fn embedded_values_must_stay_with_their_arguments() {
    let give = ("k.resource", "*** Keywords ***\nG‸ive ${a} and ${b}\n    Log    1");
    for (steps, new, reason) in [
        ("Give tea to go and milk", "Give ${a} to ${b}", "would not give the arguments the same values"),
        ("[Template]    Give ${x} and ${y}\n1    2", "Give ${b} and ${a}", "columns would change"),
    ] {
        assert_refused(&[give, ("a.robot", &suite("Resource    k.resource", steps))], new, reason);
    }
}

#[test]
fn a_local_variable_is_renamed_in_its_block() {
    let text = keywords(
        "A\n    ${pri‸ce} =    Pay    ${PRICE}\n    IF    $price    Log    ${price.real}\nB\n    ${price} =    Pay",
    );
    let expected = ["${my sum} =    Pay    ${PRICE}", "IF    $my_sum    Log    ${my sum.real}"];
    assert_eq!(renamed(&[("a.robot", &text)], "${my sum}").unwrap(), expected);
}

#[test]
fn an_argument_is_renamed_in_its_callers() {
    let library = ("k.resource", &*keywords("Tip\n    [Arguments]    ${s‸um}=${SUM}    &{rest}\n    Log    ${sum}"));
    let caller = |steps| suite("Resource    k.resource", steps);
    let expected = ["Tip    coins=1", "[Arguments]    ${coins}=${SUM}    &{rest}", "Log    ${coins}"];
    assert_eq!(renamed(&[library, ("a.robot", &caller("Tip    sum=1\nLog    sum=1"))], "coins").unwrap(), expected);
    assert_refused(&[library, ("a.robot", &caller("Tip    coins=1"))], "coins", "would become the argument");
    assert_refused(&[library, ("a.robot", &caller("Tip    &{all}"))], "coins", "may name the argument");
    assert_refused(&[library], "rest", "${rest} is another variable");
}

#[test]
fn an_outer_variable_is_renamed_wherever_it_is_the_same() {
    let own = keywords(
        "Shadows\n    [Arguments]    ${price}\n    Log    ${price}\nShares\n    ${price} =    Pay    1\n    Set Suite Variable    $price\n\
         Sometimes\n    IF    1\n        VAR    ${price}    2\n    END\n    Log Many    ${price}",
    );
    let text = format!("*** Variables ***\n${{PRICE}}    3\n{}\n{own}", suite(IMPORT, "Log    ${PRI‸CE}"));
    let stranger = format!("*** Variables ***\n${{PRICE}}    2\n{}", suite("", "Log    ${PRICE}"));
    let expected = [
        "${X}    3",
        "Log    ${X}",
        "${X} =    Pay    1",
        "Set Suite Variable    $X",
        "VAR    ${X}    2",
        "Log Many    ${X}",
        "${X}    1",
    ];
    assert_eq!(renamed(&[("a.robot", &text), SHOP, ("b.robot", &stranger)], "X").unwrap(), expected);
}

#[test]
fn a_variable_that_is_used_out_of_reach_refuses() {
    let with =
        |settings: &str, steps: &str| suite(&format!("{IMPORT}\n{settings}"), &format!("Log    ${{PRI‸CE}}\n{steps}"));
    for (text, other, new, reason) in [
        (with("", ""), ("x", ""), "items", "${items} is another variable"),
        (with("", ""), ("x", ""), "empty", "is built in"),
        (with("", ""), ("x", ""), "a.b", "is not a name"),
        (with("", "Log    ${PR${rest}}"), ("x", ""), "X", "made while running"),
        (with("", "Pay    \\${PRICE}"), ("x", ""), "X", "may name the variable"),
        (with("", "Pay    $PRICE > 1"), ("x", ""), "X", "may name the variable"),
        (with("", "Print Vars    PRICE"), ("x", ""), "X", "may name the variable"),
        (with("", ""), ("robot.toml", "variables.PRICE = '2'"), "X", "defined in robot.toml"),
        (with("Variables    v.yaml", ""), ("v.yaml", "X: 1"), "X", "v.yaml has a variable called X"),
        (with("Variables    v.py", ""), ("v.py", "PRICE = 1"), "X", "needs your consent"),
        (with("", ""), ("own.py", "BuiltIn().get_variable_value('${price}')"), "X", "Python uses"),
    ] {
        assert_refused(&[("a.robot", &text), SHOP, other], new, reason);
    }
}

#[test]
fn a_local_variable_that_a_called_keyword_overwrites_is_renamed_with_it() {
    let setter = keywords("Count\n    Set Test Variable    ${total}    2");
    let renames =
        |steps| renamed(&[("a.robot", &suite("Resource    k.resource", steps)), ("k.resource", &setter)], "n");
    let expected = ["${n} =    Log    1", "Log    ${n}", "Set Test Variable    ${n}    2"];
    assert_eq!(renames("${to‸tal} =    Log    1\nCount\nLog    ${total}").unwrap(), expected);
    assert_eq!(renames("Count\n${to‸tal} =    Log    1\nLog    ${total}").unwrap(), expected[..2]);
}
