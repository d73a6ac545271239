//! Paths and queries.

use ferrite_indent::Options;
use ferrite_indent::paths::{Document, PathError};
use proptest::prelude::*;
use serde_json::Value;

use crate::{JSON_PIECES, XML_PIECES, soup, values};

fn path(marked: &str) -> Result<String, PathError> {
    let caret = marked.chars().position(|c| c == '‸').unwrap();
    Document::new(&marked.replace('‸', ""), caret)?.path()
}

fn find(text: &str, path: &str) -> Result<Vec<String>, PathError> {
    let rows = Document::new(text, 0)?.find(path)?.rows;
    Ok(rows.into_iter().map(|row| text.chars().take(row.span.end).skip(row.span.start).collect()).collect())
}

fn query(text: &str, path: &str) -> Result<String, PathError> {
    let options = Options { spaces: Some(0), ..Options::default() };
    Ok(Document::new(text, 0)?.query(path, &options)?.text.replace('\n', " "))
}

#[test]
fn the_caret_has_a_path() {
    let cases = [
        (r#"{"é":[1,{"b c":tr‸ue}]}"#, r#"$.é[1]["b c"]"#),
        ("{a: 1, ‸b: 2}", "$.b"),
        ("{a: [1, 2] ‸ }", "$"),
        ("{a: {b: [0, 1‸", "$.a.b[1]"),
        ("{a:1}\n{b:‸2}", "$.b"),
        ("a: 1, b: [‸2]", "$.b[0]"),
        ("log {a:1} and {b:‸2}", "$.b"),
        ("<r><a/><b>x‸</b><a/></r>", "/r/b"),
        ("<r><a/><a k='1' x:y = '‸2'/></r>", "/r/a[2]/@x:y"),
        ("<p><br><i>‸x</i><i>", "/p/i[1]"),
    ];
    for (marked, expected) in cases {
        assert_eq!(path(marked).unwrap(), expected);
    }
    assert_eq!(path("‸log {a:1}"), Err(PathError::NoValue));
}

#[test]
fn a_path_may_be_spelled_in_several_ways() {
    for path in ["$.a[1]['b/c']", ".a[1][\"b/c\"]", "a[-1].*", "/a/1/b~1c", " $..['b/c'] "] {
        assert_eq!(find("{é: 0, a: [1, {'b/c': 'x'}]}", path).unwrap(), ["'x'"], "{path}");
    }
    let xml = "<r><a k='1'><a k='2'/></a><b/><a k='3'/></r>";
    assert_eq!(find(xml, "/r/a[2]/@k").unwrap(), ["'3'"]);
    assert_eq!(find(xml, "//a[1]/@*").unwrap(), ["'1'", "'2'"]);
    assert_eq!(find(xml, "a//@k").unwrap(), ["'1'", "'2'", "'3'"]);
    assert_eq!(find(xml, "/r/*[2]").unwrap(), ["<b/>"]);
}

#[test]
fn a_query_keeps_the_order_and_spelling_of_the_text() {
    let shop = "{z: {n: 1.10, k: 'a'}, a: {n: 12345678901234567890123, k: 'b'}, m: {n: 0x2, k: u'b'}}";
    assert_eq!(query(shop, "$..n").unwrap(), "[ 1.10, 12345678901234567890123, 0x2 ] ");
    assert_eq!(query(shop, "$[?@.k == 'b' && @.n < 3]").unwrap(), "[ { n: 0x2, k: u'b' } ] ");
    assert_eq!(query("[1,2,3]", "$[::-1]").unwrap(), "[ 3, 2, 1 ] ");
    assert_eq!(query("{a:1,a:2}\n{a:3}", "a").unwrap(), "[ 2, 3 ] ");
    assert_eq!(query("<r><a k='1'/><a k='2'/></r>", "//@k").unwrap(), "1 2 ");
}

#[test]
fn what_has_no_answer_says_why() {
    assert_eq!(find("[1]", "$[1]"), Err(PathError::NoMatch));
    assert!(matches!(find("[1]", "$[?"), Err(PathError::Syntax { .. })));
    assert_eq!(find("<r/>", "/r[a>1]"), Err(PathError::Syntax { rest: "r[a>1]".into() }));
    assert!(matches!(query("[1,\n {a:}]", "$"), Err(PathError::Broken { line: 2, column: 5, .. })));
    assert_eq!(find(&"[".repeat(200), "$"), Err(PathError::TooDeep));
    assert_eq!(find("[1]", &format!("$[?{}", "(".repeat(100))), Err(PathError::TooComplex));
    assert_eq!(find("[1]", &format!("$[?{}@{}]", "(".repeat(7), ")".repeat(7))).unwrap(), ["1"]);
}

proptest! {
    #[test]
    fn each_listed_path_leads_back_to_its_value(value in values()) {
        let text = format!("[{value:#}]");
        let document = Document::new(&text, 0).unwrap();
        let whole: Value = serde_json::from_str(&text).unwrap();
        for row in document.list().rows {
            prop_assert_eq!(&Document::new(&text, row.span.start).unwrap().path().unwrap(), &row.path);
            let expected = serde_json_path::JsonPath::parse(&row.path).unwrap().query(&whole).exactly_one().unwrap();
            prop_assert_eq!(&serde_json::from_str::<Value>(&find(&text, &row.path).unwrap()[0]).unwrap(), expected);
        }
    }

    #[test]
    fn a_broken_text_has_paths_too(text in prop_oneof![soup("[ ", JSON_PIECES), soup("\"a\":", JSON_PIECES), soup("<a>", XML_PIECES)]) {
        let Ok(document) = Document::new(&text, 0) else { return Ok(()) };
        for row in document.list().rows {
            let found = document.find(&row.path);
            prop_assert!(matches!(found, Ok(_) | Err(PathError::NoMatch)), "{:?}", found);
            if text.starts_with('<') {
                prop_assert_eq!(found.unwrap().rows, [row]);
            }
        }
    }
}
