"""The same keys on the original PlainTasks and on Ferrite, over real lists. Every difference must have a name."""

from __future__ import annotations

import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Iterator, NamedTuple

import ferrite_headless

from .measure import Options, check
from .plain_tasks_differences import DIFFERENCES, Press, explain

MANUAL = Path(__file__).parents[2] / "docs" / "plain-tasks.md"
LISTS = re.compile(r"(.*\.)?(todo|todolist|tasks|taskpaper)", re.IGNORECASE)
SETTINGS: dict[str, dict[str, object]] = {
    "default": {},
    "TaskPaper": {"taskpaper_compatible": True, "translate_tabs_to_spaces": False},
    "boxes": {
        "open_tasks_bullet": "[ ]",
        "done_tasks_bullet": "[x]",
        "cancelled_tasks_bullet": "[-]",
        "project_tag": False,
        "new_on_top": False,
    },
    "no margin": {"before_tasks_bullet_margin": 0, "done_tag": False, "header_to_task": True},
}
LINE_KEYS = ["ctrl+d", "alt+c", "ctrl+enter", "ctrl+shift+enter", "f4"]
PROJECT_KEYS = ["f5", "f7"]
LINES_EACH = 2


class Move(NamedTuple):
    name: str
    text: str
    row: int
    key: str


def run(options: Options) -> None:
    original = options.original("PlainTasks")
    paths = sorted(it for it in options.corpus.rglob("*") if LISTS.fullmatch(it.name)) if options.corpus else []
    texts = [path.read_text("utf-8-sig", errors="replace") for path in paths if path.is_file()]
    if not (original and texts):
        print("skipped: it needs --originals with PlainTasks, and a --corpus with task lists")
        return
    if not old_python():
        print("skipped: the original's patterns need Python 3.8, on the PATH or in pyenv")
        return
    manual = MANUAL.read_text("utf-8")
    for name in DIFFERENCES:
        check(f"| {name} |" in manual, f"{MANUAL.name} does not name the difference: {name}")

    presses = [press for label in SETTINGS for press in play_both(options.scratch, texts, label, original)]
    different = [press for press in presses if press.ours != press.theirs]
    print(f"{len(texts)} lists, {len(SETTINGS)} sets of settings, {len(presses):,} presses")
    print(f"{len(presses) - len(different):,} give the original's text")
    explanations = [explain(press) for press in different]
    for name, count in Counter(name for names in explanations for name in names).most_common():
        print(f"{count:6,}  {name}")
    unnamed = [press for press, names in zip(different, explanations) if not names]
    for press in unnamed[:20]:
        print(press.describe())
    check(not unnamed, f"{len(unnamed)} differences have no name")


def old_python() -> str | None:
    if sys.version_info < (3, 11):
        return sys.executable
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    return next(map(str, pyenv.glob("versions/3.8*/bin/python")), None) or shutil.which("python3.8")


def moves(texts: list[str], label: str) -> Iterator[Move]:
    """Each key on a few lines of each list, and other lines for other settings."""
    chance = random.Random(label)
    for number, text in enumerate(texts):
        lines, name = text.split("\n"), f"{number}.todo"
        headings = [row for row, line in enumerate(lines) if line.rstrip().endswith(":")]
        for keys, rows in [(LINE_KEYS, list(range(len(lines)))), (PROJECT_KEYS, headings)]:
            for key in keys:
                for row in chance.sample(rows, min(LINES_EACH, len(rows))):
                    yield Move(name, text, row, key)
        yield Move(name, text, 0, "ctrl+shift+a")


def play_both(scratch: Path, texts: list[str], label: str, original: dict[str, str]) -> Iterator[Press]:
    all_moves, started = list(moves(texts, label)), datetime.now()
    ours = play(scratch / label / "ours", all_moves, SETTINGS[label], None)
    theirs = play(scratch / label / "theirs", all_moves, SETTINGS[label], original)
    for move, our, their in zip(all_moves, ours, theirs):
        check(not our["errors"], "\n".join(our["errors"]))
        results = (timeless(state["text"], started) for state in (our, their))
        yield Press(move.text, move.row, move.key, SETTINGS[label], *results, raised=bool(their["errors"]))


def play(folder: Path, moves: list[Move], settings: dict[str, object], packages: dict[str, str] | None) -> list[Any]:
    """The state after each press, which starts from the list as it was saved."""
    (folder / "data/Packages/User").mkdir(parents=True)
    (folder / "data/Packages/User/PlainTasks.sublime-settings").write_text(json.dumps(settings))
    (folder / "p.sublime-project").write_text('{"folders": [{"path": "."}]}')
    steps: list[dict[str, object]] = []
    for number, move in enumerate(moves):
        (folder / f"{number}-{move.name}").write_bytes(move.text.encode())
        up_to_caret = "\n".join(move.text.split("\n")[: move.row + 1])
        steps += [
            {"open": f"{number}-{move.name}", "quiet": True},
            {"select": [f"{up_to_caret}‸"], "quiet": True},
            {"keys": [move.key]},
            {"close": True, "quiet": True},
        ]
    script = {"project": str(folder / "p.sublime-project"), "data_dir": str(folder / "data"), "packages": packages}
    (folder / "script.json").write_text(json.dumps({**script, "steps": steps}))
    libraries = [str(Path(ferrite_headless.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    command = [old_python() or sys.executable, "-m", "ferrite_headless", "play", str(folder / "script.json")]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, libraries))}
    printed = subprocess.run(command, check=True, capture_output=True, env=environment).stdout
    return [json.loads(line) for line in printed.splitlines()][2::4]


def timeless(text: str, started: datetime) -> str:
    """The two runs are minutes apart. Their stamps, and the times that end at those, are moved to the start."""

    def moved(found: re.Match[str]) -> str:
        late = datetime.strptime(found["stamp"], "%y-%m-%d %H:%M") - started.replace(second=0, microsecond=0)
        if not timedelta() <= late <= timedelta(days=1):
            return found[0]
        if not found["tag"]:
            return "(NOW)"
        days, hours, minutes = (int(found[name] or 0) for name in ("days", "hours", "minutes"))
        return f"(NOW) {found['tag']}({timedelta(days, hours=hours, minutes=minutes) - late})"

    stamp = r"\((?P<stamp>\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]) (?:[01]\d|2[0-3]):[0-5]\d)\)"
    spent = r" (?P<tag>@[lw]asted)\((?:(?P<days>\d+) days?)?(?:, )?(?:(?P<hours>\d+):(?P<minutes>\d\d))?\)"
    return re.sub(f"{stamp}(?:{spent})?", moved, text)
