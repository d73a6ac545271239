//! The first file of each project is the current buffer, with `‸` for the caret. `→` marks an expected definition.
#![allow(clippy::unwrap_used)]

use std::fs;

use ferrite_coffee::{Request, Session, Types};
use ferrite_language::{Block, Language, Place, Reach};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};
use proptest::prelude::*;
use serde_json::json;

type Files<'a> = &'a [(&'a str, &'a str)];
const LIBRARY: (&str, &str) = ("lib.coffee", "class A\n  a: ->\nclass B\n  b: ->\n");

fn ask<T>(question: fn(&Session) -> T, files: Files) -> T {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text.replace(['→', '‸'], "")).unwrap();
    }
    let (name, text) = (files[0].0, files[0].1.replace('→', ""));
    let request = Request {
        folders: vec![FolderPatterns { root: folder.path().into(), ..Default::default() }],
        buffers: vec![Buffer { path: folder.path().join(name), text: text.replace('‸', ""), is_current: true }],
        point: text.chars().position(|c| c == '‸').unwrap(),
        this_aliases: vec!["self".into()],
        member_exclusions: vec!["(".into(), "^_".into()],
        return_types: [("$".into(), "A".into())].into(),
        ..Request::default()
    };
    let literal = |name: &str| json!({"name": name, "instance_properties": [{"name": name.to_lowercase()}]});
    let text = json!({"name": "String", "instance_methods": [{"name": "split", "type": "Array"}, 7]});
    let types = Types::new(&[text, literal("Array"), literal("Number"), literal("Boolean"), literal("RegExp")]);
    question(&Session { workspace: &Workspace::polling(), types: &types, request: &request, task: &Task::default() })
}

#[track_caller]
fn offers(files: Files, expected: &str) {
    let rows = ask(|it| it.complete().unwrap(), files).rows;
    assert_eq!(rows.iter().map(|row| &*row.snippet).collect::<Vec<_>>().join(" "), expected, "{}", files[0].1);
}

#[track_caller]
fn jumps(files: Files) {
    are_the_marks(&ask(|it| it.definition().unwrap_or_default().all, files), files);
}

#[track_caller]
fn are_the_marks(places: &[Place], files: Files) {
    let found: Vec<_> = places.iter().map(|it| (&*it.file, it.span.0)).collect();
    let marks = files.iter().flat_map(|(name, text)| {
        text.match_indices('→').map(move |(at, _)| (*name, text[..at].replace(['→', '‸'], "").chars().count()))
    });
    assert_eq!(found, marks.collect::<Vec<_>>(), "{}", files[0].1);
}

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
        ("f $('a, (b')\n  .‸", "a()"),
        ("x = new A\nf = ->\n  x = new B\nx.‸", "a()"),
        ("x = new A\nf = ->\n  x = new B\n  x.‸\ny = 1", "b()"),
        ("f = ->\n  x.‸\nx = new B", "b()"),
        ("x = new A\nif x == 1 then y = 'x = 2'\nx.‸", "a()"),
        ("$el = \"# #{1} [B]\"\n$el.‸", "split()"),
        ("\"a #{b} c\".split(',').‸", "array"),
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
        ("class Bin extends Box\nnew B‸", "Bin(${1:w}) Box(${1:w})"),
        ("class App.Bin\nApp.‸", "Bin"),
    ] {
        offers(&[("main.coffee", text), others[0], others[1], tools], expected);
    }
}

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
        ("a.coffee", "class TodoList"),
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
fn a_description_has_the_signature_and_the_comment() {
    let text = "class A\n  # Not this.\n\n  # Runs.\n  # Twice.\n  run: (a, @b = 1) ->\n  m: -> @r‸un()";
    let found = ask(|it| it.describe(Reach::Name).unwrap(), &[("a.coffee", text)]);
    assert_eq!((&*found.signature, found.text), ("run(a, b)", Vec::from_iter(Block::plain("Runs. Twice."))));
}

