//! What passes for JSON: scripts, templates, and text from web pages. And what Format makes of it.

use ferrite_indent::Action::{Format, Indent, Unindent, Yaml};
use ferrite_indent::{Error, Fault, Options, transform};
use proptest::prelude::*;
use serde::de::IgnoredAny;

use crate::{check, note, problem, run, run_with, soup, without_blanks};

/// Each value stays whole in all three commands, and so does the member after it.
fn check_whole(values: &[&str]) {
    for value in values {
        let text = format!("{{\"a\": {value}, \"b\": [{value}]}}");
        let laid_out = format!("{{\n\t\"a\": {value},\n\t\"b\": [{value}]\n}}");
        check(Indent, &[(&text, &laid_out)]);
        check(Format, &[(&text, &laid_out)]);
        check(Unindent, &[(&text, &format!("{{\"a\":{value},\"b\":[{value}]}}"))]);
    }
}

fn check_repaired(cases: &[(&str, &str)]) {
    for (value, json) in cases {
        let text = format!("{{k: {value}, z: [{value}]}}");
        assert_eq!(run(Format, &text), format!("{{\n\t\"k\": {json},\n\t\"z\": [{json}]\n}}"));
        assert_eq!(problem(Format, &text), None, "{text}");
    }
}

#[test]
fn a_regular_expression_is_one_token() {
    check_whole(&[r"/^https?:\/\//", "/[ ,]+/g", "/[/*]  {1,2}\"/", r"/\(/", "new RegExp(/a  b,c/)", r"/a\//.source"]);
    assert_eq!(problem(Indent, "{a: /b/}"), None);
    assert_eq!(problem(Format, "{a: /b/}").unwrap().0, Fault::Regex);
}

#[test]
fn what_only_looks_like_a_comment_is_never_dropped() {
    check(
        Unindent,
        &[
            ("{a: src/**/*.js, b: dist/*, c: x//y, d: 1}", "{a:src/**/*.js,b:dist/*,c:x//y,d:1}"),
            ("{a: /*.js, b: 1}", "{a: /*.js, b: 1}"),
            ("{a: //cdn.test/x,\n b: 1}", "{a: //cdn.test/x,\nb: 1}"),
            ("{a: x// y\n}", "{a:x// y\n}"),
            ("{a: issue # 5, b: #fff}", "{a:issue # 5, b: #fff}"),
            ("{a: 1// y\n, b: true/*z*/}", "{a:1,b:true}"),
        ],
    );
}

#[test]
fn a_placeholder_stays_whole_and_gets_no_quotes() {
    check_whole(&[
        "{{userId}}",
        "{{ a | f(\"b\", 1) }}",
        "{{{raw}}}",
        "${PORT}",
        "${A:-${B}}",
        "${{ env.A }}",
        "#{a}",
        "<%= a, b %>",
        "http://{{host}}/a",
        "$HOME",
        "`a ${b}`",
        "\"{{ f(\"x\") }}\"",
    ]);
    check(
        Format,
        &[
            ("{{{key}}: 1, ${k}: 2}", "{\n\t{{key}}: 1,\n\t${k}: 2\n}"),
            (
                "{\n{% if a %}\nb: 1\n{% else %}\nb: 2\n{% endif %}\n}",
                "{\n\t{% if a %}\n\t\"b\": 1\n\t{% else %}\n\t\"b\": 2\n\t{% endif %}\n}",
            ),
        ],
    );
    assert_eq!(problem(Format, "[${A}]"), Some((Fault::Placeholder, "${A}]".into())));
    assert_eq!(problem(Indent, "[${A}]"), None);
}

#[test]
fn no_key_is_invented() {
    check(
        Format,
        &[
            ("\u{a0}{\n\u{a0}\u{2003}a\u{a0}:\u{3000}1\u{200b},\u{feff}b: 2}\u{a0}", "{\n\t\"a\": 1,\n\t\"b\": 2\n}"),
            ("{u'a': b\"x\", 'r': r'\\d\\n'}", "{\n\t\"a\": \"x\",\n\t\"r\": \"\\\\d\\\\n\"\n}"),
            ("{\n# it's one\n#two\na: 1, # three\n}", "{\n\t// it's one\n\t//two\n\t\"a\": 1 // three\n}"),
            ("{...rest, a}", "{\n\t...rest,\n\ta\n}"),
            (r"{sig\u03A3ma: 1}", "{\n\t\"sig\\u03A3ma\": 1\n}"),
        ],
    );
    check(Unindent, &[("{\n\u{a0}\"a\u{a0}\": 1\n}", "{\"a\u{a0}\":1}")]);
}

