from support.desk import message

LAMP = "class Lamp\n  # Dims <b>it</b>.\n  dim: (level) ->\n  _hum: ->\n"
SYNTAX = "%YAML 1.2\n---\nname: CoffeeScript\nscope: source.coffee\nfile_extensions: [cake]\ncontexts: {main: []}\n"


def offered(desk, caret="\nl.‸", path="main.coffee"):
    desk.at(path, caret)
    return [row.partition(" => ")[2] for row in desk.step(complete=True)["completions"]]


def test_members_follow_the_disk_and_unsaved_buffers(desk):
    desk.files({"main.coffee": "l = new Lamp\nl.", "lamp.coffee": ("# é\r\n" + LAMP).encode("latin-1")})
    assert offered(desk)[0] == "dim(${1:level})"
    desk.step(write="lamp.coffee", text="class Lamp\n  blink: ->")
    assert offered(desk)[0] == "blink()"
    desk.at("lamp.coffee", "«blink»")
    desk.step(type="glow")
    assert offered(desk)[0] == "glow()"


def test_built_ins_and_jquery_carry_through_calls(desk):
    desk.files(
        {
            "main.coffee": "a = 'x'.split(',').\nb = $('p').addClass('c').\n"
            "c = new Map().\nclass E extends Error\nE.\nnew Pro\npar\n$.ajax(o)."
        }
    )
    assert "findLast ${1:(item) ->}" in offered(desk, "(',').‸")
    assert "each ${1:(index, element) ->}" in offered(desk, "('c').‸")
    assert "done ${1:(data, status, xhr) ->}" in offered(desk, "(o).‸")
    assert offered(desk, "Map().‸")[:2] == ["size", "clear()"]
    assert {"bind(${1:self})", "hasOwnProperty(${1:name})"} <= set(offered(desk, "\nE.‸"))
    assert "Promise ${1:(resolve, reject) ->}" in offered(desk, "Pro‸")
    assert {"instanceof", "parseInt(${1:text}, ${2:radix})", "JSON"} <= set(offered(desk, "par‸"))


def test_types_apply_at_once_and_bad_ones_cost_only_themselves(desk):
    desk.files({"main.coffee": "l = new Queue\nl."})
    assert offered(desk) == []
    queue = {"name": "Queue", "instance_properties": [{"name": "a"}, {"name": "$b"}, {}], "static_methods": 3}
    types = [None, queue, {"name": "Object", "enabled": False}]
    desk.settings("CoffeeComplete Plus Custom Types", coffee_autocomplete_plus_custom_types=types)
    assert offered(desk) == ["\\$b", "a"]
    desk.settings("CoffeeComplete Plus", coffee_autocomplete_plus_member_exclusion_regexes=["(", r"^(?!a)"])
    state = desk.step(complete=True)
    assert (state["completions"], '"(" is not a valid' in message(state)) == (["a => a"], True)


def test_it_acts_by_syntax_or_extension_and_nowhere_else(desk):
    desk.data_files({"Packages/User/Coffee.sublime-syntax": SYNTAX})
    desk.files(dict.fromkeys(("a.cake", "a.iced", "a.txt"), LAMP + "l = new Lamp\nl."))
    for name, acts in [("a.cake", True), ("a.iced", True), ("a.txt", False)]:
        assert bool(offered(desk, path=name)) == acts
        assert (".@" in str(desk.view.settings().get("auto_complete_triggers"))) == acts
        desk.step(select=["new ‸Lamp"])
        state = desk.attempt(keys=["ctrl+alt+d"])
        assert (state["line"], bool(state["errors"])) == ((1, False) if acts else (5, True))


def test_the_triggers_keep_the_users_and_go_with_the_feature(desk):
    own = {"characters": "<", "selector": "text.html"}
    desk.install()
    desk.settings("Preferences", auto_complete_triggers=[own])
    desk.files({"a.coffee": ""})
    desk.at("a.coffee")
    desk.step(save=True)
    assert [it["characters"] for it in desk.view.settings().get("auto_complete_triggers")] == ["<", ".@"]
    desk.settings("Ferrite", disabled_features=["coffee-complete"])
    assert desk.view.settings().get("auto_complete_triggers") == [own]


def test_real_ambiguity_gives_a_list(desk):
    desk.files({"main.coffee": "thing.dim()", "a.coffee": LAMP, "b.coffee": "class Fan\n  dim: ->"})
    desk.at("main.coffee", "‸dim")
    rows = ["a.coffee:3 | dim: (level) ->", "b.coffee:2 | dim: ->"]
    assert desk.keys("ctrl+alt+d")["panel"] == [f"{row} | by its name alone" for row in rows]
    assert desk.place(desk.step(pick=1)) == "b.coffee:2:3"


def test_hovering_shows_the_signature_and_the_comment(desk):
    desk.files({"main.coffee": "new Lamp().dim 3", "a.coffee": LAMP})
    desk.at("main.coffee", "‸3")
    assert "dim(level)" in desk.step(palette="Coffee: Show Signature")["popup"]
    desk.view.hide_popup()
    desk.app.plugins.fire("on_hover", desk.app.frame.active, 12, 1)
    popup = desk.step(wait=0)["popup"]
    assert all(part in popup for part in ("dim(level)", "Dims &lt;b&gt;it&lt;/b&gt;.", "a.coffee:3"))


def test_a_jump_says_when_it_is_a_guess_and_why_there_is_none(desk):
    desk.files({"main.coffee": "thing.dim()\n[].push 1\nnew Fan", "a.coffee": LAMP, "lib/b.coffee": "class Fan"})
    for caret, said in [("‸dim", "a guess"), ("‸push", "built-in member of Array"), ("‸Fan", "not searched: lib")]:
        desk.at("main.coffee", caret)
        assert said in message(desk.keys("ctrl+alt+d"))


def test_required_javascript_follows_the_disk_and_its_buffer(desk):
    script = "node_modules/lamp/index.js"
    desk.files({"main.coffee": "l = require 'lamp'\nl.", script: "exports.dim = function (level) {}"})
    assert offered(desk)[0] == "dim(${1:level})"
    desk.step(write=script, text="exports.blink = () => 1")
    assert offered(desk)[0] == "blink()"
    desk.at(script, "«blink»")
    desk.step(type="glow")
    assert offered(desk)[0] == "glow()"


def test_a_custom_type_takes_the_place_of_a_table(desk):
    desk.files({"main.coffee": "l = console\nl."})
    assert "log(${1:values})" in offered(desk)
    types = [{"name": "Console", "enabled": False}]
    desk.settings("CoffeeComplete Plus Custom Types", coffee_autocomplete_plus_custom_types=types)
    assert offered(desk) == []


def test_the_signature_follows_arguments_without_brackets(desk):
    desk.files({"main.coffee": "move = (x, y = 0) ->\n"})
    desk.at("main.coffee", "->\n‸")
    assert 'class="current">x<' in desk.step(type="move ")["popup"]
    assert 'class="current">y = 0<' in desk.step(type="[1, 2], ")["popup"]
    assert not desk.step(type="3 if")["popup"]