#[test]
fn the_parameter_at_the_caret() {
    for (line, expected) in [
        ("f(‸", Some("a")),
        ("f([1, 2], {c: 1, ‸})", Some("b")),
        ("f ‸", Some("a")),
        ("x = f g(1), 'a, b'‸", Some("b")),
        ("f 1,\n  ‸", Some("b")),
        ("f(\n  1,\n  ‸)", Some("b")),
        ("f 1, g ‸", Some("only")),
        ("f 1, 2, ‸", Some("")),
        ("new C ‸", Some("size")),
        ("f‸", None),
        ("f(1)‸", None),
        ("f 1 if ‸", None),
        ("f 1, -> ‸", None),
        ("f 1\n‸", None),
        ("f + ‸", None),
    ] {
        let text = format!("f = (a, b) ->\ng = (only) ->\nclass C\n  constructor: (size) ->\n{line}");
        let found = ask(|it| it.signature().ok(), &[("a.coffee", &text)]);
        let label = found.map(|it| it.current.map(|place| it.parameters[place].label.clone()).unwrap_or_default());
        assert_eq!(label.as_deref(), expected, "{line}");
    }
}

#[test]
fn references() {
    let projects: [Files; 5] = [
        &[
            ("a.coffee", "class A\n  r‸un: -> @→run()\nclass B\n  run: -> @run()"),
            ("b.coffee", "new A().→run()\nx.→run 1 # run"),
        ],
        &[("a.coffee", "class ‸A\nclass B extends →A"), ("b.coffee", "x = new →A\ny = A: 1")],
        &[("a.coffee", "n = 1\nf = -> →n = →‸n + 1\ng = (n) -> n"), ("b.coffee", "n = 2\nn")],
        &[("a.coffee", "f = ->\n  n = 1\n  →‸n\ng = ->\n  n = 2\n  n")],
        &[("a.coffee", "exports.r‸un = ->"), ("b.coffee", "a = require './a'\na.→run()")],
    ];
    for files in projects {
        are_the_marks(&ask(|it| it.references().unwrap().all, files), files);
    }
}

#[test]
fn symbols_are_classes_methods_and_outer_functions() {
    let all = ask(
        |it| it.symbols().unwrap().all,
        &[("a.coffee", "‸class A\n  m: ->\n    inner = ->\n  @s: ->\nf = ->\nv = 1")],
    );
    assert_eq!(all.into_iter().filter_map(|it| it.title).collect::<Vec<_>>(), ["A", "A::m", "A.s", "f"]);
}

#[test]
fn no_nesting_overflows_the_stack() {
    let chain: String = (0..5000).map(|n| format!("class C{n} extends C{}\nv{n} = v{}\n", n + 1, n + 1)).collect();
    for text in
        ["(", "-> ", "a = ", "a.", "{a: ", "\"#{", "class "].map(|unit| unit.repeat(20_000)).into_iter().chain([chain])
    {
        offers(&[("a.coffee", &format!("x = v0\nx = new C0().y\nx = y.none\nx.‸\ny = {text}"))], "");
    }
}

const PIECES: &str = r#"(class |extends |new |for |in |require |export |import |super|this|->|=>|::|###|\n|\n  |\n    |[aAé1 @.,:=()\[\]{}'"\#])*"#;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn any_text_gives_places_inside_it(before in PIECES, after in PIECES) {
        let text = format!("{before}‸{after}");
        prop_assert!(ask(|it| it.complete().unwrap(), &[("a.coffee", &text)]).rows.iter().all(|row| !row.snippet.contains('\n') || row.trigger.contains('\n')));
        let lists = ask(|it| (it.signature(), it.describe(Reach::Surroundings), [it.definition(), it.references(), it.symbols()]), &[("a.coffee", &text)]).2;
        prop_assert!(lists.into_iter().flatten().flat_map(|it| it.all).all(|it| it.span.0 < text.chars().count()));
    }

    #[test]
    fn a_half_typed_line_costs_no_other_member(line in r"(new |for |if |->|[a1 .,=(\[{])*") {
        let text = format!("class C\n  one: ->\n    {line}\n  two: (a) ->\n    f(b)\nnew C().‸");
        offers(&[("a.coffee", &text)], "one() two(${1:a})");
    }
}
