"""Runs `robotcode analyze code` in the current folder, and also writes where each name leads, one on a line.

robotcode_analysis.py DIAGNOSTICS.json JUMPS.jsonl
"""

import json
import sys

from robotcode.cli import robotcode
from robotcode.robot.diagnostics.namespace_analyzer import NamespaceAnalyzer


def jumps_of(path, result):
    for kind, references in [("keyword", result.keyword_references), ("variable", result.variable_references)]:
        for definition, places in references.items():
            if definition.source and definition.line_no > 0 and "NOT_FOUND" not in str(getattr(definition, "type", "")):
                target = {"kind": kind, "path": path, "target": definition.source, "target_line": definition.line_no}
                for start in (place.range.start for place in places):
                    yield {**target, "line": start.line, "column": start.character}


if __name__ == "__main__":
    analyse = NamespaceAnalyzer.run

    def run(self, *arguments):
        result = analyse(self, *arguments)
        # At once, since the program does not return.
        with open(sys.argv[2], "a") as file:
            file.writelines(json.dumps(jump) + "\n" for jump in jumps_of(self._source, result))
        return result

    open(sys.argv[2], "w").close()
    NamespaceAnalyzer.run = run
    robotcode(["analyze", "code", "--no-cache-namespaces", "--output-format", "json", "--output-file", sys.argv[1]])
