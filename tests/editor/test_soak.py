import gc
import sys
import typing

from support.soak import Soak
from support.systems import on_linux


@on_linux
def test_reloads_and_closed_windows_leave_no_thread_file_or_module_behind(desk, server):
    """`x.py bench soak` is the long form."""
    soak = Soak(desk, server)
    _, first, _, last = (soak.round(0) for _ in range(4))
    assert (last.threads <= first.threads, last.files <= first.files) == (True, True), (first, last)
    # These caches hold on to generic classes, but are bounded.
    for clear in typing._cleanups:
        clear()
    gc.collect()
    modules = [
        it for it in gc.get_objects() if type(it) is type(sys) and str(desk.data) in str(vars(it).get("__file__"))
    ]
    assert modules
    assert [it.__name__ for it in modules if sys.modules.get(it.__name__) is not it] == []
