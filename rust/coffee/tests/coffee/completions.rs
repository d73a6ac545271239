//! What is offered.

use ferrite_language::Language;

use crate::{LIBRARY, ask, includes, offers};

#[test]
fn what_is_left_of_the_dot() {
    for (text, expected) in [
        ("x = new A 1, 2\nx.‸", "a()"),
        ("x = new App.B\nx?.b‸c", "b()"),
        ("x = y = new A\nz = x\nz.‸", "a()"),
        ("(new A).‸", "a()"),
        ("new A(1).‸", "a()"),
        ("A::‸", "a()"),
        ("x = $ '.row'\nx.‸", "a()"),
        ("x = $('a, (b')\n  .‸", "a()"),
        ("x = new A\nf = ->\n  x = new B\nx.‸", "a()"),
        ("x = new A\nf = ->\n  x = new B\n  x.‸\ny = 1", "b()"),
        ("f = ->\n  x.‸\nx = new B", "b()"),
        ("x = new A\nif x == 1 then y = 'x = 2'\nx.‸", "a()"),
        ("$el = \"# #{1} [B]\"\n$el.‸", "split()"),
        ("\"a #{b} c\".split(',').‸", "array filter() forEach() map() pop() push()"),
        ("x = -1.5\nx.‸", "number"),
        ("x = a > 1\nx.‸", "boolean"),
        ("x = ///a///\nx.‸", "regexp"),
        ("x = y[0]\ny = new A\nx.‸", ""),
        ("x = { k: 1, m: (p) -> }\nx.‸", "k m(${1:p})"),
        ("x = f() # [B]\ny = g()\ny.‸", ""),
        ("x = new A\n# [A] w, [B] x\nf = (w, x) -> x.‸", "b()"),
        ("###\n@param x [B] the w\n###\nf = (w, x) ->\n  x.‸", "b()"),
        ("# @return [B]\nf = ->\nf().‸", "b()"),
        ("class C\n  # [B] x\n  constructor: (@x) ->\n  m: -> this.x.‸", "b()"),
        ("class C\n  m: -> self.y.‸\n  n: ->\n    z = new A\n    this.y = z", "a()"),
        ("class C\n  a: [\n    1\n]\n  b: 1\nnew C().‸", "a b"),
        ("class C\n  @s: 1\n  constructor: -> @constructor.‸", "s"),
        ("class low\n  @s: 1\nlow.‸", "s"),
        ("a = b\nb = a\na.‸", ""),
        ("x = new Ghost\ny = x.haunt()\ny.‸", ""),
        ("class C extends D\n  c: 1\nclass D extends C\n  d: 1\nnew C().‸", "c d"),
        ("x = new A\n# x.‸", ""),
        ("x = new A\n'x.‸'", ""),
        ("x = new A\n\"#{x.‸}\"", "a()"),
    ] {
        offers(&[("main.coffee", text), LIBRARY], expected);
    }
}

#[test]
fn members() {
    let class = "define ->\n  class @C extends Base\n    size: 3\n    _own: 1\n    @make = (a) ->\n      @count = 1\n\
        \x20   events:\n      no: ->\n    ###\n    no: ->\n    ###\n    constructor: (@x, {@y}) ->\n      @run = @run.bind @\n\
        \x20   run: (a = [1, 2],\n          $b\n          c...) =>\n      @z or= 1\n      f no: -> @no = 1\n      g => @w = '\n    no: ->'\n\
        \x20 C::late = ->\nclass Base\n  run: (old) ->\n  base: 1\n";
    let own = r"events size w x y z late() run(${1:a}, ${2:\$b}, ${3:c}) base";
    offers(&[("a.coffee", "new C().‸"), ("c.iced", class)], own);
    offers(&[("a.coffee", "C.‸"), ("c.iced", class)], "count make(${1:a})");
    offers(
        &[("a.coffee", "class D extends C\n  m: ->\n    @_‸"), ("c.iced", class)],
        &format!("m() _own base {}", own.replace(" base", "")),
    );
    offers(
        &[("a.coffee", "new C().‸"), ("c.coffee.md", "class C\n\n    class C\n      a: 1\n\nProse: b\n\n      c: 1")],
        "a c",
    );
}

