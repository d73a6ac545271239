"""What Drupal's completions offer in a real site, beside PHP's own tokenizer and reflection."""

from __future__ import annotations

import ctypes
import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ferrite import _core

from .drupal import ENDINGS
from .index_agreement import ORACLES, compare
from .measure import Options, duration, megabytes, play
from .trees import sources

SAMPLE = 3000
SHOWN_MISSES = 20


class Call(NamedTuple):
    path: str
    kind: str
    start: str
    name: str


class Site:
    def __init__(self, root: Path) -> None:
        self.root, self._workspace = root, _core.Workspace()

    def complete(self, path: Path, before: str, after: str) -> _core.Completions:
        request: _core.DrupalRequest = {
            "folders": [{"root": str(self.root), "folders": [], "files": []}],
            "buffers": [{"path": str(path), "text": before + after, "is_current": True}],
            "point": len(before),
            "parameters": "all",
        }
        return _core.DrupalQuery(self._workspace, request, _core.Task()).complete()


def run(options: Options) -> None:
    if not options.corpus or not shutil.which("php"):
        print("skipped: it needs php, and a --corpus that is a Drupal site")
        return
    site, paths = Site(options.corpus), sources(options.corpus, ENDINGS)
    functions(options, paths)
    own = [path for path in paths if not {"vendor", "tests", "Tests"} & set(path.relative_to(site.root).parts)]
    size(site, paths)
    hooks(options, site, own)
    for label, is_core in [("core", True), ("outside core", False)]:
        calls(site, label, [it for it in own if ("core" in it.parts) == is_core and it.suffix != ".test"])


def php(script: str, paths: list[Path]) -> list[list[str]]:
    printed = subprocess.check_output(["php", ORACLES / script], input="\n".join(map(str, paths)), text=True)
    return [line.split("\t") for line in printed.splitlines()]


class _Mallinfo(ctypes.Structure):
    _fields_ = [("first", ctypes.c_size_t * 4), ("mapped", ctypes.c_size_t), ("more", ctypes.c_size_t * 2)]
    _fields_ += [("in_use", ctypes.c_size_t), ("last", ctypes.c_size_t * 2)]


def size(site: Site, paths: list[Path]) -> None:
    """By glibc's count of the bytes in use. A list of all that a test can name needs every file parsed."""
    mallinfo = getattr(ctypes.CDLL(None), "mallinfo2", None) if sys.platform == "linux" else None
    if mallinfo is None:
        return
    mallinfo.restype, used = _Mallinfo, []
    for name, typed in [("", ""), ("shop.module", "node_"), ("tests/Shop.php", "")]:
        if name:
            site.complete(site.root / name, f"<?php {typed}", "")
        now = mallinfo()
        used.append(now.in_use + now.mapped)
    first, most, source = used[1] - used[0], used[2] - used[0], sum(path.stat().st_size for path in paths)
    print(f"{len(paths):,} files, {megabytes(source)}; the index has {megabytes(first)} and at most {megabytes(most)}")


def functions(options: Options, paths: list[Path]) -> None:
    project = options.scratch / "app"
    for path in paths:
        copy = project / path.relative_to(options.corpus or "")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    play(project, [{"open": str(sources(project, ENDINGS)[0])}, {"save": True}])
    lines = (project / "Drupal.sublime-projectcompletions").read_text("utf-8").splitlines()
    ours = {(line.partition("\t")[0], str(len(re.findall(r"\$\{\d+:", line)))) for line in lines}
    compare("global functions with their numbers of parameters", {*ours}, {*map(tuple, php("functions.php", paths))})


