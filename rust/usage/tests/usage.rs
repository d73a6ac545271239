//! Each project marks its caret with `‸` or its selection with `«»`, and each expected usage with `→`.
#![allow(clippy::unwrap_used)]

use std::fs;

use ferrite_usage::{Found, Project, Request, Settings};
use ferrite_workspace::FolderPatterns;
use ferrite_workspace::index::{Buffer, Workspace};
use proptest::prelude::*;

const CART: (&str, &str) = ("src/cart.js", "export class ‸Cart {}\n");

fn without(text: &str, marks: &[char]) -> String {
    text.replace(marks, "")
}

fn search(files: &[(&str, &str)], settings: Settings) -> Found {
    let (folder, mut buffers, mut selection) = (tempfile::tempdir().unwrap(), Vec::new(), (0, 0));
    for (name, marked) in files {
        let (path, text) = (folder.path().join(name), without(marked, &['‸', '«', '»', '→']));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &text).unwrap();
        let marked = without(marked, &['→']);
        if let Some(start) = marked.chars().position(|c| c == '‸' || c == '«') {
            selection = (start, marked.chars().position(|c| c == '»').map_or(start, |end| end - 1));
            buffers.push(Buffer { path, text, is_current: true });
        }
    }
    let folders = vec![FolderPatterns { root: folder.path().into(), ..Default::default() }];
    let project = Project { folders, settings: Settings { bases: vec![folder.path().into()], ..settings } };
    ferrite_usage::find(&Workspace::polling(), &Request { project, buffers, selection }, &Default::default()).unwrap()
}

