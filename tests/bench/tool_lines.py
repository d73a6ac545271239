"""Runs the installed compilers and interpreters on broken files: does each line that they print open the right place?

A `~` in a source stands for a run of blank lines, so that each line to be reported has a number of its own. With
`--corpus`, the lines are those of `grep` and `git` in that tree.
"""

from __future__ import annotations

import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator, NamedTuple

from .measure import Options
from .opener import OPEN_INCLUDE, OPEN_URL, opener

FIRST_LINE, STEP = 117, 20
SAMPLE = 300


class Trial(NamedTuple):
    file: str
    source: str
    commands: list[str]
    """For the shell, with `{}` for the file. Each runs with its relative path, and again with its full one."""


class Line(NamedTuple):
    tool: str
    text: str
    column: int
    """Inside the file's name."""
    file: Path
    number: int | None


PYTHON = f'"{sys.executable}" -B'
TRIALS = [
    Trial(
        "src/cart.c",
        "int f(void) {~return missing;~}  int g(int x) { x = ; }",
        ["gcc -fsyntax-only {}", "gcc -fsyntax-only -fdiagnostics-color=always {}", "clang -fsyntax-only {}"],
    ),
    Trial(
        "src/rates.cpp", "~template <class T> void f(T t) { t.no(); }~int main() { f(1); }", ["g++ -fsyntax-only {}"]
    ),
    Trial("src/solve.f90", "program p~open (1, file='none', status='old')\nend", ["gfortran {} -o solve && ./solve"]),
    Trial("src/grammar.y", "%%~start: missing;", ["bison -o out.c {}"]),
    Trial(
        "src/stock.rs",
        'fn main() {~let unused = 1;~panic!("no"); }',
        ["rustc -g {} -o stock && RUST_BACKTRACE=1 ./stock"],
    ),
    Trial("src/serve.go", 'package main\nfunc f() {~panic("no") }\nfunc main() {~f() }', ["go run {}"]),
    Trial("src/broken.go", "package main\nfunc main() {~missing() }", ["go build {}"]),
    Trial(
        "java/org/shop/Cart.java",
        "package org.shop; class Cart {~static void f() { throw new Error(); }"
        "~public static void main(String[] a) { f(); } }",
        ["javac -d out {} && java -cp out org.shop.Cart"],
    ),
    Trial(
        "java/org/bank/Cart.java", "package org.bank; class Cart {~int f() { return missing; } }", ["javac -d out {}"]
    ),
    Trial("src/Main.hs", "main :: IO ()~main = missing", ["ghc -fno-code {}", "ghc -fno-code -ferror-spans {}"]),
    Trial(
        "src/Till.cs",
        "class Till {~static void Main() { int unused; throw new System.Exception(); } }",
        ["mcs -debug {} -out:till.exe && mono --debug till.exe"],
    ),
    Trial("web/site.scss", "~a { color: $missing; }", ["sassc {}"]),
    Trial("web/cart.php", "<?php~echo $n;~function f() { throw new Error(); }~f();", ["php -d display_errors=1 {}"]),
    Trial("web/broken.php", "<?php~echo 1 1;", ["php -d display_errors=1 -l {}"]),
    Trial("web/app.js", "~function f() { null.x; }~f();", ["node {}"]),
    Trial("web/module.mjs", "~throw new Error();", ["node {}"]),
    Trial("web/types.ts", '~const n: number = "";', ["tsc --noEmit {}", "tsc --noEmit --pretty {}"]),
    Trial(
        "shop/cart.py",
        'import warnings\ndef f():~    warnings.warn("w")~    1 / 0~f()',
        [f"{PYTHON} {{}}", f"echo c | {PYTHON} -m pdb {{}}"],
    ),
    Trial("shop/syntax.py", "~def f(:", [f"{PYTHON} {{}}"]),
    Trial(
        "tests/test_cart.py", "~def test_total(): assert 1 == 2", [f"{PYTHON} -m pytest -p no:cacheprovider -v {{}}"]
    ),
    Trial("tools/report.pl", 'use Carp;~warn "w";~sub f { confess "no" }~f();', ["perl {}"]),
    Trial("tools/task.rb", '~def f; raise "no"; end~f', ["ruby {}"]),
    Trial("tools/init.lua", '~local function f() error("no") end~f()', ["lua5.4 {}"]),
    Trial("tools/build.tcl", "~frob", ["tclsh {}"]),
    Trial("tools/sum.awk", "~BEGIN { print 1 +; }", ["gawk -f {}", "mawk -f {}"]),
    Trial("tools/fix.sed", "~s/a", ["sed -f {}"]),
    Trial(
        "bin/setup.sh",
        "~frob~echo ${unset?}",
        [f"{shell} {{}}" for shell in ("bash", "dash", "zsh", "ksh", "mksh", "busybox sh")],
    ),
    Trial("bin/setup.fish", "~frob", ["fish -N {}"]),
    Trial("bin/setup.ps1", "~frob", ["pwsh -NoProfile -File {}"]),
    Trial("build/rules.mk", "all:~\tfalse", ["make -f {}"]),
    Trial("build/setup.cmake", "~frob()", ["cmake -P {}"]),
    Trial("conf/site.xml", "<a>~</b>", ["xmllint {}"]),
    Trial(
        "docs/notes.txt",
        "~needle\nafter",
        ["grep -HnA1 needle {}", "grep -Hn --color=always needle {}", "rg --vimgrep needle {}"],
    ),
]


