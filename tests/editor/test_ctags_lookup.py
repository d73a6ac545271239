import json
import os

import pytest

from ferrite_headless.editor.application import PLATFORM
from support.desk import message
from support.tagging import rebuild, rows, search

JUMP, BACK, LAST_EDIT = "ctrl+t ctrl+t", "ctrl+t ctrl+b", "ctrl+t ctrl+m"


@pytest.fixture
def shop(desk):
    padding = "\n" * 100
    desk.files(
        {
            "app.py": "total(unique())\n",
            "bill.py": f"{padding}def total(a='<b>&'):\n",
            "cart.py": "class Cart:\n    def total(self):\ndef unique():\n    total()\n",
            ".tags": 'Cart\tcart.py\t/^class Cart:$/;"\tc\n'
            "total\tbill.py\t/^def total(a='<b>&'):$/;\"\tf\n"
            'total\tcart.py\t/^    def total(self):$/;"\tm\tclass:Cart\n'
            'unique\t./cart.py\t/^def unique():$/;"\tf\n',
        }
    )
    return desk


def open_names(desk):
    return [os.path.basename(tab.path) for tab in desk.app.tabs.values() if tab.path]


def test_a_jump_selects_the_name_with_the_caret_at_its_start(shop):
    shop.at("app.py", "uni‸que")
    assert shop.place(shop.keys(JUMP)) == "cart.py:3:5"
    assert shop.view.substr(shop.view.sel()[0]) == "unique"
    shop.settings("CTags", select_searched_symbol=False)
    shop.at("app.py", "«unique»")
    assert shop.place(shop.keys("ctrl+shift+period")) == "cart.py:3:5"
    assert shop.view.sel()[0].empty()


def test_rows_show_class_file_and_source_as_text(shop):
    shop.at("app.py", "‸total")
    assert shop.keys(JUMP)["panel"] == [
        "total | bill.py | def total(a='<b>&'): | function",
        "Cart.total | cart.py | def total(self): | function",
    ]


def test_the_highlighted_row_is_previewed_and_cancel_restores_everything(shop):
    shop.at("cart.py", "«Cart»")
    shop.at("app.py", "to‸tal")
    assert shop.place(shop.keys(JUMP)) == "bill.py:101:5"
    assert shop.place(shop.keys("down")) == "cart.py:2:9"
    assert shop.place(shop.keys("up")) == "bill.py:101:5"
    assert shop.place(shop.keys("escape")) == "app.py:1:3"
    assert open_names(shop) == ["cart.py", "app.py"]
    shop.at("cart.py")
    assert shop.view.substr(shop.view.sel()[0]) == "Cart"


def test_picking_keeps_the_tab_and_going_back_skips_the_previews(shop):
    shop.at("app.py", "to‸tal")
    shop.keys(JUMP)
    shop.keys("down")
    assert shop.place(shop.step(pick="bill.py")) == "bill.py:101:5"
    assert shop.place(shop.keys(BACK)) == "app.py:1:3"
    assert open_names(shop) == ["app.py", "bill.py"]


def test_a_second_lookup_replaces_an_open_panel(shop):
    shop.at("app.py", "to‸tal")
    shop.keys(JUMP)
    assert len(shop.command("show_symbols", type="multi")["panel"]) == 4
    assert shop.place(shop.step(pick=-1)) == "app.py:1:3"


def test_going_back_follows_edits_and_reopens_closed_files(shop):
    shop.at("app.py", "uni‸que")
    shop.keys(JUMP)
    shop.at("cart.py", "‸Cart")
    shop.keys(JUMP)
    shop.at("app.py", "‸total")
    shop.step(type="# new\n")
    shop.step(save=True)
    shop.command("close")
    assert shop.place(shop.command("jump_prev")) == "cart.py:1:7"
    assert shop.place(shop.keys("ctrl+shift+comma")) == "app.py:2:10"
    assert "earliest" in message(shop.keys(BACK))


