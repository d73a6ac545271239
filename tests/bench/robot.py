"""Robot Framework's index beside `get_model` and `rg`, and its agreement with Robot's own parser."""

from __future__ import annotations

import ast
import contextlib
import itertools
import random
import re
import statistics
import sys
import time
from pathlib import Path

from robot.api import Language, get_model
from robot.errors import DataError

from ferrite import _core

from .index_agreement import compare
from .measure import Options, check, duration, median_seconds, play, report
from .trees import added_heap, configure, rg_seconds, sources, trees, word

FILES = 1300
ENDINGS = (".robot", ".resource")


def query(
    core: _core.Robot,
    workspace: _core.Workspace,
    root: Path,
    path: Path,
    python: str,
    point: int = 0,
    text: str | None = None,
) -> _core.RobotQuery:
    text = path.read_text("utf-8-sig", "replace") if text is None else text
    request = {
        **dict.fromkeys(("workspace", "xml_folder"), ""),
        **{key: [] for key in ("search_path", "builtin_variables", "prefixes", "profiles")},
        "awaits_own_python": False,
        "folders": [{"root": str(root), "folders": [], "files": []}],
        "buffers": [{"path": str(path), "text": text, "is_current": True}],
        "point": point,
        "extensions": list(ENDINGS),
        "python": python,
        "is_trusted": True,
        "arguments_inline": False,
    }
    return _core.RobotQuery(core, workspace, request, _core.Task())


def run(options: Options) -> None:
    indexing(options)
    for scale in options.scales:
        under_a_hub(options, int(120 * scale))


def under_a_hub(options: Options, count: int) -> None:
    """One resource imports all others, and each of them imports it."""
    project, chance = options.scratch / f"hub-{count}", random.Random(1)
    project.mkdir()
    imports = "".join(f"Resource    part{number}.resource\n" for number in range(count))
    (project / "hub.resource").write_text(f"*** Settings ***\n{imports}")
    for number in range(count):
        head = "*** Settings ***\nResource    hub.resource\n*** Keywords ***\n"
        steps = (f"Step {number} {it}\n    Step {chance.randrange(count)} {it}\n" for it in range(10))
        (project / f"part{number}.resource").write_text(head + "".join(steps))
    core, workspace, path = _core.Robot(str(options.scratch / "cache")), _core.Workspace(), project / "part0.resource"
    typed = (f"{path.read_text()}    Stpe {number}\n" for number in itertools.count())

    def keystroke() -> None:
        found = query(core, workspace, project, path, sys.executable, text=next(typed)).problems(False)
        check(len(found) == 1, "the typo")

    keystroke()
    started = time.process_time()
    seconds = median_seconds(keystroke, runs=25)
    report(f"a check after a keystroke, {count:,} files", seconds, CPU=duration((time.process_time() - started) / 25))


def indexing(options: Options) -> None:
    for project, paths, _ in trees(options, FILES, ENDINGS, generate):
        mine = project / "bench.robot"
        mine.write_text("*** Keywords ***\nZebra\n    Zebr")
        core = _core.Robot(str(options.scratch / "cache"))

        def index(core=core, project=project, mine=mine) -> None:
            check("1 keywords" in query(core, _core.Workspace(), project, mine, "none").scan(False).summary, "the scan")

        seconds = median_seconds(index)
        report("indexing", seconds, "get_model", median_seconds(lambda it=paths: parse_by_robot(it), runs=1))
        report("indexing", seconds, "rg", rg_seconds(project, "-c", "Keywords"))
        configure(project, "Robot", '{"path_to_python": "false"}')
        steps = [{"open": "bench.robot"}, {"select": ["    Zebr‸"]}, *[{"save": True}, {"complete": True}] * 9]
        runs = [play(project, [{**step, "quiet": True} for step in steps]) for _ in range(5)]
        check(all("Zebra => Zebra" in it.states[-1]["completions"] for it in runs), "the completion")
        first, ui = (statistics.median(it.states[0][field] for it in runs) for field in ("seconds", "ui_seconds"))
        report("opening the first file", first, UI=duration(ui), heap=added_heap(project, runs[0]))
        report("a completion after a save", runs[0].median("seconds", slice(3, None, 2)))


def parse_by_robot(paths: list[Path]) -> None:
    for path in paths:
        with contextlib.suppress(DataError):
            get_model(path)


def generate(number: int, chance: random.Random) -> tuple[str, str]:
    lines = ["*** Settings ***", f"Resource    part{number // 9}.resource", "*** Keywords ***"]
    for _ in range(chance.randint(2, 20)):
        a, b, c = (word(chance) for _ in range(3))
        lines += [f"Check {a}", f"    [Arguments]    ${{{b}}}", f"    ${{{c}}} =    Get {c}    ${{{b}}}    timeout=5"]
        lines += [f"    Should Be Equal    ${{{c}}}    the {a}", ""]
    return f"suites/s{number // 20}/part{number}.resource", "\n".join(lines)


def outline_by_robot(path: Path) -> list[tuple[str, str, list[str]]]:
    def plain(argument: str) -> str:
        found = re.fullmatch(r"([$@&])\{([^:}]*)(?::[^}]*)?\}(.*)", argument, re.S)
        return {"$": "", "@": "*", "&": "**"}[found[1]] + found[2] + found[3] if found else argument

    rows, model = [], get_model(path)
    if any(type(it).__name__ == "InvalidSection" for it in model.sections):
        # Robot takes a language from its command line, where Ferrite knows all.
        model = get_model(path, lang=[it() for it in Language.__subclasses__()])
    for node in ast.walk(model):
        kind = type(node).__name__
        if kind.endswith("Import") and node.name:
            rows.append(("import", node.name, list(node.get_values("ARGUMENT"))))
        elif kind == "Variable" and node.name:
            rows += [("variable", it[1], []) for it in [re.fullmatch(r"[$@&]\{(.*?)(: .*)?\}", node.name)] if it]
        elif kind == "Keyword" and node.name:
            arguments = next((it.values for it in node.body if type(it).__name__ == "Arguments"), ())
            rows.append(("keyword", node.name, [plain(it) for it in arguments]))
    return rows


def agreement(options: Options) -> None:
    paths, ours, theirs = sources(options.corpus, ENDINGS) if options.corpus else [], set(), set()
    for path in paths:
        try:
            theirs |= {(str(path), str(row)) for row in outline_by_robot(path)}
        except DataError:
            print(f"Robot cannot read {path}")
        else:
            outline = _core.robot_outline(path.read_text("utf-8-sig"))
            ours |= {(str(path), str((it.kind, it.name, it.arguments))) for it in outline}
    if not theirs:
        print("skipped: it needs a --corpus with Robot data")
        return
    compare(f"imports, variables, and keywords with their arguments, in {len(paths):,} files", ours, theirs)
