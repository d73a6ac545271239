//! The crate through its public interface.
#![allow(clippy::unwrap_used)]

mod buffer;
mod paths;
mod repair;
mod xml;

use ferrite_indent::Action::{self, Format, Indent, Unindent, Yaml};
use ferrite_indent::{Error, Fault, MAX_DEPTH, Options, transform};
use proptest::prelude::*;
use serde_json::Value;

fn run_with(action: Action, options: &Options, text: &str) -> String {
    transform(text, action, options, &[]).map_or_else(|_| text.to_owned(), |done| done.text)
}

fn run(action: Action, text: &str) -> String {
    run_with(action, &Options::default(), text)
}

fn check(action: Action, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(run(action, text), *expected, "{text}");
    }
}

/// The problem, and the new text from its place on.
fn problem(action: Action, text: &str) -> Option<(Fault, String)> {
    let done = transform(text, action, &Options::default(), &[]).unwrap();
    done.problem.map(|problem| (problem.kind, done.text[problem.offset..].to_owned()))
}

/// Like `problem`, for the note on a text that has none.
fn note(action: Action, text: &str) -> Option<(Fault, String)> {
    let done = transform(text, action, &Options::default(), &[]).unwrap();
    assert_eq!(done.problem, None, "{text}");
    done.note.map(|note| (note.kind, done.text[note.offset..].to_owned()))
}

