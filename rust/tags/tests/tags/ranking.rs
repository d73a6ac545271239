use ferrite_tags::{Caret, DefinitionQuery, Filter, MAX_DEFINITIONS, Recipe, Search};
use ferrite_workspace::Task;
use proptest::prelude::*;
use serde_json::json;

use crate::{Project, files};

/// A request from row 4 of `here.js`, where `line` holds the name `go`.
fn query(line: &str) -> DefinitionQuery {
    let before = &line[..line.find("go").unwrap()];
    DefinitionQuery {
        name: "go".into(),
        caret: Some(Caret {
            text: line.into(),
            point: before.len(),
            row: 4,
            column: before.len(),
            is_selection: false,
            scope: "source.x".into(),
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
    assert_eq!(files(&project.ask(&query("me.go"))), ["here.js", "me.js", "this.js"]);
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
    assert_eq!(project.ask(&DefinitionQuery { caret: None, ..query("go") }).len(), 4);
}

#[test]
fn filters_match_at_the_start_of_any_field() {
    let project = project(&["a.js kind:import", "lib/b.js f access:public", "c.js f"]);
    let kept = |field: &str, pattern: &str| {
        let filters = vec![Filter::from([(field.into(), pattern.into())])];
        let hits = project.ask(&DefinitionQuery { filters, ..query("go") });
        (files(&hits).join(" "), hits.warnings.concat())
    };
    assert_eq!(kept("type", "i").0, "lib/b.js c.js");
    assert_eq!(kept("type", "mport").0, "a.js lib/b.js c.js");
    assert_eq!(kept("filename", "(?!lib)").0, "lib/b.js");
    assert_eq!(kept("access", ".*").0, "a.js c.js");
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

/// Builds tags for some files, and gives the source line of the first hit for the name after `‸` in the first of them.
fn first_hit(files: &[(&str, &str)]) -> String {
    let project = Project::new("");
    for (name, text) in files {
        std::fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
        std::fs::write(project.path(name), text.replace('‸', "")).unwrap();
    }
    let (task, search) = (Task::default(), Search { file: Some(project.path(files[0].0)), ..project.search() });
    let recipe = Recipe { recursive: true, ..Recipe::default() };
    assert_eq!(project.store.build(&[project.path("")], &search, &recipe, &task).unwrap().failures, [""; 0]);
    let (before, after) = files[0].1.split_once('‸').unwrap();
    let caret = Caret {
        text: [before, after].concat(),
        point: before.len(),
        row: before.matches('\n').count(),
        ..Caret::default()
    };
    let name = after.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().into();
    let query = DefinitionQuery { name, caret: Some(caret), ..DefinitionQuery::default() };
    let row = project.store.definitions(&search, &query, &task).unwrap().rows().next().unwrap();
    format!("{}: {}", row.file, row.source)
}

#[test]
fn java_follows_types_bases_and_arguments() {
    let bag = "class Bag {\n  int size;\n  Bag() {}\n  int size() {}\n  Lid lid() {}\n  void put(int a) {}\n  void put(String a) {}\n  void put(Lid a, int b) {}\n}\n";
    let others = [
        ("Bag.java", bag),
        ("Lid.java", "class Lid {\n  int size() {}\n}\n"),
        ("Sack.java", "class Sack extends Bag {}\n"),
    ];
    for (statement, expected) in [
        ("sack.‸size();", "Bag.java: int size() {}"),
        ("n = sack.‸size;", "Bag.java: int size;"),
        ("sack.lid()\n      .‸size();", "Lid.java: int size() {}"),
        ("lids.get(0).‸size();", "Lid.java: int size() {}"),
        ("sack.‸put(\"a, b\");", "Bag.java: void put(String a) {}"),
        ("sack.‸put(sack.size());", "Bag.java: void put(int a) {}"),
        ("sack.‸put(null, 1);", "Bag.java: void put(Lid a, int b) {}"),
        ("new ‸Bag();", "Bag.java: class Bag {"),
    ] {
        let user = format!("class Use {{\n  List<Lid> lids;\n  void f(Sack sack) {{\n    {statement}\n  }}\n}}\n");
        assert_eq!(first_hit(&[&[("Use.java", &*user)], &others[..]].concat()), expected, "{statement}");
    }
}

#[test]
fn c_and_cpp_go_by_class_and_by_what_is_static() {
    let batch = ("a.cc", "void Batch::Append(int a) {}\nvoid Inner::Append(int b) {}\nstatic void helper(void) {}\n");
    let others = [batch, ("b.h", "class Inner {};\nclass Batch {};\n"), ("z.c", "void helper(void) {}\n")];
    for (text, expected) in [
        ("void f() {\n  Inner::‸Append(1);\n}\n", "a.cc: void Inner::Append(int b) {}"),
        ("void Inner::f() {\n  ‸Append(1);\n}\n", "a.cc: void Inner::Append(int b) {}"),
        ("void f(const std::unique_ptr<Inner>& it) {\n  it->‸Append(1);\n}\n", "a.cc: void Inner::Append(int b) {}"),
        ("void f() {\n  ‸helper();\n}\n", "z.c: void helper(void) {}"),
    ] {
        assert_eq!(first_hit(&[&[("use.cc", text)], &others[..]].concat()), expected, "{text}");
    }
}

#[test]
fn python_goes_by_self_by_imports_and_by_the_last_definition() {
    let page = "class Page:\n    def render(self): pass\n@overload\ndef show(a: int): ...\ndef show(a): pass\n";
    let others = [("a.py", "def render(): pass\n"), ("web/page.py", page), ("web/tools.py", "def render(): pass\n")];
    for (text, expected) in [
        ("class Form(Page):\n    def f(self):\n        self.‸render()\n", "web/page.py: def render(self): pass"),
        ("it = Page()\nit.‸render()\n", "web/page.py: def render(self): pass"),
        ("from web.tools import (\n    render,\n)\n‸render()\n", "web/tools.py: def render(): pass"),
        ("import web\nweb.‸render()\n", "web/tools.py: def render(): pass"),
        (
            "class A:\n    def f(self):\n        self.up = self.up.up\n        self.up.‸render()\n",
            "web/page.py: def render(self): pass",
        ),
        ("‸show(1)\n", "web/page.py: def show(a): pass"),
    ] {
        assert_eq!(first_hit(&[&[("use.py", text)], &others[..]].concat()), expected, "{text}");
    }
}

#[test]
fn php_prefers_its_own_language_and_the_imported_namespace() {
    let class = |namespace| format!("<?php\nnamespace {namespace};\nclass Mailer {{}}\nfunction send() {{}}\n");
    let (one, two) = (class("App"), class("Shop"));
    let others = [("a.js", "function send() {}\n"), ("b/Mailer.php", &one), ("c/Mailer.php", &two)];
    for (text, expected) in
        [("<?php\nuse Shop\\Mailer;\nnew ‸Mailer();\n", "c/Mailer.php"), ("<?php ‸send();\n", "b/Mailer.php")]
    {
        assert!(first_hit(&[&[("use.php", text)], &others[..]].concat()).starts_with(expected), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn ranking_drops_no_definition_whatever_the_text(
        around in prop::collection::vec(prop::sample::select(&["go", "a", "é", " ", "\n", ".", "::", "->", "(", ")", "[", "]", "{", "}", "<", ">", "=", ":", ",", "\"", "$", "new ", "class ", "import ", "self"][..]), 0..40),
        cut in any::<prop::sample::Index>(),
        scope in "source\\.(c|java|go|python|php|x)",
    ) {
        let (before, after) = around.split_at(cut.index(around.len() + 1));
        let caret = Caret { text: [before, &["go"], after].concat().concat(), point: before.concat().chars().count(), is_selection: true, scope, ..Caret::default() };
        let project = project(&["a.x f signature:(a,b)", "b.x m class:a", "here.js v"]);
        prop_assert_eq!(project.ask(&DefinitionQuery { caret: Some(caret), ..query("go") }).len(), 3);
    }
}
