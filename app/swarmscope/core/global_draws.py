"""Seeding the process-wide `np.random` and `random`, from which a user's code may draw."""

import copy
import random
import threading
import time
from collections import deque
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.random import MT19937, SeedSequence, mtrand

# Seconds after which a holder is taken to hang, and loses the generators.
_TIMEOUT = 1.0
_TIMEOUT_WITH_DRAWS = 10.0


class _State(NamedTuple):
    """The state of `np.random` and `random`. It holds numpy's engine, which is quick to swap."""

    engine: Any
    of_numpy: dict[str, Any]
    of_random: tuple[Any, ...]

    @classmethod
    def installed(cls) -> "_State":
        of_numpy = np.random.get_state(legacy=False)  # noqa: NPY002
        return cls(mtrand.get_bit_generator(), of_numpy, random.getstate())

    def install(self) -> None:
        mtrand.set_bit_generator(self.engine)
        if self.of_numpy["has_gauss"]:  # normals come in pairs, and the swap drops a spare one
            np.random.set_state(self.of_numpy)  # noqa: NPY002
        random.setstate(self.of_random)

    def place(self) -> tuple[Any, ...]:
        """Changes with every draw."""
        inner = self.of_numpy["state"]
        return inner.get("pos"), np.asarray(inner.get("key", 0)).flat[0], self.of_random


class GlobalDraws:
    """Within `with`, the global generators follow this seed; afterwards they are as they were.

    Threads share the generators, so they take turns. Two that have not been seen to draw do not
    wait for each other.
    """

    _changed: ClassVar = threading.Condition()
    _queue: ClassVar[deque["GlobalDraws"]] = deque()
    _holder: ClassVar["GlobalDraws | None"] = None
    _thread: ClassVar = threading.local()  # `inside`: the innermost that this thread has entered

    def __init__(self, seed: SeedSequence | None = None) -> None:
        engine = MT19937(seed)
        of_random = random.Random(int(engine.random_raw()) << 32 | int(engine.random_raw()))
        self._state = _State(engine, {**engine.state, "has_gauss": 0}, of_random.getstate())
        self._draws: bool | None = None  # unknown until its first turn has ended
        self._calls = 0
        self._outer: GlobalDraws | None = None  # an objective may itself make a run
        self._displaced, self._since = self._state, 0.0

    def __deepcopy__(self, memo: dict[int, Any]) -> "GlobalDraws":
        with self._changed:
            twin = copy.copy(self)
            state = _State.installed() if self._holder is self else self._state
            twin._state = state._replace(engine=copy.deepcopy(state.engine))
        return twin

    def __enter__(self) -> None:
        self._outer = getattr(self._thread, "inside", None)
        if self._outer is not None:
            self._outer._release()
        self._acquire()
        self._thread.inside = self

    def __exit__(self, *_: object) -> None:
        self._release()
        self._thread.inside = self._outer
        if self._outer is not None:
            self._outer._acquire()

    def share(self) -> None:
        """Between two calls of the user's code, let any waiting thread have its turn."""
        self._calls += 1
        check_is_due = self._calls.bit_count() == 1  # only the end of a turn notices draws
        if self._queue or check_is_due or (self._draws and self._holder is not self):
            self._release()
            self._acquire()
        self._since = time.monotonic()

    def _acquire(self) -> None:
        with self._changed:
            holder = self._holder
            if holder is not None and holder._draws is self._draws is False:
                return
            self._queue.append(self)
            try:
                while self._queue[0] is not self or self._holder is not None:
                    self._wait()
                self._displaced, self._since = _State.installed(), time.monotonic()
                GlobalDraws._holder = self
                self._state.install()
            finally:
                self._queue.remove(self)
                self._changed.notify_all()

    def _wait(self) -> None:
        holder, waited = self._holder, time.monotonic()
        self._changed.wait(_TIMEOUT)
        if holder is None or holder is not self._holder or holder._since > waited:
            return
        has_drawn = holder._draws or _State.installed().place() != holder._state.place()
        if time.monotonic() - holder._since > (_TIMEOUT_WITH_DRAWS if has_drawn else _TIMEOUT):
            holder._release()

    def _release(self) -> None:
        with self._changed:
            if self._holder is self:
                before, self._state = self._state, _State.installed()
                self._draws = self._draws or self._state.place() != before.place()
                self._displaced.install()
                GlobalDraws._holder = None
                self._changed.notify_all()
