"""How often the right definition is opened or listed first, for uses of names in a real tree.

Only uses whose definition has a tag count. It needs `go`, `java`, and the Python packages `jedi` and `libclang`, each
for its language. libclang takes more options from CPPFLAGS.
"""

from __future__ import annotations

import functools
import os
import random
import shutil
import subprocess
from pathlib import Path

from ferrite_headless.api import sublime
from ferrite_headless.cli import session
from ferrite_headless.player import Player

from .measure import Options, check, output_of
from .uses import LANGUAGES, Definition, Tree, Use

SAMPLE = 1000
MOST_LISTED = 40


def run(options: Options) -> None:
    if options.corpus is None:
        print("skipped: it needs --corpus")
        return
    root = options.scratch / "app"
    shutil.copytree(options.corpus, root, ignore=shutil.ignore_patterns(".git"))
    tree = Tree(root, kinds_of_tags(root))
    for language, read in LANGUAGES.items():
        try:
            uses = sorted(use for use in set(read(tree)) if use.definition in tree.kinds and is_written(use))
        except (ImportError, OSError, subprocess.CalledProcessError) as error:
            print(f"{language} is skipped: {error}")
            continue
        if not uses:
            continue
        sample = sorted(random.Random(1).sample(uses, min(SAMPLE, len(uses))))
        missed = misses(root, sample, None)
        print(f"{language}: {len(sample) - len(missed)} of {len(sample)} are right; {len(uses)} uses in all")
        for use, landed in random.Random(1).sample(missed, min(MOST_LISTED, len(missed))):
            name, file, line = use.definition
            print(f"  {use.file.relative_to(root)}:{use.line}: {lines_of(use.file)[use.line - 1].strip()[:90]}")
            print(f"      {name} is at {file.relative_to(root)}:{line}, not {landed}")
        original = options.original("CTags")
        if original:
            print(f"  the original: {len(sample) - len(misses(root, sample, original))}")


def kinds_of_tags(root: Path) -> dict[Definition, str]:
    listed = output_of("ctags", "-R", "--quiet", "-x", "--_xformat=%N\t%F\t%n\t%k", root).decode(errors="replace")
    rows = (row.rsplit("\t", 3) for row in listed.split("\n") if row.count("\t") >= 3)
    return {Definition(name, Path(file), int(line)): kind for name, file, line, kind in rows}


@functools.lru_cache(maxsize=None)
def lines_of(file: Path) -> list[str]:
    return file.read_text(errors="replace").split("\n")


def is_written(use: Use) -> bool:
    """Not so in a macro's expansion, or at the definition itself."""
    is_there = lines_of(use.file)[use.line - 1].startswith(use.definition.name, use.column - 1)
    return is_there and (use.file, use.line) != use.definition[1:]


def misses(root: Path, uses: list[Use], packages: dict[str, str] | None) -> list[tuple[Use, str]]:
    """Each use from which the first row does not lead to the definition, and where it leads."""
    project, missed = root.with_suffix(".sublime-project"), []
    project.write_text('{"folders": [{"path": "app"}]}')
    with session.editor(str(project), None, packages) as app:
        player = Player(app)
        player.play({"command": "rebuild_tags", "args": {"dirs": [str(root)]}})
        for use in uses:
            player.play({"open": str(use.file), "quiet": True})
            view = sublime.active_window().active_view()
            view.sel().clear()
            view.sel().add(view.text_point(use.line - 1, use.column - 1 + len(use.definition.name) // 2))
            state = player.play({"command": "navigate_to_definition", "quiet": True})
            if state["panel"]:
                state = player.play({"pick": 0, "quiet": True})
            check(packages or not state["errors"], "\n".join(state["errors"]))
            if (state["file"], state["line"]) != (str(use.definition.file), use.definition.line):
                missed.append((use, f"{os.path.relpath(state['file'] or root, root)}:{state['line']}"))
            player.play({"command": "close", "quiet": True})
    return missed