def calls(site: Site, label: str, paths: list[Path]) -> None:
    """The name is cut to its first letter, as when the list opens by itself."""
    every = [Call(*fields) for fields in php("calls.php", paths)]
    sample = random.Random(1).sample(every, min(SAMPLE, len(every)))
    tried, offered, missed, times = Counter(), Counter(), [], []
    for call in sample:
        content, start = Path(call.path).read_bytes(), int(call.start)
        before, after = (
            it.decode(errors="replace") for it in (content[: start + 1], content[start + len(call.name) :])
        )
        started = time.perf_counter()
        rows = site.complete(Path(call.path), before, after).rows
        times.append(time.perf_counter() - started)
        tried[call.kind] += 1
        if any(row.trigger.lower() == call.name.lower() for row in rows):
            offered[call.kind] += 1
        else:
            lines = before[:-1].split("\n")
            missed.append(
                f"{Path(call.path).relative_to(site.root)}:{len(lines)}: {lines[-1].strip()[-60:]}{call.name}"
            )
    if sample:
        share = sum(offered.values()) / len(sample)
        print(f"{label}: {share:.1%} of {len(sample):,} sampled calls, of {len(every):,}, are offered")
        print("  " + "; ".join(f"{kind} {offered[kind]:,} of {count:,}" for kind, count in tried.most_common()))
        slow = sorted(times)[len(times) * 99 // 100]
        print(f"  an answer takes {duration(statistics.median(times))}, and 1 in 100 over {duration(slow)}")
        print("".join(f"  missed: {line}\n" for line in missed[:SHOWN_MISSES]), end="")


def inserted(before: str, after: str, row: _core.Completion, addition: _core.Addition | None) -> str:
    """The buffer after a row is chosen, with each field as it comes."""
    snippet = re.sub(r"\\(.)|\$\{\d+:(\w+)\}|\$0", lambda found: found[1] or found[2] or "", row.snippet)
    text = before + snippet + after
    if addition:
        edits = _core.drupal_additions(before + after, len(before), addition.imports, addition.above, "", "  ")
        for begin, end, new in reversed(edits):
            text = text[:begin] + new + text[end:]
    return text


def hooks(options: Options, site: Site, paths: list[Path]) -> None:
    """One is valid if PHP compiles it, gives it the sample's types, and each of their classes exists."""
    samples = php("signatures.php", [path for path in paths if path.name.endswith(".api.php")])
    wanted = {name: types for _, name, types in samples if name.startswith("hook_")}
    declared = r"(?m)^(?:\w+ )*(?:class|interface|enum) (\w+)"
    known = set()
    for text in (path.read_text("utf-8", "replace") for path in sources(site.root, ENDINGS)):
        namespace = re.search(r"(?m)^namespace ([\w\\]+)", text)
        known |= {f"{namespace[1]}\\{name}" if namespace else name for name in re.findall(declared, text)}

    def lacking(types: str) -> list[str]:
        return [name for name in re.findall(r"(?<![\[\w\\])[A-Z][\w\\]*", types) if name not in known]

    forms = {
        "functions": ("shop.module", "<?php\n\nfunction ", "\n"),
        "methods": (
            "src/Hook/Shop.php",
            "<?php\n\nnamespace Drupal\\shop\\Hook;\n\nclass Shop {\n  public function ",
            "\n}\n",
        ),
    }
    for form, (name, before, after) in forms.items():
        found = site.complete(site.root / "modules/shop" / name, before, after)
        additions, files = {addition.row: addition for addition in found.additions}, {}
        for number, row in enumerate(found.rows):
            path = options.scratch / f"{form}{number}.php"
            text = inserted(before, after, row, additions.get(number))
            path.write_text(text.replace("class Shop ", f"class Shop{number} "))
            files[path] = re.findall(r"Implements (\w+)\(\)", text)[0]
        ours = {files[Path(path)]: types for path, _, types in php("signatures.php", list(files))}
        is_right = {
            hook: not lacking(types) and (types == wanted[hook] or bool(lacking(wanted[hook])))
            for hook, types in ours.items()
        }
        print(
            f"hooks as {form}: {sum(is_right.values())} are valid, of {len(files)} offered and {len(wanted)} documented"
        )
        print(
            "".join(f"  not valid: {hook} {ours.get(hook)}\n" for hook in files.values() if not is_right.get(hook)),
            end="",
        )
