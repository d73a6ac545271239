//! What counts as code.

use ferrite_lexer::{Dialect, Kind, Tokens};
use proptest::prelude::*;

const DIALECTS: [Dialect; 4] = [Dialect::JavaScript, Dialect::Coffee, Dialect::LiterateCoffee, Dialect::Python];

#[track_caller]
fn check(dialect: Dialect, text: &str, names: &str) {
    let code = dialect.code(text);
    let found: Vec<_> = Tokens::new(&code, dialect).all().iter().filter_map(|token| token.name()).collect();
    assert_eq!(found.join(" "), names);
}

#[test]
fn javascript() {
    let check = |text, names| check(Dialect::JavaScript, text, names);
    check("a('src/*.js') /* no */ b // no\nc", "a b c");
    check("a = /no[/']no/g; b / c / d; return /no/", "a b c d return");
    check("`no ${a({ b: `no ${c}` })} no` + d", "a b c d");
    check("<p>it's {a}</p><b c={d}/> e / f", "p it s a p b c d e f");
    check("a('open\nb('no')", "a open b");
    check("$é\u{a0}b 1e5 0xff", "$é b");
}

#[test]
fn coffeescript() {
    let check = |text, names| check(Dialect::Coffee, text, names);
    check("a = \"# no #{b \"no\"} no\" # no\nc", "a b c");
    check("###\nno\n###\na\n#### no\nb", "a b");
    check("'''\nno ' #{no}\n''' + ///\n no #{a}\n///g", "a");
    check("a /no/, b / c / d, e // f", "a b c d e f");
    check("a = 'no\n  no'\nb = `no`", "a b");
}

#[test]
fn literate_coffeescript_and_python() {
    check(Dialect::LiterateCoffee, "It's é\n    no\n\n    a = 1\n\tb\nno\n", "a b");
    check(Dialect::Python, "a = '''no\n''' # no\nb // c, r'no'", "a b c r");
}

#[test]
fn marks_that_never_close_cost_one_search() {
    for (dialect, unit) in
        DIALECTS.into_iter().flat_map(|it| ["'\\", "=/[", "/* ", "`${", "\"#{"].map(|unit| (it, unit)))
    {
        assert!(!Tokens::new(&unit.repeat(100_000), dialect).all().is_empty());
    }
}

proptest! {
    #[test]
    fn tokens_and_comments_hold_all_but_blanks_once(text in r#"([a1 \n/*#'"`\\{}$\[\]().=<é]|###|///|''')*"#) {
        for dialect in DIALECTS {
            let code = dialect.code(&text);
            prop_assert_eq!(code.len(), text.len());
            let tokens = Tokens::new(&code, dialect);
            let mut spans: Vec<_> = tokens.all().iter().map(|token| token.start..token.end()).chain(tokens.comments.clone()).collect();
            spans.sort_by_key(|span| span.start);
            let solid = |text: &str| text.split_whitespace().collect::<String>();
            prop_assert_eq!(spans.into_iter().map(|span| solid(&code[span])).collect::<String>(), solid(&code));
            prop_assert!(tokens.all().iter().all(|token| !token.text.is_empty() && token.kind != Kind::Nothing));
        }
    }
}
