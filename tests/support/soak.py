"""A long day at the editor: every feature, with files changing outside, windows closing, and reloads."""

import gc
import os
import random
import re
from pathlib import Path
from typing import NamedTuple

from ferrite import _core

from .packages import install

FILES = {
    ".tags": 'area\tgeo.c\t/^int area(void);$/;"\tf\n',
    "geo.c": 'int area(void);\n#include "lib/cart.js"\n',
    "lib/cart.js": "export class Cart {}\n",
    "shop.js": "import { Cart } from './lib/cart';\nnew Cart();\n",
    "a.module": "<?php function node_load($nid) {}\nnode_;\n",
    "a.coffee": "class Lamp\n  on: ->\nnew Lamp().on\n",
    "a.robot": "*** Tasks ***\nT\n    Sign In\n*** Keywords ***\nSign In\n    RETURN\n",
    "A.cfc": "component { function add() { this.add(); } }\n",
    "a.json": '{"a":[1,{"b":2}]}',
    "a.todo": "Home:\n  ☐ sweep @due(24-01-01)\n",
}
UNDO, CANCEL = {"command": "undo"}, {"keys": ["escape"]}
REPORT = '<coverage><project><file name="a.module"><line num="2" type="stmt" count="{}"/></file></project></coverage>'


class Use(NamedTuple):
    """Of the process, on Linux."""

    memory: int
    threads: int
    files: int
    objects: int

    @classmethod
    def now(cls):
        gc.collect()
        memory = int(re.search(r"RssAnon:\s+(\d+)", Path("/proc/self/status").read_text())[1]) << 10
        return cls(memory, len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd")), len(gc.get_objects()))


class Soak:
    def __init__(self, desk, server):
        self.steps = self.reloads = 0
        self._desk, self._server, self._random = desk, server, random.Random(10)
        self._plugin = desk.install() / "plugin.py"
        desk.files({**FILES, "a.http": f"GET http://{server.address}/json", "build/logs/clover.xml": REPORT.format(0)})
        desk.settings("cfml_package", cfdocs_enabled=False)
        desk.settings("CTags", autocomplete=True)
        install(desk, "A", {"a": "packed"}, {"a": "mine"})

    def round(self, steps):
        """Does everything once, then anything until it has taken that many steps. Returns the use at rest after it."""
        end, errands = self.steps + steps, [getattr(self, name) for name in dir(self) if name.startswith("do_")]
        _core.write_atomically(str(self._plugin), self._plugin.read_bytes())
        self._desk.player.finish()
        self.reloads += 1
        for errand in errands:
            errand()
        while self.steps < end:
            self._random.choice(errands)()
        for view in self._desk.app.frame.window.views():
            view.set_scratch(True)
            view.close()
        self._desk.step(wait=0.05)
        return Use.now()

    def _play(self, path, mark, *steps):
        for step in [{"open": path}, *([{"select": [mark]}] if mark else []), *steps]:
            self.steps += 1
            state = self._desk.step(**step)
        return state

    def do_tags(self):
        assert self._play("geo.c", "ar‸ea", {"command": "navigate_to_definition"}, {"complete": True})["completions"]

    def do_usage_while_files_change(self):
        name = f"made/{self._random.randrange(20)}/user.js"
        write = {"write": name, "text": "import { Cart } from '../../lib/cart';\nCart;\n"}
        assert name in str(self._play("lib/cart.js", "Ca‸rt", write, {"command": "goto_usage"})["panel"])
        self._play("shop.js", None, {"write": name, "text": None})

    def do_drupal_and_coverage(self):
        report = {"write": "build/logs/clover.xml", "text": REPORT.format(self._random.randrange(2))}
        assert self._play("a.module", "node_‸;", report, {"complete": True})["completions"]

    def do_coffee(self):
        assert self._play("a.coffee", ").o‸n", {"complete": True}, {"command": "coffee_goto_definition"})["line"] == 2

    def do_robot(self):
        assert self._play("a.robot", "Sign‸ In", {"type": "x"}, UNDO, {"command": "jump_to_keyword"})["line"] == 5

    def do_cfml(self):
        assert (
            self._play("A.cfc", "this.‸", {"command": "cfml_format"}, UNDO, {"complete": True})["text"]
            == FILES["A.cfc"]
        )

    def do_text(self):
        edits = [{"command": "basic_indent"}, {"command": "insert_date", "args": {"format": "%c"}}, UNDO, UNDO]
        assert self._play("a.json", "‸{", *edits)["text"] == FILES["a.json"]

    def do_tasks(self):
        assert self._play("a.todo", "swe‸ep", *[{"keys": ["ctrl+d"]}] * 2)["text"] == FILES["a.todo"]

    def do_paths(self):
        for step in ({"command": "open_url", "args": {"show_menu": False}}, {"command": "open_include"}):
            assert self._play("geo.c", "lib/‸cart", step)["file"].endswith("cart.js")

    def do_files(self):
        self._play("geo.c", None, {"command": "fm_duplicate"}, {"input": "copy.c"}, {"command": "close_file"})
        self._play("geo.c", None, {"write": "copy.c", "text": None})

    def do_request(self):
        assert "200 OK" in self._play("a.http", None, {"command": "rester_http_request"})["text"]
        self._server.received.clear()
        self._desk.view.set_scratch(True)
        self._desk.view.close()

    def do_overrides(self):
        assert "+mine" in self._play("geo.c", None, {"command": "override_audit_diff_report"})["text"]

    def do_window(self):
        folder = self._desk.data / f"other{self._random.randrange(50)}"
        folder.mkdir(exist_ok=True)
        (folder / "b.coffee").write_text(FILES["a.coffee"])
        self._desk.command("new_window")
        self._desk.app.frame.window.set_project_data({"folders": [{"path": str(folder)}]})
        self._play(str(folder / "b.coffee"), ").o‸n", {"complete": True}, {"command": "close_window"})
        self._play("shop.js", None, {"open": "geo.c"})
