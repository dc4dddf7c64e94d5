"""A lock that serves threads in the order they came."""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any


class FairLock:
    """A lock that serves threads in order, so that a busy one cannot keep another waiting."""

    def __init__(self) -> None:
        self._queue: deque[int] = deque()  # the first has its turn
        self._changed = threading.Condition()

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call `function` once every earlier call has ended. It may itself call again."""
        thread = threading.get_ident()
        with self._changed:
            has_turn = thread in self._queue
        if has_turn:
            return function(*arguments)
        try:
            with self._changed:
                self._queue.append(thread)
                while self._queue[0] != thread:
                    self._changed.wait()
            return function(*arguments)
        finally:
            with self._changed:
                if thread in self._queue:  # Ctrl+C can come before it has joined
                    self._queue.remove(thread)
                self._changed.notify_all()
