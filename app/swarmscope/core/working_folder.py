"""Changes the working folder for the length of a call.

Only a real change reaches every reader, such as compiled code or a program that is started.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

_CLONE_FS = 0x200  # Linux


class _Visits:
    """The calls under way among the threads that share one working folder."""

    def __init__(self) -> None:
        self.home = ""
        self.calls: list[tuple[int, str]] = []  # a thread and a folder each
        self.lock = threading.Lock()


class _ThisThread(threading.local):
    """On Linux, any thread but the main one is given a working folder of its own."""

    def __init__(self) -> None:
        self.visits = _shared
        may_leave = sys.platform == "linux" and threading.current_thread() != _MAIN
        with _shared.lock:
            if may_leave and ctypes.CDLL(None).unshare(_CLONE_FS) == 0:
                self.visits = _Visits()
                if _shared.calls:
                    _go(_shared.home)


def call_in(folder: str | None, function: Callable[..., Any], *arguments: Any) -> Any:
    """With no folder, in the one that was current before any such call."""
    visits = _this_thread.visits
    with visits.lock:
        if not visits.calls:
            try:
                visits.home = os.getcwd()  # noqa: PTH109  (a Path costs more than the rest)
            except OSError:
                visits.home = ""
        visit = threading.get_ident(), folder or visits.home
        visits.calls.append(visit)
    try:
        _go(visit[1])
        return function(*arguments)
    finally:
        with visits.lock:
            calls = visits.calls
            del calls[len(calls) - 1 - calls[::-1].index(visit)]
            _go(calls[-1][1] if calls else visits.home)


def anchored(path: Path) -> Path:
    """`path.absolute()`, whichever folder another thread is visiting."""
    with _shared.lock:
        visitors = {thread for thread, _ in _shared.calls}
        if visitors and threading.get_ident() not in visitors:
            return Path(_shared.home, path)
        return path.absolute()


def _go(folder: str) -> None:
    with suppress(OSError):  # it has been removed, and holds nothing to read
        os.chdir(folder)


_MAIN = threading.main_thread()
_shared = _Visits()
_this_thread = _ThisThread()
