"""Each stated limit, passed, in a process that has 2 GB of memory and a minute of processor time."""

from __future__ import annotations

import gzip
import re
import zipfile
from pathlib import Path
from typing import Any

from support.desk import lay_out, message
from support.server import serving

from .measure import Options, check, data_dir, megabytes, play, report

_MEMORY, _SECONDS = 2 << 30, 60
_DEEP, _LARGE = 1_000_000, 257 << 20


def run(options: Options) -> None:
    def attempt(limit: str, said: str, files: dict[str, Any], *steps: dict[str, Any]) -> None:
        project = options.scratch / re.sub(r"\W", "", limit)
        lay_out(project, files)
        played = play(
            project,
            [{**step, "quiet": limit == "a buffer to format"} for step in [{"open": next(iter(files))}, *steps]],
            prepare=_cap,
        )
        state = played.states[-1]
        check(said in message(state) + (state.get("text") or ""), f"{limit}: {message(state)!r} lacks {said!r}")
        report(limit, state["seconds"], heap=megabytes(played.heap))

    indent, layout, levels = {"command": "basic_indent"}, {"palette": "CFML: Format CFScript"}, "10,000 levels"
    sources = {"a.js": "export class Cart {}", "big.js": "Cart;" * (7 << 20)}
    attempt("a source file", "32 MB", sources, {"select": ["Ca‸rt"]}, {"command": "goto_usage"})
    attempt("nested JSON", levels, {"a.json": "[" * _DEEP}, indent)
    attempt("nested XML", levels, {"a.xml": "<a>" * _DEEP}, indent)
    attempt("nested CFML", levels, {"a.cfc": "component {" + "a(" * _DEEP + ")" * _DEEP}, layout)
    report_file = {"a.php": "<?php", "build/logs/clover.xml": "<coverage>" + "<a>" * _DEEP}
    attempt("a nested coverage report", levels, report_file, {"command": "ferrite_coverage_explain"})
    attempt("a buffer to format", "256 MB", {"a.json": "[" + "1," * (_LARGE // 2)}, indent)
    attempt("a result of formatting", "1024 MB", {"a.json": '{"a":' * 9000 + "{" + '"a":1,' * 200_000}, indent)
    attempt("braces in a path", "1,000 paths", {"a.txt": ""}, {"command": "fm_create"}, {"input": "{a,b}" * 40})
    variables = "".join(f"@v{level + 1} = {{{{v{level}}}}}{{{{v{level}}}}}\n" for level in range(40))
    send = {"command": "rester_http_request"}
    with serving() as server:
        server.routes["/bomb"] = (200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(_LARGE * 4), 1))
        server.routes["/loop"] = (302, {"Location": "/loop"}, b"")
        attempt("a compressed response", "256 MB", {"a.http": f"http://{server.address}/bomb"}, send)
        attempt("redirects", "10 redirects", {"a.http": f"http://{server.address}/loop"}, send)
        request = f"@v0 = a\n{variables}http://{server.address}/{{{{v40}}}}"
        attempt("variables that double", "variable", {"a.http": request}, send)
    _large_entry(data_dir(options.scratch / "anarchiveentry"))
    attempt("an archive entry", "256 MB", {"a.txt": ""}, {"command": "override_audit_diff_report"})


def _cap() -> None:
    # Windows lacks it, and the other benchmarks run there.
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (_SECONDS, _SECONDS))


def _large_entry(data: Path) -> None:
    lay_out(data, {"Packages/A/a": "mine", "Installed Packages/A.sublime-package": ""})
    with zipfile.ZipFile(
        data / "Installed Packages/A.sublime-package", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as it:
        it.writestr("a", bytes(_LARGE * 4))
