"""Runs inside the real editor, through the UnitTesting package. The release workflow copies it into the package."""

import sublime
from unittesting import DeferrableTestCase


class SelfCheck(DeferrableTestCase):
    def test_every_check_passes(self):
        window = sublime.active_window()

        def reports():
            return [view for view in window.views() if view.name() == "Ferrite Self Check"]

        window.run_command("ferrite_self_check")
        yield {"condition": reports, "timeout": 600_000}
        report = reports()[0].substr(sublime.Region(0, reports()[0].size()))
        self.assertRegex(report, r"^Self check: \d+ passed, 0 failed")
        self.assertNotIn(" off: ", report)
