import contextlib
import os
from pathlib import Path

import pytest

from support.desk import message
from support.systems import on_linux

CART = "export class Cart {\n}\n"
SHOP = "import { Cart } from './cart';\n\nconst c = new Cart();\n"


def press(desk, path="cart.js", caret="class ‸Cart"):
    desk.step(command="hide_overlay")
    desk.at(path, caret)
    return desk.keys("ctrl+alt+o")


def labels(state):
    return [row.partition(" | ")[0] for row in state["panel"]]


def test_rows_show_the_line_and_preview_the_name(desk):
    desk.files({"cart.js": CART, "shop.js": SHOP + "  a < b && Cart; // " + "x" * 500})
    state = press(desk)
    assert state["panel"][0] == "shop.js:3 | const c = new Cart();"
    assert "a < b && Cart;" in state["panel"][1]
    assert state["panel"][1].endswith("x…")
    assert desk.view.substr(desk.view.sel()[0]) == "Cart"
    assert desk.place(desk.step(pick=1)) == "shop.js:4:12"
    assert desk.view.sel()[0].empty()


def test_changes_outside_the_editor_are_seen_at_the_next_press(desk):
    desk.files({"cart.js": CART, "shop.js": SHOP, "late.js": SHOP.replace("./cart", "./barrel")})
    assert labels(press(desk)) == ["shop.js:3"]
    desk.files({"barrel.js": "export * from './cart';", "shop.js": "new Cart();"})
    assert labels(press(desk)) == ["late.js:3"]
    desk.step(pick=-1)
    desk.step(write="late.js", text=None)
    assert 'whether "Cart" is used: it stands undeclared in shop.js' in message(press(desk))
    desk.step(write="shop.js", text=None)
    assert 'no usage of "Cart"' in message(press(desk))


def test_a_changed_tsconfig_is_seen(desk):
    desk.files({"cart.js": CART, "pages/shop.js": SHOP.replace("./cart", "@/cart"), "jsconfig.json": "{"})
    assert labels(press(desk)) == []
    desk.files({"jsconfig.json": {"json": {"compilerOptions": {"paths": {"@/*": ["./*"]}}}}})
    assert labels(press(desk)) == ["pages/shop.js:3"]


