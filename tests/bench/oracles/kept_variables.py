"""A listener for `robot`: writes, for each suite, the line of each variable that Robot kept from a Variables section.

robot --dryrun --listener kept_variables.py:OUTPUT.jsonl SUITES
"""

import json

from robot.utils import normalize
from robot.variables.tablesetter import VariableTableSetter


class kept_variables:
    ROBOT_LISTENER_API_VERSION = 3

    def __init__(self, output):
        self.output, self.kept = output, {}
        real = VariableTableSetter.set

        def set_each(setter, variables, overwrite=False):
            for variable in variables:
                name = variable.name[2:-1]
                before = setter.store.data.get(name)
                real(setter, [variable], overwrite)
                if setter.store.data.get(name) is not before:
                    self.kept[normalize(name, ignore="_")] = [str(variable.source), variable.lineno]

        VariableTableSetter.set = set_each

    def start_suite(self, suite, _):
        """A suite's imports have been read by now."""
        with open(self.output, "a") as file:
            file.write(json.dumps({"suite": str(suite.source), "kept": self.kept}) + "\n")
        self.kept = {}
