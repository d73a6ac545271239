//! Each project marks its caret with `‸` or its selection with `«»`, and each usage with `→`, or `⇢` if it is only possible.
#![allow(clippy::unwrap_used)]

mod components;
mod exports;
mod gaps;
mod members;
mod packages;
mod subjects;

use std::fs;

use ferrite_language::{Block, ErrorKind, Language, Place, Places, Reach};
use ferrite_usage::{Project, Request, Session, Settings};
use ferrite_workspace::FolderPatterns;
use ferrite_workspace::index::{Buffer, Workspace};
use proptest::prelude::*;

const CARETS: [char; 3] = ['‸', '«', '»'];
const ARROWS: [char; 2] = ['→', '⇢'];
const CART: (&str, &str) = ("src/cart.js", "export class ‸Cart {}\n");

fn without(text: &str, marks: &[char]) -> String {
    text.replace(marks, "")
}

fn search(files: &[(&str, &str)], settings: Settings) -> Places {
    ask(files, settings, |session| session.usages().unwrap_or_default())
}

fn ask<T>(files: &[(&str, &str)], settings: Settings, question: impl FnOnce(&Session) -> T) -> T {
    let (folder, mut buffers, mut selection) = (tempfile::tempdir().unwrap(), Vec::new(), (0, 0));
    for (name, marked) in files {
        let (path, text) = (folder.path().join(name), without(&without(marked, &CARETS), &ARROWS));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &text).unwrap();
        let marked = without(marked, &ARROWS);
        if let Some(start) = marked.chars().position(|c| c == '‸' || c == '«') {
            selection = (start, marked.chars().position(|c| c == '»').map_or(start, |end| end - 1));
            buffers.push(Buffer { path, text, is_current: true });
        }
    }
    let folders = vec![FolderPatterns { root: folder.path().into(), ..Default::default() }];
    let project = Project { folders, settings: Settings { bases: vec![folder.path().into()], ..settings } };
    question(
        &Session::new(&Workspace::polling(), &Request { project, buffers, selection }, &Default::default()).unwrap(),
    )
}

#[track_caller]
fn check_with(settings: Settings, files: &[(&str, &str)]) {
    are_the_marks(search(files, settings), files);
}

#[track_caller]
fn check_parsed(files: &[(&str, &str)]) {
    check_with(Settings { excluded_folders: vec!["node_modules/".into()], ..Settings::default() }, files);
}

#[track_caller]
fn are_the_marks(places: Places, files: &[(&str, &str)]) {
    let mark = |row: &Place| if row.doubt.is_some() { '⇢' } else { '→' };
    let mut found: Vec<_> =
        places.all.iter().map(|row| format!("{}:{} {}", row.label(), row.column, mark(row))).collect();
    let mut expected = Vec::new();
    for (name, marked) in files {
        for (line, text) in without(marked, &CARETS).lines().enumerate() {
            for (at, mark) in text.match_indices(ARROWS) {
                expected.push(format!(
                    "{name}:{}:{} {mark}",
                    line + 1,
                    without(&text[..at], &ARROWS).chars().count() + 1
                ));
            }
        }
    }
    found.sort();
    expected.sort();
    assert_eq!(found, expected, "{files:#?}");
}

