"""Robot Framework's checks, jumps and renames beside RobotCode and `robot --dryrun`.

They need a `--corpus`, and `robotcode` on the PATH, whose Python serves both sides. They import the corpus's libraries,
and run no test for real.
"""

from __future__ import annotations

import collections
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from robot.api import get_model

from ferrite import _core

from .measure import Options, report
from .robot import ENDINGS, query
from .trees import sources

JUMPS = 1000
RENAMES = 100
TYPOS = {"a slip": "Shuold Be Equal    1    1", "a made-up name": "Frobnicate The Widget"}
PREFIX = "Zq"
KINDS = {
    "arguments": {"DataError"},
    "variables": {"VariableNotFound", "EnvironmentVariableNotFound"},
    "syntax": {"TokenError", "ModelError", "InvalidHeader", "KeywordNameEmpty", "TestCaseNameEmpty"},
}


class Mark(NamedTuple):
    path: Path
    line: int
    column: int
    message: str
    code: str = ""


class Corpus:
    """A copy, with both tools."""

    def __init__(self, options: Options, robotcode: str) -> None:
        # It is for this program, and not for the corpus's libraries.
        os.environ.pop("PYTHONPATH", None)
        self.scratch, self.robotcode = options.scratch, robotcode
        self.python = str(Path(robotcode).with_name("python"))
        self.root = self.scratch / options.corpus.name
        shutil.copytree(options.corpus, self.root, ignore=shutil.ignore_patterns(".*"), symlinks=True)
        self.files = sources(self.root, ENDINGS)
        self.defined: dict[tuple[Path, str], bool] = {}
        self.core, self.workspace = _core.Robot(str(self.scratch / "cache")), _core.Workspace()

    def run(self, *command: str | Path) -> None:
        subprocess.run(command, cwd=self.root, stdin=subprocess.DEVNULL, capture_output=True)

    def ask(self, path: Path, point: int = 0) -> _core.RobotQuery:
        return query(self.core, self.workspace, self.root, path, self.python, point)

    def point(self, path: Path, line: int, column: int) -> int:
        return sum(len(it) + 1 for it in text_of(path).split("\n")[: line - 1]) + column

    def ours(self) -> list[Mark]:
        first, marks = self.files[0], []
        for it in self.ask(first).problems(True).all():
            line = int(it.label.rpartition(":")[2])
            marks.append(Mark(Path(it.path or first), line, it.span[0], it.title, it.annotation))
        return marks

    def theirs(self) -> tuple[list[Mark], list[dict]]:
        errors, jumps = self.scratch / "errors.json", self.scratch / "jumps.jsonl"
        self.run(self.python, Path(__file__).with_name("oracles") / "robotcode_analysis.py", errors, jumps)
        marks = [
            Mark(self.root / name, start["line"] + 1, start["character"], it["message"], it["code"])
            for name, found in json.loads(errors.read_text())["diagnostics"].items()
            for it in found
            for start in [it["range"]["start"]]
            if it["severity"] == 1
        ]
        return marks, [json.loads(line) for line in jumps.read_text().splitlines()]

    def dry_run(self) -> ElementTree.Element:
        output = self.scratch / "output.xml"
        suites = [path for path in self.files if has_tests(path)]
        top = os.path.commonpath([path.parent for path in suites])
        self.run(
            self.robotcode, "robot", "--dryrun", "--norpa", "--quiet", "-o", output, "-l", "NONE", "-r", "NONE", top
        )
        return ElementTree.parse(output).getroot()


def corpus_of(options: Options) -> Corpus | None:
    robotcode = shutil.which("robotcode")
    if robotcode and options.corpus and sources(options.corpus, ENDINGS):
        return Corpus(options, robotcode)
    print("skipped: it needs robotcode, and a --corpus with Robot data")
    return None


def text_of(path: Path) -> str:
    return path.read_text("utf-8-sig", "replace")


def has_tests(path: Path) -> re.Match | None:
    return re.search(r"(?im)^\*+ *(test cases?|tasks?)\b", text_of(path)) if path.suffix == ".robot" else None


def show(what: str, part: int, whole: int, others: list[object]) -> None:
    print(f"{what}: {part:,} of {whole:,}" + (f", {part / whole:.1%}" if whole else ""), flush=True)
    for other in random.Random(1).sample(others, min(len(others), 25)):
        print(f"  {other}"[:260])


