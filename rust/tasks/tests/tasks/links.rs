use std::fs;

use ferrite_paths::{Lookup, Spot, Wanted};
use ferrite_tasks::{find_link, find_url};
use ferrite_workspace::FolderPatterns;
use proptest::prelude::*;

#[test]
fn every_form_in_the_manual_is_read() {
    let at = Spot { line: Some(11), column: Some(8), ..Spot::default() };
    let symbol = Spot { wanted: Some(Wanted::Symbol("symbol".into())), ..Spot::default() };
    let text = Spot { text: Some("any text".into()), ..Spot::default() };
    let forms = [
        (Spot::default(), &[r".\a b\", "./a b/ later", "[](a b)", "[[a b]]", "[[file:a b][words]]", "[x](<a b>)"][..]),
        (at, &[r".\a b:11:8", r#"[](a b ":11:8")"#, "[[a b::11:8]]", r#"[[a b]] ":11:8""#]),
        (symbol, &[r".\a b>symbol", r#"[](a b ">symbol")"#, "[[a b::*symbol]]", r#"[[a b]] ">symbol""#]),
        (text, &[r#".\a b"any text""#, r#"[](a b "any text")"#, "[[a b::any text]]", r#"[[a b]] "any text""#]),
    ];
    for (spot, links) in forms {
        for written in links {
            let link = find_link(&format!("☐ see {written}"), 0).unwrap();
            assert!(link.paths.contains(&"a b".to_owned()) && link.spot == spot, "{written}: {link:?}");
        }
    }
}

#[test]
fn the_link_under_the_caret_comes_before_the_first() {
    let line = "[ ] é ./one.txt, ./two.txt [3](three.txt) [w](https://x.org)";
    let paths = [0, 9, 20, 33, 50].map(|column| find_link(line, column).unwrap().paths.last().unwrap().clone());
    assert_eq!(paths, ["one.txt", "one.txt", "two.txt", "three.txt", "one.txt"]);
    assert_eq!(find_link("☐ no link. /at all", 0), None);
    assert_eq!(find_link("[ ] (soon) call", 0), None);
}

#[test]
fn addresses_lose_the_punctuation_around_them() {
    let line = "☐ (www.a.org/x), [w](https://b.org/F_(1)?a=1,2). <mailto:c@d.org>";
    let urls = [0, 25, 55].map(|column| find_url(line, column).unwrap());
    assert_eq!(urls, ["http://www.a.org/x", "https://b.org/F_(1)?a=1,2", "mailto:c@d.org"]);
    assert_eq!(find_url("☐ a < b: c > d", 0), None);
}

#[test]
fn a_link_is_looked_for_near_first() {
    let root = tempfile::tempdir().unwrap();
    for file in ["list/a.txt", "a.txt", "b.txt", "x/deep/c.txt", "y/deep/c.txt", "skip/c.txt"] {
        fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
        fs::write(root.path().join(file), "").unwrap();
    }
    let folders = [FolderPatterns { root: root.path().into(), folders: vec!["skip".into()], files: vec![] }];
    let found = |line: &str| {
        let paths = find_link(line, 0)
            .unwrap()
            .resolve(
                Some(&root.path().join("list")),
                &folders,
                &Lookup::new(&Default::default(), &folders, &Default::default()),
            )
            .unwrap();
        paths
            .paths
            .iter()
            .map(|path| path.strip_prefix(root.path()).unwrap().to_string_lossy().replace('\\', "/"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let expected = ["list/a.txt", "b.txt", "x/deep/c.txt y/deep/c.txt", "x/deep y/deep", ""];
    assert_eq!(["./a.txt then more", "./b.txt", "./c.txt", "./deep/", "./none"].map(found), expected);
}

#[test]
fn a_spot_counts_only_right_after_the_files_name() {
    let root = tempfile::tempdir().unwrap();
    for file in ["notes.txt", "my notes.txt"] {
        fs::write(root.path().join(file), "").unwrap();
    }
    let spot = |line: &str| {
        let (workspace, task) = Default::default();
        let targets = find_link(line, 0).unwrap().resolve(Some(root.path()), &[], &Lookup::new(&workspace, &[], &task));
        targets.ok().filter(|targets| targets.paths.len() == 1).unwrap().spot
    };
    for later in ["/ @due(30-03-01 10:30)", " at 10:30", ", then say \"hi\"", " a->b", "\u{a0}by 9:15"] {
        assert_eq!(spot(&format!("./notes.txt{later}")), Spot::default(), "{later}");
    }
    for link in ["./notes.txt:3 at 10:30", "./notes.txt/:3", "./my notes.txt:3 @due(9:00)"] {
        assert_eq!(spot(link).line, Some(3), "{link}");
    }
}

#[test]
fn a_spot_is_found_in_points() {
    let text = "é go()\ndef go():\n  😀 go";
    let locate = |link: &str| find_link(link, 0).unwrap().spot.locate(text).map(|(point, _)| point);
    assert_eq!(
        ["./a:3:5", "./a>go", "./a:3\"go\"", "./a:99:99", "./a>stop"].map(locate),
        [Some(21), Some(11), Some(21), Some(23), None]
    );
}

proptest! {
    #[test]
    fn a_link_only_ever_holds_what_the_line_does(line in r#"[ ./\\\[\]():">*aé1]{0,25}"#, column in 0..30usize) {
        for path in find_link(&line, column).into_iter().flat_map(|link| link.paths) {
            prop_assert!(!path.is_empty() && path.chars().all(|c| c == '/' || line.contains(c)));
        }
    }
}
