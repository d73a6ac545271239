"""CFML's index, completions and formatter, beside `rg` and the original's parser."""

from __future__ import annotations

import importlib
import json
import random
import re
import statistics
import sys
from pathlib import Path

from ferrite import _core

from .measure import Options, check, duration, median_seconds, play, report
from .trees import added_heap, configure, rg_seconds, trees, word

FILES = 500
LINES = 5000
RESOURCES = Path(__file__).parents[2] / "sublime_package/cfml"


def shipped(name: str) -> dict[str, object]:
    return json.loads(
        re.sub(r"(?m)^\s*//.*", "", (RESOURCES / f"{name} (Ferrite).sublime-settings").read_text("utf-8"))
    )


SETTINGS = {**shipped("cfml_package"), "base": "", "mappings": [], "cfc_folders": [], "custom_tag_folders": []}
FORMAT = {"selections": [], "current_method": False, "overrides": {}, "tab_size": 4, "uses_tabs": True}
FORMAT["defaults"] = shipped("cfml_format")


def query(
    path: Path,
    text: str,
    root: Path | None = None,
    point: int = 0,
    cfdocs: Path | None = None,
    workspace: _core.Workspace | None = None,
) -> _core.CfmlQuery:
    folders = [{"root": str(root), "folders": [], "files": []}] if root else []
    buffers = [{"path": str(path), "text": text, "is_current": True}]
    settings = {**SETTINGS, "cfdocs_path": str(cfdocs) if cfdocs else None}
    request = {"folders": folders, "buffers": buffers, "point": point, "settings": settings}
    return _core.CfmlQuery(_core.CfmlDocs("", ""), workspace or _core.Workspace(), request, _core.Task())


def run(options: Options) -> None:
    for project, paths, scale in trees(options, FILES, (".cfc",), generate):
        count = f"indexed {len(paths)} components"
        indexing = median_seconds(lambda it=project, n=count: check(n in query(it / "a", "", it).reindex(), n))
        report("indexing", indexing, "the original's parser", originals_seconds(options, paths) if scale <= 1 else None)

        (project / "Target.cfc").write_text("component { function hit() {} }")
        (project / "bench.cfm").write_text("<cfscript>t = new Target(); t.</cfscript>")
        configure(project, "cfml_package", '{"cfdocs_enabled": false}')
        steps = [{"open": "bench.cfm"}, {"select": ["t.‸<"]}, {"complete": True}]
        runs = [play(project, steps) for _ in range(5)]
        check(all(it.states[2]["completions"] == ["hit => hit()"] for it in runs), "the completion")
        first = statistics.median(sum(state["seconds"] for state in it.states) for it in runs)
        ui = statistics.median(max(state["ui_seconds"] for state in it.states) for it in runs)
        peer = rg_seconds(project, "-c", "function")
        report(
            "opening a file and its first completion",
            first,
            "rg",
            peer,
            UI=duration(ui),
            heap=added_heap(project, runs[0]),
        )
        large(project, int(LINES * scale))


def large(project: Path, lines: int) -> None:
    chance = random.Random(1)
    methods = "".join(method(chance, number) for number in range(lines // 10))
    text, path = f"component {{\n{methods}\tfunction last(needle) {{ arguments. }}\n}}\n", project / "Large.cfc"
    point = text.rindex(".") + 1
    parse = median_seconds(lambda: _core.cfml_outline(path.name, text), 31)
    completion = median_seconds(lambda: check(query(path, text, point=point).complete().rows, "the argument"), 31)
    report(f"a completion in {lines:,} lines, in the core", completion, "one parse", parse)
    sound, styled = text.replace("arguments. }", "}"), project / "styled"
    styled.mkdir(exist_ok=True)
    (styled / ".cfformat.json").write_text('{"alignment.consecutive.assignments": true}')
    for label, place in [("by the settings", path), ("as cfformat does, aligned", styled / path.name)]:
        seconds = median_seconds(lambda it=place: check(query(it, sound).format(FORMAT).edits, "the change"), 15)
        report(f"formatting them {label}, in the core", seconds, "one parse", parse)
    checking = median_seconds(lambda: check(len(query(path, sound).problems(False)) == 0, "no problem"), 15)
    report("checking them, in the core", checking, "one parse", parse)
    path.write_text(sound)
    steps = [{"open": path.name}, *[{"palette": "CFML: Format CFScript"}, {"command": "undo"}] * 5]
    for label, checks in [("formatting them", False), ("formatting them, and the check after it", True)]:
        configure(project, "cfml_package", json.dumps({"cfdocs_enabled": False, "cfml_problems_while_typing": checks}))
        played, formats = play(project, [{**step, "quiet": True} for step in steps]), slice(1, None, 2)
        check(all("CFML: formatted" in it["status"] for it in played.states[formats]), "the formatting")
        ui = duration(played.median("ui_seconds", formats))
        report(label, played.median("seconds", formats), "one parse", parse, UI=ui)


def originals_seconds(options: Options, paths: list[Path]) -> float | None:
    """Its parser alone, without its threads' sleeps and its database."""
    if not options.original("CFML"):
        return None
    sys.path.append(str(options.originals / "CFML/src"))
    parse = importlib.import_module("component_parser").parse_cfc_file_string
    return median_seconds(lambda: [parse(path.read_text("utf-8", "replace")) for path in paths], runs=3)


def method(chance: random.Random, number: int) -> str:
    a, b, c = (word(chance) for _ in range(3))
    return (
        f"\t/**\n\t * Works out the {a}.\n\t */\n"
        f"\tpublic any function {a}{number}(required string {b}, numeric n=1){{\n"
        f'\t\tvar found={c}.find({b},{{limit:n,label:"the #{b}#"}});\n'
        f"\t\tif(isNull(found)){{\n\t\t\treturn n+1;\n\t\t}}\n"
        "\t\treturn found;\n\t}\n"
    )


def generate(number: int, chance: random.Random) -> tuple[str, str]:
    methods = "".join(method(chance, n) for n in range(chance.randint(2, 40)))
    return f"models/m{number // 12}/Part{number}.cfc", f'component accessors="true" {{\n\tproperty a;\n{methods}}}\n'
