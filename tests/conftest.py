import contextlib

import pytest

pytest.register_assert_rewrite("support")

from support.desk import Desk  # noqa: E402


@pytest.fixture
def desk(tmp_path):
    with contextlib.ExitStack() as cleanup:
        yield Desk(tmp_path.resolve(), cleanup)
