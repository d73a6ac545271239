"""Runs `robotcode analyze code` in the current folder, and also writes where each name leads.

robotcode_analysis.py DIAGNOSTICS.json JUMPS.json
"""

import json
import sys

from robotcode.cli import robotcode
from robotcode.robot.diagnostics.namespace_analyzer import NamespaceAnalyzer

if __name__ == "__main__":
    jumps, analyse = [], NamespaceAnalyzer.run

    def run(self, *arguments):
        result = analyse(self, *arguments)
        for kind, references in [("keyword", result.keyword_references), ("variable", result.variable_references)]:
            for definition, places in references.items():
                for place in places if definition.source and definition.line_no > 0 else ():
                    start = place.range.start
                    if "NOT_FOUND" not in str(getattr(definition, "type", "")):
                        target = {"target": definition.source, "target_line": definition.line_no}
                        jumps.append(
                            {
                                "kind": kind,
                                "path": self._source,
                                "line": start.line,
                                "column": start.character,
                                **target,
                            }
                        )
        return result

    NamespaceAnalyzer.run = run
    try:
        robotcode(["analyze", "code", "--no-cache-namespaces", "--output-format", "json", "--output-file", sys.argv[1]])
    finally:
        with open(sys.argv[2], "w") as file:
            json.dump(jumps, file)
