"""Starts a bug report."""

from __future__ import annotations

import json
import os
import re
from urllib.parse import urlencode

import sublime

from ... import _core, package
from ...editor import launch, replies

_REPORT = """\
Command: {command}

Input:

```

```

Expected result:

```

```

Ferrite {version}, Sublime Text {build} on {platform}-{arch}
"""


def report(window: sublime.Window, command: object) -> None:
    """In the tracker, or in a tab if none is known."""
    text = _REPORT.format(
        command=command or "(which one?)",
        version=_core.__version__,
        build=sublime.version(),
        platform=sublime.platform(),
        arch=sublime.arch(),
    )
    tracker = _tracker()
    if tracker:
        launch.open_url(f"{tracker}/new?{urlencode({'body': text})}")
        return
    # The user writes in it, so closing it must ask.
    replies.new_view(window, "IndentX Issue", "text", text).set_scratch(False)
    sublime.status_message("IndentX: this copy of Ferrite knows no tracker, so send the report to where you got it")


def _tracker() -> str | None:
    """Package Control records where it got the package; otherwise the build may know."""
    metadata = _metadata()
    issues = _site(metadata.get("issues"))
    home = _site(metadata.get("url")) or _site(_core.__repository__)
    return issues or (home and f"{home}/issues")


def _metadata() -> dict[str, object]:
    try:
        with open(os.path.join(package.FOLDER, "package-metadata.json"), encoding="utf-8") as file:
            metadata = json.load(file)
    except (OSError, ValueError):
        return {}
    return metadata if isinstance(metadata, dict) else {}


def _site(address: object) -> str | None:
    """For a package with no home page, Package Control records the address of its repository.json, which is no site."""
    if isinstance(address, str) and re.fullmatch(r"https?://\w[^\s?#]*", address) and not address.endswith(".json"):
        return address.rstrip("/")
    return None
