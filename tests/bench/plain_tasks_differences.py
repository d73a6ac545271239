"""The ways in which Ferrite's text may differ from the original PlainTasks', under their names in the manual.

Each rule takes one kind of difference out of both texts. A press is explained only if that leaves them equal.
"""

from __future__ import annotations

import difflib
import re
from typing import Callable, NamedTuple

ARCHIVE = "ctrl+shift+a"
SORTS = ("f5", "f7")
TOGGLES = ("ctrl+d", "alt+c")
NEW = ("ctrl+enter", "ctrl+shift+enter")

BULLET = r"(?:[-❍❑■□☐▪▫–—≡→›+✓✔☑√✘❌x]|\[[ x-]\])"
TASK = re.compile(rf"\s*{BULLET}(?:\s|$)")
FINISHED = re.compile(r"\s*(?:(?:[+✓✔☑√✘❌x]|\[[x-]\])(?:\s|$)|-\s.*@(?:done|cancelled)\b)")
HEADING = re.compile(r"\s*(\S.*?)\s*:\s*(?:@\S+(?:\(.*?\))?\s*)*$")
NEW_BULLET = re.compile(r"\s*(?:⬜|X|\[[X+]?\]|(?:[-*+]|\d+[.)])\s+\[[ xX+-]?\])(?:\s|$)")
STAMP = re.compile(r"\s@(?:done|cancelled)\b\s*(\([^)]*\))?")


class Press(NamedTuple):
    before: str
    row: int
    key: str
    settings: dict[str, object]
    ours: str
    theirs: str
    raised: bool
    """Whether the original ended in an exception."""

    @property
    def lines(self) -> list[str]:
        return self.before.split("\n")

    @property
    def line(self) -> str:
        return self.lines[self.row]

    def describe(self) -> str:
        changes = difflib.unified_diff(self.theirs.split("\n"), self.ours.split("\n"), "original", "Ferrite", n=0)
        return "\n".join([f"{self.key} on {self.line!r} with {self.settings}", *map(repr, list(changes)[:12])])


Rule = Callable[[Press, "list[str]"], "list[str]"]


def depth(line: str) -> int:
    spaced = line.expandtabs(2)
    return len(spaced) - len(spaced.lstrip())


def words(line: str) -> str:
    """What tells a line after any command."""
    return " ".join(re.sub(rf"^\s*{BULLET}\s|@project\(.*", "", line).split())


def is_note(line: str) -> bool:
    return bool(line.strip()) and not (TASK.match(line) or HEADING.match(line) or re.match(r"\s*(---|＿)", line))


def under(lines: list[str], row: int) -> list[str]:
    """The lines that are indented under one, without the notes."""
    rest = [line for line in lines[row + 1 :] if line.strip() and not is_note(line)]
    return rest[: next((at for at, line in enumerate(rest) if depth(line) <= depth(lines[row])), len(rest))]


def without(press: Press, lines: list[str], rows: list[int]) -> list[str]:
    """Takes out some lines of the list and their notes, wherever they have gone."""

    def text(line: str) -> str:
        # A project's path goes before a box in the original, and after it in Ferrite.
        return words(re.sub(r"\[[ xX+-]?\]\s|^\s*[X⬜]\s", "", line))

    gone = set()
    for row in rows:
        gone.add(text(press.lines[row]))
        for note in press.lines[row + 1 :]:
            if not is_note(note):
                break
            gone.add(text(note))
    gone.discard("")
    has_prefix = press.settings.get("project_tag") is False
    return [
        line
        for line in lines
        if text(line) not in gone and not (has_prefix and any(text(line).endswith(f": {it}") for it in gone))
    ]


def without_own_line(press: Press, lines: list[str]) -> list[str]:
    """Leaves what is above and below the line of the caret."""
    return lines[: press.row] + lines[len(lines) - (len(press.lines) - press.row - 1) :]


def read_otherwise(is_such: Callable[[str], object]) -> Rule:
    def rule(press: Press, lines: list[str]) -> list[str]:
        if press.key in (ARCHIVE, *SORTS):
            return without(press, lines, [row for row, line in enumerate(press.lines) if is_such(line)])
        return without_own_line(press, lines) if is_such(press.line) else lines

    return rule


def is_symbol_heading(line: str) -> bool:
    return bool(HEADING.match(line)) and not TASK.match(line) and not re.match(r"\s*#?\s?\w", line)


def tabs(press: Press, lines: list[str]) -> list[str]:
    return [re.sub(r"[ \t]+", " ", line) for line in lines] if "\t" in press.before + press.ours else lines


def blank_lines(press: Press, lines: list[str]) -> list[str]:
    return [line.rstrip() for line in lines if line.strip()] if press.key in (ARCHIVE, *SORTS) else lines


