"""The clock that moves agents and the camera between two Frames."""

import time
from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from swarmscope.gui.landscape.agent_motion import AgentMotion
from swarmscope.gui.landscape.camera import Camera


class Animator(QObject):
    """It runs only while something moves."""

    moved = Signal()

    def __init__(
        self,
        parent: QObject,
        milliseconds: int,
        camera: Camera,
        motions: Callable[[], Iterable[AgentMotion | None]],
    ) -> None:
        super().__init__(parent)
        self.glide_seconds = 0.0
        self._camera, self._motions = camera, motions
        self._last_tick = 0.0
        self._ticker = QTimer(self, interval=milliseconds, timerType=Qt.TimerType.PreciseTimer)
        self._ticker.timeout.connect(self._tick)

    def start(self) -> None:
        if self._is_moving() and not self._ticker.isActive():
            self._last_tick = time.perf_counter()
            self._ticker.start()

    def stop(self) -> None:
        self._ticker.stop()

    def give_way(self) -> None:
        """To a new Frame, whose painting stands in for the next tick."""
        if self._ticker.isActive():
            self.stop()
            self._move_on()

    def finish(self) -> None:
        self._camera.arrive()
        self._glide(1.0)

    def _is_moving(self) -> bool:
        return self._camera.moving or any(each and each.gliding for each in self._motions())

    def _tick(self) -> None:
        self._move_on()
        if not self._is_moving():
            self.stop()
        self.moved.emit()

    def _move_on(self) -> None:
        now = time.perf_counter()
        elapsed, self._last_tick = now - self._last_tick, now
        self._glide(elapsed / self.glide_seconds if self.glide_seconds else 1.0)
        if self._camera.moving:
            # The camera hurries when the run does, or it would never catch up.
            self._camera.glide(elapsed * (1 if self.glide_seconds > 0.1 else 3))

    def _glide(self, share: float) -> None:
        for motion in filter(None, self._motions()):
            motion.glide(share)
