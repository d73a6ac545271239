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


def run(options: Options) -> None:
    names = [it.original for it in FEATURES if options.original(it.original)]
    if not names:
        print("It needs --originals.")
        return
    different = 0
    for installed in [*([name] for name in names), names]:
        alone, together = (_observe(options, installed, with_ferrite=it) for it in (False, True))
        differences = neighbours.differences(alone, together)
        different += len(differences)
        label = installed[0] if len(installed) == 1 else f"all {len(installed)}"
        print(f"{label:40}{len(alone):5} observations, {len(differences)} differ", *differences, sep="\n    ")
    check(not different, "an original is disturbed")


def _observe(options: Options, names: list[str], *, with_ferrite: bool) -> dict[str, Any]:
    data, root = options.scratch / "data", options.scratch / "project"
    for folder in (data, root):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    for name in names:
        archive = shutil.make_archive(str(data / "Installed Packages" / name), "zip", options.originals / name)
        shutil.move(archive, data / "Installed Packages" / f"{name}.sublime-package")
    # Some originals count on the blank view that a real window always has.
    (data / "Packages/Default").mkdir(parents=True)
    (data / "Packages/Default/blank.py").write_text("import sublime\nsublime.active_window().new_file()\n")
    (data / "Packages/User").mkdir()
    (data / "Packages/User/cfml_package.sublime-settings").write_text('{"cfdocs_enabled": false}')
    editor, quiet = session.editor(None, str(data), None if with_ferrite else {}), io.StringIO()
    with contextlib.redirect_stdout(quiet), contextlib.redirect_stderr(quiet), editor as app:
        player = Player(app)
        seen = {name: neighbours.observe(player, app, root, name) for name in names}
    return {f"{name}: {subject}": value for name in names for subject, value in seen[name].items()}
