//! No text is too broken or too deep.

use ferrite_language::{Language, Reach};
use proptest::prelude::*;

use crate::{ask, offers};

#[test]
fn no_nesting_overflows_the_stack() {
    let chain: String = (0..5000).map(|n| format!("class C{n} extends C{}\nv{n} = v{}\n", n + 1, n + 1)).collect();
    for text in [
        "(", "-> ", "a = ", "a.", "{a: ", "\"#{", "class ", "if ", "- ", "a: ", "f ", "[", "a::", "new ", "do ",
        "a or ", "try ", "({a: ",
    ]
    .map(|unit| unit.repeat(20_000))
    .into_iter()
    .chain([chain])
    {
        offers(&[("a.coffee", &format!("x = v0\nx = new C0().y\nx = y.none\nx.‸\ny = {text}"))], "");
    }
}

#[test]
fn no_required_javascript_overflows_the_stack() {
    for unit in ["[", "a.", "function f(){", "a=>", "class a{m(){", "a+"] {
        offers(&[("a.coffee", "x = require './x'\nx.‸"), ("x.js", &unit.repeat(3000))], "");
    }
}

const PIECES: &str = r#"(class |if |then |else |switch |when |try |do |define |\.\.\.|\?|extends |new |for |in |require |export |import |super|this|->|=>|::|###|\n|\n  |\n    |[aAé1 @.,:=()\[\]{}'"\#])*"#;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn any_text_gives_places_inside_it(before in PIECES, after in PIECES) {
        let text = format!("{before}‸{after}");
        prop_assert!(ask(|it| it.complete().unwrap(), &[("a.coffee", &text)]).rows.iter().all(|row| !row.snippet.contains('\n') || row.trigger.contains('\n')));
        let lists = ask(|it| (it.signature(), it.describe(Reach::Surroundings), [it.definition(), it.references(), it.symbols()]), &[("a.coffee", &text)]).2;
        prop_assert!(lists.into_iter().flatten().flat_map(|it| it.all).all(|it| it.span.0 < text.chars().count()));
    }

    #[test]
    fn a_half_typed_line_costs_no_other_member(line in r"(new |for |if |->|[a1 .,=(\[{])*") {
        let text = format!("class C\n  one: ->\n    {line}\n  two: (a) ->\n    f(b)\nnew C().‸");
        offers(&[("a.coffee", &text)], "one() two(${1:a})");
    }
}
