//! Commands on a buffer, with `«»` around what is selected and `‸` at a caret.

use ferrite_indent::Action::{self, Format, Indent, Unindent, Yaml};
use ferrite_indent::{Options, Outcome, Region, apply};
use proptest::prelude::*;

use crate::without_blanks;

fn outcome(action: Action, marked: &str) -> (String, Outcome) {
    let mut text = Vec::new();
    let mut selection = Vec::<Region>::new();
    for c in marked.chars() {
        match c {
            '«' | '‸' => selection.push(Region { anchor: text.len(), caret: text.len() }),
            '»' => selection.last_mut().unwrap().caret = text.len(),
            _ => text.push(c),
        }
    }
    let outcome = apply(&String::from_iter(&text), action, &Options::default(), &selection);
    for edit in outcome.edits.iter().rev() {
        text.splice(edit.begin..edit.end, edit.text.chars());
    }
    for region in outcome.selection.iter().rev() {
        if region.anchor == region.caret {
            text.insert(region.caret, '‸');
        } else {
            text.insert(region.caret, '»');
            text.insert(region.anchor, '«');
        }
    }
    (String::from_iter(text), outcome)
}

fn check(action: Action, cases: &[(&str, &str)]) {
    for (marked, expected) in cases {
        assert_eq!(outcome(action, marked).0, *expected);
    }
}

#[test]
fn each_selection_is_taken_by_itself() {
    check(
        Indent,
        &[
            ("‸é «{é:1}» «x»\n  «<r><s/></r>» ‸", "‸é «{\n\té: 1\n}» «x»\n  «<r>\n  \t<s/>\n  </r>» ‸"),
            ("«[1,2]»«[3,4]»", "«[1, 2]»«[3, 4]»"),
            ("«{a:1}\n»", "«{\n\ta: 1\n}\n»"),
            ("{a:1} «got {b:2};»", "{a:1} «got {\n\tb: 2\n};»"),
        ],
    );
}

#[test]
fn a_message_points_into_the_new_text() {
    let (text, done) = outcome(Indent, "é «{a:1}» «[1 2]»");
    let point = done.message.unwrap().point.unwrap();
    assert_eq!(text.replace(['«', '»'], "").chars().skip(point).collect::<String>(), "2]");
    assert_eq!(outcome(Indent, "‸[1]").1.message.unwrap().text, "there is nothing to change");
}

#[test]
fn data_inside_other_text_is_found() {
    check(
        Indent,
        &[
            ("‸12:00 INFO got {\"a\":1} in 3 ms", "‸12:00 INFO got {\n\t\"a\": 1\n} in 3 ms"),
            ("[12:00] [main] {\"a\":1}", "[12:00] [main] {\n\t\"a\": 1\n}"),
            ("INFO: {\"a\":1}", "INFO: {\n\t\"a\": 1\n}"),
            ("<134>app: [1,2]", "<134>app: [1, 2]"),
            ("if (x) {\n  var a = {b:c};\n}", "if (x) {\n  var a = {\n  \tb: c\n  };\n}"),
            ("# T\n\n```json\n{a:1 b:2}\n```\n", "# T\n\n```json\n{\n\ta: 1\n\tb: 2\n}\n```\n"),
            ("List<T> <?xml v?><r><s>{a:1}</s></r>.", "List<T> <?xml v?>\n<r>\n\t<s>{a:1}</s>\n</r>."),
            ("x {a:1} y {b:‸2} z", "x {a:1} y {\n\tb: ‸2\n} z"),
        ],
    );
    check(Unindent, &[("cb({ a: 1 }); // c", "cb({a:1}); // c")]);
    let (text, done) = outcome(Format, "cb({a:'b'})");
    assert_eq!((text.as_str(), done.is_whole), ("cb({\n\t\"a\": \"b\"\n})", false));
    assert_eq!(done.message.unwrap().point, Some(3));
}

#[test]
fn code_and_prose_that_resemble_data_are_left() {
    for text in ["a {color:red}", "m[1,2] and [x](y)", "see <b><i>this</i></b>", "s = '{\"a\":1}'\nt = 2", "[a] b,c"] {
        let (after, done) = outcome(Indent, text);
        assert_eq!(after, text);
        assert!(done.message.unwrap().text.ends_with("left as it is"));
    }
    check(Yaml, &[("x = {a:1}", "x = {a:1}")]);
}

const PIECES: &[&str] = &[
    "x ",
    "é",
    "\n",
    " ",
    "{a:1}",
    "[1,2]",
    "{",
    "]",
    "'",
    "=",
    "<r>",
    "</r>",
    "<s/>",
    "\n```json\n",
    "\n```\n",
    "‸",
    "«[3,",
    "4]»",
];

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn only_blanks_change_and_carets_keep_their_order(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..15)) {
        let marked = pieces.concat().replace("«[3,4]»", "(").replace(['«', '»'], "").replace('(', "«[3,4]»");
        let bare = |text: &str| without_blanks(text).replace(['‸', '«', '»'], "");
        let (after, done) = outcome(Indent, &marked);
        prop_assert_eq!(bare(&after), bare(&marked));
        prop_assert!(done.selection.is_sorted_by_key(|region| region.anchor));
    }
}
