"""Runs inside the real editor, through the UnitTesting package. `x.py stage` copies it into the package."""

import sys

import sublime
from unittesting import DeferrableTestCase

# UnitTesting's action gives up, with no report, after five silent minutes.
PATIENCE_MILLISECONDS = 280_000


class SelfCheck(DeferrableTestCase):
    def test_every_check_passes(self):
        self.assertTrue("Ferrite.ferrite._core" in sys.modules, "Ferrite's binary did not load")
        window = sublime.active_window()

        def reports():
            return [view for view in window.views() if view.name() == "Ferrite Self Check"]

        window.run_command("ferrite_self_check")
        yield {"condition": reports, "timeout": PATIENCE_MILLISECONDS}
        report = reports()[0].substr(sublime.Region(0, reports()[0].size()))
        self.assertRegex(report.partition("\n")[0], r"^Self check: [1-9]\d* passed, 0 failed", report)
        self.assertNotIn(" off: ", report)
