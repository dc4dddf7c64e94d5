"""A call that pauses to ask its caller something, so that a foreign loop can be stepped."""

import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

import numpy as np
from greenlet import GreenletExit, getcurrent, greenlet

from swarmscope.core.checks import InputError

_MOST_REFUSALS = 200  # of the request to end, after which a call is left paused


class _ThisThread(threading.local):
    """A greenlet can be resumed, and so ended, only by the thread that started it."""

    def __init__(self) -> None:
        self.owners: dict[PausedCall, weakref.ref[Any]] = {}


_this_thread = _ThisThread()


class PausedCall:
    """Runs `function(ask)` a piece at a time. It must not refer to `owner`, which it outlives."""

    def __init__(self, function: Callable[[Callable[[Any], Any]], object], owner: object) -> None:
        for call, its_owner in list(_this_thread.owners.items()):
            if its_owner() is None:
                call.close()
        _this_thread.owners[self] = weakref.ref(owner)
        self._greenlet = greenlet(lambda _: self._run(function))
        self._refusals: int | None = None  # counted once it is closed

    def resume(self, answer: object = None) -> Any:
        """Answer the last question. Returns the next, or None once the function has returned."""
        if self not in _this_thread.owners:
            raise InputError("this run has ended, or was started by another thread")
        self._greenlet.parent = getcurrent()
        return self._greenlet.switch(answer)

    def close(self) -> None:
        """Unwind the call, so that its `finally` blocks run and its memory is freed."""
        if _this_thread.owners.pop(self, None) is None or not self._greenlet:
            return
        self._refusals, tracer = 0, sys.gettrace()
        self._greenlet.parent = getcurrent()
        try:
            with suppress(Exception):  # the run is over, whatever the code makes of that
                self._greenlet.throw()
        finally:
            if self._refusals:
                sys.settrace(tracer)

    def _run(self, function: Callable[[Callable[[Any], Any]], object]) -> None:
        with np.errstate(all="ignore"):  # a greenlet does not inherit this
            function(self._ask)

    def _ask(self, question: object) -> Any:
        if getcurrent() is not self._greenlet:
            raise InputError("call f from the search itself, not from another thread or afterwards")
        if self._refusals is not None and self._refusals < _MOST_REFUSALS:
            self._refusals += 1
            _exit_after(self._refusals)
            raise GreenletExit
        assert self._greenlet.parent is not None
        return self._greenlet.parent.switch(question)


def close_paused_calls() -> None:
    """For a thread that is about to end, and may have left runs unfinished."""
    for call in list(_this_thread.owners):
        call.close()


def _exit_after(lines: int) -> None:
    """A bare `except:` has swallowed the exit. Some later line lies outside its `try`."""

    def count(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal lines
        lines -= event == "line"
        if lines < 0:
            raise GreenletExit
        return count

    frame: FrameType | None = sys._getframe(1)
    while frame := frame and frame.f_back:
        frame.f_trace = count
    sys.settrace(lambda *_: None)
