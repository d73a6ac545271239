"""Where Open-Include leads from every import of a real tree, beside each language's own tool.

Node finds `typescript` and `sass` through NODE_PATH. A tree with a `CMakeLists.txt` has it run, in a scratch folder.
"""

from __future__ import annotations

import json
import random
import subprocess
from collections import Counter
from pathlib import Path

from ferrite import _core
from ferrite_headless.cli import session
from ferrite_headless.player import Player

from .imports import LANGUAGES
from .imports.model import Import, Written, text_of
from .measure import Options, check

SETTINGS: _core.IncludeSettings = {
    "use_strict": False,
    "maximum_folder_up": 5,
    "expand_tilde": True,
    "expand_env_var": True,
    "auto_extension": [{"prefix": "_", "extension": ".scss"}, {"prefix": "", "extension": "/index.js"}],
    "include_folders": [],
    "python_environment": "",
}
WITH_LIBRARIES = ("C and C++", "Python")
PRESSES = 20
MOST_LISTED = 12


def run(options: Options) -> None:
    corpus = options.corpus
    if corpus is None:
        print("skipped: it needs a --corpus")
        return
    workspace = _core.Workspace()
    opened: dict[Written, Path | None] = {}
    for language, read in LANGUAGES.items():
        try:
            imports = list(read(corpus, options.scratch))
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"{language} is skipped: {error}")
            continue
        opened.update((each.written, opens_unasked(workspace, corpus, each.written)) for each in imports)
        if imports:
            summarize(language, corpus, imports, opened)
    press_some(options.scratch, corpus, opened)


def opens_unasked(workspace: _core.Workspace, corpus: Path, written: Written) -> Path | None:
    document: _core.Document = {
        "text": text_of(written.file),
        "selections": [(written.point, written.point)],
        "path": str(written.file),
        "folders": [{"root": str(corpus), "folders": [".git"], "files": []}],
    }
    (include,) = _core.find_includes(workspace, document, "", SETTINGS, [], _core.Task()).includes
    is_opened = include.target.kind == "file" and len(include.target.places) == 1 and include.certainty != "doubtful"
    return Path(include.target.places[0]).resolve() if is_opened else None


def summarize(language: str, corpus: Path, imports: list[Import], opened: dict[Written, Path | None]) -> None:
    def is_own(path: Path | None) -> bool:
        return path is not None and path.is_relative_to(corpus) and ".venv" not in path.parts

    counts: Counter[str] = Counter()
    differences = []
    for written, truth in imports:
        ours, truth = opened[written], truth and truth.resolve()
        group = "inside" if is_own(truth) else "outside"
        counts[group] += 1
        if group == "inside":
            counts["right" if ours == truth else "wrong" if ours else "unopened"] += 1
        counts["strays"] += group == "outside" and is_own(ours)
        is_library = group == "outside" and truth is not None and language in WITH_LIBRARIES
        counts["library"] += is_library
        counts["library right"] += is_library and ours == truth
        if ours != truth and (group == "inside" or is_library or is_own(ours)):
            differences.append(f"  {written.file.relative_to(corpus)}: {written.text}: {ours}, not {truth}")
    print(
        f"{language}: inside the project {counts['right']} of {counts['inside']} right, {counts['wrong']} wrong;"
        f" from outside {counts['strays']} of {counts['outside']} open a project file;"
        f" system and library {counts['library right']} of {counts['library']} right",
        flush=True,
    )
    for difference in differences[:MOST_LISTED]:
        print(difference.replace(f"{corpus}/", ""))


def press_some(scratch: Path, corpus: Path, opened: dict[Written, Path | None]) -> None:
    """The key itself, with the shipped settings, must open what was counted."""
    project = scratch / "p.sublime-project"
    project.write_text(json.dumps({"folders": [{"path": str(corpus)}]}))
    shown = [written for written, path in opened.items() if path is None or _core.is_for_editor(str(path))]
    with session.editor(str(project), None) as app:
        player = Player(app)
        for written in random.Random(1).sample(shown, min(PRESSES, len(shown))):
            player.play({"open": str(written.file), "quiet": True})
            player.play({"select": [text_of(written.file)[: written.point] + "‸"], "quiet": True})
            state = player.play({"keys": ["alt+d"], "quiet": True})
            if state["panel"]:
                state = player.play({"pick": -1, "quiet": True})
            check(not state["errors"], "\n".join(state["errors"]))
            check(Path(state["file"]).resolve() == (opened[written] or written.file.resolve()), f"the key at {written}")