def rule_line(press: Press, lines: list[str]) -> list[str]:
    return without_own_line(press, lines) if press.key in NEW and press.line.strip().startswith("＿") else lines


def open_subtasks(press: Press, lines: list[str]) -> list[str]:
    def is_held(row: int) -> bool:
        return any(TASK.match(line) and not FINISHED.match(line) for line in under(press.lines, row))

    finished = [row for row, line in enumerate(press.lines) if FINISHED.match(line)]
    return without(press, lines, list(filter(is_held, finished))) if press.key == ARCHIVE else lines


def outer_notes(press: Press, lines: list[str]) -> list[str]:
    rows, task = [], None
    for row, line in enumerate(press.lines):
        if not is_note(line):
            task = line if FINISHED.match(line) else None
        elif task and (depth(line) < depth(task) or re.match(r"\s*(#+\s|[-–—≡→›])", line)):
            rows.append(row)
    return without(press, lines, rows) if press.key == ARCHIVE else lines


def project_paths(press: Press, lines: list[str]) -> list[str]:
    """Takes the path off the tasks under a finished project, under a task, or under a heading that is new."""
    changed = set()
    for row, line in enumerate(press.lines):
        if TASK.match(line) or is_symbol_heading(line):
            changed.update(map(words, under(press.lines, row)))

    def pathless(line: str) -> str:
        known = [it for it in changed if words(line) == it or words(line).endswith(f": {it}")]
        return f" - {max(known, key=len)}" if known and FINISHED.match(line) else line

    return list(map(pathless, lines)) if press.key == ARCHIVE else lines


def archive_order(press: Press, lines: list[str]) -> list[str]:
    start = next((row for row, line in enumerate(lines) if line.strip() == "Archive:"), len(lines))
    return lines[:start] + sorted(lines[start:]) if press.key == ARCHIVE else lines


def sort_order(press: Press, lines: list[str]) -> list[str]:
    signs = r"@due\(|high\b|^\s*---|@(critical|low)[-.\w]"
    is_affected = press.key in SORTS and any(re.search(signs, line) for line in under(press.lines, press.row))
    return lines[: press.row] + sorted(lines[press.row :]) if is_affected else lines


def after_the_stamp(press: Press, lines: list[str]) -> list[str]:
    stamp = STAMP.search(press.line)
    if not (press.key in TOGGLES and FINISHED.match(press.line) and stamp):
        return lines
    kept = re.sub(r"@(lasted|wasted|project)\(.*?\)", "", press.line[stamp.end() :]).split()
    own = " ".join(word for word in lines[press.row].split(" ") if word not in kept)
    return [*lines[: press.row], own, *lines[press.row + 1 :]]


def unread_date(press: Press, lines: list[str]) -> list[str]:
    is_empty_tag_added = press.key == "f4" and press.theirs.split("\n")[press.row] == f"{press.line} @due()"
    return without_own_line(press, lines) if is_empty_tag_added and press.ours == press.before else lines


def more_durations(press: Press, lines: list[str]) -> list[str]:
    has_units = any(re.search(r"@(lasted|wasted)\(\d+[wdhms]", line) for line in under(press.lines, press.row))
    if not (press.key in TOGGLES and has_units):
        return lines
    return [*lines[: press.row], re.sub(r" @total\(.*?\)", "", lines[press.row]), *lines[press.row + 1 :]]


def exception(press: Press, lines: list[str]) -> list[str]:
    if not press.raised or press.key == ARCHIVE:
        return lines
    return sorted(lines) if press.key in SORTS else without_own_line(press, lines)


# Those that count rows come before those that take rows out.
DIFFERENCES: dict[str, Rule] = {
    "Text after a stamp": after_the_stamp,
    "The archive's rule": rule_line,
    "Sorting by meaning": sort_order,
    "A date that cannot be read": unread_date,
    "More durations": more_durations,
    "Exceptions": exception,
    "More bullets": read_otherwise(NEW_BULLET.match),
    "More headings": read_otherwise(is_symbol_heading),
    "Open subtasks": open_subtasks,
    "Notes that stay": outer_notes,
    "Project paths": project_paths,
    "Tabs": tabs,
    "Blank lines": blank_lines,
    "The archive's order": archive_order,
}


def explain(press: Press) -> list[str]:
    """The fewest rules that it takes, or none if all together do not explain the difference."""

    def suffice(names: list[str]) -> bool:
        ours, theirs = press.ours.split("\n"), press.theirs.split("\n")
        for name in names:
            ours, theirs = DIFFERENCES[name](press, ours), DIFFERENCES[name](press, theirs)
        return ours == theirs

    needed = list(DIFFERENCES)
    if not suffice(needed):
        return []
    for name in DIFFERENCES:
        fewer = [other for other in needed if other != name]
        needed = fewer if suffice(fewer) else needed
    return needed
