"""What the index finds in a real tree, beside each language's own tools. Node finds its packages through NODE_PATH."""

from __future__ import annotations

import json
import shutil
import subprocess
from pathlib import Path

from ferrite import _core

from .measure import Options
from .trees import sources

ORACLES = Path(__file__).parent / "oracles"


def ask(program: str, script: str, options: Options, endings: tuple[str, ...]) -> list[str]:
    paths = sources(options.corpus, endings) if options.corpus and shutil.which(program) else []
    if not paths:
        print(f"skipped: it needs {program}, and a --corpus with {' or '.join(endings)} files")
        return []
    command = [program, ORACLES / script, options.corpus]
    return subprocess.check_output(command, input="\n".join(map(str, paths)), text=True).splitlines()


def compare(what: str, ours: set[object], theirs: set[object]) -> None:
    both = len(ours & theirs)
    print(f"{what}: {both:,} in both; precision {both / len(ours):.2%}, recall {both / len(theirs):.2%}")
    for label, items in [("only Ferrite's", ours - theirs), ("missed", theirs - ours)]:
        for item in sorted(map(str, items))[:20]:
            print(f"  {label}: {item}")


def coffee(options: Options) -> None:
    files = list(map(json.loads, ask("node", "classes.js", options, (".coffee",))))
    types, workspace, ours, theirs = _core.CoffeeTypes([]), _core.Workspace(), set(), set()

    def offered(path: str, text: str) -> list[_core.Completion]:
        lists = {
            key: [] for key in ("folders", "excluded_dirs", "restricted_to_paths", "member_exclusions", "this_aliases")
        }
        buffers = [{"path": path, "text": text, "is_current": True}]
        request = {**lists, "buffers": buffers, "point": len(text), "return_types": {}}
        return _core.CoffeeQuery(types, workspace, request, _core.Task()).complete().rows

    for file in [file for file in files if file["classes"] is not None]:
        path, classes = file["path"], file["classes"]
        text, names = Path(path).read_text("utf-8-sig"), [it["name"] for it in classes]
        own = [row for row in offered(path, f"{text}\nnew ") if row.details == Path(path).name]
        ours |= {(path, row.trigger.rpartition(".")[2]) for row in own}
        theirs |= {(path, name) for name in names}
        # From outside, a class can be asked for only by a name that is its alone.
        for it in [it for it in classes if names.count(it["name"]) == 1]:
            theirs |= {(path, it["name"], name, is_static) for name, is_static in it["methods"]}
            for is_static, made in [(False, "(new _.{})."), (True, "(new _.{}).constructor.")]:
                rows = offered(path, f"{text}\n{made.format(it['name'])}")
                ours |= {(path, it["name"], row.trigger, is_static) for row in rows if row.annotation.startswith("(")}
    if theirs:
        print(f"the compiler read {sum(file['classes'] is not None for file in files):,} of {len(files):,} files")
        for what, length in [("classes", 2), ("methods", 4)]:
            compare(what, *({item for item in side if len(item) == length} for side in (ours, theirs)))