def checks(options: Options) -> None:
    corpus = corpus_of(options)
    if corpus is None:
        return
    run = corpus.dry_run()
    errors = " ".join(it.text or "" for it in run.iterfind("errors/msg") if it.get("level") == "ERROR")
    passed = {
        Path(suite.get("source"))
        for suite in run.iter("suite")
        if suite.find("test") is not None and suite.find("status").get("status") == "PASS"
        if f"'{suite.get('source')}'" not in errors
    }
    lengths = {path: text_of(path).count("\n") + 1 for path in corpus.files}
    suites = [path for path in corpus.files if has_tests(path)]
    for path in suites:
        steps = "".join(f"    {typo}\n" for typo in TYPOS.values())
        path.write_text(
            f"{text_of(path)}\n*** {has_tests(path)[1]} ***\nProbe\n    [Template]    NONE\n{steps}", "utf-8"
        )
    ours, (theirs, jumps) = corpus.ours(), corpus.theirs()
    lines = {name: {(it.path, it.line) for it in marks} for name, marks in [("Ferrite", ours), ("RobotCode", theirs)]}
    for number, kind in enumerate(TYPOS, 4):
        for name, marked in lines.items():
            missed = [path for path in suites if (path, lengths[path] + number) not in marked]
            show(f"suites in which {name} underlines {kind}", len(suites) - len(missed), len(suites), missed[:5])

    ours, theirs = ([it for it in marks if it.line <= lengths.get(it.path, 0)] for marks in (ours, theirs))
    errors_shown(corpus, ours, theirs)
    for name, marks in [("Ferrite", ours), ("RobotCode", theirs)]:
        inside = [it for it in marks if it.path in passed]
        others = [
            it for it in inside if not re.match("no variable|(Environment v|V)ariable|.* is set neither", it.message)
        ]
        print(f"{name}'s underlines in {len(passed)} suites that pass a dry run: {len(inside)}")
        show("  not about variables, which a dry run leaves out", len(others), len(inside), others[:8])
    only = [it for it in ours if (it.path, it.line) not in lines["RobotCode"] and not it.code]
    show("Ferrite's errors on lines where RobotCode has none", len(only), len(ours), only)
    for kind in ("keyword", "variable"):
        own = [it for it in jumps if it["kind"] == kind and it["line"] < lengths.get(Path(it["path"]), 0)]
        # A name in the first column is a definition itself.
        jumps_agree(corpus, kind, sorted((it for it in own if kind == "keyword" or it["column"] > 2), key=str))


def errors_shown(corpus: Corpus, ours: list[Mark], theirs: list[Mark]) -> None:
    marked = {(it.path, it.line) for it in ours}
    for kind, codes in KINDS.items():
        wanted = [
            it
            for it in theirs
            if it.code in codes and not it.message.startswith(("Import", "Resource", "Variable file"))
        ]
        missed = [it for it in wanted if (it.path, it.line) not in marked]
        defined = [it for it in missed if kind == "variables" and is_false(corpus, it)]
        show(f"RobotCode's errors about {kind} that are shown too", len(wanted) - len(missed), len(wanted), [])
        rest = sorted(set(missed) - set(defined))
        show("  less those that are false", len(wanted) - len(missed), len(wanted) - len(defined), rest)


def is_false(corpus: Corpus, mark: Mark) -> bool:
    """The variable need not exist there, or Ferrite can show a definition."""
    before = text_of(mark.path).split("\n")[mark.line - 1][: mark.column]
    if re.search(r"(?i)(get variable value|variable should (not )?exist|set \w+ variable)\s+\S\S?$", before):
        return True
    if (mark.path, mark.message) not in corpus.defined:
        corpus.defined[mark.path, mark.message] = bool(definition(corpus, mark.path, mark.line, mark.column))
    return corpus.defined[mark.path, mark.message]


def definition(corpus: Corpus, path: Path, line: int, column: int) -> list[tuple[str, int]]:
    try:
        places = corpus.ask(path, corpus.point(path, line, column)).definition().all()
    except _core.CoreError:
        return []
    return [(it.path or str(path), int(it.label.rpartition(":")[2])) for it in places]


