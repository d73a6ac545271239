//! Through the crate's public face.
#![allow(clippy::unwrap_used)]

#[path = "../../paths/tests/support/tree.rs"]
mod tree;

use ferrite_open_url::{Found, Opener, Settings, deep_link, paste};
use ferrite_paths::{Lookup, Spot, System};
use ferrite_workspace::Platform;
use proptest::prelude::*;

use crate::tree::Tree;

fn with_opener<T>(tree: &Tree, file: &str, marked: &str, work: impl FnOnce(Opener) -> T) -> T {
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
        (tree.document(file, marked), tree.system(), Default::default(), Default::default());
    work(Opener::new(&document, &settings, &system, Lookup::new(&workspace, &document.folders, &task)))
}

/// After a miss come the namesakes that are offered, and with `+` the file to create.
fn described(tree: &Tree, found: &Found) -> String {
    let name =
        |path: &std::path::PathBuf| path.strip_prefix(tree.path("")).unwrap().to_string_lossy().replace('\\', "/");
    let offers =
        found.offers.namesakes.iter().map(name).chain(found.offers.creatable.iter().map(|it| format!("+{}", name(it))));
    [tree.describe(&found.target)].into_iter().chain(offers).collect::<Vec<_>>().join(" ")
}

fn opened_in(tree: &Tree, file: &str, marked: &str) -> String {
    let targets = with_opener(tree, file, marked, |opener| opener.targets().unwrap());
    targets.iter().map(|found| described(tree, found)).collect::<Vec<_>>().join(", ")
}

fn opened(tree: &Tree, marked: &str) -> String {
    opened_in(tree, "doc/n.md", marked)
}

