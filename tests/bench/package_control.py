"""Installs, upgrades and removes the archive in dist/ with Package Control itself, which `--originals` must hold."""

from __future__ import annotations

import contextlib
import json
import shutil
import time
import zipfile
from pathlib import Path

from ferrite import package
from ferrite_headless.editor.application import ARCH, PLATFORM
from ferrite_release import ARCHIVE, DIST, archives, repository
from support.desk import Desk

from .measure import Options, check

_PLATFORM = f"{PLATFORM}-{ARCH}"
# It gives views their syntaxes back four seconds after its work.
_SECONDS_FOR_EACH = 15


def run(options: Options) -> None:
    manager, dist = options.original("Package Control"), options.scratch / "dist"
    if not manager or not (DIST / _PLATFORM / ARCHIVE).exists():
        print("It needs Package Control under --originals, and an archive from `x.py package`.")
        return
    shutil.copytree(DIST / _PLATFORM, dist / _PLATFORM)
    listing = repository.write(dist)
    with contextlib.ExitStack() as cleanup:
        desk = Desk(options.scratch, cleanup)
        desk.packages, installed = {}, desk.data / "Packages/Ferrite"
        shutil.copytree(manager["Package Control"], desk.data / "Packages/Package Control")
        # The real editor always has these.
        for folder in ("Shipped Packages", "Lib/python38", "Lib/python314"):
            (desk.data / folder).mkdir(parents=True)
        # With these, it asks no other machine for anything.
        offline = {"channels": [], "submit_usage": False, "auto_upgrade": False, "install_missing": False}
        desk.settings("Package Control", repositories=[listing.as_uri()], cache_length=0, **offline)
        desk.files({"a.js": "export class Cart {}", "b.js": "import { Cart } from './a';\nnew Cart();"})
        desk.files({"a.todo": "☐ one\n☐ two\n"})

        def manage(verb: str) -> list[Path]:
            desk.player.begin({"command": f"{verb}_packages", "args": {"packages": ["Ferrite"]}})
            watch(time.monotonic() + _SECONDS_FOR_EACH)
            check(not desk.step(wait=_SECONDS_FOR_EACH)["dialogs"], f"{verb} showed a dialog")
            return list(installed.glob("native/*/*/*"))

        def watch(until: float) -> None:
            # The editor notices changes on disk all the time, and Package Control counts on that.
            desk.app.notice_changes()
            if time.monotonic() < until:
                desk.app.loop.post(lambda: watch(until), 0.05)

        def use(task: str) -> None:
            # Package Control takes an open list's syntax away during an upgrade.
            desk.at("a.todo", f"‸{task}")
            check(f"✔ {task}" in desk.keys("ctrl+d")["text"], "PlainTasks' key did not work")
            desk.at("a.js", "Ca‸rt")
            check(desk.command("goto_usage")["file"].endswith("b.js"), "Goto Usage did not work")

        # Its clean-up, two seconds after a start, would take a half-installed package for an orphan.
        desk.step(wait=3)
        (old,) = manage("install")
        check("stands down" in desk.step(wait=0)["text"], "the install message did not show")
        use("one")
        _publish_another(old, listing)
        (new,) = manage("upgrade")
        use("two")
        check(new != old and str(new) in desk.step(palette="Ferrite: Status")["text"], "the old binary is still in use")
        manage("remove")
        check(not installed.exists(), "its folder is still there")
        check("goto_usage" not in desk.step(list="commands")["commands"], "its commands are still there")
    print("Installed, upgraded while in use, and removed.")


def _publish_another(binary: Path, listing: Path) -> None:
    """Loaders ignore what follows a binary's end."""
    changed = listing.with_name("binary")
    changed.write_bytes(binary.read_bytes() + b"\0")
    with zipfile.ZipFile(listing.parent / _PLATFORM / ARCHIVE) as archive:
        notices = archive.read("LICENSE-THIRD-PARTY").decode()
    archives.write(listing.parent, _PLATFORM, {package.FIRST_WINDOWS_ABI3_BUILD: changed}, notices, lambda *_: None)
    listed = json.loads(listing.read_text())
    listed["packages"][0]["releases"][0]["version"] = "99.0.0"
    listing.write_text(json.dumps(listed))
