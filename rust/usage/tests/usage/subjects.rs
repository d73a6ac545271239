//! Which name a press is about.

use ferrite_usage::Settings;

use crate::{check_parsed, search};

#[test]
fn the_name_at_the_caret_then_the_line_then_what_encloses_it_then_the_nearest() {
    for (name, text, subject) in [
        ("a.js", "const a = 1;\nfunction f() { return g(‸a); }", "a"),
        ("a.js", "function f(cart) { return cart.tot‸al(); }", "total"),
        ("a.js", "const a = 1, b = ‸2;", "b"),
        ("a.js", "export const { a‸dd, drop } = store;", "add"),
        ("a.js", "class A {}\nconst b = function c() {}‸", "c"),
        ("a.js", "var fs = require('fs');\n‸exports.load = function () {};", "load"),
        ("a.js", "var fs = require('fs');\nexports.load = function () {\n‸};", "load"),
        ("a.js", "module.exports = {\n  load() {\n‸  },\n};", "load"),
        ("a.js", "function A() {}\nA.prototype.add = function () {\n‸};", "add"),
        ("a.js", "class A {}\nfunction b() {\n‸}", "b"),
        ("a.js", "class A {}\nfunction b() {\n‸ if (", "b"),
        ("a.js", "class A {\n  b() {\n    const c = 1;\n    return ‸0;\n  }\n}", "A"),
        ("a.tsx", "type P = {};\nconst A = memo((p: P) => {\n  const b = () => {};\n  return <i>‸</i>;\n});", "A"),
        ("a.tsx", "function A() {\n  const rows = all.map(() => {\n‸  });\n}", "A"),
        ("a.js", "class A {}\nconst table = {\n‸};", "table"),
        ("page.js", "class A {}\nexport default () => {\n‸};", "page"),
        ("a.js", "function* a()\n{\n}\nconst b = 1;\n‸", "a"),
        ("a.js", "‸\n// class No\nlet a = 'class No';\nclass B {}", "a"),
        ("a.js", "const a = class extends B {\n‸}", "a"),
        ("a.ts", "enum A {}\ntype B<T> = T;\n‸", "B"),
        ("my-card.vue", "<script setup>\nconst a = 1;\n</script>\n<template>‸</template>", "MyCard"),
        ("a.py", "def a(b):\n  ‸return 1", "a"),
        ("a.coffee", "class App.Views.List extends Base\n  a: ->‸", "List"),
        ("a.coffee", "helper = (a) ->\n  b = ‸1", "helper"),
        ("a.js", "f(‸1);", ""),
    ] {
        assert_eq!(search(&[(name, text)], Settings::default()).name, subject, "{text}");
    }
}

#[test]
fn a_variable_named_after_its_member_is_a_variable() {
    check_parsed(&[("a.js", "function f(props) {\nconst ‸title = props.title;\nreturn →title;\n}\nother.title;")]);
    check_parsed(&[("a.js", "var ‸slice = Array.prototype.slice;\n→slice.call(a);")]);
    check_parsed(&[
        ("a.js", "export const { ‸add } = make();\n→add();"),
        ("b.js", "import { add } from './a';\n→add();"),
    ]);
}

#[test]
fn a_parameter_is_sought_in_its_function_alone() {
    check_parsed(&[("a.js", "function f(‸Cart) {\n→Cart;\n}\nCart; x.Cart;"), ("b.js", "import './a'; Cart;")]);
}

#[test]
fn an_import_stands_for_its_definition_or_for_its_package() {
    let users = ("b.js", "import { join as j } from 'path';\n→j();\nimport { join } from 'lodash';\njoin();");
    check_parsed(&[("a.js", "import { jo‸in } from 'path';\n→join();"), users]);
    let own = ("cart.js", "export class Cart {}");
    check_parsed(&[
        own,
        ("index.js", "export { Ca‸rt } from './cart';"),
        ("a.js", "import { Cart } from '.';\n→Cart;"),
    ]);
}