#[test]
fn imports_choose_among_classes_and_complete_exports() {
    let others = [
        ("a/list.coffee", "module.exports = class List\n  a: 1"),
        ("b/index.coffee", "export default class List\n  b: 1"),
    ];
    let tools = ("tools.coffee", "add = (x) ->\nclass Box\n  constructor: (w) ->\n  c: 1\nmodule.exports = {add, Box}");
    for (text, expected) in [
        ("List = require './a/list'\nnew List().‸", "a"),
        ("import L from './b'\nnew L().‸", "b"),
        ("define ['a/list'], (L) ->\n  class M extends L\n    m: -> @‸", "m() a"),
        ("t = require('./tools')\nt.‸", "Box add(${1:x})"),
        ("{Box: List} = require './tools'\nnew List().‸", "c"),
        ("t = require './tools'\nnew t.‸", "Box(${1:w}) add(${1:x})"),
        ("class Bin extends Box\nnew B‸", "Bin(${1:w}) Blob(${1:parts}, ${2:options}) Box(${1:w}) Buffer(${1:text})"),
        ("class App.Bin\nApp.‸", "Bin"),
    ] {
        offers(&[("main.coffee", text), others[0], others[1], tools], expected);
    }
}

#[test]
fn a_class_may_stand_on_the_line_after_its_export() {
    let pin = ("pin.coffee", "module.exports =\nclass Pin\n  @parse: (text) ->\n  move: ->\n");
    offers(&[("m.coffee", "P = require './pin'\nP.‸"), pin], "parse(${1:text})");
    offers(&[("m.coffee", "P = require './pin'\nclass T extends P\n  go: -> @‸"), pin], "go() move()");
}

#[test]
fn plain_objects_have_what_is_put_into_them() {
    for (text, expected) in [
        ("T = {}\nT.trim = (s) ->\nT.‸", "trim(${1:s})"),
        ("t = {}\nt['k'] = 1\nt.n ?= 2\nt.‸", "k n"),
        ("c =\n  db:\n    host: 1\n  other: 2\nc.db.‸", "host"),
        ("c = db: {}\nc.db.port = 1\nc.db.‸", "port"),
        ("a = k: 1\nb = {a..., m: 2}\nb.‸", "k m"),
        ("b = Object.assign {}, {k: 1}, m: 2\nb.‸", "k m"),
        ("b = Object.create k: 1\nb.‸", "k"),
        ("b = {}\n_.extend b,\n  k: 1\nb.‸", "k"),
        ("b = {}\nObject.defineProperty b, 'k', get: -> new A\nb.k.‸", "a()"),
        ("b =\n  k: 1\n  m: -> @‸", "k m()"),
        ("b = do ->\n  hidden = 1\n  k: hidden\nb.‸", "k"),
        ("f = ->\nf.k = 1\nf.‸", "k"),
    ] {
        offers(&[("main.coffee", text), LIBRARY], expected);
    }
}

#[test]
fn every_way_to_export() {
    for module in [
        "define ->\n  k: 1",
        "define ['x'], (x) ->\n  it = {}\n  it.k = 1\n  return it",
        "define k: 1",
        "Object.assign exports, k: 1",
        "T = {}\nT.k = 1\n_.extend module.exports, T",
        "module.exports =\n  k: 1",
        "exports = module.exports = {}\nexports.k = 1",
        "root = exports ? this\nroot.k = 1",
        "@k = 1",
        "export k = 1",
        "n = 1\nexport {n as k}",
        "export * from './other'",
        "module.exports = require './other'",
    ] {
        includes(
            &[("m.coffee", "t = require './t'\nt.‸"), ("t.coffee", module), ("other.coffee", "exports.k = 1")],
            "k",
        );
    }
}

