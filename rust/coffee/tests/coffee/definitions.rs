//! Where a name leads.

use ferrite_language::Language;

use crate::{Files, ask, jumps};

#[test]
fn definitions_in_the_buffer() {
    for text in [
        "f = (prices) ->\n  g pri‸ce for →price in prices",
        "f = (a, {→b}) ->\n  ‸b",
        "'é😀'\n→$el = 1\n$e‸l.hide()",
        "f = -> lat‸er\n→later = 1",
        "x = 1\nf = ->\n  →x = 2\n  g ‸x",
        "class A\n  →run: ->\nclass B extends A\n  run: -> su‸per",
        "class A\n  →run: ->\nclass B\n  run: ->\na = new A\na.r‸un()",
        "class A\n  constructor: (@→size) ->\n  run: -> ‸@size",
        "###\nclass Ghost\n###\nclass A\n  m: -> f Ghost: ->\nnew Gh‸ost",
    ] {
        jumps(&[("main.coffee", text)]);
    }
}

#[test]
fn definitions_elsewhere() {
    jumps(&[("m.coffee", "hel‸per()"), ("a.coffee", "f = ->\n  helper = ->"), ("b.coffee", "→helper = ->")]);
    jumps(&[
        ("m.coffee", "new Todo‸List"),
        ("a.coffee", "class Old.TodoList"),
        ("todo_list.coffee", "class App.→TodoList"),
    ]);
    jumps(&[("m.coffee", "new B.‸List"), ("a.coffee", "class A.List"), ("b.coffee", "class B.→List")]);
    jumps(&[("m.coffee", "x.r‸un()"), ("a.coffee", "class A\n  →run: ->"), ("b.coffee", "class B\n  →run: ->")]);
    jumps(&[
        ("m.coffee", "L = require './b'\nnew ‸L"),
        ("l.coffee", "class L"),
        ("b.coffee", "class →List\nmodule.exports = List"),
    ]);
    jumps(&[("m.coffee", "{add} = require './b'\n‸add 1"), ("b.coffee", "→add = ->\nexports.add = add")]);
}

#[test]
fn a_name_means_what_is_in_scope() {
    let others = [("size.coffee", "class size\nclass Box"), ("z.coffee", "other = ->")];
    for text in [
        "class C\n  size: ->\n  grow: (→size) -> si‸ze + 1",
        "f = (→Box) -> new B‸ox",
        "→Box = require 'boxes'\nnew B‸ox",
        "f = ->\n  n = 1\ng = ->\n  →n = 2\n  ‸n",
        "try f()\ncatch →other\n  ot‸her",
        "class C\n  only: ->\n  m: -> on‸ly()",
        "f = (gone) ->\ngo‸ne",
    ] {
        jumps(&[("main.coffee", text), others[0], others[1]]);
    }
}

#[track_caller]
fn stays(files: Files, reason: &str) {
    let said = ask(|it| it.definition().map(|found| found.all).unwrap_err().to_string(), files);
    assert!(said.contains(reason), "{said} for {}", files[0].1);
}

#[test]
fn a_member_never_leads_to_something_unrelated() {
    let queue = ("q.coffee", "class Queue\n  push: ->\n  log: ->\n  clone: ->\n  emit: ->");
    for (text, reason) in [
        ("f = (length) ->\ng = (x) -> x.len‸gth", "no definition"),
        ("list = []\nlist.pu‸sh 1", "built-in member of Array"),
        ("console.l‸og 1", "built-in member of Console"),
        ("_.cl‸one 1", "built-in member of _"),
        ("k = require 'kit'\nk.em‸it()", "comes from \"kit\""),
        ("f = (x) -> x.pu‸sh 1", "is built in as well as at q.coffee:2"),
        ("class C\n  ignite: -> @engine.ig‸nite()", "this method itself"),
        ("con‸sole", "is built in"),
    ] {
        stays(&[("main.coffee", text), queue], reason);
    }
    stays(&[("m.coffee", "new P‸in"), ("lib/pin.coffee", "class Pin")], "not searched: lib");
}

#[test]
fn a_jump_by_the_name_alone_says_so() {
    let caveat = |text| ask(|it| it.definition().unwrap().caveat, &[("m.coffee", text), crate::LIBRARY]);
    assert_eq!(caveat("f = (x) -> x.‸b()").as_deref(), Some("a guess by its name alone"));
    assert_eq!(caveat("new B().‸b()"), None);
}

#[test]
fn definitions_in_what_is_required() {
    jumps(&[("m.coffee", "k = require './k'\nk.r‸un()"), ("k.js", "function →run() {}\nmodule.exports = { run }")]);
    jumps(&[("m.coffee", "{li‸mit} = require './k'"), ("k.coffee", "exports.→limit = 3")]);
    jumps(&[("m.coffee", "k = require './li‸b/k'"), ("lib/k.coffee", "→")]);
    jumps(&[("m.coffee", "{trim} = App\ntr‸im()"), ("a.coffee", "@App = {}"), ("b.coffee", "App.extend\n  →trim: ->")]);
    jumps(&[("m.coffee", "class V\n  events:\n    click: 'on‸Click'\n  →onClick: ->")]);
}
