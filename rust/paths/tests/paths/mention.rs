use ferrite_paths::mention::{Mention, Reader};
use ferrite_paths::{Spot, Wanted};
use ferrite_workspace::Platform;
use proptest::prelude::*;

const READER: Reader = Reader { platform: Platform::Linux, lines_only: false };
const FILES: [&str; 10] = [
    "src/a.c",
    "a.c",
    "my src/a.c",
    "Makefile",
    "org/shop/Cart.java",
    "/p/a b.js",
    "app/(x)/[id]/p.ts",
    "说明/é.txt",
    "env",
    "t.py",
];

fn first(mentions: Vec<Mention>) -> Option<Mention> {
    mentions.into_iter().find(|it| FILES.contains(&&*it.path))
}

fn at(marked: &str) -> Option<Mention> {
    first(READER.at(&marked.replace('‸', ""), marked.find('‸').unwrap()))
}

fn describe(mention: Option<Mention>) -> String {
    let Some(Mention { path, spot, .. }) = mention else { return String::new() };
    [spot.line, spot.column].iter().flatten().fold(path, |text, number| format!("{text}:{number}"))
}

fn check(cases: &[(&str, &str)]) {
    let found = |marked: &str| describe(at(marked));
    let wrong: Vec<_> = cases.iter().filter(|(line, it)| found(line) != *it).map(|(it, _)| (it, found(it))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_place_is_read_from_anywhere_in_it() {
    for (before, mention, after, expected) in [
        ("", "src/a.c:12:3", ": error: no", "src/a.c:12:3"),
        ("", "src/a.c:12", ":3rd line", "src/a.c:12"),
        ("  ", "File \"my src/a.c\", line 12", ", in f", "my src/a.c:12"),
        ("Undefined $n in ", "src/a.c on line 12", "", "src/a.c:12"),
        ("#0 ", "src/a.c(12)", ": f()", "src/a.c:12"),
        ("", "src/a.c: line 7", ": frob: not found", "src/a.c:7"),
        ("", "a.c: 7", ": frob: not found", "a.c:7"),
        ("Died at ", "src/a.c line 14", ", <F> line 2.", "src/a.c:14"),
        ("[ERROR] ", "src/a.c:[12,5]", " no", "src/a.c:12:5"),
        ("", "a.c:15:2-10", ": error", "a.c:15:2"),
        ("", "a.c:(15,2)-(16,1)", ": error", "a.c:15:2"),
        ("", "a.c:15.4-10", ": error", "a.c:15:4"),
        ("   at F() in ", "src/a.c:line 8", "", "src/a.c:8"),
        ("", "src/a.c(12,3)", ": error TS1", "src/a.c:12:3"),
        ("", "src\\a.c(12,3)", ": error C1", "src/a.c:12:3"),
        ("", "src/a.c-4-", "text", "src/a.c:4"),
        ("make: *** [", "Makefile:3", ": all] Error 1", "Makefile:3"),
        ("\t", "at app//org.shop.Cart$1.<init>(Cart.java:9", ")", "org/shop/Cart.java:9"),
        ("    at f (", "file:///p/a%20b.js:3:7", ")", "/p/a b.js:3:7"),
        ("f@", "/p/a b.js:3:7", "", "/p/a b.js:3:7"),
        ("At ", "line 5 of file src/a.c", " (unit = 1)", "src/a.c:5"),
        ("", "File \"a.c\", line 3, characters 4-9", ":", "a.c:3:5"),
        ("  in ", "\"a.c\", line 3, column 5", "", "a.c:3:5"),
        ("", "a.c (line 3)", ": no", "a.c:3"),
        ("At ", "a.c:3 char:5", "", "a.c:3:5"),
        ("  ", "a.c 3:5", "  root stylesheet", "a.c:3:5"),
        ("", "a.c|3 col 5|", " text", "a.c:3:5"),
        ("on ", "line 3:5 of a.c", "", "a.c:3:5"),
        ("\u{1b}[96m", "a.c\u{1b}[0m:\u{1b}[93m3\u{1b}[0m:\u{1b}[93m5", "\u{1b}[0m - error", "a.c:3:5"),
        ("psql:", "a.c:3", ": ERROR", "a.c:3"),
        ("\u{1b}[01m\u{1b}[K", "a.c:3:5", ":\u{1b}[m", "a.c:3:5"),
        ("", "my src/a.c:2:/^one, two, three, four, five, (six) 'and' more, and more/", "", "my src/a.c:2"),
    ] {
        let line = [before, mention, after].concat();
        for (at, _) in mention.char_indices() {
            assert_eq!(describe(first(READER.at(&line, before.len() + at))), expected, "{line} at {at}");
        }
        assert_eq!(describe(first(READER.located(&line))), expected, "{line}");
    }
}

#[test]
fn a_path_is_found_whatever_touches_it() {
    check(&[
        ("serve --config=src/‸a.c", "src/a.c"),
        ("PATH=x:src/‸a.c:y", "src/a.c"),
        ("+++ b/src/‸a.c", "src/a.c"),
        ("+++ \"b/\\350\\257\\264\\346\\230\\216/\\303\\251.t‸xt\"", "说明/é.txt"),
        ("‘src/‸a.c’", "src/a.c"),
        ("见src/‸a.c。", "src/a.c"),
        ("见src/‸a.c文件", "src/a.c"),
        ("见 说明/‸é.txt。", "说明/é.txt"),
        ("_src/‸a.c_, or", "src/a.c"),
        ("cc -Isrc/‸a.c @a.c", "src/a.c"),
        ("is it src/‸a.c?!", "src/a.c"),
        ("src/‸a.c?raw=true", "src/a.c"),
        ("git show HEAD:src/‸a.c", "src/a.c"),
        (r#"{"file": "src\\‸a.c\n"}"#, "src/a.c"),
        ("see app/(x)/[id]/p‸.ts, then", "app/(x)/[id]/p.ts"),
        ("see a‸pp/(x)/[id]/p.ts, then", "app/(x)/[id]/p.ts"),
        ("\"a.c\"‸", "a.c"),
        ("href=\"my%20src/‸a.c#x\"", "my src/a.c"),
        ("_‸a.c and b/a.c", ""),
        ("b/‸a.c", ""),
        ("std::e‸nv", ""),
        ("http://h/src/‸a.c", ""),
        ("a.c and‸ more", ""),
    ]);
}

#[test]
fn the_longest_path_that_exists_wins() {
    check(&[
        ("open my src/‸a.c now", "my src/a.c"),
        ("open m‸y src/a.c:3 now", "my src/a.c:3"),
        (r"open my\ src/‸a.c now", "my src/a.c"),
        ("open our src/‸a.c now", "src/a.c"),
    ]);
    assert!(READER.at("cp ../../a.c", 10).iter().all(|it| !it.has_spaces()));
}

#[test]
fn a_test_name_leads_to_its_definition() {
    let text = "def test_b(): ...\nclass TestA:\n    def test_b_too(self): ...\n    def test_b(self): ...\n";
    let row = |marked| text[..at(marked).unwrap().spot.locate(text).unwrap().0].matches('\n').count() + 1;
    assert_eq!([row("FAILED t‸.py::test_b - no"), row("t.py::TestA::te‸st_b[1-2] PASSED")], [1, 4]);
}

#[test]
fn a_whole_text_is_split_by_the_same_forms() {
    for text in ["a b.c on line 12", "\"a b.c\", line 12", "a b.c:[12,1]", "a b.c: line 12: no", "a b.c line 12."] {
        assert_eq!(Spot::split(text, true).map(|(path, spot)| (path, spot.line)), Some(("a b.c", Some(12))), "{text}");
    }
    assert_eq!(Spot::split("Shop::Cart", true), None);
}

#[test]
fn an_anchor_is_made_from_the_visible_text() {
    let text = "---\ntitle: x\n---\n## [Install](setup.md)\n# Use <!-- omit -->\n````\n```\n# Code\n````\n\
        ## `a_b` & *c*\nTwice\n---\n> # Twice\n\n<h2 align=\"center\">In <b>HTML</b></h2>\n\n<a name='old'></a>\n\n# ![logo](l.png) Été\n";
    let row = |name: &str| {
        let spot = Spot { wanted: Some(Wanted::Anchor(name.into())), ..Spot::default() };
        spot.locate(text).map_or(0, |(at, _)| text.chars().take(at).filter(|&c| c == '\n').count() + 1)
    };
    let names = ["install", "use-", "use", "code", "a_b--c", "twice", "twice-1", "in-html", "old", "-été", "title-x"];
    assert_eq!(names.map(row), [4, 5, 5, 0, 10, 11, 13, 15, 17, 19, 0]);
}

proptest! {
    #[test]
    fn every_reading_is_a_piece_of_the_line(line in r#"(a\.c|line 1|File "|at a\.b\(|file://|-1-|\\n|[ /:"'#(),|_=.\[\]\\é，中1m])*"#, caret: prop::sample::Index) {
        let at = line.floor_char_boundary(caret.index(line.len() + 1));
        for mention in READER.at(&line, at).into_iter().chain(READER.located(&line)) {
            prop_assert!(line.get(mention.range).is_some_and(|text| !text.is_empty()) && !mention.path.is_empty());
        }
    }
}
