import contextlib

import pytest

pytest.register_assert_rewrite("support")

from support.desk import Desk  # noqa: E402
from support.server import serving  # noqa: E402


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    with contextlib.ExitStack() as cleanup:
        desk = Desk(tmp_path.resolve(), cleanup)
        # Or the first CFML file would start a download.
        desk.settings("cfml_package", cfdocs_enabled=False)
        yield desk


@pytest.fixture
def bare(desk):
    """An editor without Ferrite."""
    desk.packages = {}
    desk.files({"a.txt": "one two\n"})
    return desk


@pytest.fixture
def server():
    with serving() as server:
        yield server
