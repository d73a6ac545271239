"""What is loaded, what is indexed, and which outside programs are there."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

import sublime

from .. import _core, package, switches
from ..editor import consent, index, jobs, replies
from ..features import FEATURES, Feature
from ..host import HOST


def show(window: sublime.Window, title: str, first: str = "") -> None:
    """In a new tab, under a text if there is one."""
    system = f"Sublime Text {sublime.version()} on {sublime.platform()}-{sublime.arch()}"
    head = [f"Ferrite {_core.__version__}, {system}, Python {sys.version.split()[0]}", f"Binary: {_core.__file__}"]
    reasons = switches.reasons_off()
    features = [f"{it.name:16} {_state(it, reasons)}" for it in FEATURES]
    programs = [(name, it) for name, module in HOST.loaded.items() for it in getattr(module, "programs", list)()]
    notes = [
        f"{name:16} {line}" for name, module in HOST.loaded.items() for line in getattr(module, "status_lines", list)()
    ]
    consents = [f"{it.project_label}: {it.summary}" for it in consent.all_given()]
    workspace, cache = index.workspace(), Path(sublime.cache_path(), package.NAME)

    def write(_: _core.Task) -> str:
        sizes = [
            f"{size.owner:16} {size.files:,} file{'s' * (size.files != 1)} in {', '.join(map(str, size.roots))}"
            for size in sorted(workspace.sizes(), key=lambda size: (size.owner, size.roots))
            if size.roots
        ]
        sections = {
            "Features": features,
            "Data in use": notes or ["none"],
            "Indexes": sizes or ["none has been needed yet"],
            f"Caches in {cache}": [f"{it.name:16} {_size(it) / 1e6:.1f} MB" for it in sorted(cache.glob("*"))]
            or ["none"],
            "Outside programs": [f"{name:16} {it}: {shutil.which(it) or 'not found'}" for name, it in programs],
            'Consent ("Ferrite: Withdraw Consent" takes it back)': consents or ["none has been given"],
        }
        parts = ["\n".join(head), *("\n  ".join([name, *lines]) for name, lines in sections.items())]
        # The report is for pasting, and the user's name is nobody's business.
        return (first + "\n\n".join(parts) + "\n").replace(os.path.join(os.path.expanduser("~"), ""), f"~{os.sep}")

    jobs.start(title, write, lambda text: replies.new_view(window, title, "text", text))


def _state(feature: Feature, reasons: dict[Feature, str]) -> str:
    if feature in reasons:
        return f"off: {reasons[feature]}"
    if feature.name in HOST.failures:
        return f"failed to load: {HOST.failures[feature.name]}"
    return "on" if switches.keys_are_on(feature.name) else 'on, without its keys: "disabled_keys" lists it'


def _size(folder: Path) -> int:
    try:
        return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    except OSError:
        return 0
