"""Small packages of the tests' own."""

import textwrap


def plugin(desk, source, name="Probe/probe.py"):
    desk.data_files({f"Packages/{name}": "import sublime, sublime_plugin\n" + textwrap.dedent(source)})