def jumps_agree(corpus: Corpus, kind: str, jumps: list[dict]) -> None:
    sample, wrong = random.Random(1).sample(jumps, min(len(jumps), JUMPS)), []
    for jump in sample:
        path, line = Path(jump["path"]), jump["line"] + 1
        found = definition(corpus, path, line, jump["column"])
        # In Python, RobotCode stops at the first decorator, and Ferrite at the name.
        slack = 12 if kind == "keyword" and jump["target"].endswith(".py") else 0
        # Of a variable file it may know only the file.
        slack = sys.maxsize if jump["target_line"] == 1 and kind == "variable" else slack
        if not any(file == jump["target"] and 0 <= at - jump["target_line"] <= slack for file, at in found):
            rest = text_of(path).split("\n")[line - 1][jump["column"] :]
            wrong.append(Disagreement(path, line, rest[:60], found, (jump["target"], jump["target_line"])))
    show(f"{kind} jumps that agree", len(sample) - len(wrong), len(sample), [] if kind == "variable" else wrong)
    if kind == "variable" and wrong:
        kept = kept_by_robot(corpus, {it.path for it in wrong})
        left = [it for it in wrong if not it.is_settled_by(kept.get(it.path))]
        show("  or where Robot itself sides with Ferrite", len(sample) - len(left), len(sample), left)


class Disagreement(NamedTuple):
    path: Path
    line: int
    text: str
    """From the name on."""
    ours: list[tuple[str, int]]
    theirs: tuple[str, int]

    def is_settled_by(self, kept: dict[str, list] | None) -> bool:
        if kept is None or len(self.ours) != 1:
            return False
        (file, line), name = self.ours[0], re.sub("[ _]", "", re.match(r"[\w ]*", self.text)[0]).lower()
        if name in kept:
            return kept[name] == [file, line]
        # No section gave it its value, so a variable file or the configuration did.
        return not file.endswith(ENDINGS) and self.theirs[0].endswith(ENDINGS)

    def __str__(self) -> str:
        ours, theirs = ([f"{Path(file).name}:{line}" for file, line in it] for it in (self.ours, [self.theirs]))
        return f"{self.path.name}:{self.line} {self.text[:30]!r}: {ours}, not {theirs}"


def kept_by_robot(corpus: Corpus, files: set[Path]) -> dict[Path, dict[str, list]]:
    """A resource is read through a suite that imports only it."""
    suites = {}
    for path in files:
        suite = path if has_tests(path) else path.with_name(f"{path.stem}-probe.robot")
        if suite != path:
            suite.write_text(f"*** Settings ***\nResource    {path.name}\n*** Test Cases ***\nProbe\n    Log    1\n")
        suites[str(suite)] = path
    output, listener = corpus.scratch / "kept.jsonl", Path(__file__).with_name("oracles") / "kept_variables.py"
    quiet = ["--dryrun", "--norpa", "--quiet", "-o", "NONE", "-l", "NONE", "-r", "NONE"]
    corpus.run(corpus.robotcode, "robot", *quiet, "--listener", f"{listener};{output}", "--test", "Probe", *suites)
    rows = map(json.loads, output.read_text().splitlines())
    return {suites[row["suite"]]: row["kept"] for row in rows if row["suite"] in suites}


def renames(options: Options) -> None:
    """Each gets a prefix. Every step of the dry run must then be the same keyword, with the same result."""
    corpus = corpus_of(options)
    if corpus is None:
        return
    before, errors_before = steps_of(corpus.dry_run()), corpus.theirs()[0]
    chance = random.Random(1)
    for kind, subjects in subjects_of(corpus).items():
        done, refusals = 0, []
        for path, line, pattern in chance.sample(subjects, min(len(subjects), RENAMES)):
            column = re.search(pattern, text_of(path).split("\n")[line - 1]).end()
            try:
                asked = corpus.ask(path, corpus.point(path, line, column))
                edits = asked.rename(f"{PREFIX} {asked.name_to_rename()}")
            except _core.CoreError as error:
                refusals.append(error)
                continue
            for edit in edits:
                text = text_of(Path(edit.path or path))
                for change in sorted(edit.changes, key=lambda it: it.span, reverse=True):
                    text = text[: change.span[0]] + change.new + text[change.span[1] :]
                Path(edit.path or path).write_text(text, "utf-8")
            done += 1
        show(f"{kind} renamed; the rest were refused", done, done + len(refusals), refusals)
    after, errors_after = steps_of(corpus.dry_run()), corpus.theirs()[0]
    changed = [test for test in before.keys() | after.keys() if before.get(test) != after.get(test)]
    show("tests and fixtures whose dry run is as it was", len(before) - len(changed), len(before), changed)
    count = collections.Counter((it.path, it.line, it.code) for it in errors_after)
    new = count - collections.Counter((it.path, it.line, it.code) for it in errors_before)
    show("RobotCode's errors that are new", sum(new.values()), len(errors_after), list(new))


