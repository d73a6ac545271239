"""PHP Code Coverage: test coverage in the gutter."""

from __future__ import annotations

from ...editor import deferred
from . import marks

PLUGINS = [
    *marks.PLUGINS,
    *deferred.commands(
        f"{__name__}.commands",
        application="ferrite_coverage_toggle",
        text="ferrite_coverage_changes ferrite_coverage_explain ferrite_coverage_files ferrite_coverage_next "
        "phpcoverage_update_all phpcoverage_update",
    ),
]

start = marks.start
stop = marks.stop
