"""Whether each original, zipped as Package Control installs it, sees the same editor with Ferrite as without."""

from __future__ import annotations

import contextlib
import io
import shutil
from typing import Any

from ferrite.features import FEATURES
from ferrite_headless.cli import session
from ferrite_headless.player import Player
from support import neighbours

from .measure import Options, check

# What FileManager and CFML import from the editor's own packages.
_EDITORS_MODULES = {
    "Default/side_bar.py": "class RenamePathCommand(sublime_plugin.WindowCommand): pass",
    "HTML/html_completions.py": "class HtmlTagCompletions(sublime_plugin.EventListener): pass",
}


def run(options: Options) -> None:
    names = [it.original for it in FEATURES if options.original(it.original)]
    if not names:
        print("It needs --originals.")
        return
    different = 0
    for installed in [*([name] for name in names), names]:
        _install(options, installed)
        # They have run before Ferrite comes, as on a user's machine.
        _, alone, together = (_observe(options, installed, with_ferrite=it) for it in (False, False, True))
        differences = neighbours.differences(alone, together)
        different += len(differences)
        label = installed[0] if len(installed) == 1 else f"all {len(installed)}"
        notes = [*differences, *(f"alone, too, it fails: {it}" for it in alone["failures while loading"])]
        print(f"{label:40}{len(alone):5} observations, {len(differences)} differ", *notes, sep="\n    ")
    check(not different, "an original is disturbed")


def _install(options: Options, names: list[str]) -> None:
    data, root = options.scratch / "data", options.scratch / "project"
    for folder in (data, root):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    for name in names:
        if (options.originals / name / ".no-sublime-package").exists():
            shutil.copytree(options.originals / name, data / "Packages" / name)
            continue
        archive = shutil.make_archive(str(data / "Installed Packages" / name), "zip", options.originals / name)
        shutil.move(archive, data / "Installed Packages" / f"{name}.sublime-package")
    for name, source in _EDITORS_MODULES.items():
        (data / "Packages" / name).parent.mkdir(parents=True)
        (data / "Packages" / name).write_text(f"import sublime_plugin\n{source}\n")
    (data / "Packages/User").mkdir()
    (data / "Packages/User/cfml_package.sublime-settings").write_text('{"cfdocs_enabled": false}')


def _observe(options: Options, names: list[str], *, with_ferrite: bool) -> dict[str, Any]:
    data, root = options.scratch / "data", options.scratch / "project"
    editor, quiet = session.editor(None, str(data), None if with_ferrite else {}), io.StringIO()
    with contextlib.redirect_stdout(quiet), contextlib.redirect_stderr(quiet), editor as app:
        player = Player(app)
        failures = [error.strip().rpartition("\n")[2] for error in player.look()["errors"]]
        seen = {name: neighbours.observe(player, app, root, name) for name in names}
    observations = {f"{name}: {subject}": value for name in names for subject, value in seen[name].items()}
    return {**observations, "failures while loading": failures}
