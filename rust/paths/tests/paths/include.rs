use ferrite_paths::Lookup;
use ferrite_paths::include::{Search, Settings, is_for_browser};

use crate::Tree;

#[track_caller]
fn check(tree: &Tree, file: &str, marked: &str, expected: &str) {
    let auto_extension = vec![("_".into(), ".scss".into()), (String::new(), "/index.js".into())];
    let settings = Settings {
        maximum_folder_up: 2,
        expand_tilde: true,
        expand_env_var: true,
        auto_extension,
        ..Settings::default()
    };
    let (document, system, workspace, task) =
        (tree.document(file, marked), tree.system(), Default::default(), Default::default());
    let outcomes = Search::new(&document, &settings, &system, Lookup::new(&workspace, &document.folders, &task), &[])
        .run()
        .unwrap();
    assert_eq!(
        outcomes.iter().map(|it| tree.describe(&it.target)).collect::<Vec<_>>().join(", "),
        expected,
        "{marked}"
    );
}

#[test]
fn texts_spellings_and_places() {
    let tree = Tree::new(&[
        "s/index.js",
        "s/user.service.js",
        "s/(shop)/[id]/page.js",
        "s/a b.css",
        "s/httpd.conf",
        "s/util.js",
        "util/index.js",
        "home/h",
        "s/p/_grid.scss",
        "../above.txt",
        "../both.txt",
        "v/both.txt",
        "v/twin.h",
        "s/v/twin.h",
        "excluded/no.h",
    ]);
    for (text, expected) in [
        ("require('./user.ser‸vice');", "s/user.service.js"),
        ("require('./ut‸il')", "s/util.js"),
        ("see (shop)/[i‸d]/page.js now", "s/(shop)/[id]/page.js"),
        ("a { b: url(a%20b‸.css?v=1) }", "s/a b.css"),
        ("a ‸b.css", "s/a b.css"),
        ("http‸d.conf:2:4:", "s/httpd.conf 7-7"),
        (r"p\gr‸id", "s/p/_grid.scss"),
        ("'p/gr‸id.scss'", "s/p/_grid.scss"),
        ("$H/‸h", "home/h"),
        ("~/‸h", "home/h"),
        ("@ROOT@/home/‸h", "home/h"),
        ("‸import x from './util'", "s/util.js"),
        ("ab‸ove.txt", "../above.txt"),
        ("bo‸th.txt", "v/both.txt"),
        ("#include <tw‸in.h>", "s/v/twin.h v/twin.h"),
        ("n‸o.h", "?no.h"),
        ("none('x')‸;", "?;"),
        ("'‸p'", "s/p/"),
        ("no‸ne p", "?none"),
        ("<a href=https://w.org/‸a>", "https://w.org/a"),
        ("«util.js and p/grid\nnothing here\n'a b.css', util.js»", "s/util.js, s/p/_grid.scss, s/a b.css"),
        ("Searching\n\n@ROOT@/home/h:\n    1  one\n   ..\n    2: util‸.js\n", "home/h 4-4"),
    ] {
        check(&tree, "s/main.js", text, expected);
    }
}

#[test]
fn module_rules() {
    let tree = Tree::new(&[
        "src/cart.ts",
        "src/ui/index.tsx",
        "node_modules/m/lib/m.js",
        "pkg/__init__.py",
        "pkg/a/__init__.py",
        "pkg/a/b.py",
    ]);
    tree.write("tsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#);
    tree.write("node_modules/m/package.json", r#"{"main": "lib/m.js"}"#);
    for (text, expected) in
        [("'@/‸ui'", "src/ui/index.tsx"), ("'./ca‸rt.js'", "src/cart.ts"), ("'‸m'", "node_modules/m/lib/m.js")]
    {
        check(&tree, "src/main.ts", text, expected);
    }
    for (text, expected) in [
        ("import pkg.‸a", "pkg/a/__init__.py"),
        ("from ..a import ‸b", "pkg/a/b.py"),
        ("from ..a import ‸name", "pkg/a/__init__.py"),
        ("from .‸. import a", "pkg/__init__.py"),
    ] {
        check(&tree, "pkg/c/main.py", text, expected);
    }
}

#[test]
fn a_file_outside_the_project_searches_below_itself() {
    check(&Tree::new(&["../other/a/b/deep.h"]), "../other/main.c", "de‸ep.h", "../other/a/b/deep.h");
}

#[test]
fn only_text_is_fetched() {
    assert_eq!(
        ["https://w.zip", "https://w.org/a.js", "https://w.org/a.PNG?v=1"].map(is_for_browser),
        [false, false, true]
    );
}
