"""OverrideAudit's bulk diff on generated packages, beside the original."""

from __future__ import annotations

import random
import shutil
import time
import zipfile
from pathlib import Path

from ferrite_headless.editor.application import BUILD

from .measure import Options, Played, check, data_dir, duration, play, report

PACKAGES, OVERRIDES, ENTRIES, LINES = 150, 500, 60, 300
RUNS = 5
BULK_DIFF = {"command": "override_audit_diff_report"}


def run(options: Options) -> None:
    project = options.scratch / "app"
    project.mkdir()
    for scale in options.scales:
        packages, overrides = int(PACKAGES * scale), int(OVERRIDES * scale)
        generate(data_dir(project), packages, overrides)
        print(f"\n{overrides:,} overrides in {packages:,} packages", flush=True)
        ours, original = bulk_diff(project, overrides, None), options.original("OverrideAudit")
        peer = original and bulk_diff(project, overrides, original).median("seconds", slice(1, None))
        ui = duration(ours.median("ui_seconds", slice(1, None)))
        report("bulk diff", ours.median("seconds", slice(1, None)), "original", peer, UI=ui)
        report("the first, with keeping the bases after it", ours.states[0]["seconds"])
        shutil.rmtree(data_dir(project))


def generate(data: Path, packages: int, overrides: int) -> None:
    """Each override has three lines changed."""
    chance, packed_at = random.Random(1), time.localtime(time.time() - 86400)[:6]
    words = ["".join(chance.choices("abcdefghilmnorstuv", k=chance.randint(2, 9))) for _ in range(500)]
    lines = [f"    {' '.join(chance.choices(words, k=chance.randint(1, 8)))}\n" for _ in range(20_000)]
    for folder in ("Installed Packages", "Packages/User"):
        (data / folder).mkdir(parents=True)
    (data / "Packages/User/OverrideAudit.status").write_text(f"{BUILD},False")
    for package in range(packages):
        with zipfile.ZipFile(data / f"Installed Packages/P{package}.sublime-package", "w") as archive:
            for entry in range(ENTRIES):
                is_overridden = entry * packages + package < overrides
                name, content = f"d{entry % 5}/f{entry}.txt", chance.choices(lines, k=LINES if is_overridden else 30)
                archive.writestr(zipfile.ZipInfo(name, packed_at), "".join(content), zipfile.ZIP_DEFLATED)
                if is_overridden:
                    for index in chance.sample(range(LINES), 3):
                        content[index] = "mine\n"
                    path = data / f"Packages/P{package}" / name
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_text("".join(content))


def bulk_diff(project: Path, overrides: int, packages: dict[str, str] | None) -> Played:
    played = play(project, [*[{**BULK_DIFF, "quiet": True}] * RUNS, BULK_DIFF], packages)
    check(played.states[-1]["text"].count("\n        +mine") == 3 * overrides, "the changed lines")
    return played
