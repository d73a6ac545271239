"""Replays a git repository's releases as upgrades of a package: does Ferrite merge and follow moves as git does?"""

from __future__ import annotations

import itertools
import re
import shutil
import subprocess
import time
import zipfile
from collections import Counter
from pathlib import Path
from typing import Iterator, NamedTuple

from ferrite_headless.cli import session
from ferrite_headless.editor.application import BUILD
from ferrite_headless.player import Player

from .measure import Options, check, output_of

RELEASES = 16
# Each step of the headless editor looks at every file in the data folder.
BATCH = 50
CONFLICT = re.compile(r"^(<{7,}) override\n.*?^>{7,} packed file\n", re.MULTILINE | re.DOTALL)
NOTE = re.compile(
    r"^  P/(.+)\.txt: the packed file (?:has been removed|seems to have moved to (.+)\.txt \()", re.MULTILINE
)
LABELS = ("-L", "override", "-L", "old packed file", "-L", "packed file")
DAY = 86400


class History:
    def __init__(self, repository: Path) -> None:
        self.git = ("git", "-C", repository)
        self._texts: dict[str, str | None] = {}

    def releases(self) -> list[str]:
        """The tags, by date, thinned evenly."""
        tags = output_of(*self.git, "tag", "--sort=creatordate").decode().split()
        check(len(tags) >= 3, "the corpus is a git repository with three tags or more")
        return list(dict.fromkeys(tags[index * (len(tags) - 1) // (RELEASES - 1)] for index in range(RELEASES)))

    def files(self, release: str) -> dict[str, str]:
        """Each path with the id of its content."""
        rows = output_of(*self.git, "ls-tree", "-rz", release).decode().split("\0")[:-1]
        return {row.partition("\t")[2]: row.split()[2] for row in rows if row.startswith("100")}

    def text(self, blob: str) -> str | None:
        """As a buffer holds it, so that git merges the same lines. `None` unless it is UTF-8 text."""
        if blob not in self._texts:
            try:
                text = output_of(*self.git, "cat-file", "blob", blob).decode("utf-8-sig")
            except UnicodeDecodeError:
                text = "\0"
            self._texts[blob] = None if "\0" in text else re.sub("\r\n?", "\n", text)
        return self._texts[blob]

    def texts(self, release: str) -> dict[str, str]:
        """By path, with `.txt` added."""
        texts = {f"{path}.txt": self.text(blob) for path, blob in self.files(release).items()}
        return {name: text for name, text in texts.items() if text}

    def moves(self, old: str, new: str) -> dict[str, str]:
        names = output_of(*self.git, "diff", "-z", "-M", "-l0", "--diff-filter=R", "--name-status", old, new)
        fields = names.decode().split("\0")
        return dict(zip(fields[1::3], fields[2::3]))


class Upgrade(NamedTuple):
    label: str
    base: str
    own: str
    upstream: str


def run(options: Options) -> None:
    if options.corpus is None:
        print("skipped: it needs --corpus, a git repository")
        return
    history = History(options.corpus)
    compare_moves(history, options.scratch / "data")
    compare_merges(history, options.scratch)


def upgrades(history: History) -> Iterator[Upgrade]:
    """Of three releases, the override is the second, which took changes early, or the first, which held some back."""
    releases = history.releases()
    files = {release: history.files(release) for release in releases}
    seen = set()
    for step in (1, 2):
        for first, middle, last in zip(releases, releases[step:], releases[2 * step :]):
            for trio, path in itertools.product([(first, middle, last), (middle, first, last)], files[first]):
                blobs = tuple(files[release].get(path, "") for release in trio)
                if all(blobs) and len(set(blobs)) == 3 and blobs not in seen:
                    seen.add(blobs)
                    texts = [text for text in map(history.text, blobs) if text is not None]
                    if len(set(texts)) == 3:
                        yield Upgrade(f"{path} ({', '.join(trio)})", *texts)


def pack(data: Path, files: dict[str, str], age_days: int) -> None:
    """Every name must end in `.txt`, so that the editor loads nothing of the corpus."""
    (data / "Installed Packages").mkdir(parents=True, exist_ok=True)
    packed_at = time.localtime(time.time() - age_days * DAY)[:6]
    with zipfile.ZipFile(data / "Installed Packages/P.sublime-package", "w") as archive:
        for name, text in files.items():
            archive.writestr(zipfile.ZipInfo(name, packed_at), text)


def override(data: Path, files: dict[str, str]) -> None:
    for name, text in {
        "User/OverrideAudit.status": f"{BUILD},False",
        **{f"P/{n}": t for n, t in files.items()},
    }.items():
        (data / "Packages" / name).parent.mkdir(parents=True, exist_ok=True)
        (data / "Packages" / name).write_bytes(text.encode())


def compare_moves(history: History, data: Path) -> None:
    """Every file that the next release lacks is overridden."""
    releases = history.releases()
    counts: Counter[str] = Counter()
    for old, new in zip(releases, releases[1:]):
        before, after = history.texts(old), history.texts(new)
        gone = {name: text for name, text in before.items() if name not in after}
        pack(data, before, age_days=9)
        override(data, gone)
        with session.editor(None, str(data)) as app:
            player = Player(app)
            player.play({"command": "override_audit_override_report", "quiet": True})
            pack(data, after, age_days=1)
            report = player.play({"command": "override_audit_override_report", "args": {"only_expired": True}})
        shutil.rmtree(data)
        ours, gits = dict(NOTE.findall(report["text"])), history.moves(old, new)
        check(len(ours) == len(gone), f"each file that {new} lacks has its note")
        for path, place in ours.items():
            gits_place = gits.get(path, "")
            verdict = ("moved" if place else "removed") + " here, " + ("moved" if gits_place else "removed") + " in git"
            counts[verdict + (", elsewhere" if place and gits_place not in ("", place) else "")] += 1
            if place != gits_place:
                print(f"{path} ({old}, {new}): {place or 'removed'}; in git, {gits_place or 'removed'}")
    print(
        f"{sum(counts.values()):,} packed files have gone", *(f"{n:,} {it}" for it, n in counts.most_common()), sep="\n"
    )


def compare_merges(history: History, scratch: Path) -> None:
    cases = list(upgrades(history))
    counts: Counter[str] = Counter()
    for start in range(0, len(cases), BATCH):
        batch = cases[start : start + BATCH]
        for case, text in zip(batch, merged_by_ferrite(batch, scratch / "data")):
            count(counts, case, text, merged_by_git(case, scratch))
    print(
        f"{len(cases):,} merges, of which {counts['same']:,} have git's text, markers and all\n"
        f"{counts['clean']:,} are clean in git; {counts['clean and same']:,} are clean here, with the same text\n"
        f"{counts['conflicted']:,} conflict in git; here {counts['longer']:,} have longer conflicts, "
        f"{counts['shorter']:,} shorter ones and {counts['clean only here']:,} none\n"
        f"{counts['lines']:,} lines are in conflicts, against git's {counts['lines in git']:,}"
    )


def merged_by_ferrite(batch: list[Upgrade], data: Path) -> list[str]:
    cases = {f"{index}.txt": case for index, case in enumerate(batch)}
    pack(data, {name: case.base for name, case in cases.items()}, age_days=9)
    override(data, {name: case.own for name, case in cases.items()})
    texts = []
    with session.editor(None, str(data)) as app:
        player = Player(app)
        player.play({"command": "override_audit_override_report", "quiet": True})
        pack(data, {name: case.upstream for name, case in cases.items()}, age_days=1)
        for name, case in cases.items():
            player.play({"open": str(data / "Packages/P" / name), "quiet": True})
            state = player.play({"command": "ferrite_overrides_merge"})
            check(not state["errors"] and not state["dialogs"], f"{case.label}: {state['errors']}{state['dialogs']}")
            texts.append(state["text"])
    shutil.rmtree(data)
    return texts


def merged_by_git(case: Upgrade, scratch: Path) -> str:
    paths = [scratch / name for name in ("own", "base", "upstream")]
    for path in paths:
        path.write_bytes(getattr(case, path.name).encode())
    git = subprocess.run(["git", "merge-file", "-p", "--no-diff3", *LABELS, *paths], stdout=subprocess.PIPE)
    check(git.returncode in range(128), f"git merges {case.label}")
    return git.stdout.decode()


def count(counts: Counter[str], case: Upgrade, ours: str, gits: str) -> None:
    here, there = (sum(found[0].count("\n") for found in CONFLICT.finditer(text)) for text in (ours, gits))
    counts.update({"lines": here, "lines in git": there, "same": int(ours == gits)})
    counts["conflicted" if there else "clean"] += 1
    counts["clean and same"] += not there and ours == gits
    counts["longer"] += 0 < there < here
    counts["shorter"] += 0 < here < there
    counts["clean only here"] += not here and there > 0
    if here > there or (not here and ours != gits):
        print(f"{case.label}: {here} lines in conflict, and {there} in git", flush=True)
