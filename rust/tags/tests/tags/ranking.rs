use ferrite_tags::{Caret, DefinitionQuery, Filter, MAX_DEFINITIONS};
use serde_json::json;

use crate::{Project, files};

/// A request from row 4 of `here.js`, where `line` holds the name `go`.
fn query(line: &str) -> DefinitionQuery {
    let before = &line[..line.find("go").unwrap()];
    DefinitionQuery {
        name: "go".into(),
        caret: Some(Caret {
            row: 4,
            column: before.len(),
            before: before.into(),
            line: line.into(),
            base_scope: "source.x".into(),
        }),
        language_syntax: json!({
            "source.js": {"member_exp": {"this": ["this"]}, "reference_types": {"__symbol__\\(": ["f"]}},
            "source.x": {"inherit": "source.js", "member_exp": {"this": ["me"]}},
        }),
        scope_re: r"(\d.*?):(\d.*?)-(\d.*?):(\d.*?)".into(),
        ..DefinitionQuery::default()
    }
}

fn project(tags: &[&str]) -> Project {
    Project::new(
        tags.iter()
            .map(|tag| format!("go\t{}\n", tag.replacen(' ', "\t1;\"\t", 1).replace(' ', "\t")))
            .collect::<String>(),
    )
}

#[test]
fn each_clue_counts_as_much_as_it_should() {
    let project = project(&["z.js v", "call.js f", "./here.js v", "shop/Cart.js v", "carts/x.js v", "carton.js v"]);
    let cases = [
        ("go", ["here.js", "z.js", "call.js", "shop/Cart.js", "carts/x.js", "carton.js"]),
        ("go()", ["call.js", "here.js", "z.js", "shop/Cart.js", "carts/x.js", "carton.js"]),
        ("n=cart.go", ["shop/Cart.js", "here.js", "carton.js", "carts/x.js", "z.js", "call.js"]),
        ("$cart->go()", ["call.js", "shop/Cart.js", "here.js", "carton.js", "carts/x.js", "z.js"]),
    ];
    for (line, expected) in cases {
        assert_eq!(files(&project.ask(&query(line))), expected, "{line}");
    }
    assert_eq!(files(&project.ask(&DefinitionQuery { current_first: true, ..query("cart.go()") }))[0], "here.js");
}

#[test]
fn a_this_word_favours_the_current_file() {
    let project = project(&["me.js v", "this.js v", "here.js v"]);
    // +20 for the stem against +10 and +10 for the current file is a tie, which the file's order settles.
    assert_eq!(files(&project.ask(&query("me.go"))), ["me.js", "here.js", "this.js"]);
    let project = self::project(&["here.js v", "me.js v", "this.js v"]);
    assert_eq!(files(&project.ask(&query("me.go")))[0], "here.js");
    assert_eq!(files(&project.ask(&query("this.go")))[0], "this.js");
}

#[test]
fn a_local_counts_only_inside_its_range_and_hides_the_others() {
    let project = project(&[
        "a.js f scope:global",
        "here.js v scope:5:1-5:19",
        "here.js v scope:6:1-9:1",
        "b.js v scope:1:1-9:1",
    ]);
    assert_eq!(files(&project.ask(&query("return 1 + go"))), ["here.js"]);
    assert_eq!(files(&project.ask(&query("x.go"))), ["here.js", "a.js"]);
    assert_eq!(files(&project.ask(&query("                    go"))), ["a.js"]);
    assert_eq!(project.find("go").len(), 4);
}

#[test]
fn filters_match_at_the_start_of_any_field() {
    let project = project(&["a.js kind:import", "lib/b.js f class:Test", "c.js f"]);
    let kept = |field: &str, pattern: &str| {
        let filters = vec![Filter::from([(field.into(), pattern.into())])];
        let hits = project.ask(&DefinitionQuery { filters, ..query("go") });
        (files(&hits).join(" "), hits.warnings.concat())
    };
    assert_eq!(kept("type", "i").0, "lib/b.js c.js");
    assert_eq!(kept("type", "mport").0, "a.js lib/b.js c.js");
    assert_eq!(kept("filename", "(?!lib)").0, "lib/b.js");
    assert_eq!(kept("class", ".*").0, "a.js c.js");
    assert_eq!(kept("symbol", "go$").0, "");
    assert_eq!(kept("ex_command", "1").0, "");
    let (all, warning) = kept("type", "(");
    assert_eq!(all, "a.js lib/b.js c.js");
    assert!(warning.contains("\"filters\""), "{warning}");
}

#[test]
fn the_best_of_very_many_comes_first() {
    let tags: Vec<_> = (0..25_000).map(|n| format!("f{n}.js v")).chain(["cart.js v".to_owned()]).collect();
    let hits = project(&tags.iter().map(String::as_str).collect::<Vec<_>>()).ask(&query("cart.go"));
    assert_eq!((hits.len(), hits.is_cut), (MAX_DEFINITIONS, true));
    assert_eq!(files(&hits)[..3], ["cart.js", "f0.js", "f1.js"]);
}
