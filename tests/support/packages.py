"""Packages with overrides."""

from ferrite_headless.editor.application import BUILD

OLD = {"age_days": 10}
STATUS = "Packages/User/OverrideAudit.status"
BASE = "1\n2\n3\n4\n5\n"
VAULT = "Ferrite/overrides"


def install(desk, name, packed, loose=None, age_days=10):
    """The status file keeps the automatic report out of the test."""
    desk.data_files({f"Installed Packages/{name}.sublime-package": {"zip": packed, "age_days": age_days}})
    desk.data_files({f"Packages/{name}/{file}": content for file, content in (loose or {}).items()})
    desk.data_files({STATUS: f"{BUILD},False"})


def report_body(state):
    return state["text"].partition("Generated")[2].partition("\n\n")[2]


def put_caret_on(desk, text):
    desk.step(select=[f"‸{text}"])


def aged(text, days=5):
    return {"text": text, "age_days": days}


def loose(desk, name):
    return desk.data / "Packages/A" / name


def upgrade(desk, before, overrides, after):
    """Ferrite sees the overrides while they are current."""
    install(desk, "A", before, {name: aged(text) for name, text in overrides.items()})
    desk.command("override_audit_override_report")
    install(desk, "A", after, age_days=1)
    return desk.keys("f5")
