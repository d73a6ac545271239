//! An answer starts with `guess` if the user is told that it is one, and with `ask` if it does not open by itself.
#![allow(clippy::unwrap_used)]

mod c;
mod languages;
mod paths;
mod python;
mod rust;
#[path = "../../../paths/tests/support/tree.rs"]
mod tree;

use ferrite_imports::files_meant;
use ferrite_include::{Affixes, Certainty, Environment, Environments, Findings, Outcome, Search, Settings};
use ferrite_paths::{Document, Lookup, Place, System};
use ferrite_workspace::Platform;
use proptest::prelude::*;

use crate::tree::Tree;

struct Asker<'a> {
    tree: &'a Tree,
    settings: Settings,
    system: System,
    scope: &'a str,
}

impl<'a> Asker<'a> {
    fn new(tree: &'a Tree) -> Self {
        let affixes = |prefix: &str, extension: &str| Affixes { prefix: prefix.into(), extension: extension.into() };
        let settings = Settings {
            maximum_folder_up: 2,
            expand_tilde: true,
            expand_env_var: true,
            auto_extension: vec![affixes("_", ".scss"), affixes("", "/index.js")],
            ..Settings::default()
        };
        Self { tree, settings, system: tree.system(), scope: "" }
    }

    fn set_variable(&mut self, name: &str, folder: &str) {
        self.system.variables.insert(name.into(), self.tree.path(folder).to_string_lossy().into_owned());
    }

    fn run(&self, document: &Document) -> Findings {
        let (workspace, task) = (ferrite_workspace::index::Workspace::polling(), Default::default());
        let lookup = Lookup::new(&workspace, &document.folders, &task);
        let Self { settings, system, scope, .. } = self;
        Search { document, scope, settings, system, lookup, open_folders: &[] }.run().unwrap()
    }

    fn ask(&self, file: &str, marked: &str) -> Findings {
        self.run(&self.tree.document(file, marked))
    }

    #[track_caller]
    fn check(&self, file: &str, marked: &str, expected: &str) {
        let describe = |outcome: &Outcome| {
            let lead = match outcome.certainty {
                Certainty::Sure => "",
                Certainty::Guessed => "guess ",
                Certainty::Doubtful => "ask ",
            };
            format!("{lead}{}", self.tree.describe(&outcome.target))
        };
        let answers: Vec<_> = self.ask(file, marked).outcomes.iter().map(describe).collect();
        assert_eq!(answers.join(", "), expected, "{file}: {marked}");
    }
}

#[track_caller]
fn check(tree: &Tree, file: &str, marked: &str, expected: &str) {
    Asker::new(tree).check(file, marked, expected);
}

#[track_caller]
fn check_all(tree: &Tree, file: &str, examples: &[(&str, &str)]) {
    for (marked, expected) in examples {
        check(tree, file, marked, expected);
    }
}

#[test]
fn a_miss_is_created_where_its_language_would_look() {
    let tree = Tree::new(&["src/lib.rs", "shop/__init__.py", "resources/views/a.blade.php", "lib/a.rb"]);
    for (file, marked, expected) in [
        ("src/parse.rs", "mod er‸ror;", Some("src/parse/error.rs")),
        ("shop/a.py", "from .ca‸rt import Cart", Some("shop/cart.py")),
        ("tests/a.py", "import shop.ca‸rt", Some("shop/cart.py")),
        ("app/A.php", "return view('parts.he‸ad');", Some("resources/views/parts/head.blade.php")),
        ("bin/a.pl", "use Shop::Ca‸rt;", Some("lib/Shop/Cart.pm")),
        ("test/a.rb", "require 'shop/ca‸rt'", Some("lib/shop/cart.rb")),
        ("src/a.ts", "import theme from './sk‸in'", Some("src/skin.ts")),
        ("src/a.ts", "import fs from 'f‸s'", None),
        ("a.dart", "import 'package:kit/k‸it.dart';", None),
        ("a.sh", "source \"$DIR/‸a.sh\"", None),
        ("src/a.c", "#include <no/su‸ch.h>", None),
    ] {
        let outcome = Asker::new(&tree).ask(file, marked).outcomes.remove(0);
        assert_eq!(outcome.miss.creatable, expected.map(|path| tree.path(path)), "{marked}");
    }
}

#[test]
fn a_file_without_a_telling_name_goes_by_its_first_line_or_its_syntax() {
    let tree = Tree::new(&["bin/tool", "lib/tool.rb"]);
    check(&tree, "bin/tool", "#!/usr/bin/env ruby\nrequire 'to‸ol'", "lib/tool.rb");
    Asker { scope: "source.ruby", ..Asker::new(&tree) }.check("bin/Capfile", "require 'to‸ol'", "lib/tool.rb");
}