def test_repeats_go_to_earlier_edits_and_near_ones_count_once(desk):
    desk.files({"a.txt": "one\n" + "." * 60 + "\ntwo three\n", "b.txt": "four\n"})
    for path, marked in (("a.txt", "one‸"), ("a.txt", "two‸"), ("b.txt", "four‸"), ("a.txt", "three‸")):
        desk.at(path, marked)
        desk.step(type="!")
    desk.at("b.txt", "‸four")
    assert [desk.place(desk.keys(LAST_EDIT)) for _ in range(3)] == ["a.txt:3:12", "b.txt:1:6", "a.txt:1:5"]
    assert "no earlier edit" in message(desk.keys(LAST_EDIT))


def test_unsaved_changes_in_the_target_count(shop):
    shop.at("cart.py", "‸class")
    shop.step(type="# 😀\n\n")
    shop.at("app.py", "uni‸que")
    assert shop.place(shop.keys(JUMP)) == "cart.py:5:5"


def test_a_file_that_is_gone_opens_no_tab(shop):
    shop.step(write="cart.py", text=None)
    shop.at("app.py", "uni‸que")
    assert "cart.py, which no longer exists" in message(shop.keys(JUMP))
    assert open_names(shop) == ["app.py"]


@pytest.mark.parametrize("text", ["100%s", "a.*(", "x\\"])
def test_a_strange_selection_is_just_not_found(shop, text):
    shop.files({"odd.py": text})
    shop.at("odd.py", f"«{text}»")
    assert f'can\'t find "{text}"' in message(shop.keys(JUMP))


def test_no_name_at_the_caret_is_said(shop):
    shop.at("app.py", "()‸)")
    assert "no name" in message(shop.keys(JUMP))


def test_a_ruby_name_before_an_operator_loses_the_mark(desk):
    desk.files({"a.rb": "puts size!=1\ndef size\n", ".tags": "size\ta.rb\t/^def size$/\n"})
    desk.at("a.rb", "si‸ze!")
    assert desk.place(desk.keys(JUMP)) == "a.rb:2:5"


def test_tags_files_are_tried_in_order(desk):
    order = ["src/.tags", "own/.tags", "listed/x", "folder/.tags", "file/y", "src/.gemtags", ".tags", "tags"]
    desk.files({"src/deep/a.c": "go\n", "src/.tags_search_paths": "../own\n"})
    desk.files({"src/tags_search_paths": f"\ufeff\r\nmissing\r\n{desk.root}/listed/x\r\n"})
    for number, name in enumerate(order):
        desk.files({name: f"go\t{desk.root}/{number}.c\t1\n", f"{number}.c": "go\n"})
    entries = [("source.c", "linux" if PLATFORM == "windows" else "windows", "."), ("source.python", PLATFORM, ".")]
    entries += [("source.c", PLATFORM, "folder"), ("source", PLATFORM, "file/y")]
    desk.settings("CTags", extra_tag_paths=[[[scope, system], str(desk.root / to)] for scope, system, to in entries])
    desk.at("src/deep/a.c", "‸go")
    assert len(desk.step(palette="CTags: List All Definitions")["panel"]) == len(order)
    for number, name in enumerate(order):
        desk.command("hide_overlay")
        desk.at("src/deep/a.c", "‸go")
        state = desk.keys(JUMP)
        # The project's own answer together.
        assert (desk.place(state), len(state["panel"])) == (f"{number}.c:1:1", 0 if number else 2), name
        desk.step(write=name, text="")


def test_a_file_whose_hits_are_all_filtered_is_passed_over(desk):
    desk.files({"a.py": "go\n", "b.py": "def go():\n", ".tags": 'go\ta.py\t1;"\ti\n', "tags": 'go\tb.py\t1;"\tf\n'})
    desk.at("a.py", "‸go")
    assert desk.place(desk.keys(JUMP)) == "b.py:1:5"