#[test]
fn globals_are_known_in_other_files() {
    for other in [
        "window.Tools = trim: ->",
        "@Tools =\n  trim: ->",
        "Tools = trim: ->",
        "do ->\n  @Tools = trim: ->",
        "$ ->\n  global.Tools ?= {}\n  Tools.trim = ->",
        "root = exports ? this\nroot.Tools = trim: ->",
        "Tools.trim = ->",
        "mine = App.Tools\nmine.extend\n  trim: ->\nApp.Tools = {}",
    ] {
        offers(&[("m.coffee", "Tools.‸"), ("t.coffee", other)], "trim()");
    }
    let parts = [("a.coffee", "App = window.App ?= {}\nApp.one = 1"), ("b.coffee", "window.App ?= {}\nclass App.Two")];
    offers(&[("m.coffee", "App.‸"), parts[0], parts[1]], "one Two");
    offers(&[("m.coffee", "tools.‸"), ("t.coffee", "fs = require 'fs'\ntools = trim: ->")], "");
    offers(&[("m.coffee", "App.‸"), ("app.coffee.erb", "@App =\n  version: '<%= VERSION %>'")], "version");
    includes(&[("m.coffee", "'a'.‸"), ("t.coffee", "String::shout = ->")], "shout split");
}

#[test]
fn what_this_is() {
    let model = "class M\n  @field: (n) ->\n  save: ->\n";
    for (text, expected) in [
        ("class U extends M\n  @‸", "field(${1:n})"),
        ("class U extends M\n  @make: -> @‸", "make() field(${1:n})"),
        ("class U extends M\n  @property 'age', get: -> @‸", "age get() save()"),
        ("class U extends M\n  go: -> f => @‸.x", "go() save()"),
        ("Pin = (@x) ->\nPin::move = -> @‸", "x move()"),
        ("Pin = ->\nPin.prototype = move: ->\nnew Pin().‸", "move()"),
        ("U = M.extend\n  go: -> @‸", "go() save()"),
        ("U = M.extend {go: ->}, {make: ->}\nU.‸", "make() field(${1:n})"),
        ("Mix = go: ->\nclass U\n  @include Mix\nnew U().‸", "go()"),
        ("class U\n  _.extend @::, M::\nnew U().‸", "save()"),
    ] {
        offers(&[("main.coffee", &[model, text].concat())], expected);
    }
}

#[test]
fn excluded_folders_are_reached_by_require_and_from_inside() {
    let pin = ("lib/pin.coffee", "module.exports = class Pin\n  move: ->");
    offers(&[("m.coffee", "P = require './lib/pin'\nnew P().‸"), pin], "move()");
    offers(&[("lib/m.coffee", "new Pin().‸"), pin], "move()");
    offers(&[("m.coffee", "new Pin().‸"), pin], "");
}

#[test]
fn compiled_code_stands_for_its_source() {
    let (source, index) = (("src/pin.coffee", "exports.typed = 1"), ("src/index.coffee", "exports.typed = 1"));
    for path in ["../lib/pin", "../lib/pin.js", "../dist/pin", "../src/pin.js", "../lib", ".."] {
        let text = format!("p = require '{path}'\np.‸");
        offers(&[("test/m.coffee", &text), source, index, ("lib/pin.js", "exports.compiled = 1")], "typed");
    }
    includes(&[("m.coffee", "{Pin} = require './gone'\nPin.‸"), ("p.coffee", "class Pin\n  @parse: ->")], "parse");
}

