//! Functions and classes where each can stand, and their `use` lines.

use proptest::prelude::*;

use crate::support::{CLASS, MODULE, Site};

#[test]
fn what_can_stand_where() {
    let site = Site::drupal();
    for (code, expected) in [
        ("$a = t‸", "t"),
        ("$a = hook_‸", ""),
        ("$a = No‸", "Node Node NodeInterface NodeStorage node_list"),
        ("new no‸", "Node Node NodeStorage"),
        ("new Ur‸", ""),
        ("Ur‸::build()", "Url"),
        ("class A extends Ba‸", "BadFunctionCallException BadMethodCallException Base"),
        ("class A implements B, No‸", "NodeInterface"),
        ("interface A extends No‸", "NodeInterface"),
        ("class A { use L‸", "Logging"),
        ("class A { private Ma‸", "Mailer"),
        ("class A { public function t‸", ""),
        ("function f($a, ma‸) {}", "Mailer"),
        ("function f(): ?ma‸", "Mailer"),
        ("$a instanceof ma‸", "Mailer"),
        ("class No‸", ""),
        ("$f = function t‸", ""),
        ("$t‸", ""),
        ("$a = [1 =>‸", ""),
        ("'t‸'", ""),
        ("<<<A\nt‸", ""),
        ("?> t‸", ""),
        (r"new \Drupal\node\‸", r"Entity\ NodeStorage"),
        (r"use Drupal\no‸", r"node\"),
        (r"use Drupal\post\Mailer as Postman; new Pos‸", "Postman"),
        (r"\Dr‸", r"Drupal Drupal\"),
        ("namespace Acme; tr‸", "trans"),
        (r"\Acme\tr‸", "trans"),
        (r"use function Acme\trans as tell; te‸", "tell"),
    ] {
        assert_eq!(site.triggers(MODULE, &format!("<?php {code}")), expected, "{code}");
    }
}

#[test]
fn only_tests_are_offered_what_tests_declare() {
    let site = Site::drupal();
    assert_eq!(site.triggers(MODULE, "<?php Te‸"), "Textfield");
    for name in ["modules/shop/tests/src/A.php", "modules/shop/shop.test"] {
        assert_eq!(site.triggers(name, "<?php Te‸"), "TestedThing Textfield tested");
    }
}

#[test]
fn where_the_use_line_goes() {
    let (site, line) = (Site::drupal(), r"use Drupal\post\Mailer;");
    for (before, expected) in [
        ("<?php\n", "<?php\n\nUSE\n\n"),
        ("<?php\n\n/** Of é. */\n", "<?php\n\nUSE\n\n/** Of é. */\n"),
        ("<?php\n\n/** @file */\n\n", "<?php\n\n/** @file */\n\nUSE\n\n"),
        (
            "<?php\n/** @file */\ndeclare(strict_types=1);\n\n",
            "<?php\n/** @file */\ndeclare(strict_types=1);\n\nUSE\n\n",
        ),
        ("<?php\nnamespace A;\n\n", "<?php\nnamespace A;\n\nUSE\n\n"),
        ("<?php\nnamespace A {}\nnamespace B {\n\n", "<?php\nnamespace A {}\nnamespace B {\n\nUSE\n\n"),
        ("<?php\nuse A\\B;\nuse Z\\Y;\n", "<?php\nuse A\\B;\nUSE\nuse Z\\Y;\n"),
        ("<?php\nuse A\\{B, C};\n", "<?php\nuse A\\{B, C};\nUSE\n"),
    ] {
        let chosen = site.choose(CLASS, &format!("{before}Ma‸::a();"), "Mailer");
        assert_eq!(chosen, expected.replace("USE", line) + "Mailer::a();");
    }
}

#[test]
fn an_import_never_changes_what_a_name_means() {
    let site = Site::drupal();
    for (before, written) in [
        (r"<?php use Drupal\post\Mailer; ", "Mailer"),
        (r"<?php use Drupal\post\Mailer as Post; ", "Post"),
        (r"<?php namespace Drupal\post; ", "Mailer"),
        (r"<?php use Other\Mailer; ", r"\Drupal\post\Mailer"),
        (r"<?php new Mailer(); ", r"\Drupal\post\Mailer"),
        (r"<b><?= ", r"\Drupal\post\Mailer"),
    ] {
        assert_eq!(site.choose(CLASS, &format!("{before}Ma‸"), "Mailer"), [before, written].concat());
    }
    let beside_a_namesake = site.complete(CLASS, "<?php namespace Acme; Node‸");
    assert_eq!([0, 1].map(|row| &*beside_a_namesake.rows[row].snippet), ["Node", r"\\Drupal\\node\\Entity\\Node"]);
    assert_eq!(site.choose(CLASS, "<?php namespace A; Dru‸", "Drupal"), r"<?php namespace A; \Drupal");
}

#[test]
fn new_takes_the_constructors_parameters_and_use_the_namespace() {
    let site = Site::drupal();
    let chosen = site.choose(CLASS, r"<?php namespace Drupal\post; new Ma‸", "Mailer");
    assert!(chosen.ends_with("new Mailer(${1:NodeInterface $node}, ${2:$retries = 3})"), "{chosen}");
    assert_eq!(site.choose(CLASS, "<?php use Mai‸", "Mailer"), r"<?php use Drupal\post\Mailer;");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    /// The first look at a file must not miss what parsing it would find.
    #[test]
    fn a_declaration_is_found_however_it_is_spaced(
        gap in r"( |\n|\t|/\* \( \*/|// x\n|# y\n){1,3}",
        function in "function|Function|FUNCTION",
        class in "class|CLASS|Class|final class|interface|trait|enum",
    ) {
        let site = Site::with(&[("a.module", &format!("<?php {function}{gap}zed{gap}() {{}}{class}{gap}Zip{gap}{{}}"))]);
        prop_assert_eq!(site.triggers("b.php", "<?php Z‸"), "Zip zed");
    }

    #[test]
    fn additions_only_insert_and_inside_the_text(
        code in r"(<\?php|\?>|namespace A|use A\\B|declare\(|function |/\*\* @file \*/|#\[|[é;{}()\] \n])*",
        point in 0..60_usize,
    ) {
        let addition = ferrite_language::Addition { imports: vec![r"C\D".into()], above: "a".into(), below: "b".into() };
        let edits = ferrite_drupal::edits(&code, point.min(code.chars().count()), &addition, "  ");
        prop_assert!(edits.iter().all(|edit| edit.begin == edit.end && edit.end <= code.chars().count()));
        prop_assert!(edits.is_sorted_by(|a, b| a.begin < b.begin));
    }
}