def test_an_unsaved_buffer_uses_the_open_folders(shop):
    shop.command("new_file")
    shop.step(type="unique")
    assert shop.place(shop.keys(JUMP)) == "cart.py:3:5"


def test_symbol_lists_open_a_panel_even_for_one_and_spare_definition_filters(desk):
    desk.files({"a.php": "<?php $x = 1;\n", ".tags": f'x\t{desk.root}/a.php\t1;"\tv\n'})
    desk.at("a.php", "$‸x")
    assert desk.keys("alt+s")["panel"] == ["x | line 1 | variable"]
    assert desk.command("show_symbols", type="suffix")["panel"] == ["x | a.php | line 1 | variable"]


def test_a_very_long_list_is_cut_and_the_rest_can_be_searched(desk):
    desk.files({"a.c": "n11999\n", ".tags": "".join(f'n{n:05}\ta.c\t1;"\tfunction\n' for n in range(12_000))})
    desk.at("a.c")
    rows = desk.keys("alt+shift+s")["panel"]
    assert (len(rows), rows[-1][:5]) == (10_001, "More…")
    assert len(list(desk.data.glob("Cache/Ferrite/ctags/*/index"))) == 1
    desk.step(pick="More…")
    assert desk.step(input="N11999")["panel"] == ["n11999 | a.c | line 1 | function"]


def test_completions_are_off_until_a_project_or_the_user_asks(shop):
    shop.at("app.py", "tot‸al")
    assert shop.step(complete=True)["completions"] == []
    project = {"folders": [{"path": "."}], "settings": {"ctags_autocomplete": True}}
    shop.step(write="app.sublime-project", text=json.dumps(project))
    assert shop.step(complete=True)["completions"] == ["total => total"]


def test_hiding_the_menus_spares_the_palette_and_the_keys(shop):
    shop.settings("CTags", show_context_menus=False)
    shop.at("cart.py")
    assert len(shop.step(palette="CTags: Show Symbols (file)")["panel"]) == 3
    from ferrite_headless.editor import commands

    def leaves(entries):
        return [leaf for entry in entries for leaf in leaves(entry.get("children", [])) or [entry]]

    menus = [shop.app.read_value(path, list) for path in shop.app.packages.find("*.sublime-menu") if "/ctags/" in path]
    entries = [
        entry for menu in menus for entry in leaves(menu) if entry.get("command", "edit_settings") != "edit_settings"
    ]

    def shown():
        return {commands.is_in_palette(shop.app.frame, entry["command"], entry["args"]) for entry in entries}

    assert shown() == {False}
    shop.settings("CTags")
    assert shown() == {True}


@pytest.mark.parametrize(
    "key, value",
    [
        ("extra_tag_files", "tags"),
        ("filters", {"source": {"type": "("}}),
        ("extra_tag_paths", [["a"]]),
        ("tag_file", 5),
        ("extra_tag_files", ["${nowhere}"]),
    ],
)
def test_a_bad_setting_is_named_once_and_the_jump_still_works(shop, key, value):
    shop.settings("CTags", **{key: value})
    for dialogs in (1, 0):
        shown = shop.at("app.py")["dialogs"]
        shop.step(select=["uni‸que"])
        state = shop.keys(JUMP)
        assert shop.place(state) == "cart.py:3:5"
        assert [f'"{key}"' in dialog for dialog in shown + state["dialogs"]] == [True] * dialogs


