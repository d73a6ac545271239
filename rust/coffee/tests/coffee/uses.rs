//! References and symbols.

use ferrite_language::Language;

use crate::{Files, are_the_marks, ask};

#[test]
fn references() {
    let projects: [Files; 5] = [
        &[
            ("a.coffee", "class A\n  r‸un: -> @→run()\nclass B\n  run: -> @run()"),
            ("b.coffee", "new A().→run()\nx.→run 1 # run"),
        ],
        &[("a.coffee", "class ‸A\nclass B extends →A"), ("b.coffee", "x = new →A\ny = A: 1")],
        &[("a.coffee", "n = 1\nf = -> →n = →‸n + 1\ng = (n) -> n"), ("b.coffee", "n = 2\nn")],
        &[("a.coffee", "f = ->\n  n = 1\n  →‸n\ng = ->\n  n = 2\n  n")],
        &[("a.coffee", "exports.r‸un = ->"), ("b.coffee", "a = require './a'\na.→run()")],
    ];
    for files in projects {
        are_the_marks(&ask(|it| it.references().unwrap().all, files), files);
    }
}

#[test]
fn symbols_are_classes_methods_and_outer_functions() {
    let all = ask(
        |it| it.symbols().unwrap().all,
        &[("a.coffee", "‸class A\n  m: ->\n    inner = ->\n  @s: ->\nf = ->\nv = 1")],
    );
    assert_eq!(all.into_iter().filter_map(|it| it.title).collect::<Vec<_>>(), ["A", "A::m", "A.s", "f"]);
}
