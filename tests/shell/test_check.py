"""`ferrite check`."""

import json
import os
import subprocess

from support.systems import with_sh

SUITE = "*** Settings ***\nResource    ../shop.resource\n*** Test Cases ***\nT\n    Pay\n    Log    é${gone}\n"
SHOP = "*** Keywords ***\nPay\n    No Operation\n"
CART = "component {\n    function add() {\n        count = 1;\n    }\n}\n"
MISSING_VAR = "Cart.cfc:3:9: error: count has no var, so every call shares it"
UNKNOWN = "tests/a.robot:6:13: error: no variable is called ${gone}"


def test_problems_of_both_languages_come_in_order(shell):
    shell.files({"tests/a.robot": SUITE, "shop.resource": SHOP, "Cart.cfc": CART, "out/B.cfc": CART, ".ignore": "out"})
    assert shell.lines("check") == [1, MISSING_VAR, UNKNOWN]
    assert shell.lines("check tests") == shell.lines("check tests/a.robot") == [1, UNKNOWN]
    assert shell.lines("check shop.resource") == shell.lines("check Cart.cfc --disable missing_var") == [0]


def test_the_problems_are_the_editors(shell, desk):
    user = "<cfscript>\nnew models.Cart().drop();\n</cfscript>"
    desk.files({"models/Cart.cfc": CART, "views/a.cfm": user})
    desk.at("views/a.cfm")
    rows = desk.command("ferrite_problems")["panel"]
    found = json.loads(shell.run("check --json").stdout)
    assert len(found) == len(rows) == 2
    assert all(problem["message"] in row for problem, row in zip(found, rows))
    assert shell.lines("check views") == [1, "views/a.cfm:2:19: error: Cart has no method drop"]


def test_json(shell):
    assert shell.lines("check --json") == [0, "[]"]
    shell.files({"Cart.cfc": CART})
    message = MISSING_VAR.partition("error: ")[2]
    expected = [{"path": "Cart.cfc", "line": 3, "column": 9, "severity": "error", "message": message}]
    assert json.loads(shell.run("check --json").stdout) == expected


def test_the_projects_libraries_are_imported_only_on_trust(shell):
    library = f"open({str(shell.root / 'ran')!r}, 'w').close()\ndef ring(times): pass\n"
    suite = "*** Settings ***\nLibrary    bell.py\n*** Test Cases ***\nT\n    Ring    1    2\n"
    shell.files({"bell.py": library, "a.robot": suite})
    done = shell.run("check")
    assert (done.returncode, ": warning: " in done.stdout, "--trust" in done.stderr) == (0, True, True)
    assert not (shell.root / "ran").exists()
    assert shell.lines("check --trust") == [1, "a.robot:5:5: error: Ring takes at most 1 argument, not 2"]
    assert (shell.root / "ran").exists()


def test_each_folder_has_its_own_robot_toml(shell):
    suite = "*** Test Cases ***\nT\n    Log    ${HOST}\n"
    shell.files({"a/one.robot": suite, "b/two.robot": suite, "b/robot.toml": "variables.HOST = 'x'"})
    assert shell.lines("check") == [1, "a/one.robot:3:12: error: no variable is called ${HOST}"]


def test_what_cannot_be_checked_does_not_pass(shell):
    shell.files({"a.txt": "", "Huge.cfc": ""})
    os.truncate(shell.root / "Huge.cfc", (32 << 20) + 1)
    assert shell.lines("check") == [1, "Huge.cfc:1:1: error: this file was not checked: it is over 32 MB"]
    assert [shell.lines(f"check {rest}") for rest in ("gone.robot", "a.txt", "--nope")] == [[2]] * 3


@with_sh
def test_only_a_terminal_gets_colour(shell):
    shell.files({"Cart.cfc": CART})
    shell.variables["TERM"] = "xterm"
    ours, theirs = os.openpty()
    with shell.start("check", stdout=theirs, stderr=subprocess.DEVNULL) as child:
        assert child.wait() == 1
    assert b"\x1b[31merror" in os.read(ours, 1000)
    os.close(ours)
    os.close(theirs)
    assert "\x1b" not in shell.run("check").stdout
