"""Pacing for views that cost more than a Frame can spare."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_SHORTEST_REST = 0.05  # seconds
_REST_PER_WORK = 5


class Throttle(QObject):
    """Calls a function on request, with rests between calls. The last request is never lost."""

    def __init__(self, parent: QObject, act: Callable[[], None]) -> None:
        super().__init__(parent)
        self._act = act
        self.waiting = self._is_acting = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._work)

    def request(self) -> None:
        self.waiting = True
        # Acting may itself ask again, as when it resizes a widget; that waits its turn.
        if not (self._is_acting or self._rest.isActive()):
            self._work()

    def stop(self) -> None:
        self.waiting = False
        self._rest.stop()

    def _work(self) -> None:
        if self.waiting:
            self.waiting, started = False, time.perf_counter()
            self._is_acting = True
            try:
                self._act()
            finally:
                self._is_acting = False
            taken = time.perf_counter() - started
            self._rest.start(round(1000 * min(max(_REST_PER_WORK * taken, _SHORTEST_REST), 1)))
