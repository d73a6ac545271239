"""One real operation for each feature, named after it. None needs an outside program or the network."""

from __future__ import annotations

import contextlib
import socket
import threading
import time

import sublime

from ..editor.languages.listener import FerriteLanguageListener
from .stage import Stage, Steps, expect, text_of

_SERVER_SECONDS = 30


def _leads_to(stage: Stage, start: tuple[str, str], command: str, target: tuple[str, str]) -> Steps:
    """Each is a file's name and its text."""
    stage.write(*target)
    view = yield from stage.open(*start)
    view.run_command(command)
    yield stage.shows(target[1])


def cfml(stage: Stage) -> Steps:
    view = yield from stage.open("scopes.cfm", "<cfset a = 1>")
    expect(view.match_selector(7, "embedding.cfml source.cfml.script"), True)
    yield from _leads_to(
        stage, ("a.cfm", "<cfset new Cart().a‸dd()>"), "cfml_goto_file", ("Cart.cfc", "component { function add() {} }")
    )


def coffee_complete(stage: Stage) -> Steps:
    yield from _leads_to(stage, ("a.coffee", "new La‸mp"), "coffee_goto_definition", ("lamp.coffee", "class Lamp"))


def coverage(stage: Stage) -> Steps:
    path = stage.write("covered.php", "")
    lines = '<line num="1" type="stmt" count="1"/><line num="2" type="stmt" count="0"/>'
    stage.write("build/logs/clover.xml", f'<coverage><project><file name="{path}">{lines}</file></project></coverage>')
    view = yield from stage.open("covered.php", "<?php a();\nb();\n")
    yield "the marks", lambda: view.get_regions("SublimePHPCoverageBad")
    view.run_command("ferrite_coverage_next")
    expect(view.rowcol(view.sel()[0].b), (1, 0))


def ctags(stage: Stage) -> Steps:
    stage.write(".tags", 'area\tgeo.c\t/^int area(void);$/;"\tf\n')
    yield from _leads_to(stage, ("a.c", "ar‸ea();"), "navigate_to_definition", ("geo.c", "int area(void);"))


def drupal(stage: Stage) -> Steps:
    stage.write("site.sublime-project", "{}")
    stage.write("node.module", "<?php function node_load($nid) {}")
    view = yield from stage.open("index.php", "<?php $a = node_")
    # No command shows what a list holds, so the listener is asked as the editor asks it.
    found = FerriteLanguageListener().on_query_completions(view, "node_", [view.size()]) or sublime.CompletionList([])
    yield "completions", lambda: found.completions is not None
    expect([getattr(item, "trigger", item) for item in found.completions or []], ["node_load"])


def file_manager(stage: Stage) -> Steps:
    view = yield from stage.open("deep/er.txt", "")
    old = sublime.get_clipboard()
    stage.window.run_command("fm_copy", {"which": "name", "paths": [view.file_name()]})
    new = sublime.get_clipboard()
    sublime.set_clipboard(old)
    expect(new, "er.txt")


def goto_usage(stage: Stage) -> Steps:
    user = ("shop.js", "import { Cart } from './cart';\nnew Cart();")
    yield from _leads_to(stage, ("cart.js", "export class Ca‸rt {}"), "goto_usage", user)


def indentx(stage: Stage) -> Steps:
    view = yield from stage.open("a.json", '{"a":1}')
    view.run_command("basic_indent")
    yield stage.shows('"a": 1\n}')


def insert_date(stage: Stage) -> Steps:
    view = yield from stage.open("date.txt", "")
    view.run_command("insert_date", {"format": "%Y", "tz_in": "UTC", "tz_out": "UTC"})
    yield "this year", lambda: abs(int(text_of(view) or 0) - time.gmtime().tm_year) <= 1


def open_include(stage: Stage) -> Steps:
    yield from _leads_to(stage, ("b.c", '#include "par‸t.h"'), "open_include", ("far/part.h", "included"))


def open_url(stage: Stage) -> Steps:
    yield from _leads_to(stage, ("link.txt", "tar‸get.txt:1"), "open_url", ("target.txt", "linked"))


def override_audit(stage: Stage) -> Steps:
    stage.window.run_command("override_audit_package_report")
    yield stage.shows("User")


def plain_tasks(stage: Stage) -> Steps:
    view = yield from stage.open("a.todo", "☐ swe‸ep")
    view.run_command("plain_tasks_complete")
    yield "the task to be done", lambda: text_of(view) != "☐ sweep"
    expect(view.match_selector(0, "text.todo"), True)


def rester(stage: Stage) -> Steps:
    def answer() -> None:
        with contextlib.suppress(OSError), server.accept()[0] as connection:
            connection.recv(1 << 16)
            connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\npong")

    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(_SERVER_SECONDS)
        threading.Thread(target=answer, daemon=True).start()
        yield from stage.open("a.http", f"GET http://127.0.0.1:{server.getsockname()[1]}/ping")
        stage.window.run_command("rester_http_request")
        yield stage.shows("pong")


def robot(stage: Stage) -> Steps:
    suite = "*** Settings ***\nResource    k.resource\n*** Tasks ***\nT\n    Sign‸ In"
    yield from _leads_to(stage, ("a.robot", suite), "jump_to_keyword", ("k.resource", "*** Keywords ***\nSign In"))