#[test]
fn json_is_indented() {
    check(
        Indent,
        &[
            (
                r#"{"a":[{"k":1},{"k":2}],"e":{ }}"#,
                "{\n\t\"a\": [{\n\t\t\"k\": 1\n\t}, {\n\t\t\"k\": 2\n\t}],\n\t\"e\": {}\n}",
            ),
            ("{my key:undefined,@id:'x',}", "{\n\tmy key: undefined,\n\t@id: 'x',\n}"),
            (r#"["a\\","b\\\"  c"]"#, r#"["a\\", "b\\\"  c"]"#),
            ("{}{}\n 1 2\n\n", "{}\n{}\n1\n2\n"),
            ("// a\n{/* b */\n  // c\n k:1/* d */}", "// a\n{ /* b */\n\t// c\n\tk: 1 /* d */\n}"),
            ("[1, // a\n2]", "[1, // a\n2]"),
            ("{u:http://a/b,d:new  Date(1, 'x  y')}", "{\n\tu: http://a/b,\n\td: new Date(1, 'x  y')\n}"),
            ("{\"a\":\"x,\n\"b\":\"y  z\"}", "{\n\t\"a\": \"x,\n\t\"b\": \"y  z\"\n}"),
            ("{\"a\":\"x\n   y\"}", "{\n\t\"a\": \"x\n   y\"\n}"),
            (r#""a":1,"b":[2]"#, "\"a\": 1,\n\"b\": [2]"),
            ("{a:[1}", "{\n\ta: [1\n}"),
        ],
    );
}

#[test]
fn json_is_repaired() {
    check(
        Format,
        &[
            (r"['a\\','\\\'',True,None]", r#"["a\\", "\\'", true, null]"#),
            ("{a:1 // c\nb:[1 2 {}],}", "{\n\t\"a\": 1, // c\n\t\"b\": [1, 2, {}]\n}"),
            ("[1,,/* c */]", "[1 /* c */]"),
            (r#""{\"a\":\"x\\ny\"}""#, "{\n\t\"a\": \"x\\ny\"\n}"),
            (r#"[{\"a\":1}]"#, "[{\n\t\"a\": 1\n}]"),
            (r#""[not json""#, r#""[not json""#),
        ],
    );
    assert_eq!(problem(Format, "[1 2]"), None);
}

#[test]
fn json_is_unindented() {
    check(Unindent, &[("{ a : 1 }\n{ b : [ 1/* c */2 ] }\n", "{a:1}\n{b:[1 2]}\n")]);
}

#[test]
fn yaml_has_block_style_and_comments() {
    check(
        Yaml,
        &[
            ("[[1,[]],{a:{},b:[{c:1e3,d:'x y'}]}]", "- - 1\n  - []\n- a: {}\n  b:\n    - c: 1.0e+3\n      d: x y"),
            (
                "// top\n{a:1, // one\n/* two\n more */ b:{ // in\nc:None}}",
                "# top\na: 1 # one\n# two\n# more\nb: # in\n  c: null",
            ),
            ("1 {}\n", "1\n---\n{}\n"),
            (
                r#"["no","1.10","2024-01-05","a #b","*.md","3 apples"]"#,
                "- \"no\"\n- \"1.10\"\n- \"2024-01-05\"\n- \"a #b\"\n- \"*.md\"\n- 3 apples",
            ),
        ],
    );
    assert!(matches!(transform("{a:[1", Yaml, &Options::default(), &[]), Err(Error::Broken(_))));
}

#[test]
fn problems_are_found_where_they_now_are() {
    let cases = [
        ("{\"a\":1 \"b\":2}", Fault::MissingComma, "\"b\": 2\n}"),
        ("{\"a\" 1}", Fault::MissingColon, "1\n}"),
        ("{\"a\":}", Fault::MissingValue, "}"),
        ("[1]]", Fault::StrayClosingBracket, "]"),
        ("[tru]", Fault::BareString, "tru]"),
        ("[\"a]", Fault::UnclosedString, "\"a]"),
        ("<a><b></a>", Fault::UnclosedTag, "<b>\n</a>"),
        ("<a></b></a>", Fault::StrayClosingTag, "</b>\n</a>"),
        ("<a/><b c=", Fault::CutOff, "<b c="),
    ];
    for (text, what, rest) in cases {
        assert_eq!(problem(Indent, text), Some((what, rest.to_owned())));
    }
    assert_eq!(problem(Indent, "{a:'b',/**/}"), None);
    assert_eq!(problem(Indent, "<p><br></p>"), None);
}

#[test]
fn prose_is_refused() {
    for text in ["hello {}", "12 apples, 3 pears", "\"Hi\", she said", "// only", "```json\n{}\n```"] {
        assert!(matches!(transform(text, Indent, &Options::default(), &[]), Err(Error::NotData(_))), "{text}");
    }
}

#[test]
fn options_give_jqs_layout() {
    let options = Options { spaces: Some(1), expand_arrays: true, sort_keys: true, ..Options::default() };
    let sorted = run_with(Indent, &options, "{ // top\n// of b\nb:[1,{z:1,y:[]}], // b\n\"a\":2 // a\n}");
    assert_eq!(sorted, "{ // top\n \"a\": 2, // a\n // of b\n b: [\n  1,\n  {\n   y: [],\n   z: 1\n  }\n ] // b\n}");
}

#[test]
fn a_selection_keeps_its_edges_and_its_margin() {
    let options = Options { margin: Some("  ".into()), ..Options::default() };
    assert_eq!(run_with(Indent, &options, " {a:1} \n\n"), " {\n  \ta: 1\n  } \n\n");
    assert_eq!(run_with(Indent, &options, "\n\t<a><b/></a>"), "\n\t<a>\n\t\t<b/>\n\t</a>");
}

#[test]
fn nesting_works_up_to_the_limit_and_no_further() {
    let sorted = Options { sort_keys: true, spaces: Some(0), ..Options::default() };
    for (open, close, action) in [("[", "]", Yaml), ("{a:", "}", Unindent), ("<a>", "</a>", Unindent)] {
        let nested = |depth| {
            format!("{}{}{}", open.repeat(depth), if open == "<a>" { "<b/>" } else { "1" }, close.repeat(depth))
        };
        assert!(transform(&nested(MAX_DEPTH), action, &sorted, &[]).is_ok());
        assert_eq!(transform(&nested(MAX_DEPTH + 1), action, &sorted, &[]).unwrap_err(), Error::TooDeep);
    }
    assert_eq!(run(Indent, &format!("<a>{}</a>", "<br>".repeat(30_000))).lines().last(), Some("</a>"));
}

fn soup(first: &'static str, pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..25)
        .prop_map(move |pieces| first.to_owned() + &pieces.concat())
}

const JSON_PIECES: &[&str] =
    &["{", "}", "[", "]", ",", ":", " ", "\n", "1", "True ", "$é", "k: ", "\"s  t\"", " 'q\\''", "// c\n", "/* d */"];
const XML_PIECES: &[&str] = &[
    "<a>",
    "</a>",
    "<b  c='>'>",
    "</b>",
    "<br>",
    "<e />",
    " ",
    "\n",
    "t é",
    "<!-- c\n -->",
    "<![CDATA[<]]>",
    "<?p?>",
    "<pre>",
    "</pre>",
];

fn values() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<i64>().prop_map(Value::from),
        r#"[a"'\\/ \n,:{é😀]{0,6}"#.prop_map(Value::from)
    ];
    leaf.prop_recursive(4, 30, 4, |inner| {
        let members = prop::collection::vec((r#"[a-c"' ]{0,3}"#, inner.clone()), 0..4);
        prop_oneof![prop::collection::vec(inner, 0..4).prop_map(Value::from), members.prop_map(Value::from_iter)]
    })
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn only_blanks_change_whatever_the_text(text in r#"[{\[<][{}\[\]<>,:"'`\\/*!?=() \n\ta1é-]{0,40}"#, sort_keys: bool) {
        prop_assert_eq!(without_blanks(&run(Indent, &text)), without_blanks(&text));
        let carets: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
        for action in [Indent, Format, Unindent, Yaml] {
            if let Ok(done) = transform(&text, action, &Options { sort_keys, ..Options::default() }, &carets) {
                prop_assert!(done.carets.iter().all(|&caret| done.text.is_char_boundary(caret)));
            }
        }
    }

    #[test]
    fn a_second_run_changes_nothing(text in prop_oneof![soup("{", JSON_PIECES), soup("[", JSON_PIECES), soup("<a>", XML_PIECES)], expand_arrays: bool) {
        let options = Options { expand_arrays, ..Options::default() };
        for action in [Indent, Format, Unindent] {
            let mut once = run_with(action, &options, &text);
            // In a broken text, one repair can open the way for another. That must come to an end.
            if transform(&text, action, &options, &[]).is_ok_and(|done| done.problem.is_some()) {
                once = run_with(action, &options, &once);
            }
            prop_assert_eq!(&run_with(action, &options, &once), &once, "{:?}", action);
        }
    }

    #[test]
    fn unindent_drops_only_blanks_and_comments(text in prop_oneof![soup("[", JSON_PIECES), soup("<a>", XML_PIECES)]) {
        let bare = |text: &str| without_blanks(text).replace("//c", "").replace("/*d*/", "").replace("<!--c-->", "");
        prop_assert_eq!(bare(&run(Unindent, &text)), bare(&text));
    }

    #[test]
    fn valid_json_keeps_its_value(value in values(), expand_arrays: bool, sort_keys: bool) {
        let (text, options) = (format!("[{value:#}]"), Options { expand_arrays, sort_keys, ..Options::default() });
        for action in [Indent, Format, Unindent] {
            let done = transform(&text, action, &options, &[]).unwrap();
            prop_assert_eq!(done.problem, None);
            prop_assert_eq!(&serde_json::from_str::<Value>(&done.text).unwrap()[0], &value);
        }
    }

    #[test]
    fn a_caret_stays_before_its_character(text in prop_oneof![soup("{ ", JSON_PIECES), soup("<r><a/>", &["<a><b x='1'/>", "</a>", " ", "<c>t é</c>"])]) {
        let (carets, chars): (Vec<_>, Vec<_>) = text.char_indices().filter(|(_, c)| !c.is_whitespace()).unzip();
        let done = transform(&text, Indent, &Options::default(), &carets).unwrap();
        prop_assert_eq!(done.carets.iter().map(|&at| done.text[at..].chars().next().unwrap()).collect::<Vec<_>>(), chars);
    }
}
