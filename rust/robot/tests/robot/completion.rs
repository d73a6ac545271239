use ferrite_language::Language;

use crate::{IMPORT, SHOP, ask, suite};

#[test]
fn completions() {
    for (steps, expected) in [
        ("py‸", "Pay    ${1:sum}    tip=${2:0}"),
        ("my shop.aples‸", "Buy \\${n} apples"),
        ("Pay    1    ti‸", "tip="),
        ("Log    ${PRICE}$pr‸", "{PRICE}"),
        ("Log    @{‸}", "PRICE|ITEMS"),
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
fn each_place_has_its_own() {
    let spec = r#"<keywordspec name="L"><keywords><kw name="Tap"><arguments><arg kind="POSITIONAL_OR_NAMED"><name>side</name>
        <type name="Union" union="true"><type name="Side"/><type name="Literal"><type name="'both'"/></type></type></arg>
        </arguments></kw></keywords><typedocs><type name="Side" type="Enum"><members><member name="left"/>
        <member name="right"/></members></type></typedocs></keywordspec>"#;
    let settings = |line: &str| suite(line, "");
    for (text, expected) in [
        (settings("Suite Se‸"), "Suite Setup"),
        (settings("Library    Collec‸"), "Collections"),
        (settings("Library    hel‸"), "lib/helper.py"),
        (settings("Resource    lib/‸"), "my shop.resource"),
        (settings("Resource    ${CURDIR}/lib/my shop.re‸"), "resource"),
        (settings("Test Setup    Tap‸"), "Tap    ${1:side}"),
        (settings("Documentation    Tap‸"), ""),
        (suite("", "WHI‸"), "WHILE    ${1:condition}\n    $0\nEND"),
        (suite("", "[Tear‸]"), "Teardown"),
        (suite("", "FOR    ${i}    IN R‸"), "IN RANGE|IN ENUMERATE"),
        (suite("", "VAR    ${a}    1    scope=su‸"), "SUITE|SUITES"),
        (suite("", "Tap    ‸"), "left|right|both|side="),
        (suite("", "Tap    side=ri‸"), "right"),
        (suite("", "Run Keyword    Tap‸"), "Tap    ${1:side}"),
        (suite("", "IF    1    Tap‸"), "Tap    ${1:side}"),
        (suite("", "Log    %{ZZ_SHOP_‸"), "ZZ_SHOP_URL}"),
        ("*** Key‸".into(), "Keywords ***"),
    ] {
        let config = ("robot.toml", "env.ZZ_SHOP_URL = 'x'");
        let files = [("a.robot", &*text), SHOP, ("lib/helper.py", ""), ("specs/L.xml", spec), config];
        let rows = ask(&files, |it| it.complete().unwrap().rows);
        assert_eq!(rows.into_iter().map(|it| it.snippet).collect::<Vec<_>>().join("|"), expected, "{text}");
    }
}
