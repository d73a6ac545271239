from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from . import (
    cfml,
    cfml_agreement,
    cfml_cfformat,
    cfml_project,
    cfml_syntax,
    coffee,
    coffee_agreement,
    coverage,
    coverage_agreement,
    ctags,
    ctags_agreement,
    ctags_ranking,
    dates_agreement,
    drupal,
    drupal_agreement,
    file_manager,
    goto_usage,
    include_agreement,
    indentx,
    indentx_agreement,
    index_agreement,
    limits,
    links,
    links_agreement,
    neighbours,
    override_agreement,
    override_audit,
    package_control,
    paths,
    plain_tasks,
    plain_tasks_agreement,
    rester,
    rester_agreement,
    rester_curl,
    robot,
    robot_peer,
    soak,
    startup,
    tool_lines,
    usage_agreement,
)
from .measure import Options

BENCHMARKS = {
    "startup": startup.run,
    "cfml": cfml.run,
    "cfml-agreement": cfml_agreement.run,
    "cfml-cfformat": cfml_cfformat.run,
    "cfml-project": cfml_project.run,
    "cfml-syntax": cfml_syntax.run,
    "coffee-complete": coffee.run,
    "coffee-complete-agreement": index_agreement.coffee,
    "coffee-complete-members": coffee_agreement.run,
    "coverage": coverage.run,
    "coverage-agreement": coverage_agreement.run,
    "ctags": ctags.run,
    "ctags-agreement": ctags_agreement.run,
    "ctags-ranking-agreement": ctags_ranking.run,
    "drupal": drupal.run,
    "drupal-agreement": drupal_agreement.run,
    "file-manager": file_manager.run,
    "file-manager-agreement": file_manager.agreement,
    "goto-usage": goto_usage.run,
    "goto-usage-agreement": usage_agreement.run,
    "indentx": indentx.run,
    "insert-date-agreement": dates_agreement.run,
    "indentx-agreement": indentx_agreement.run,
    "open-include-agreement": include_agreement.run,
    "override-audit": override_audit.run,
    "override-audit-agreement": override_agreement.run,
    "paths": paths.run,
    "links": links.run,
    "links-agreement": links_agreement.run,
    "tool-lines-agreement": tool_lines.run,
    "plain-tasks": plain_tasks.run,
    "plain-tasks-agreement": plain_tasks_agreement.run,
    "rester": rester.run,
    "rester-agreement": rester_agreement.run,
    "rester-curl-agreement": rester_curl.run,
    "robot": robot.run,
    "robot-agreement": robot.agreement,
    "robot-checks": robot_peer.checks,
    "robot-renames": robot_peer.renames,
    "robot-speed": robot_peer.speed,
    "neighbours": neighbours.run,
    "limits": limits.run,
    "soak": soak.run,
    "package-control": package_control.run,
}

parser = argparse.ArgumentParser(prog="x.py bench", description="Times Ferrite beside its peers.")
parser.add_argument("name", nargs="?", choices=BENCHMARKS, help="one benchmark (default: all)")
parser.add_argument("--originals", metavar="DIR", type=Path, help="a folder of the original packages, by name")
parser.add_argument("--corpus", metavar="DIR", type=Path, help="a real source tree; it is only read")
parser.add_argument("--scales", metavar="N", type=float, nargs="+", default=[1, 10], help="input sizes (default: 1 10)")
arguments = parser.parse_args()

for name in [arguments.name] if arguments.name else BENCHMARKS:
    print(f"\n## {name}", flush=True)
    with tempfile.TemporaryDirectory(prefix="ferrite-bench-") as scratch:
        folders = (folder and folder.resolve() for folder in (arguments.originals, arguments.corpus))
        BENCHMARKS[name](Options(Path(scratch).resolve(), *folders, arguments.scales))
