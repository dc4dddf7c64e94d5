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


class _FolderCalls:
    """The calls under way among the threads that share one working folder."""

    def __init__(self) -> None:
        self.home = ""
        self.calls: list[tuple[int, str]] = []  # a thread and a folder each
        self.lock = threading.Lock()


class _ThisThread(threading.local):
    """The calls that share this thread's folder. On Linux, each side thread has its own."""

    def __init__(self) -> None:
        self.shared = _process_wide
        may_leave = sys.platform == "linux" and threading.current_thread() != _MAIN
        with _process_wide.lock:
            if may_leave and ctypes.CDLL(None).unshare(_CLONE_FS) == 0:
                self.shared = _FolderCalls()
                if _process_wide.calls:
                    _change_to(_process_wide.home)


def call_in(folder: str | None, function: Callable[..., Any], *arguments: Any) -> Any:
    """With no folder, in the one that was current before any such call."""
    shared = _this_thread.shared
    with shared.lock:
        if not shared.calls:
            try:
                shared.home = os.getcwd()  # noqa: PTH109  (a Path costs more than the rest)
            except OSError:
                shared.home = ""
        call = threading.get_ident(), folder or shared.home
        shared.calls.append(call)
    try:
        _change_to(call[1])
        return function(*arguments)
    finally:
        with shared.lock:
            calls = shared.calls
            del calls[len(calls) - 1 - calls[::-1].index(call)]
            _change_to(calls[-1][1] if calls else shared.home)


def anchored(path: Path) -> Path:
    """`path.absolute()`, whichever folder another thread is in."""
    with _process_wide.lock:
        callers = {thread for thread, _ in _process_wide.calls}
        if callers and threading.get_ident() not in callers:
            return Path(_process_wide.home, path)
        return path.absolute()


def _change_to(folder: str) -> None:
    with suppress(OSError):  # it has been removed, and holds nothing to read
        os.chdir(folder)


_MAIN = threading.main_thread()
_process_wide = _FolderCalls()
_this_thread = _ThisThread()
