"""Packages with overrides."""

from ferrite_headless.editor.application import BUILD

OLD = {"age_days": 10}
STATUS = "Packages/User/OverrideAudit.status"


def install(desk, name, packed, loose=None, age_days=10):
    """The status file keeps the automatic report out of the test."""
    desk.data_files({f"Installed Packages/{name}.sublime-package": {"zip": packed, "age_days": age_days}})
    desk.data_files({f"Packages/{name}/{file}": content for file, content in (loose or {}).items()})
    desk.data_files({STATUS: f"{BUILD},False"})


def report_body(state):
    return state["text"].partition("Generated")[2].partition("\n\n")[2]


def put_caret_on(desk, text):
    desk.step(select=[f"‸{text}"])
