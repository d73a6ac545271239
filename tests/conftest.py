import contextlib

import pytest

pytest.register_assert_rewrite("support")

from support.desk import Desk  # noqa: E402
from support.server import serving  # noqa: E402


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    with contextlib.ExitStack() as cleanup:
        yield Desk(tmp_path.resolve(), cleanup)


@pytest.fixture
def server():
    with serving() as server:
        yield server