def run(options: Options) -> None:
    folder = options.corpus or options.scratch / "my shop"
    lines = list(from_corpus(folder) if options.corpus else from_trials(folder))
    log = options.scratch / "output.log"
    log.write_text("".join(f"{line.text}\n" for line in lines), "utf-8")
    print(f"{len(lines)} lines of {', '.join(sorted({line.tool for line in lines}))}", flush=True)
    with opener(folder, options.scratch) as person:
        for name, step in [("Open URL", OPEN_URL), ("Open-Include", OPEN_INCLUDE)]:
            start = right = 0
            for line in lines:
                state = person.press(step, log, start + line.column)
                start += len(line.text) + 1
                if state["file"] == str(line.file) and line.number in (None, state["line"]) and not state["panel"]:
                    right += 1
                else:
                    print(
                        f"{name}, {line.tool}: {line.text[:150]!r} gave",
                        state["panel"] or (state["file"], state["line"]),
                    )
            print(f"{name}: {right} of {len(lines)} open the right file and line", flush=True)


def printed(command: str, folder: Path) -> list[str]:
    offline = {
        "GOPROXY": "off",
        "GOTOOLCHAIN": "local",
        "POWERSHELL_TELEMETRY_OPTOUT": "1",
        "POWERSHELL_UPDATECHECK": "Off",
    }
    done = subprocess.run(
        command, shell=True, cwd=folder, env={**os.environ, **offline}, check=False,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )  # fmt: skip
    return done.stdout.decode("utf-8", "replace").replace("\r", "").split("\n")


def from_trials(folder: Path) -> Iterator[Line]:
    """Every line that has the file's name and one of its numbers, whatever their order and form."""
    for trial in TRIALS:
        file, (head, *pieces) = folder / trial.file, trial.source.split("~")
        for index, piece in enumerate(pieces):
            head += "\n" * (FIRST_LINE + STEP * index - 1 - head.count("\n")) + piece
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"{head}\n")
        numbers = "|".join(str(FIRST_LINE + STEP * index + next_) for index in range(len(pieces)) for next_ in (0, 1))
        for command in trial.commands:
            tool = "python" if PYTHON in command else command.split()[0]
            if tool != "python" and not shutil.which(tool):
                continue
            texts = [
                text for path in (trial.file, file) for text in printed(command.replace("{}", f'"{path}"'), folder)
            ]
            for text in dict.fromkeys(texts):
                number = re.search(rf"(?<![0-9])({numbers})(?![0-9])", text.replace(str(folder.parent), ""))
                if file.name in text and (number or f"{file.name}::" in text):
                    yield Line(tool, text, text.index(file.name) + 1, file, int(number[1]) if number else FIRST_LINE)


def from_corpus(folder: Path) -> Iterator[Line]:
    """`grep -Z` prints the same lines with a NUL after each name."""
    grep = "grep -rnI -C1 -m2 --no-group-separator --exclude-dir=.git -E '(TODO|return|http)'"
    found = []
    for text, twin in zip(printed(grep, folder), printed(f"{grep} -Z", folder)):
        name, _, rest = twin.partition("\0")
        number = re.match(r"[0-9]+", rest)
        if number:
            column = len(name) - len(os.path.basename(name)) + 1
            found.append(Line("grep", text[:1000], column, (folder / name), int(number[0])))
    yield from random.Random(1).sample(found, min(SAMPLE, len(found)))
    for name in random.Random(1).sample(
        sorted({line.file for line in found}), min(SAMPLE // 6, len({it.file for it in found}))
    ):
        relative = str(name.relative_to(folder))
        diff = subprocess.run(
            ["git", "diff", "--no-index", "--", os.devnull, relative], cwd=folder, check=False, capture_output=True
        )
        header = next(it for it in diff.stdout.decode("utf-8", "replace").split("\n") if it.startswith("+++ "))
        yield Line("git", header, len(header.rstrip('\t"')) - 1, name, None)
