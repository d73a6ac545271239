//! Hovers and signature help.

use ferrite_language::{Block, Language, Reach};

use crate::ask;

#[test]
fn a_description_has_the_signature_and_the_comment() {
    let text = "class A\n  # Not this.\n\n  # Runs.\n  # Twice.\n  run: (a, @b = 1) ->\n  m: -> @r‸un()";
    let found = ask(|it| it.describe(Reach::Name).unwrap(), &[("a.coffee", text)]);
    assert_eq!((&*found.signature, found.text), ("run(a, b = 1)", Vec::from_iter(Block::plain("Runs. Twice."))));
}

#[test]
fn the_parameter_at_the_caret() {
    for (line, expected) in [
        ("f(‸", Some("a")),
        ("f([1, 2], {c: 1, ‸})", Some("b")),
        ("f ‸", Some("a")),
        ("x = f g(1), 'a, b'‸", Some("b")),
        ("f 1,\n  ‸", Some("b")),
        ("f(\n  1,\n  ‸)", Some("b")),
        ("f 1, g ‸", Some("only")),
        ("f 1, 2, ‸", Some("")),
        ("new C ‸", Some("size")),
        ("f k: 1, m: 2‸", Some("a")),
        ("f k: 1, g(), ‸", Some("")),
        ("f 1,\n  k: 1\n  m: ‸", Some("b")),
        ("f(\n  1\n  2‸\n)", Some("b")),
        ("f?(1, ‸)", Some("b")),
        ("f 1, unknown ‸", Some("b")),
        ("f (-> 1), ‸", Some("b")),
        ("many = (a, rest...) ->\nmany 1, 2, 3, ‸", Some("rest...")),
        ("class D extends C\n  constructor: -> super ‸", Some("size")),
        ("class D extends C\n  constructor: -> super(1‸)", Some("size")),
        ("parseInt '1', ‸", Some("radix")),
        ("document.body.setAttribute 'a', ‸", Some("value")),
        ("f 1 # ‸", None),
        ("console.log 1, 2, ‸", Some("values...")),
        ("class D extends C ‸", None),
        ("f‸", None),
        ("f(1)‸", None),
        ("f 1 if ‸", None),
        ("f 1, -> ‸", None),
        ("f 1\n‸", None),
        ("f + ‸", None),
    ] {
        let text = format!("f = (a, b) ->\ng = (only) ->\nclass C\n  constructor: (size) ->\n{line}");
        let found = ask(|it| it.signature().ok(), &[("a.coffee", &text)]);
        let label = found.map(|it| it.current.map(|place| it.parameters[place].label.clone()).unwrap_or_default());
        assert_eq!(label.as_deref(), expected, "{line}");
    }
}
