"""Runs cargo-fuzz on the targets of `rust/fuzz`, seeded from the cases."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import Iterator

from . import ROOT, Failed, run

# For each target, a file of cases, and the endings of the files in it that serve as seeds.
TARGETS = {
    "cfml-script": ("cfml", ".cfc"),
    "cfml-tags": ("cfml", ".cfm"),
    "coffee": ("coffee-complete", ".coffee"),
    "coverage": ("coverage", ".xml .info .out"),
    "dates": ("plain-tasks", ".todo"),
    "http": ("rester", ".http .txt"),
    "http-response": ("rester", ".http"),
    "indent": ("indentx", ".json .xml .txt"),
    "merge": ("plain-tasks", ".todo"),
    "paths": ("open-url", ".md .txt"),
    "php": ("drupal", ".module .php .inc"),
    "robot": ("robot", ".robot .resource"),
    "tags": ("ctags", "tags"),
    "tasks": ("plain-tasks", ".todo"),
    "usage": ("goto-usage", ".js .ts .jsx .coffee"),
}
_FOLDER = ROOT / "target" / "fuzz"


def fuzz(names: list[str], seconds: int) -> None:
    if not shutil.which("cargo-fuzz"):
        raise Failed("cargo-fuzz was not found; get it with `cargo install cargo-fuzz`")
    # The parsers are safe Rust: panics, overflows, hangs and memory are what is left to find.
    command = [
        "cargo",
        "fuzz",
        "run",
        "parsers",
        "--fuzz-dir=rust/fuzz",
        "--features=libfuzzer-sys",
        "--sanitizer=none",
    ]
    command += ["--codegen-units=16", f"--target-dir={_FOLDER / 'build'}"]
    failed = []
    for name in names:
        corpus = _FOLDER / "corpus" / name
        corpus.mkdir(parents=True, exist_ok=True)
        for index, seed in enumerate(_seeds(*TARGETS[name])):
            (corpus / f"seed-{index}").write_bytes(seed.encode())
        limits = [f"-max_total_time={seconds}", "-max_len=1024", "-timeout=5", "-rss_limit_mb=1024"]
        variables = {"FERRITE_FUZZ": name, "CARGO_PROFILE_RELEASE_LTO": "off", "CARGO_PROFILE_RELEASE_STRIP": "false"}
        try:
            run([*command, corpus, "--", *limits, f"-artifact_prefix={_FOLDER / name}-"], variables)
        except Failed:
            failed.append(name)
    if failed:
        raise Failed(f"{', '.join(failed)} failed; the inputs are in {_FOLDER}")


def _seeds(cases: str, endings: str) -> Iterator[str]:
    for case in json.loads(Path(ROOT, "tests", "cases", f"{cases}.json").read_text("utf-8")):
        for name, text in case.get("files", {}).items():
            if isinstance(text, str) and name.endswith(tuple(endings.split())):
                yield f"{text[: len(text) * 2 // 3]}‸{text[len(text) * 2 // 3 :]}"