fn check(tree: &Tree, file: &str, cases: &[(&str, &str)]) {
    let found = cases.iter().map(|(text, expected)| (text, opened_in(tree, file, text), expected));
    let wrong: Vec<_> = found.filter(|(_, found, expected)| found != **expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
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
fn lines_of_tools() {
    let tree = Tree::new(&[
        "src/a.c",
        "my src/a.c",
        "x/org/Cart.java",
        "y/Cart.java",
        "x/notes.org",
        "x/_site.yml",
        "site.yml",
    ]);
    check(
        &tree,
        "build.log",
        &[
            ("‸Warning: lib is old in src/a.c on line 2", "src/a.c 4-4"),
            ("«Warning: lib is old in src/a.c on line 2»", "src/a.c 4-4"),
            (
                "«  File \"my src/a.c\", line 2, in f\n\tat org.Cart.f(Cart.java:2)»",
                "my src/a.c 4-4, x/org/Cart.java 4-4",
            ),
            ("Warning: ol‸d in src/a.c on line 2", "?old"),
            ("@ROOT@/my src/‸a.c: line 2: no", "my src/a.c 4-4"),
            ("no‸tes.org:2: text", "x/notes.org 4-4"),
            ("_si‸te.yml", "x/_site.yml"),
            ("«+++ b/src/a.c»", "src/a.c"),
            (r"src\‸a.c(2,1): error", "src/a.c 4-4"),
            (r"«..\..\org\Cart.java:2»", "x/org/Cart.java 4-4"),
            (r"D:\ci\App\src\‸a.c(2,1): error", "src/a.c 4-4"),
            ("/home/ci/app/app/src/‸a.c:2", "src/a.c 4-4"),
            ("/ci/library/src/‸a.c:2", "?/ci/library/src/a.c:2 src/a.c"),
            ("my src/a.c:2:\"see [x](src/a.c) at http://h/‸a\"", "my src/a.c 4-4"),
        ],
    );
}

#[test]
fn markdown_links() {
    let tree =
        Tree::new(&["doc/page.md", "doc/t.csv", "doc/part/README.md", "top.md", "far/lost.md", "doc/a&b (1).md"]);
    check(
        &tree,
        "doc/n.md",
        &[
            ("[t‸](t.csv?raw=true)", "doc/t.csv"),
            ("[t‸](t.csv?plain=1#L2)", "doc/t.csv 4-4"),
            ("[t‸](page#set-up)", "doc/page.md 16-16"),
            ("[t‸](page.html)", "doc/page.md"),
            ("[t‸](/page/)", "doc/page.md"),
            ("[t‸](/top.md)", "top.md"),
            ("[t‸](part)", "doc/part/"),
            ("[t‸](part#set-up)", "doc/part/README.md 16-16"),
            (r"[t‸](a&amp;b%20\(1\).md)", "doc/a&b (1).md"),
            ("> a [label th‸at\n> wraps](page.md)", "doc/page.md"),
            ("[Two  ‸Words][]\n\n[two words]:\n  page.md 'Title'", "doc/page.md"),
            ("[r‸ef]: page.md", "doc/page.md"),
            ("[![b‸adge](http://h/b.svg)](http://h/ci)", "http://h/ci"),
            ("[![badge](http://h/b.s‸vg)](http://h/ci)", "http://h/b.svg"),
            ("[a](page.md)‸[b](t.csv)", "doc/t.csv"),
            ("[t‸](http://h/Inc.)", "http://h/Inc."),
            ("[t‸](//h/a)", "https://h/a"),
            ("<me@‸h.org>", "mailto:me@h.org"),
            ("‸- see [t](page)", "doc/page.md"),
            ("«[t](page)»", "doc/page.md"),
            ("[t‸](new/idea#a)", "?new/idea#a +doc/new/idea.md"),
            ("[t‸](lost.md)", "?lost.md far/lost.md +doc/lost.md"),
            ("![t‸](gone.png)", "?gone.png"),
            ("[t‸](tel:1)", "?tel:1"),
            ("```\ncall[i‸ndex](value)\n```", "?index"),
        ],
    );
    check(
        &tree,
        "doc/n.rs",
        &[
            ("    /// [t‸](page.md)", "doc/page.md"),
            ("/// [t‸]\n///\n/// [t]: http://h/a", "http://h/a"),
            ("call[i‸ndex](value)", "?index"),
        ],
    );
}

#[test]
fn addresses_in_their_files_spelling() {
    check(
        &Tree::new(&[]),
        "a.html",
        &[
            ("<a href=\"http://h/?a=1&amp;‸b=2\">", "http://h/?a=1&b=2"),
            ("«http://h/?a=1&amp;b=2»", "http://h/?a=1&b=2"),
            (r"«http:\/\/h\/a!»", "http://h/a!"),
            ("见exam‸ple.com/a，然后", "http://example.com/a"),
            ("mailto:me@‸h.org.", "mailto:me@h.org"),
        ],
    );
}

#[test]
fn what_is_underlined_and_hovered() {
    let tree = Tree::new(&["doc/a.c", "doc/a b.c", "far/b.c"]);
    let text =
        "é http://h/a, www.h.org [t](gone.md) [r] and/or a.c:2: b.c \"a b.c\" //host/a.c example.com\n\n[r]: a.c";
    let marked = |file, with_paths| {
        let spans = with_opener(&tree, file, text, |opener| opener.marks(with_paths).unwrap());
        spans.into_iter().map(|(begin, end)| text.chars().take(end).skip(begin).collect::<String>()).collect::<Vec<_>>()
    };
    assert_eq!(marked("doc/n.md", true), ["http://h/a", "www.h.org", "gone.md", "[r]", "a.c:2", "a b.c", "a.c"]);
    assert_eq!(marked("doc/n.c", false), ["http://h/a", "www.h.org"]);
    let hovered = |text| {
        let found = with_opener(&tree, "doc/n.md", text, |opener| opener.hovered(true).unwrap());
        found.map(|found| described(&tree, &found)).unwrap_or_default()
    };
    assert_eq!(
        ["[‸t](a.c#L2)", "see ‸a.c", "‸see a.c", "b‸.c", "[‸t](b.c)"].map(hovered),
        ["doc/a.c 4-4", "doc/a.c", "", "", "?b.c +doc/b.c"]
    );
}

#[test]
fn links_are_written_and_shortened() {
    assert_eq!(deep_link(3, "\tif (a/b)  c-d e f g", "", false), r":3:/^\s*if \(a\/b\)\s+c-d e f/");
    assert_eq!(
        [("x", false), ("x\ny", false), ("x", true)].map(|(it, only)| deep_link(3, "x", it, only)),
        [":3:\"x\"", ":3-4", ":3"]
    );
    let system = System { platform: Platform::Linux, home: "/home/me".into(), variables: Default::default() };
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
    fn a_pasted_link_opens_from_any_caret(line in r#"([a-z]{1,3}|[ ,:/"'`(\[<|é.]|http://h){1,12}"#, is_selected: bool, caret: prop::sample::Index) {
        let tree = Tree::new(&[]);
        tree.write("my notes/plan.txt", &format!("title\n{line}\n"));
        let link = format!("my notes/plan.txt{}", deep_link(2, &line, if is_selected { &line } else { "" }, false));
        let (before, after) = link.split_at(link.floor_char_boundary(caret.index(link.len())));
        let found = opened_in(&tree, "n.txt", &format!("see {before}‸{after}"));
        prop_assert!(found.starts_with("my notes/plan.txt 6-"), "{link}: {found}");
    }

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
        let tree = Tree::new(&["a.c"]);
let targets = with_opener(&tree, "n.txt", &format!("{before}‸{after}"), |opener| opener.targets().unwrap());
let found: String = targets.iter().map(|found| tree.describe(&found.target)).collect();
        prop_assert!(found.strip_prefix('?').is_none_or(|text| format!("{before}{after}").replace("\\ ", " ").contains(text)), "{found}");
    }
}

#[test]
fn pasting_on_windows() {
    let system = System { platform: Platform::Windows, home: r"C:\Users\Me".into(), variables: Default::default() };
    let pasted =
        [r"c:\WEB\Lib\A.c:3", r"D:\x.c", "C:/web/lib/"].map(|it| paste(it, Some(r"C:\web\doc"), false, false, &system));
    assert_eq!(pasted, ["../Lib/A.c:3", "D:/x.c", "../lib"]);
}
