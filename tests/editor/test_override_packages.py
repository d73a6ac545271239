"""Packages as a whole: complete overrides, and extracting."""

import os
import re
import zipfile

from support.desk import message
from support.packages import BASE, VAULT, aged, install, loose, put_caret_on, report_body

SHIPPED = {"changed": "1\nstock\n", "crlf": "x\n", "image": b"\0a", "same": "x", "sub/removed": "x"}
FORK = {"added": "x", "changed": "1\nfork\n", "crlf": "x\r\n", "image": b"\0b", "same": "x"}
DIFF = """\
[SI ] A <Complete Override> [EXPIRED]
    <Against the shipped archive: 2 changed, 1 added, 1 removed>
    [added] added
        <Only in the installed archive>
    [changed] changed
        --- Shipped Packages/A/changed
        +++ Installed Packages/A/changed
        @@ -1,2 +1,2 @@
         1
        -stock
        +fork
    [changed] image
        <File is binary>
    [removed] sub/removed
        <Only in the shipped archive>

"""


def ship(desk, files, age_days=1):
    desk.data_files({"Shipped Packages/A.sublime-package": {"zip": files, "age_days": age_days}})


def test_a_complete_override_is_diffed_against_the_shipped_archive(desk):
    ship(desk, SHIPPED)
    install(desk, "A", FORK)
    desk.command("override_audit_override_report")
    put_caret_on(desk, "[SI ]")
    assert re.sub("\t.*", "", report_body(desk.keys("d"))) == DIFF
    assert [desk.view.substr(it) for it in desk.view.find_by_selector("markup.inserted")] == ["[added]", "+fork"]
    put_caret_on(desk, "[changed] changed")
    assert (desk.keys("x")["dialogs"], desk.keys("r")["dialogs"]) == ([], [])
    assert re.sub("\t.*", "", report_body(desk.command("override_audit_diff_report"))) == DIFF
    assert desk.step(palette="OverrideAudit: Bulk Diff Single Package")["panel"] == ["A"]


def test_an_identical_complete_override_can_be_excluded_and_a_damaged_shipped_one_is_named(desk):
    ship(desk, SHIPPED, age_days=20)
    install(desk, "A", SHIPPED)
    assert "0 changed, 0 added, 0 removed" in desk.command("override_audit_diff_report")["text"]
    assert "No packages with modified" in desk.command("override_audit_diff_report", exclude_unchanged=True)["text"]
    desk.data_files({"Shipped Packages/A.sublime-package": "rotten"})
    assert "A.sublime-package is damaged" in desk.keys("f5")["text"]


def test_freshening_a_package_accepts_its_expired_archive_and_files_after_one_question(desk):
    ship(desk, SHIPPED, age_days=-2)
    install(desk, "A", FORK, {"same": aged("mine", 30)})
    archive = (desk.data / "Installed Packages/A.sublime-package").read_bytes()
    desk.command("override_audit_override_report")
    put_caret_on(desk, "[SIU]")
    state, fresh = desk.keys("f"), "[SIU] A <Complete Override>\n  `- same\n\n"
    assert (state["dialogs"], report_body(state)) == (["Freshen?\n\nA.sublime-package\nA/same"], fresh)
    assert "nothing here has expired" in message(desk.keys("f"))
    assert report_body(desk.keys("f5")) == fresh
    assert (desk.data / "Installed Packages/A.sublime-package").read_bytes() == archive


def test_extracting_writes_exact_bytes_spares_what_is_there_and_keeps_bases(desk):
    packed = {
        "a": BASE,
        "mine": "packed",
        "sub/": "",
        "sub/é": b"caf\xe9\r\n",
        "../out": "",
        "package-metadata.json": "{}",
    }
    install(desk, "A", packed, {"mine": "mine"}, age_days=-1)
    desk.data_files({f"{VAULT}/bases/A/a": "of an earlier override"})
    with zipfile.ZipFile(desk.data / "Installed Packages/A.sublime-package", "a") as archive:
        script = zipfile.ZipInfo("run.sh")
        script.create_system, script.external_attr = 3, 0o100755 << 16
        archive.writestr(script, "")
    assert desk.step(palette="OverrideAudit: Extract Package")["panel"].count("A") == 1
    assert "3 files of A" in desk.step(pick="A", answer=False)["dialogs"][0]
    assert os.listdir(loose(desk, "")) == ["mine"]
    desk.command("override_audit_override_report")
    state = desk.step(context_menu="Extract Package 'A'", at="] ‸A")
    assert report_body(state) == "[ IU] A\n  `- a\n  `- [X] mine\n  `- run.sh\n  `- sub/é\n\n"
    assert [loose(desk, name).read_bytes() for name in ("mine", "sub/é")] == [b"mine", b"caf\xe9\r\n"]
    assert os.name == "nt" or [os.access(loose(desk, name), os.X_OK) for name in ("a", "run.sh")] == [False, True]
    assert not (desk.data / "Packages/out").exists()
    assert "in its folder already" in message(desk.command("ferrite_overrides_extract", package="A"))
    install(desk, "A", {"a": BASE + "new\n"})
    assert desk.command("ferrite_overrides_merge", package="A", override="a")["text"] == BASE + "new\n"


def test_a_file_that_cannot_be_extracted_costs_only_itself(desk):
    install(desk, "A", {"a": "PACKED", "b": "b", "in the way/c": "c"}, {"in the way": "mine"})
    archive = desk.data / "Installed Packages/A.sublime-package"
    archive.write_bytes(archive.read_bytes().replace(b"PACKED", b"ROTTEN"))
    said = desk.command("ferrite_overrides_extract", package="A")["dialogs"][1]
    assert ("damaged" in said, "in the way" in said) == (True, True)
    assert sorted(os.listdir(loose(desk, ""))) == ["b", "in the way"]
    assert "no sublime-package" in message(desk.command("ferrite_overrides_extract", package="User"))
