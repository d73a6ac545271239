import gc
import sys

import pytest

from support.soak import Soak


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_reloads_and_closed_windows_leave_no_thread_file_or_module_behind(desk, server):
    """`x.py bench soak` is the long form."""
    soak = Soak(desk, server)
    _, first, _, last = (soak.round(0) for _ in range(4))
    assert (last.threads <= first.threads, last.files <= first.files) == (True, True), (first, last)
    hosts = [
        it for it in gc.get_objects() if type(it).__module__ == "Ferrite.ferrite.host" and type(it).__name__ == "Host"
    ]
    assert len([it for it in hosts if str(desk.data) in it.start.__code__.co_filename]) == 1
