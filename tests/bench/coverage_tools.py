"""What coverage tools write, read in the plainest way."""

from __future__ import annotations

import html
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Dict
from xml.etree import ElementTree

Lines = Dict[int, bool]
"""Whether each has run."""


def read(path: Path) -> dict[str, Lines | None] | None:
    """A report's files, if it is one. Go's have no lines to compare."""
    if path.suffix not in (".xml", ".info", ".lcov", ".out"):
        return None
    text = path.read_text("utf-8-sig", errors="replace")
    files: dict[str, Lines] = {}

    def add(name: str, number: str, has_run: bool) -> None:
        files[name][int(number)] = files[name].get(int(number), False) or has_run

    if text.startswith("mode:"):
        return dict.fromkeys(re.findall(r"(?m)^(.+\.go):", text))
    for name, record in re.findall(r"(?ms)^SF:(.*?)$(.*?)^end_of_record", text):
        files.setdefault(name, {})
        for number, hits in re.findall(r"(?m)^DA:(\d+),(\d+)", record):
            add(name, number, hits != "0")
    if re.search(r"<(coverage|report) ", text[:1000]):
        root = ElementTree.fromstring(text)
        for file in root.iter("file"):
            name = file.get("path") or file.attrib["name"]
            files[name] = {
                int(it.attrib["num"]): it.get("count") != "0"
                for it in file.findall("line")
                if it.get("type") != "method"
            }
        for each in root.findall(".//class[@filename]"):
            name = f"{root.findtext('sources/source', '.')}/{each.attrib['filename']}"
            files.setdefault(name, {})
            for line in each.findall("lines/line"):
                add(name, line.attrib["number"], line.get("hits") != "0")
        for package in root.iter("package"):
            for file in package.findall("sourcefile"):
                lines = {int(it.attrib["nr"]): it.get("ci") != "0" for it in file.findall("line[@ci]")}
                files[f"{package.get('name')}/{file.get('name')}"] = lines
    return dict(files) or None


def totals(report: Path, project: Path) -> dict[str, str]:
    """The tool's own for each file: `3/5`, or for Go a percentage."""
    text = report.read_text("utf-8-sig", errors="replace")
    if text.startswith("mode:"):
        with tempfile.TemporaryDirectory() as scratch:
            page = Path(scratch, "page.html")
            subprocess.run(["go", "tool", "cover", "-html", report, "-o", page], cwd=report.parent, check=True)
            return dict(re.findall(r'<option value="file\d+">(.*) \((.*)%\)<', html.unescape(page.read_text())))
    for path in project.rglob("coverage.json"):
        files = json.loads(path.read_text())["files"]
        return {name: "{covered_lines}/{num_statements}".format(**it["summary"]) for name, it in files.items()}
    for path in project.rglob("coverage-summary.json"):
        return {name: "{covered}/{total}".format(**it["lines"]) for name, it in json.loads(path.read_text()).items()}
    for path in project.rglob("summary.json"):
        return {
            it["filename"]: "{line_covered}/{line_total}".format(**it) for it in json.loads(path.read_text())["files"]
        }
    for path in project.rglob("coverage-xml/index.xml"):
        files = ElementTree.parse(path).findall(".//{*}file")
        return {
            it.attrib["href"][:-4]: "{executed}/{executable}".format(**it.findall(".//{*}lines")[0].attrib)
            for it in files
        }
    found = {}
    for package in ElementTree.fromstring(text).iter("package") if "<report " in text[:1000] else ():
        for file in package.findall("sourcefile"):
            for counter in file.findall("counter[@type='LINE']"):
                covered, missed = int(counter.attrib["covered"]), int(counter.attrib["missed"])
                found[f"{package.get('name')}/{file.get('name')}"] = f"{covered}/{covered + missed}"
    return found


def agrees(status: str, own: str) -> bool:
    counts = re.search(r"(\d+)/(\d+) ", status)
    if counts is None or "/" in own:
        return f" {own} " in status
    return f"{100 * int(counts[1]) / max(int(counts[2]), 1):.1f}" == own
