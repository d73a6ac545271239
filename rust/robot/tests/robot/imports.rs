use ferrite_language::{Extent, Language};

use crate::{SHOP, ask, jump, problems, suite};

const PAY: &str = "lib/my shop.resource:5";

#[test]
fn a_path_gets_its_values_from_everywhere() {
    let variables = ("v.resource", "*** Variables ***\n&{DIRS}    shop=lib\n${WHICH}    shop\n${AT_shop}    lib");
    let yaml = ("v.yaml", "where:\n  shop: lib\nall: [x, lib]");
    for (config, folder) in [
        ("", "${DIRS}[shop]/"),
        ("", "${DIRS.shop}/"),
        ("", "${AT_${WHICH}}/"),
        ("", "${where['shop']}/"),
        ("", "${all}[1]/"),
        ("variables.DIR = 'lib'", "${DIR}/"),
        ("variables.WHICH = 'lib'", "${WHICH}/"),
        ("env.ZZ_DIR = 'lib'", "%{ZZ_DIR}/"),
        ("python-path = ['l*']", ""),
        (
            "default-profiles = 'b'\n[profiles.a]\nvariables.DIR = 'lib'\n[profiles.b]\ninherits = 'a'\nextend-variables.X = '1'",
            "${DIR}/",
        ),
    ] {
        let settings = format!("Resource    v.resource\nVariables    v.yaml\nResource    {folder}my shop.resource");
        let files = [("a.robot", &*suite(&settings, "P‸ay    1")), SHOP, variables, yaml, ("robot.toml", config)];
        assert_eq!((&*jump(&files), &*problems(&files)), (PAY, ""), "{config} {folder}");
    }
}

#[test]
fn the_settings_may_be_in_any_of_three_files() {
    let text = suite("", "Log    ${‸A}    ${B}");
    let shared = ("pyproject.toml", "[tool.robot]\nvariables.A = '1'");
    let local = (".robot.toml", "extend-variable-files = ['v.yaml']");
    let files = [("sub/a.robot", &*text), shared, local, ("v.yaml", "B: 1")];
    assert_eq!(problems(&files), "");
    assert_eq!(jump(&files), "pyproject.toml:2");
}

#[test]
fn settings_that_cannot_be_used_are_named() {
    for (config, expected) in
        [("a = 1\nb =", "robot.toml cannot be read, at line 2"), ("default-profiles = 'x'", "no profile called x")]
    {
        let files = [("a.robot", &*suite("", "Log    1")), ("robot.toml", config)];
        let caveat = ask(&files, |it| it.problems(Extent::Buffer).unwrap().caveat.unwrap());
        assert!(caveat.contains(expected), "{caveat}");
    }
}

#[test]
fn a_path_that_leads_nowhere_is_guessed_by_its_end() {
    for (path, expected) in [
        (
            "${ROOT}/my shop.resource",
            "${ROOT}/my shop.resource has a variable whose value is not known (?)|no variable is called ${ROOT}",
        ),
        ("my shop.resource", "my shop.resource was not found"),
    ] {
        let files = [("a.robot", &*suite(&format!("Resource    {path}"), "P‸ay    1\nNope")), SHOP];
        assert_eq!(problems(&files), format!("{expected}|no keyword is called Nope"));
        let found = ask(&files, |it| it.definition().unwrap());
        assert_eq!((&*found.all[0].label(), found.caveat.is_some()), (PAY, true));
    }
}

#[test]
fn a_step_may_import() {
    let twin = ("twin.resource", "*** Keywords ***\nPay\n    Log    1");
    let text = suite("Resource    twin.resource", "Pay\nImport Resource    lib/my shop.resource\nBuy tea\nNope");
    assert_eq!(problems(&[("a.robot", &text), SHOP, twin]), "no keyword is called Nope");
}

#[test]
fn a_step_of_another_file_that_imports_the_unknown_leaves_a_doubt() {
    let loader =
        ("k.resource", "*** Keywords ***\nLoad\n    [Arguments]    ${it}\n    Import Resource    ${it}\n    Nope");
    let user = ("a.robot", &*suite("Resource    k.resource", "Nope"));
    assert_eq!(problems(&[user, loader]), "no keyword is called Nope, unless an import that was not read has it (?)");
    assert_eq!(problems(&[loader, user]), "${it} has a variable whose value is not known (?)");
}

#[test]
fn long_chains_and_values_that_multiply_end() {
    let links: Vec<_> = (0..3000)
        .map(|it| (format!("{it}.resource"), format!("*** Settings ***\nResource    {}.resource", it + 1)))
        .collect();
    let bomb = format!("*** Variables ***\n${{A}}    {}\n", "${A}".repeat(50));
    let text = bomb + &suite("Resource    0.resource\nResource    ${A}", "P‸ay");
    let mut files = vec![("a.robot", &*text), ("3000.resource", SHOP.1)];
    files.extend(links.iter().map(|(name, text)| (&**name, &**text)));
    assert_eq!(jump(&files), "3000.resource:5");
}
