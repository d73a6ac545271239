//! How a value's type is found. Each of these is an `A`.

use crate::{LIBRARY, includes, offers};

#[track_caller]
fn are_all_a(texts: &[&str]) {
    texts.iter().for_each(|text| offers(&[("main.coffee", text), LIBRARY], "a()"));
}

#[test]
fn what_a_function_gives() {
    are_all_a(&[
        "f = -> new A\nf().‸",
        "f = (c) ->\n  return null unless c\n  if c > 1\n    new A\n  else\n    throw c\nf().‸",
        "f = (c) ->\n  switch c\n    when 1, 2 then new A\n    else null\nf().‸",
        "f = ->\n  try\n    new A\n  catch e\n    null\nf().‸",
        "same = (x) -> x\nsame new B\nsame(new A).‸",
        "f = -> f() ? new A\nf().‸",
        "f = ->\n  await g()\n  new A\n(await f()).‸",
        "f = ->\n  await g()\n  new A\nf().then (x) -> x.‸",
        "# Returns a new {A}.\nf = -> g()\nf().‸",
        "class C\n  m: -> new A\nclass D extends C\n  m: -> super().‸",
        "class C\n  m: -> this\nclass D extends C\n  n: -> new A\nnew D().m().n().‸",
    ]);
}

#[test]
fn what_a_parameter_gets() {
    are_all_a(&[
        "f = (x) -> x.‸\nf new A",
        "f = (x = new A) -> x.‸",
        "f = ({k: x}) -> x.‸\nf k: new A",
        "class C\n  constructor: (@x) ->\n  m: -> @x.‸\nnew C new A",
        "each = (visit) -> visit 1, new A\neach (n, x) -> x.‸",
        "x = new A\ndo (x) -> x.‸",
        "f = (x) ->\n  if x instanceof A\n    x.‸",
        "# * `x` The {A} to use.\nf = (x) -> x.‸",
        "# @param {A[]} all\nf = (all) -> all[0].‸",
    ]);
    offers(&[("m.coffee", "exports.f = (x) -> x.‸"), ("n.coffee", "m = require './m'\nm.f new A"), LIBRARY], "a()");
}

#[test]
fn what_a_collection_holds() {
    are_all_a(&[
        "for x in [new A]\n  x.‸",
        "all = [new A]\ny = (x.‸ for x, n in all when n)",
        "all = []\nall.push new A\nall.filter(f)[1..].pop().‸",
        "all = (new A for n in [1..3])\nall.forEach (x) -> x.‸",
        "[1].map(-> new A)[0].‸",
        "[x, y] = [new A]\nx.‸",
        "all = {}\nall[k] = new A\nfor own k, x of all\n  x.‸",
        "all = new Map\nall.set 1, new A\nall.get(1).‸",
        "class C\n  constructor: -> @all = []\n  add: -> @all.push new A\n  list: -> @all\nnew C().list()[0].‸",
    ]);
}

#[test]
fn lines_that_start_with_a_dot() {
    let class = "class C\n  one: -> this\n  last: -> new A\nmake = -> new C\n";
    for chain in [
        "make 1, new B\n  .last()\n  .‸",
        "x = make k: 1\n.one 'a'\n.last()\n.‸",
        "make()\n  .one ->\n    new B\n  .last()\n  .‸",
        "make (x) -> x.y\n  .last().‸",
        "make().\n  one().\n  last().‸",
        "new C\n  .last().‸",
    ] {
        are_all_a(&[&[class, chain].concat()]);
    }
}

#[test]
fn guesses_and_uses_are_marked() {
    let ranges = ("range.coffee", "class Range\n  start: 1\n  union: ->\n");
    for (text, expected) in [
        ("f = (oldRange) -> oldRange.‸", "?start"),
        ("f = (ranges) -> ranges[0].‸", "?start"),
        ("f = (range) ->\n  range.low\n  range.‸", "~low !start"),
        ("f = (x) ->\n  x.union()\n  x.‸", "?start"),
        ("f = (x) ->\n  x.split()\n  x.‸", "?split"),
        ("f = (event) -> event.‸", "?preventDefault"),
        ("expect(1).toBe 1\nexpect(2).‸", "~toBe"),
        ("f = (x) -> x.half‸", "!half"),
    ] {
        includes(&[("main.coffee", text), ranges], expected);
    }
    includes(&[("m.coffee", "atom.views.‸"), ("n.coffee", "atom.views.getView()")], "~getView");
}