/// JavaScript gives the same answer when a syntax error sends every file down the tolerant path.
#[track_caller]
fn check(files: &[(&str, &str)]) {
    check_with(Settings::default(), files);
    let break_script = |(name, text): &(&str, &str)| {
        format!("{}{}", text.replace('⇢', "→"), if name.ends_with("json") { "" } else { "\nif (" })
    };
    let broken: Vec<_> = files.iter().map(break_script).collect();
    let broken: Vec<_> = files.iter().zip(&broken).map(|(it, text)| (it.0, &**text)).collect();
    let mut found = search(&broken, Settings::default());
    found.all.iter_mut().for_each(|row| row.doubt = None);
    are_the_marks(found, &broken);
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
    let shop = "import { Cart } from './cart';\nnew Cart().→total();\ngetCart()?.⇢total;";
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

#[test]
fn definitions_follow_imports_and_scopes() {
    let index = ("index.js", "export { weigh as scale } from './parcel';");
    for (user, parcel) in [
        ("import { weigh as act } from './parcel';\na‸ct();", "export function →weigh() {}"),
        ("import { we‸igh as act } from './parcel';", "export const →weigh = () => {}"),
        ("import { scale } from '.';\nsca‸le();", "function →weigh() {}\nexport { weigh };"),
        ("import * as all from './parcel';\nall.we‸igh();", "export class →weigh {}"),
        ("const { weigh } = require('./parcel');\nweigh‸();", "function →weigh() {}\nmodule.exports = { weigh };"),
        ("import x from './par‸cel';", "→export default 1"),
        ("import { weigh } from './parcel';\nfunction f(→weigh) { ‸weigh() }", "export function weigh() {}"),
    ] {
        let files = [("user.js", user), ("parcel.js", parcel), index];
        are_the_marks(ask(&files, Settings::default(), |it| it.definition().unwrap()), &files);
    }
}

#[test]
fn what_scopes_cannot_tell_is_left_open() {
    for (text, kind) in [
        ("x.we‸igh()", ErrorKind::Unsure),
        ("we‸igh()", ErrorKind::Unsure),
        ("import w from 'package';\n‸w()", ErrorKind::Unsure),
        ("import w from 'package';\nx = { ‸w: 1 };", ErrorKind::Nothing),
        ("// we‸igh", ErrorKind::Nothing),
    ] {
        assert_eq!(ask(&[("a.js", text)], Settings::default(), |it| it.definition().unwrap_err().kind), kind, "{text}");
    }
    let global = ask(&[("a.js", "we‸igh()")], Settings::default(), |it| it.references());
    assert_eq!(global.unwrap_err().kind, ErrorKind::Unsure);
}

#[test]
fn references_start_from_a_use_under_another_name() {
    let files = [
        ("a.js", "import { weigh as act } from './parcel';\n→a‸ct();"),
        ("b.js", "import { weigh } from './parcel';\n→weigh();"),
        ("letter.js", "export function weigh() {}\nweigh();"),
        ("parcel.js", "export function weigh() {}"),
    ];
    are_the_marks(ask(&files, Settings::default(), |it| it.references().unwrap()), &files);
}

#[test]
fn a_description_is_the_heading_and_its_comment() {
    for (declaration, heading) in [
        ("export async function f(\n  a,\n  b = {},\n) {\n}", "export async function f(a, b = {})"),
        ("const f = (a) => { return a };", "const f = (a)"),
        ("class f extends Error {}", "class f extends Error"),
    ] {
        let text = format!("// Not this.\n\n/** Does it. */\n{declaration}\n‸f;");
        let found = ask(&[("a.js", &text)], Settings::default(), |it| it.describe(Reach::Name).unwrap());
        assert_eq!((&*found.signature, found.text), (heading, Vec::from_iter(Block::plain("Does it."))));
    }
}

#[test]
fn symbols_leave_out_local_variables_and_imports() {
    let files = [(
        "a.js",
        "const fs = require('fs');‸\nconst →top = 1;\nclass →A {}\nfunction →f() { let local; function →g() {} }",
    )];
    are_the_marks(ask(&files, Settings::default(), |it| it.symbols().unwrap()), &files);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn any_text_gives_rows_that_point_at_a_name(
        text in r#"(Cart|import |export |from |require|define|'\./src/cart'|default |as |module\.exports|class |const |[ \n{}()\[\],;:.*=`'é])*"#,
        ending in "js|ts|coffee|py",
    ) {
        let name = format!("a.{ending}");
        for row in search(&[CART, (&name, &text)], Settings::default()).all {
            let spelt: String = text.chars().take(row.span.1).skip(row.span.0).collect();
            prop_assert!(ferrite_lexer::is_name(&spelt) && row.source.contains(&spelt), "{spelt:?}");
        }
    }

    #[test]
    fn any_markup_keeps_the_offsets_of_its_names(
        markup in r#"(Cart|<Cart|<p |</p>|<template>|<style>|v-bind\(|v-for="| in | as |#each |:a=|use:|\{\{|\}\}|<!--|[ \n{}()\[\]<>/=$"'`é\\])*"#,
        ending in "vue|svelte",
    ) {
        let text = format!("<script>import {{ Cart }} from './src/cart'</script><template>{markup}");
        for row in search(&[CART, (&format!("a.{ending}"), &text)], Settings::default()).all {
            prop_assert_eq!(text.chars().take(row.span.1).skip(row.span.0).collect::<String>(), "Cart");
        }
    }

    #[test]
    fn any_comment_is_read(comment in r#"(Cart|@type |@typedef |@import |\{@link |import\('\./src/cart'\)| from |[ \n{}<>\[\].*#'é])*"#) {
        let text = format!("/** {comment} */\nlet a = b;\na.‸total");
        prop_assert_eq!(search(&[("a.js", &text)], Settings::default()).all.len(), 1);
    }
}