def test_every_open_folder_and_the_tags_further_up_answer_together(desk):
    desk.files({"one/lib/a.py": "def go(): pass\n", "one/b.py": "def go(): pass\ndef up(): pass\n"})
    desk.files({"two/c.py": "def go(): pass\n"})
    desk.project(folders=[{"path": "one"}, {"path": "two"}])
    desk.command("rebuild_tags", dirs=[str(desk.root / name) for name in ("one/lib", "one", "two")])
    desk.at("one/lib/a.py", "g‸o")
    assert rows(desk.keys(JUMP)) == ["go one/lib/a.py", "go one/b.py", "go two/c.py"]
    assert rows(desk.command("show_symbols", type="multi")) == [
        "go one/b.py",
        "up one/b.py",
        "go one/lib/a.py",
        "go two/c.py",
    ]
    desk.step(pick=-1)
    assert search(desk, "up") == "one/b.py:2:5"


@pytest.mark.parametrize("path", ["sdk", "./sdk/.tags", "${project_path}/sdk", "${folder}/sdk/.tags"])
def test_an_extra_tag_path_may_start_at_the_project(desk, path):
    desk.files({"a.c": "go\n", "sdk/b.c": "go\n", "sdk/.tags": "go\tb.c\t1\n"})
    desk.settings("CTags", extra_tag_paths=[[["source", PLATFORM], path]])
    desk.at("a.c", "‸go")
    assert desk.place(desk.keys(JUMP)) == "sdk/b.c:1:1"


@pytest.mark.parametrize(
    "typed, place",
    [
        ("Cart.total", "cart.py:2:9"),
        ("cart::TOTAL", "cart.py:2:9"),
        ("bill.total", "bill.py:101:5"),
        ("UNIQUE", "cart.py:3:5"),
    ],
)
def test_the_prompt_ignores_case_and_takes_a_class(shop, typed, place):
    assert search(shop, typed) == place
    assert not shop.step(wait=0)["panel"]


def test_the_prompt_completes_and_lists_the_names_that_start_with_a_text(shop):
    shop.at("app.py")
    shop.command("search_for_definition")
    shop.step(type="cart.t")
    assert shop.step(complete=True)["completions"] == ["total => total"]
    state = shop.step(input="uni")
    assert (rows(state), shop.place(state)) == (["unique cart.py"], "app.py:1:1")


def test_php_ignores_the_case_of_functions_but_not_of_variables(desk):
    desk.files({"a.php": "<?php\nfunction sendMail() {}\nconst LIMIT = 1;\n", "b.php": "<?php SENDMAIL(limit);\n"})
    rebuild(desk)
    desk.at("b.php", "li‸mit")
    assert "can't find" in message(desk.keys(JUMP))
    desk.at("b.php", "SEND‸MAIL")
    assert desk.place(desk.keys(JUMP)) == "a.php:2:10"


def test_completions_are_of_the_language_at_the_caret(desk):
    desk.files({"a.php": "<?php function install_site() {}\ninst", "b.js": "function instance() {}\n"})
    desk.files({"README.md": "# Installing\n"})
    desk.settings("CTags", autocomplete=True)
    desk.settings("Ferrite", disabled_features=["drupal"])
    rebuild(desk)
    desk.at("a.php", "\ninst‸")
    assert desk.step(complete=True)["completions"] == ["install_site => install_site"]


def test_symbols_can_be_listed_in_source_order(shop):
    shop.at("cart.py", "‸class")
    shop.step(type="def unique():\n")
    shop.settings("CTags", symbols_in_source_order=True)
    assert [row.split()[0] for row in shop.keys("alt+s")["panel"]] == ["unique", "Cart", "Cart.total"]


def test_a_peek_shows_each_definition_in_turn_and_leads_to_it(shop):
    shop.at("app.py", "to‸tal")
    state = shop.keys("ctrl+t ctrl+p")
    assert shop.place(state) == "app.py:1:3"
    assert "&lt;b&gt;&amp;" in state["popup"] and "1 of 2" in message(state)
    popup = shop.keys("ctrl+t ctrl+p")["popup"]
    assert "def total(self):" in popup and "unique" not in popup
    assert shop.place(shop.step(click="cart.py:2")) == "cart.py:2:9"
    assert shop.place(shop.keys(BACK)) == "app.py:1:3"
