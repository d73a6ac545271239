"""Installs, upgrades and removes the archive in dist/ with Package Control itself, which `--originals` must hold."""

from __future__ import annotations

import contextlib
import json
import shutil
import zipfile
from pathlib import Path

from ferrite import package
from ferrite_headless.editor.application import ARCH, PLATFORM
from ferrite_release import ARCHIVE, DIST, archives, repository
from support.desk import Desk

from .measure import Options, check, report

_PLATFORM = f"{PLATFORM}-{ARCH}"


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
        # With these, it asks no other machine for anything.
        offline = {"channels": [], "submit_usage": False, "auto_upgrade": False, "install_missing": False}
        desk.settings("Package Control", repositories=[listing.as_uri()], cache_length=0, **offline)
        desk.files({"a.js": "export class Cart {}", "b.js": "import { Cart } from './a';\nnew Cart();"})

        def manage(verb: str) -> list[Path]:
            # The editor notices changes on disk all the time, and Package Control counts on that.
            desk.player.begin({"command": f"{verb}_packages", "args": {"packages": ["Ferrite"]}})
            desk.app.loop.post(lambda: watch(100))
            seconds = desk.player.finish()
            check(not desk.step(wait=3)["dialogs"], f"{verb} showed a dialog")
            report(verb, seconds)
            return list(installed.glob("native/*/*/*"))

        def watch(times: int) -> None:
            desk.app.notice_changes()
            if times:
                desk.app.loop.post(lambda: watch(times - 1), 0.05)

        def use() -> None:
            desk.at("a.js", "Ca‸rt")
            check(desk.command("goto_usage")["file"].endswith("b.js"), "Goto Usage did not work")

        (old,) = manage("install")
        check("stands down" in desk.step(wait=0)["text"], "the install message did not show")
        use()
        _publish_another(old, listing)
        (new,) = manage("upgrade")
        use()
        check(new != old and str(new) in desk.step(palette="Ferrite: Status")["text"], "the old binary is still in use")
        manage("remove")
        check(not installed.exists(), "its folder is still there")
        check("goto_usage" not in desk.step(list="commands")["commands"], "its commands are still there")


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