#[track_caller]
fn check_with(settings: Settings, files: &[(&str, &str)]) {
    let rows = search(files, settings).rows;
    let mut found: Vec<_> = rows.iter().map(|row| format!("{} at {}", row.label, row.span.0)).collect();
    let mut expected = Vec::new();
    for (name, marked) in files {
        let text = without(marked, &['‸', '«', '»']);
        for before in text.match_indices('→').map(|(at, _)| without(&text[..at], &['→'])) {
            expected.push(format!("{name}:{} at {}", before.matches('\n').count() + 1, before.chars().count()));
        }
    }
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// JavaScript gives the same answer when a syntax error sends every file down the tolerant path.
#[track_caller]
fn check(files: &[(&str, &str)]) {
    check_with(Settings::default(), files);
    let break_script =
        |(name, text): &(&str, &str)| format!("{text}{}", if name.ends_with("json") { "" } else { "\nif (" });
    let broken: Vec<_> = files.iter().map(break_script).collect();
    check_with(Settings::default(), &files.iter().zip(&broken).map(|(it, text)| (it.0, &**text)).collect::<Vec<_>>());
}

#[test]
fn each_occurrence_is_judged_as_code() {
    let shop = "import Main, {\n  Cart,\n} from './src/cart';\nimport * as lib from './src/cart';\n\
        CartItem(→Cart);\nlog('Cart é😀', →Cart);\nglob('src/*.js'); /* Cart */ →Cart.x;\nlist.includes(→Cart);\n\
        new →Cart(require('./x'));\n→Cart === x;\na ? →Cart : b;\nf(...→Cart);\na&&→Cart;\n→Cart?.x;\nlib.→Cart;\n\
        outlet\n→Cart;\n`${→Cart}`;\nx = <→Cart a='1'>\n</→Cart>;\nswitch (a) { case →Cart: }\ny = { →Cart };\n\
        module.exports = →Cart;\nexport default →Cart;\n\
        f(); // Cart\n`Cart`; /Cart/; $Cart; Carté; cart;\nz = { Cart: 1, Cart() {} };\nCart = 1;\nx.Cart = 2;\n";
    check(&[CART, ("shop.js", shop)]);
}

#[test]
fn importers_count_at_any_distance_and_strangers_do_not() {
    check(&[
        ("src/cart.js", "import '../b'; export class ‸Cart {}\nnew →Cart();"),
        ("a.js", "export * from './src/cart'; import './b';"),
        ("b.js", "import('./a');\nnew →Cart();"),
        ("c.js", "include('./src');\n→Cart;"),
        ("other.js", "import './src/cart'; export class Cart {}"),
        ("wrong.js", "import { Cart } from './other';\nnew Cart();"),
        ("stranger.js", "import 'library'; new Cart();"),
        (".hidden/a.js", "import '../a'; Cart;"),
    ]);
}

#[test]
fn renamed_imports_are_followed_through_barrels() {
    check(&[
        ("cart/index.js", "class ‸Cart {}\nexport { →Cart as Trolley };\nexport default →Cart;"),
        ("cart/index.view.js", "export default 1;"),
        ("cart/in/a.js", "import Up from '..';\n→Up;"),
        ("api.js", "export { default as Wagon } from './cart';\nexport * as all from './cart';"),
        ("star.js", "export * from './api';"),
        ("a.js", "import Basket, { Trolley as T } from './cart';\n→Basket;\n→T;"),
        ("b.js", "import { Wagon as W, all } from './star';\n→W;\nall.→Trolley;"),
        ("c.js", "const { Trolley: X } = require('./cart');\n→X;\nconst Y = require('./cart').Trolley;\n→Y;"),
        ("d.js", "new (require('./api').→Wagon)();\nconst { Wagon } = await import('./api');\n→Wagon;"),
        ("e.js", "import View from './cart/index.view';\nView;"),
    ]);
}

#[test]
fn commonjs_and_amd() {
    check(&[
        ("tax.js", "function ‸round() {}\nmodule.exports = →round;"),
        ("again.js", "module.exports = require('./tax');"),
        ("named.js", "const r = require('./tax');\nexports.nearest = →r;"),
        ("a.js", "let f;\nf = require('./again');\n→f(Math.round(1));\nprice.total.round();"),
        ("b.js", "const n = require('./named');\nn.→nearest();"),
        ("c.js", "define(['x', './tax'], function (x, t) {\n→t(x);\n});"),
    ]);
}

#[test]
fn scopes_tell_a_name_from_its_doubles() {
    let cart = ("cart.js", "export const ‸map = 1;\n→map;\nfunction f(map) { return map; }");
    let shop = "import { map } from './cart';\nlist().map(f);\nfunction g() { const map = 2; map; }\n→map;\n<p>map</p>";
    check_with(Settings::default(), &[cart, ("shop.jsx", shop)]);
}

#[test]
fn naive_mode_goes_by_the_name() {
    let files =
        [CART, ("a.js", "function f(Cart) {\nreturn →Cart; }"), ("b.py", "from a import (\nCart)\n# Cart\n→Cart()")];
    check_with(Settings { disable_dep_graph: true, ..Settings::default() }, &files);
}

#[test]
fn coffeescript() {
    let shop = "Basket = require './cart'\n# Basket\n\"Basket #{→Basket}\"\n###\nCart\n###\na = Basket: 1\nclass B extends →Basket";
    let amd = "define ['./cart'], (C) ->\n  new →C";
    check(&[
        ("cart.coffee", "module.exports = class Cart\n  a: ->\n    b = ‸1"),
        ("shop.coffee", shop),
        ("amd.coffee", amd),
    ]);
}

#[test]
fn a_selected_name_is_the_subject() {
    let shop = "import { Cart } from './cart';\nnew Cart().→total();\ngetCart()?.→total;";
    check(&[("cart.js", "export class Cart {\n«total»() {}\na() { this.→total(); } }"), ("shop.js", shop)]);
    let other = ("b.js", "import { Cart } from './cart';\n→Cart;");
    check(&[("cart.js", "export class Cart {}"), ("a.js", "import { Cart as C } from './cart';\n→«C»;"), other]);
}

#[test]
fn typescript_and_its_configuration() {
    check(&[
        ("base.json", r#"{"compilerOptions": {"baseUrl": "src", "paths": {"@/*": ["./*"], "box": ["./cart.ts"]}}}"#),
        ("tsconfig.json", "{ // comment\n\"extends\": \"./base.json\", }"),
        ("src/cart.ts", "export default interface ‸Cart {}"),
        ("a.ts", "import type A from '@/cart';\nconst a: →A = 1;"),
        ("b.tsx", "import B from 'cart';\nlet b: Array<→B>;"),
        ("c.ts", "import C from 'box';\nclass D implements →C {}"),
        ("d.ts", "import Cart from './src/cart.js';\ntype E = →Cart;"),
    ]);
}

#[test]
fn a_configuration_counts_without_the_one_that_it_extends() {
    let configuration = r#"{"extends": "@not/installed", "compilerOptions": {"paths": {"@/*": ["src/*"]}}}"#;
    check(&[CART, ("tsconfig.json", configuration), ("a/b.js", "import { Cart } from '@/cart';\n→Cart;")]);
}

#[test]
fn aliases_roots_and_exclusions() {
    let uses = |path: &str| format!("import {{ Cart }} from '{path}';\n→Cart;");
    let strings = |texts: &[&str]| texts.iter().map(|text| text.to_string()).collect();
    let alias = [("m".to_owned(), "src/".to_owned())].into();
    let settings = Settings {
        alias,
        root: strings(&["./src"]),
        excluded_folders: strings(&["dist/", "a/gen"]),
        ..Settings::default()
    };
    let (aliased, rooted, hidden) = (uses("m/cart"), uses("cart"), without(&uses("cart"), &['→']));
    let files =
        [("redist/a.js", &*aliased), ("dist2/b.js", &rooted), ("x/dist/c.js", &hidden), ("a/gen/d.js", &hidden)];
    check_with(settings, &[&[CART, ("e.js", "import { Cart } from 'more/cart'; Cart;")], &files[..]].concat());
}

#[test]
fn the_subject_is_the_nearest_definition_of_the_first_rank() {
    for (name, text, subject) in [
        ("a.js", "class A {}\nconst b = function c() {}‸", Some("c")),
        ("a.js", "class A {}\nfunction b() {\n‸}", Some("A")),
        ("a.js", "function* a()\n{\n}\nconst b = 1;\n‸", Some("a")),
        ("a.js", "‸\n// class No\nlet a = 'class No';\nclass B {}", Some("a")),
        ("a.js", "const a = class extends B {\n‸}", Some("a")),
        ("a.ts", "enum A {}\ntype B<T> = T;\n‸", Some("B")),
        ("a.py", "def a(b):\n  ‸return 1", Some("a")),
        ("a.coffee", "class App.Views.List extends Base\n  a: ->‸", Some("List")),
        ("a.coffee", "helper = (a) ->\n  b = ‸1", Some("helper")),
        ("a.js", "f(‸1);", None),
    ] {
        assert_eq!(search(&[(name, text)], Settings::default()).subject.as_deref(), subject, "{text}");
    }
}

#[test]
fn no_nesting_overflows_the_stack() {
    let units = [
        "(",
        "[",
        "{a:",
        "a=>",
        "!",
        "a+",
        "a=",
        "<a>",
        "a.",
        "a?b:",
        "if(a);else ",
        "`${",
        "new ",
        "f()",
        "A<",
        "(a=",
        "(//)\n",
    ];
    for (unit, count) in units.iter().flat_map(|unit| [(unit, 700), (unit, 9000), (unit, 30_000)]) {
        let text = format!("import './src/cart';\n→Cart;\nx = {}a", unit.repeat(count));
        check_with(Settings::default(), &[CART, ("a.js", &text)]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn any_text_gives_rows_that_point_at_a_name(
        text in r#"(Cart|import |export |from |require|define|'\./src/cart'|default |as |module\.exports|class |const |[ \n{}()\[\],;:.*=`'é])*"#,
        ending in "js|ts|coffee|py",
    ) {
        let name = format!("a.{ending}");
        for row in search(&[CART, (&name, &text)], Settings::default()).rows {
            let spelt: String = text.chars().take(row.span.1).skip(row.span.0).collect();
            prop_assert!(ferrite_lexer::is_name(&spelt) && row.source.contains(&spelt), "{spelt:?}");
        }
    }
}
