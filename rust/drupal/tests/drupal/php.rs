//! Which declarations are found, and how they are inserted.

use ferrite_drupal::{Parameters, functions};
use proptest::prelude::*;

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let found: Vec<_> = functions(text).iter().map(|it| format!("{}{}", it.name(), it.signature())).collect();
    assert_eq!(found, expected);
}

#[test]
fn any_layout() {
    check("<?php FUNCTION & /* c */ a ( $x ) : ?int { return 1; } // c", &["a($x): ?int"]);
    check(
        "<?php\nif (!function_exists('a')) {\n  function a(\n  $x, // one, two\n  int  ...$y,\n) {}\n}",
        &["a($x, int ...$y)"],
    );
    check(
        "<?php function a($x = array(\n  'a',\n  ')'\n), $y = \"a,  \\\"\", #[A] $z) {}",
        &[r#"a($x = array('a', ')'), $y = "a,  \"", #[A] $z)"#],
    );
    check("<?php function a() { function é() {} }", &["a()", "é()"]);
}

#[test]
fn only_global_functions_in_code() {
    let no = "function no() {}";
    for hiding in [
        "/* NO */",
        "// NO\n",
        "# NO\n",
        "'\\' NO';",
        "\"{$a[\"'\"]} NO\";",
        "`NO`;",
        "?> NO <?xml NO <?php",
        "// ?> NO <? ",
        "$a = <<<E\nNO\nEE\nNO\n  E;",
        "$a = <<< 'E'\n'NO\nE;",
        "final class A extends B { NO }",
        "interface A { NO }",
        "trait A { NO }",
        "enum A: int { NO }",
        "new class(function () { f(); }) { NO };",
        "$f = function &($a) use ($b) {};",
        "use function no;",
        "function half($a {}",
        "function half\n",
        "A::class;",
        "$a->class ?: $class;",
        "f(class: 1);",
    ] {
        check(&format!("{no} <?php {} if (1) {{ function yes() {{}} }}", hiding.replace("NO", no)), &["yes()"]);
    }
}

#[test]
fn docblocks() {
    let text = "<?php /** Old. */ $a;\nfunction a() {}\n/**\n * Loads e.g. a\n * node. More.\n * @deprecated\n */\n#[A]\nfunction b() {}\n#[\\Deprecated]\nfunction c() {}";
    let found: Vec<_> = functions(text).into_iter().map(|it| (it.summary().to_owned(), it.is_deprecated)).collect();
    assert_eq!(found, [("".into(), false), ("Loads e.g. a node.".into(), true), ("".into(), true)]);
}

#[test]
fn the_three_ways_to_insert() {
    let found = functions(r"<?php function a(\B $b, $c = '}', ...$d) {} function e() {}");
    let calls = |which| [found[0].call(which), found[1].call(which)];
    assert_eq!(calls(Parameters::All), [r"a(${1:\\B \$b}, ${2:\$c = '\}'}, ${3:...\$d})", "e()"]);
    assert_eq!(calls(Parameters::Required), [r"a(${1:\\B \$b})", "e()"]);
    assert_eq!(calls(Parameters::None), ["a($0)", "e()"]);
}

proptest! {
    #[test]
    fn any_text_gives_names_that_are_in_it(text in r#"(<\?php |\?>|function |class |/\*\*|\*/|//|<<<|[aé$&(){}\[\],;:#'"`\\ \n])*"#) {
        let text = format!("<?php {text}");
        prop_assert!(functions(&text).iter().all(|it| !it.name().is_empty() && text.contains(it.name())));
    }

    #[test]
    fn blanks_and_comments_between_parameters_change_nothing(
        parameters in prop::collection::vec(r"(int |\?A )?&?\$[a-c]( = (1|\[1, 2\]|'[,)é ]*'))?", 0..4),
        gap in r"( |\n|/\* ,\) \*/|// \)\n)*",
    ) {
        let found = functions(&format!("<?php function {gap}a{gap}({gap}{}{gap}) {{}}", parameters.join(&format!("{gap},{gap}"))));
        prop_assert_eq!(found[0].parameters().map(|it| it.to_string()).collect::<Vec<_>>(), parameters);
    }
}