#[test]
fn strings_are_repaired() {
    check_repaired(&[
        ("\"one\ntwo\tthree\u{1}\"", r#""one\ntwo\tthree\u0001""#),
        (r#""C:\data\new""#, r#""C:\\data\\new""#),
        (r#""\d+\n""#, r#""\\d+\n""#),
        (r"'caf\xe9 \u{1F600} \U0001F600 \0 \101 \v'", r#""café 😀 😀 \u0000 A \u000b""#),
        ("'a\\\nb'", r#""ab""#),
        ("`a \"b\"`", r#""a \"b\"""#),
        ("“it’s”", "\"it’s\""),
        ("‘it’s’", "\"it’s\""),
        ("\"a “b” c\"", "\"a “b” c\""),
        (r#""say "hi", then go""#, r#""say \"hi\", then go""#),
        (r#""a 5" nail""#, r#""a 5\" nail""#),
        (r#""<a href="x">y</a>""#, r#""<a href=\"x\">y</a>""#),
        ("'it's'", "\"it's\""),
        ("John  Smith", "\"John  Smith\""),
        ("3 apples", "\"3 apples\""),
        ("https://a.test/b?c=1", "\"https://a.test/b?c=1\""),
        ("2024-01-05", "\"2024-01-05\""),
        ("ObjectId(\"5f\")", "\"5f\""),
        ("new Date('2024')", "\"2024\""),
        ("NumberLong(12)", "12"),
    ]);
    check(Format, &[("{“a”: “b”}", "{\n\t\"a\": \"b\"\n}"), (r#"["a" "b" 1 "c"]"#, r#"["a", "b", 1, "c"]"#)]);
}

#[test]
fn literals_are_respelled() {
    check_repaired(&[
        ("undefined", "null"),
        (".5", "0.5"),
        ("-5.e4", "-5.0e4"),
        ("+1", "1"),
        ("-0X1f", "-31"),
        ("0b11", "3"),
        ("1_000n", "1000"),
    ]);
    check(
        Yaml,
        &[(
            "[0x1F, .5, undefined, +Infinity, u'a', Long(1), UUID('a b')] # c",
            "- 31\n- 0.5\n- null\n- .inf\n- a\n- 1\n- a b # c",
        )],
    );
}

#[test]
fn what_cannot_be_repaired_is_named() {
    let cases = [
        ("[1, NaN]", Fault::ForeignNumber, "NaN]"),
        ("[010]", Fault::LeadingZero, "010]"),
        ("[require('a')]", Fault::NotAValue, "require('a')]"),
        ("[a + b]", Fault::NotAValue, "a + b]"),
        ("[tru", Fault::NotAValue, "tru"),
        ("[\"a\" + \"b\"]", Fault::Stray, "+ \"b\"]"),
        ("[/* c */ 1 /* d */ NaN]", Fault::ForeignNumber, "NaN]"),
    ];
    for (text, kind, rest) in cases {
        assert_eq!(problem(Format, text), Some((kind, rest.to_owned())));
    }
    assert_eq!(problem(Indent, r#"["C:\data"]"#).unwrap().0, Fault::ForeignEscape);
    assert!(problem(Format, r#"["a, "b"]"#).is_some());
}

#[test]
fn guesses_and_what_strict_json_lacks_get_a_note() {
    assert_eq!(note(Format, "[1, a]"), Some((Fault::QuotesAdded, "\"a\"]".into())));
    assert_eq!(note(Format, "[a, 1 /* c */ 2]"), Some((Fault::Comment, "/* c */ 2]".into())));
    assert_eq!(note(Format, "{} []"), Some((Fault::SecondValue, "[]".into())));
    let strict = Options { drop_comments: true, ..Options::default() };
    assert_eq!(run_with(Format, &strict, "// a\n[1, // b\n2 /* c */]"), "[1, 2]");
}

#[test]
fn members_with_bare_keys_are_taken_but_not_their_lookalikes() {
    let selected = Options { margin: Some(String::new()), ..Options::default() };
    assert_eq!(run_with(Indent, &selected, "a: f(1, 2), b: {c: d},"), "a: f(1, 2),\nb: {\n\tc: d\n},");
    assert_eq!(run_with(Format, &selected, "b: {c: 1}"), "\"b\": {\n\t\"c\": 1\n}");
    assert_eq!(run(Indent, "a: 1, b: 2"), "a: 1,\nb: 2");
    for text in ["a: 1\nb: 2", "Note: one, two", "http://a.test/b", "12:30"] {
        for options in [&selected, &Options::default()] {
            assert!(matches!(transform(text, Unindent, options, &[]), Err(Error::NotData(_))), "{text}");
        }
    }
}

const PIECES: &[&str] = &[
    "{", "}", "[", "]", ",", ":", " ", "\n", "\t", "\u{a0}", "\"", "'", "`", "“", "”", "\\", "/", "*", "#", "$", "%",
    "(", ")", "<", ">", "a", "u", "r", "x", "é", "0", "1", ".", "-", "+", "e", "_", "k: ", "\"s\"", "NaN", "Long(",
    "{{", "}}",
];

/// Mostly one odd value, so that many results are valid.
fn odd_texts() -> impl Strategy<Value = String> {
    let odd = prop::collection::vec(prop::sample::select(PIECES), 1..7).prop_map(|pieces| pieces.concat());
    let around = prop::sample::select(&["@", "[@]", "[\"@\"]", "['@']", "{@: 1}", "{k: @}", "{k: 1@}"][..]);
    prop_oneof![4 => (around, odd).prop_map(|(around, odd)| around.replace('@', &odd)), 1 => soup("{", PIECES)]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(10_000))]

    #[test]
    fn format_gives_valid_json_or_says_why_not(text in odd_texts(), sort_keys: bool) {
        if let Ok(done) = transform(&text, Format, &Options { sort_keys, ..Options::default() }, &[]) {
            let named = done.problem.or(done.note).filter(|named| !named.kind.is_repair());
            let is_valid = serde_json::from_str::<IgnoredAny>(&done.text).is_ok();
            prop_assert!(is_valid || named.is_some(), "{}", done.text);
        }
    }

    #[test]
    fn only_blanks_vanish_from_a_text_without_comments(text in odd_texts()) {
        prop_assert_eq!(without_blanks(&run(Indent, &text)), without_blanks(&text));
        if !["//", "/*", "#"].iter().any(|marker| text.contains(marker)) {
            prop_assert_eq!(without_blanks(&run(Unindent, &text)), without_blanks(&text));
        }
        run(Yaml, &text);
    }
}