def subjects_of(corpus: Corpus) -> dict[str, list[tuple[Path, int, str]]]:
    """Each has a pattern that ends where the caret goes."""
    found = {"keywords": [], "variables": [], "arguments and local variables": []}
    for path in corpus.files:
        for section in get_model(path).sections:
            for node in section.body:
                if type(node).__name__ == "Keyword" and node.name and not node.name.startswith("$"):
                    found["keywords"].append((path, node.lineno, r"^[| ]*"))
                    own = [it for it in node.body if type(it).__name__ == "Arguments" or getattr(it, "assign", None)]
                    lines = [it.lineno for it in own if "{" in text_of(path).split("\n")[it.lineno - 1]]
                    found["arguments and local variables"] += [(path, line, r"\{") for line in lines[:2]]
                elif type(node).__name__ == "Variable" and "{" in (node.name or ""):
                    found["variables"].append((path, node.lineno, r"\{"))
    return found


def steps_of(run: ElementTree.Element) -> dict[str, list[tuple]]:
    def plain(step: ElementTree.Element) -> tuple:
        name = re.sub(rf"[ _]|{PREFIX.lower()}", "", step.get("name", "").lower())
        return name, step.get("owner"), step.find("status").get("status")

    return {
        f"{suite.get('source')} {number}": [plain(step) for step in part.iter("kw")]
        for suite in run.iter("suite")
        for number, part in enumerate(suite)
        if part.tag in ("test", "kw")
    }


def speed(options: Options) -> None:
    """CPU time with child processes, each in a process of its own, whose start counts."""
    corpus = corpus_of(options)
    if corpus is None:
        return
    request = {
        **dict.fromkeys(("workspace", "xml_folder"), ""),
        **{key: [] for key in ("search_path", "builtin_variables", "prefixes", "profiles")},
        "is_trusted": True,
        "awaits_own_python": False,
        "arguments_inline": False,
        "folders": [{"root": str(corpus.root), "folders": [], "files": []}],
        "buffers": [{"path": str(corpus.files[0]), "text": text_of(corpus.files[0]), "is_current": True}],
        "point": 0,
        "extensions": list(ENDINGS),
        "python": corpus.python,
    }
    cache, count = corpus.scratch / "own-cache", corpus.scratch / "count"
    script = (
        f"import sys; sys.path[:0] = [{str(Path(_core.__file__).parent)!r}]; import _core\n"
        f"query = _core.RobotQuery(_core.Robot({str(cache)!r}), _core.Workspace(), {request!r}, _core.Task())\n"
        f"open({str(count)!r}, 'w').write(str(len(query.problems(True))))"
    )
    (corpus.scratch / "check.py").write_text(script, "utf-8")

    def cpu(*command: str | Path) -> float:
        import resource  # Windows has none.

        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        corpus.run(*command)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    times = collections.defaultdict(list)
    for _ in range(3):
        for folder in (cache, corpus.root / ".robotcode_cache"):
            shutil.rmtree(folder, ignore_errors=True)
        for state in ("cold", "warm"):
            ours = cpu(sys.executable, "-S", corpus.scratch / "check.py")
            times[state].append((ours, cpu(corpus.robotcode, "analyze", "code")))
    for state, pairs in times.items():
        ours, theirs = map(statistics.median, zip(*pairs))
        report(f"checking {len(corpus.files)} files, {state}", ours, "RobotCode", theirs, problems=count.read_text())