#[test]
fn selected_imports_go_by_their_rule() {
    let tree = Tree::new(&["shop/__init__.py", "shop/cart.py", "shop/tax.py", "far/gone.py"]);
    check_all(
        &tree,
        "a.py",
        &[
            ("import «shop.cart»", "shop/cart.py"),
            ("import «shop».cart", "guess shop/__init__.py"),
            ("import shop.«ca»rt", "shop/cart.py"),
            ("«import shop.cart\nimport gone\nfrom shop.tax import rate»", "shop/cart.py, shop/tax.py"),
        ],
    );
}

#[test]
fn other_features_get_no_guesses() {
    let tree =
        Tree::new(&["src/b.ts", "src/c/_index.scss", "far/d.ts", "pkg/__init__.py", "src/net/mod.rs", "src/e.txt"]);
    for (file, text, expected) in [
        ("src/a.ts", "./b", Some("src/b.ts")),
        ("src/a.ts", "./d", None),
        ("src/a.ts", "b", None),
        ("src/a.scss", "c", Some("src/c/_index.scss")),
        ("a.py", "pkg", Some("pkg/__init__.py")),
        ("src/lib.rs", "net", Some("src/net/mod.rs")),
        ("src/a.txt", "e", Some("src/e.txt")),
    ] {
        let found = files_meant(text, &tree.path(file), &[tree.path("")], &tree.system());
        assert_eq!(found, Vec::from_iter(expected.map(|path| tree.path(path))), "{text}");
    }
}

const PIECES: &[&str] = &[
    "import ",
    "from ",
    "use ",
    "mod ",
    "require",
    "#include ",
    "@use ",
    "@include",
    "render ",
    "\\input",
    "href=",
    "as ",
    "extern crate ",
    "self",
    "super",
    "crate",
    "static ",
    "a",
    "É",
    "日",
    ".",
    "..",
    "/",
    "\\",
    "::",
    "*",
    "'",
    "\"",
    "<",
    ">",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    ",",
    ";",
    "#",
    " ",
    "\n",
    "/*",
    "r#\"",
    "{% include ",
    "~",
    "!",
    "?",
    "//",
];
const FILES: &[&str] =
    &["a.c", "a.py", "a.rs", "a.go", "a.kt", "a.lua", "a.pl", "a.tex", "a.php", "views/a.rb", "a.vue", "a.md", "a.txt"];

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200))]

    #[test]
    fn half_typed_text_gives_one_answer_whose_files_exist(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..12),
        caret in any::<prop::sample::Index>(),
        file in prop::sample::select(FILES),
    ) {
        let tree = Tree::new(&["a.rs", "a/mod.rs", "a.py", "a.js", "views/_a.erb"]);
        let (before, after) = pieces.split_at(caret.index(pieces.len() + 1));
        let outcomes = Asker::new(&tree).ask(file, &format!("{}‸{}", before.concat(), after.concat())).outcomes;
        prop_assert_eq!(outcomes.len(), 1);
        if let Some(Place::Files(files, _)) = &outcomes[0].target.place {
            prop_assert!(files.iter().all(|found| found.is_file() || *found == tree.path(file)));
        }
    }

    #[test]
    fn no_caret_on_a_missing_import_opens_a_file(caret in any::<prop::sample::Index>(), example in 0..7_usize) {
        let (file, line) = [
            ("a.js", "const request = require('superagent');"),
            ("a.ts", "import request from './skin'"),
            ("a.c", "#include <nowhere/request.h>"),
            ("a.py", "from nowhere import request"),
            ("lib.rs", "use nowhere::request;"),
            ("A.java", "import nowhere.request;"),
            ("a.rb", "require 'nowhere/request'"),
        ][example];
        let tree = Tree::new(&["request.js", "request.ts", "request.c", "request.py", "request.rs", "request.java", "request.rb"]);
        let (before, after) = line.split_at(caret.index(line.len() + 1));
        let outcome = Asker::new(&tree).ask(file, &format!("{before}‸{after}")).outcomes.remove(0);
        prop_assert_eq!(outcome.target.place, None);
    }
}

#[test]
fn environments_on_windows() {
    let system = System {
        platform: Platform::Windows,
        home: r"C:\Users\Me".into(),
        variables: [("AppData".into(), r"C:\Data".into())].into(),
    };
    let entries = [Environment { name: "Dev".into(), roots: vec![r"%appdata%\Dev".into()] }];
    let environments = Environments { entries: &entries, system: &system };
    assert_eq!(environments.home_of(r"c:\data\dev\A.ini"), Some(("Dev", "A.ini".into())));
}