def test_unsaved_text_counts_and_nothing_is_written(desk):
    desk.files({"cart.js": CART, "shop.js": SHOP})
    desk.at("shop.js", "‸import")
    desk.step(type="// é😀\n")
    assert labels(press(desk)) == ["shop.js:4"]
    assert desk.place(desk.step(pick=0)) == "shop.js:4:15"
    assert sorted(os.listdir(desk.root)) == ["app.sublime-project", "cart.js", "shop.js"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_and_line_ending_lands_on_the_name(desk, encoding):
    desk.files(
        {
            "cart.js": CART,
            "é b/shop.js": SHOP.replace("./", "../").replace("c =", "é =").replace("\n", "\r\n").encode(encoding),
        }
    )
    press(desk)
    assert desk.place(desk.step(pick=0)) == "é b/shop.js:3:15"


def test_a_buffer_with_no_file_and_one_with_no_subject(desk):
    desk.command("new_file")
    assert "select a name" in message(desk.keys("ctrl+alt+o"))
    desk.step(type="let total = 1;\nf(total);")
    assert labels(desk.keys("ctrl+alt+o")) == ["untitled.js:2"]
    state = desk.step(pick=0)
    assert (state["file"], state["line"], state["column"]) == (None, 2, 3)


def test_settings_and_exclude_patterns_apply_at_once(desk):
    desk.project(folders=[{"path": ".", "file_exclude_patterns": ["*.min.js"]}])
    desk.files({"cart.js": CART, "shop.js": SHOP, "shop.min.js": SHOP, "shop.es6": SHOP, "package.json": "Cart"})
    assert labels(press(desk)) == ["shop.js:3"]
    desk.settings("GotoUsage", app={"file_extensions": [".es6"]})
    assert labels(press(desk)) == ["shop.es6:3", "shop.js:3"]
    desk.settings("GotoUsage", app={"file_extensions": ".es6"})
    state = press(desk)
    assert '"file_extensions" in "app" in GotoUsage.sublime-settings' in message(state)
    assert labels(state) == ["shop.js:3"]


def test_unsaved_text_counts_in_the_whole_family_of_endings(desk):
    desk.files({"cart.js": CART, "shop.tsx": SHOP})
    desk.at("shop.tsx", "‸import")
    desk.step(type="\n")
    assert labels(press(desk)) == ["shop.tsx:4"]


def test_a_list_in_a_tab_is_grouped_by_file_and_marks_what_is_possible(desk):
    desk.files({"cart.js": "export class Cart { total() {} }", "a.js": "x.total();", "shop.js": SHOP + "c.total();"})
    desk.at("cart.js", "to‸tal")
    assert desk.step(palette="Goto Usage: List in a Tab")["text"].splitlines() == [
        "Usages of total",
        "",
        f"{desk.root / 'shop.js'}:",
        "     4:3: c.total();",
        "",
        f"{desk.root / 'a.js'}:",
        "     1:3: x.total();  (possible: its owner is not known)",
    ]


def test_outside_the_open_folders_nothing_is_called_unused(desk):
    desk.files({"app/a.js": "", "cart.js": CART, "shop.js": SHOP})
    desk.project(folders=[{"path": "app"}])
    assert "in no open folder" in message(press(desk))


def test_an_extended_configuration_that_changes_is_seen(desk):
    desk.files({"cart.js": CART, "pages/shop.js": SHOP.replace("./cart", "@/cart"), "config/paths.json": "{}"})
    desk.files({"jsconfig.json": {"json": {"extends": "./config/paths.json"}}})
    assert '"@/cart" leads to no file' in message(press(desk))
    desk.files({"config/paths.json": {"json": {"compilerOptions": {"paths": {"@/*": ["../*"]}}}}})
    assert labels(press(desk)) == ["pages/shop.js:3"]


@on_linux
def test_a_package_that_is_linked_later_is_seen_in_a_folder_behind_a_link(desk):
    manifest = {"json": {"name": "parts", "main": "cart.js"}}
    desk.files({"real/kit/cart.js": CART, "real/kit/package.json": manifest, "real/node_modules/.keep": ""})
    desk.files({"real/shop.js": SHOP.replace("./cart", "parts")})
    os.symlink("real", desk.root / "link")
    desk.project(folders=[{"path": "link"}])
    assert labels(press(desk, "link/kit/cart.js")) == []
    os.symlink("../kit", desk.root / "real/node_modules/parts")
    assert labels(press(desk, "link/kit/cart.js")) == ["shop.js:3"]


def test_a_huge_file_is_named(desk):
    desk.files({"cart.js": CART, "shop.js": SHOP, "huge.js": ""})
    os.truncate(desk.root / "huge.js", (32 << 20) + 1)
    assert "over 32 MB" in message(press(desk))


@on_linux
def test_features_share_one_watcher_which_goes_with_its_folder(desk):
    def watchers():
        """Only those of this project: the editors of earlier tests leave theirs until they are collected."""
        watch, count = f" ino:{desk.root.stat().st_ino:x} ", 0
        for descriptor in Path("/proc/self/fdinfo").iterdir():
            with contextlib.suppress(OSError):
                count += watch in descriptor.read_text()
        return count

    desk.files({"cart.js": CART, "shop.js": SHOP, "a.coffee": "x."})
    desk.at("a.coffee", "x.‸")
    desk.step(complete=True)
    press(desk)
    assert watchers() == 1
    desk.view.window().set_project_data({"folders": []})
    desk.step(pick=-1)
    desk.at("a.coffee")
    assert watchers() == 0
