use crate::{IMPORT, SHOP, ask, keywords, problems, suite};

#[test]
fn each_fix_mends_its_problem() {
    let twin = ("twin.resource", "*** Keywords ***\nPay\n    Log    1");
    let both = format!("{IMPORT}\nResource    twin.resource");
    for (text, title, expected) in [
        (
            suite("", "Given Sh‸ip    ${SPACE}    1    by=sea"),
            "Create the keyword Ship",
            "\n\n*** Keywords ***\nShip\n    [Arguments]    ${space}    ${argument 2}    ${by}\n",
        ),
        (keywords("A\n    ‸B\n\n*** Comments ***"), "Create the keyword B", "    B\n\nB\n    Fail"),
        (suite("", "Shuold Be‸ Equal    1    1"), "Change to Should Be Equal", "    Should Be Equal    1"),
        (
            keywords("A\n    Buy ‸tea"),
            "Import lib/my shop.resource",
            "*** Settings ***\nResource    lib/my shop.resource\n\n*** K",
        ),
        (suite(&both, "When p‸ay"), "Change to twin.pay", "When twin.pay"),
        (suite(IMPORT, "Log    ${PRI‸EC}"), "Change to PRICE", "${PRICE}"),
        (suite("", "Log    ${N‸EW}"), "Create the variable ${NEW}", "*** Variables ***\n${NEW}    \n\n*** Test"),
        (
            keywords("A\n    [Arguments]    ${a}    ${b}=1\n    Log    ${‸c}"),
            "Add the argument ${c}",
            "${a}    ${c}    ${b}=1",
        ),
        (suite("", "I‸F    1\n    Log    1\nELSE\n    Log    2\nLog    3"), "Add END", "2\n    END\n    Log    3"),
        (
            suite("Resource    my sh‸op.resource", "Log    1"),
            "Change to lib/my shop.resource",
            "    lib/my shop.resource\n",
        ),
        ("*** Keyw‸rods ***".into(), "Change to *** Keywords ***", "*** Keywords ***"),
    ] {
        let fixes = ask(&[("a.robot", &text), SHOP, twin], |it| it.fixes().unwrap());
        let edit = &fixes.iter().find(|fix| fix.title == title).unwrap_or_else(|| panic!("{title}: {fixes:?}")).edit;
        let mut mended = text.replace('‸', "");
        mended.replace_range(edit.begin..edit.end, &edit.text);
        assert!(mended.contains(expected), "{mended}");
        assert_eq!(problems(&[("a.robot", &mended), SHOP, twin]), "", "{mended}");
    }
}