#[test]
fn required_javascript() {
    for module in [
        "module.exports = class { on(name) {} }",
        "function E() {}\nE.prototype.on = function (name) {}\nmodule.exports = E",
        "(function () { var E; module.exports = E = (function () { function E() {}\n\
         E.prototype.on = function (name) {}; return E })() }).call(this)",
        "var E = (function () { function E() {}; _createClass(E, [{key: 'on', value: function (name) {}}]); return E })()\n\
         module.exports = E",
        "function on(name) {}\nfunction E() {}\nvar proto = E.prototype\nproto.on = on\nfreeModule.exports = E",
        "class Base { on(name) {} }\nexport default class E extends Base {}",
        "function B() {}\nB.prototype = { on(name) {} }\nfunction E() {}\nutil.inherits(E, B)\nmodule.exports = E",
        "(function (root, make) { module.exports = make() })(this, function () { return class { on(name) {} } })",
    ] {
        offers(&[("m.coffee", "E = require './e'\nnew E().‸"), ("e.js", module)], "on(${1:name})");
    }
    let package = [
        ("src/m.coffee", "{Emitter} = require 'kit'\nnew Emitter().‸"),
        ("node_modules/kit/package.json", r#"{"main": "./dist/kit"}"#),
        ("node_modules/kit/dist/kit.js", "exports.Emitter = require('./emitter')"),
        ("node_modules/kit/dist/emitter.js", "module.exports = class { get size() {} emit(name) {} }"),
    ];
    let wrapped = "(function (make) { make(exports) })(function (Kit) { Kit.on = function (name) {} })";
    offers(&[("m.coffee", "k = require './k'\nk.‸"), ("k.js", wrapped)], "on(${1:name})");
    offers(&package, "size emit(${1:name})");
    offers(&[("m.coffee", "p = require './p.json'\np.a.‸"), ("p.json", r#"{"a": {"b": 1}}"#)], "b");
    offers(&[("m.coffee", "p = require './p'\np.‸"), ("p.js", "exports.a = (((")], "");
}

#[test]
fn the_browser_and_node() {
    for (text, expected) in [
        ("console.‸", "log warn"),
        ("window.location.‸", "href"),
        ("document.getElementById('a').classList.‸", "toggle"),
        ("document.createElement('canvas').getContext('2d').‸", "fillRect"),
        ("document.body.addEventListener 'keydown', (it) -> it.‸", "keyCode preventDefault !clientX"),
        ("for it in document.querySelectorAll 'p'\n  it.‸", "innerHTML"),
        ("(await fetch 'a').‸", "json"),
        ("fs = require 'node:fs'\nfs.stat 'a', (e, it) -> it.‸", "isFile"),
        ("{join} = require 'path'\njoin('a').‸", "split"),
        ("{EventEmitter} = require 'events'\nclass C extends EventEmitter\n  m: -> @‸", "emit"),
        ("E = require 'events'\nnew E().‸", "emit"),
        ("process.stdout.‸", "write"),
        ("_ = require 'lodash'\n_.clone(new A).‸", "a"),
        ("f = (console) -> console.‸", "!log"),
    ] {
        includes(&[("main.coffee", text), LIBRARY], expected);
    }
}

#[test]
fn a_file_hides_a_module_of_node_only_from_a_loader() {
    let own = ("app/util.coffee", "define -> own: 1");
    includes(&[("m.coffee", "u = require 'util'\nx = undefined\nu.‸"), own], "inspect !own");
    includes(&[("m.coffee", "define ['util'], (u) -> u.‸"), own], "own !inspect");
}

#[test]
fn a_class_body_offers_what_can_be_overridden() {
    let text = "class M\n  save: (a, b) ->\n  load: ->\nclass U extends M\n  load: ->\n    1\n  s‸\n";
    let rows = ask(|it| it.complete().unwrap(), &[("m.coffee", text)]).rows;
    let heads: Vec<_> = rows.iter().map(|row| &*row.snippet).filter(|snippet| snippet.contains(": ")).collect();
    assert_eq!(heads, ["save: (a, b) ->"]);
}

#[test]
fn names_in_scope() {
    offers(&[("m.coffee", "x = 1.‸")], "");
    offers(&[("m.coffee", "class C\n  k: 1\n  m: ->\n    {‸} = @")], "k m");
    let text = "top = (a, b) ->\nother = (hidden) ->\n  inner = 1\nf = ({all}) ->\n  for item in all\n    ";
    includes(&[("m.coffee", &format!("{text}‸"))], "top all item f unless parseInt !hidden !inner");
    includes(&[("m.coffee", &format!("{text}1\n‸"))], "top !all");
    includes(&[("m.coffee", "fresh‸ = 1")], "!fresh");
    includes(&[("m.coffee", "{a, ‸} = require './t'"), ("t.coffee", "exports.a = 1\nexports.b = 2")], "b !unless");
    let rows = ask(|it| it.complete().unwrap(), &[("m.coffee", &format!("{text}t‸"))]).rows;
    assert!(rows.iter().any(|row| row.snippet == "top(${1:a}, ${2:b})"));
}
