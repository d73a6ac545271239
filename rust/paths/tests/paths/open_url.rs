use ferrite_paths::open_url::{Opener, Settings, deep_link, paste};
use ferrite_paths::{Lookup, Spot};
use proptest::prelude::*;

use crate::Tree;

fn opened(tree: &Tree, marked: &str) -> String {
    let settings = Settings {
        delimiters: " \t\n\r\"'`,*<>[](){}".into(),
        trailing_delimiters: ";.:".into(),
        aliases: [("{{B}}".into(), "lib".into()), ("@w".into(), "https://w.org".into())].into(),
        search_paths: vec!["src".into()],
        file_prefixes: vec!["_".into()],
        file_suffixes: vec![".js".into()],
        ..Settings::default()
    };
    let (document, system, workspace, task) =
        (tree.document("doc/n.md", marked), tree.system(), Default::default(), Default::default());
    let opener = Opener {
        lookup: Lookup::new(&workspace, &document.folders, &task),
        document: &document,
        settings: &settings,
        system: &system,
    };
    opener.targets().unwrap().iter().map(|target| tree.describe(target)).collect::<Vec<_>>().join(", ")
}

#[test]
fn what_a_caret_means() {
    let tree = Tree::new(&[
        "a.c",
        "doc/b.md",
        "lib/my next plan.txt",
        "src/ui/_é.js",
        "home/h",
        "x/deep.h",
        "doc/y/deep.h",
        "excluded/no.h",
    ]);
    for (text, expected) in [
        ("see a‸.c.", "a.c"),
        ("it's a‸.c isn't it", "a.c"),
        ("\"x\" a‸.c \"y\"", "a.c"),
        ("'ui/‸é'", "src/ui/_é.js"),
        ("`{{B}}/my n‸ext plan.txt`", "lib/my next plan.txt"),
        (r"lib/my\ ne‸xt\ plan.txt", "lib/my next plan.txt"),
        ("open lib/my ne‸xt plan.txt:2, please", "lib/my next plan.txt 4-4"),
        ("‸- see (a.c) and b.md", "a.c"),
        ("~/‸h", "home/h"),
        ("$H‸/h", "home/h"),
        ("file://localhost@ROOT@/l‸ib/my%20next%20plan.txt", "lib/my next plan.txt"),
        ("li‸b", "lib/"),
        ("de‸ep.h:2", "doc/y/deep.h x/deep.h 4-4"),
        ("n‸o.h", "?no.h"),
        ("#include \"x/de‸ep.h\" #include <n.h>", "x/deep.h"),
        ("#include <n‸o.h>", "?no.h"),
        ("«a.c\n\n  b.md \nnone»", "a.c, doc/b.md, ?none"),
        (" ‸ ", ""),
    ] {
        assert_eq!(opened(&tree, text), expected, "{text}");
    }
}

#[test]
fn locations() {
    let tree = Tree::new(&["a.c", "a b.c"]);
    for (text, expected) in [
        ("a‸.c:2-3", "a.c 4-25"),
        ("a‸.c:2:4: error: no", "a.c 7-7"),
        ("a‸.c:2:text", "a.c 4-4"),
        ("at a‸.c(2,4): error", "a.c 7-7"),
        ("  File \"a b.c\", li‸ne 2, in f", "a b.c 4-4"),
        ("\"a‸ b.c\":2", "a b.c 4-4"),
        ("a.c#‸L2-L3", "a.c 4-25"),
        ("a.c:\"TWO w‸ords\".", "a.c 6-15"),
        ("a.c:4:\"t‸wo\"", "a.c 31-34"),
        (r#"a.c:/^say ‸"t\w+/"#, "a.c 26-34"),
        ("a.c:2:/no‸ne/", "a.c 4-4"),
        ("[the ‸guide](../a.c#set-up \"Title\")", "a.c 16-16"),
        ("[a ‸[b]](<../a b.c>)", "a b.c"),
        ("[la‸bel][Ref]\n\n[ref]: ../a%20b.c#L2", "a b.c 4-4"),
    ] {
        assert_eq!(opened(&tree, text), expected, "{text}");
    }
}

#[test]
fn addresses() {
    let tree = Tree::new(&[]);
    for (text, expected) in [
        ("(https://w.org/F_(1)?a=1,‸2&h=$H), and", "https://w.org/F_(1)?a=1,2&h=$H"),
        ("[‸w](https://w.org/a), b", "https://w.org/a"),
        ("'https://w.org/‸a is it's", "https://w.org/a"),
        ("https://w.org/a:1‸2.", "https://w.org/a:12"),
        ("@w‸/x", "https://w.org/x"),
        ("ftp://w‸.org", "ftp://w.org"),
        ("example.com:80‸80", "http://example.com:8080"),
        ("example.com?q‸=1", "http://example.com?q=1"),
        ("local‸host:3000", "http://localhost:3000"),
        ("docs.rs/‸regex", "http://docs.rs/regex"),
        ("setup‸.py:12", "?setup.py:12"),
        ("notes‸.md", "?notes.md"),
        ("me@x‸.org", "?me@x.org"),
    ] {
        assert_eq!(opened(&tree, text), expected, "{text}");
    }
}

#[test]
fn links_are_written_and_shortened() {
    assert_eq!(deep_link(3, "\tif (a/b)  c-d e f g", "", false), r":3:/^\s*if \(a\/b\)\s+c-d e f/");
    assert_eq!(
        [("x", false), ("x\ny", false), ("x", true)].map(|(it, only)| deep_link(3, "x", it, only)),
        [":3:\"x\"", ":3-4", ":3"]
    );
    let system = ferrite_paths::System {
        platform: ferrite_workspace::Platform::Linux,
        home: "/home/me".into(),
        variables: Default::default(),
    };
    for (clipboard, in_backticks, expected) in [
        ("/home/me/a/b/x.c:2:/it's/", false, "\"../x.c:2:/it's/\""),
        ("file:///home/me/y.c", true, "`~/y.c`"),
        ("'/etc/a b':3", false, "\"/etc/a b:3\""),
        ("https://w.org/a b", true, "https://w.org/a b"),
    ] {
        assert_eq!(paste(clipboard, Some("/home/me/a/b/c"), in_backticks, false, &system), expected);
    }
}

proptest! {
    #[test]
    fn a_copied_link_leads_back_to_its_line(lines in prop::collection::vec(r#"[ \ta/:"'.(\[\\é1]{0,12}"#, 1..6), chosen: prop::sample::Index) {
        let (row, text) = (chosen.index(lines.len()), lines.join("\n"));
        let link = format!("a.c{}", deep_link(row + 1, &lines[row], "", false));
        let (path, spot) = Spot::split(&link, false).unwrap();
        let landed = text.chars().take(spot.locate(&text).unwrap().0).filter(|&c| c == '\n').count();
        prop_assert_eq!((path, landed), ("a.c", row));
    }

    #[test]
    fn any_line_gives_a_place_or_its_own_text(before in r#"(http://|a\.c|[ /:"'#()\[\]\\é1,])*"#, after in r#"(http://|a\.c|[ /:"'#()\[\]\\é1,])*"#) {
        let found = opened(&Tree::new(&["a.c"]), &format!("{before}‸{after}"));
        prop_assert!(found.strip_prefix('?').is_none_or(|text| format!("{before}{after}").replace("\\ ", " ").contains(text)), "{found}");
    }
}
