//! Global functions, in a site with one module.

use ferrite_drupal::Session;
use ferrite_language::{Block, Language, Reach};
use proptest::prelude::*;

use crate::support::Site;

const MODULE: &str = "<?php\n/**\n * Weighs.\n *\n * @param int $grams\n *   How much.\n */\n\
    function weigh(int $grams, $unit = 'g', ...$rest) {}\n$items = ['callback' => 'weigh'];";

fn ask<T>(code: &str, question: impl FnOnce(&Session) -> T) -> T {
    Site::with(&[("post.module", MODULE)]).ask("a.php", &format!("<?php {code}"), question)
}

#[test]
fn only_a_call_of_the_function_leads_to_it() {
    for (code, expected) in [
        ("WEI‸GH(1);", Some("post.module:8")),
        ("\\weigh‸ (1);", Some("post.module:8")),
        ("array_map('wei‸gh', $a);", Some("post.module:8")),
        ("$a?->wei‸gh(1);", None),
        ("A::wei‸gh(1);", None),
        ("new wei‸gh(1);", None),
        ("class A { function wei‸gh() {} }", Some("a.php:1")),
        ("// wei‸gh(1)", None),
        ("?> wei‸gh(1)", None),
    ] {
        assert_eq!(ask(code, |it| it.definition().ok().map(|it| it.all[0].label())).as_deref(), expected, "{code}");
    }
}

#[test]
fn a_description_has_the_whole_docblock() {
    let found = ask("weigh($a‸);", |it| it.describe(Reach::Surroundings).unwrap());
    assert_eq!(found.signature, "weigh(int $grams, $unit = 'g', ...$rest)");
    assert_eq!((found.text, &*found.parameters[0].text), (Vec::from_iter(Block::plain("Weighs.")), "How much."));
    assert!(ask("weigh($a‸);", |it| it.describe(Reach::Name).is_err()));
}

#[test]
fn the_parameter_at_the_caret() {
    for (code, expected) in [
        ("weigh(‸", Some(0)),
        ("weigh(f(1, 2), 'a, b‸');", Some(1)),
        ("weigh(array(1, 2, ‸));", Some(0)),
        ("weigh(1, 2, 3, ‸);", Some(2)),
        ("weigh(unit: ‸);", Some(1)),
        ("weigh(function () { ‸ });", None),
        ("weigh($a->b(‸));", None),
        ("weigh(1)‸;", None),
    ] {
        assert_eq!(ask(code, |it| it.signature().ok().and_then(|it| it.current)), expected, "{code}");
    }
}

#[test]
fn references_are_calls_and_callbacks() {
    let all = ask("wei‸gh(1);\n$a->weigh(); // weigh()\nWeigh(2);", |it| it.references().unwrap().all);
    let found: Vec<_> = all.iter().map(|it| (it.label(), it.doubt.is_some())).collect();
    assert_eq!(found, [("a.php:1".into(), false), ("a.php:3".into(), false), ("post.module:9".into(), true)]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(150))]

    #[test]
    fn any_code_gives_places_inside_it(code in r#"(weigh|function |class A |new |use |\$this|\$a|=|::|fn|foreach| as |#\[|namespace |instanceof |Hook|\?>|<\?php |<<<|->|/\*|\{\$|[é&(){}\[\],;:'"\\# \n])*"#, at in 0..40_usize) {
        let (before, after) = code.split_at(code.floor_char_boundary(at));
        let lists = ask(&format!("{before}‸{after}"), |it| {
            let _ = (it.complete(), it.signature(), it.describe(Reach::Surroundings));
            [it.definition(), it.references(), it.symbols()]
        });
        let own = lists.into_iter().flatten().flat_map(|it| it.all).filter(|it| it.path.is_none());
        prop_assert!(own.map(|it| it.span.1).all(|end| end <= code.chars().count() + "<?php ".len()));
    }
}
