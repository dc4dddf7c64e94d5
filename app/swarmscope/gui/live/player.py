"""Plays a scene in a QThread at the pace of the speed control."""

import math
import time
from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from swarmscope.gui.background import Background, Checkpoint
from swarmscope.study.playback import Playback, Progress
from swarmscope.study.scene import Scene

SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16, 64, 256, math.inf)
NORMAL_SPEED = SPEEDS.index(1)
_PHASE_SECONDS = 0.42  # at normal speed
_SHORTEST_FRAME = 1 / 40
_SLICE_SECONDS = 0.02
_DRAWING_MILLISECONDS = 2  # lets the views paint before the worker takes the interpreter again
_MOST_QUEUED_STEPS = 8

Order = Callable[[Playback], Progress]


class Player(QObject):
    """The worker computes only when asked, so it is never ahead of what is on screen."""

    began = Signal(Progress)
    progressed = Signal(Progress, float)  # with the seconds that the Frame will stay
    left = Signal(Progress)  # a run has ended, or is given up for another
    failed = Signal(str)
    playing_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.progress: Progress | None = None
        self.playing = False
        self.speed = NORMAL_SPEED
        self._playback: Playback | None = None
        self._background = Background(self)
        self._steps: deque[Order] = deque(maxlen=_MOST_QUEUED_STEPS)
        self._asked_at = 0.0
        self._pacer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._pacer.timeout.connect(self._play_on)

    @property
    def idle(self) -> bool:
        return not (self.playing or self._background.busy)

    def load(self, scene: Scene, play: bool) -> None:
        self.stop()
        self.scene = scene
        self._set_playing(play)

        def begin(checkpoint: Checkpoint) -> tuple[Playback, Progress]:
            playback = Playback(scene, checkpoint)
            return playback, playback.play(phases=1)

        self._asked_at = time.perf_counter()
        self._background.submit(begin, lambda begun: self._begin(*begun), self._fail)

    def restart(self) -> None:
        if self.scene is not None:
            self.load(self.scene, self.playing)

    def play(self) -> None:
        if self.scene is not None and self.at_end:
            self.load(self.scene, play=True)
        else:
            self._set_playing(True)
            self._play_on()

    def pause(self) -> None:
        self._pacer.stop()
        was_playing = self.playing
        self._set_playing(False)
        if was_playing and self.progress is not None and self._frame_seconds() < _PHASE_SECONDS:
            self.progressed.emit(self.progress, _PHASE_SECONDS)  # now there is time for its caption

    def step_phase(self) -> None:
        self._step(lambda playback: playback.play(phases=1))

    def step_iteration(self) -> None:
        self._step(Playback.finish_iteration)

    def set_speed(self, speed: int) -> None:
        self.speed = min(max(speed, 0), len(SPEEDS) - 1)
        if self._pacer.isActive():
            self._pace()

    def stop(self) -> None:
        """Give up the run in play."""
        self._pacer.stop()
        self._background.cancel()
        self._steps.clear()
        progress, self.progress, self._playback = self.progress, None, None
        if progress is not None and not progress.over:
            self.left.emit(progress)

    @property
    def at_end(self) -> bool:
        if self.progress is None:
            return not self._background.busy
        return self.progress.over

    def _frame_seconds(self) -> float:
        return _PHASE_SECONDS / SPEEDS[self.speed]

    def _step(self, order: Order) -> None:
        self.pause()
        if not self.at_end:
            self._steps.append(order)
            self._play_on()

    def _play_on(self) -> None:
        playback, seconds = self._playback, self._frame_seconds()
        if playback is None or self._background.busy or self.at_end:
            return
        if self._steps:
            order = self._steps.popleft()
        elif self.playing:
            phases = max(round(_SHORTEST_FRAME / seconds), 1) if seconds else math.inf
            order = lambda playback: playback.play(phases, _SLICE_SECONDS)  # noqa: E731
        else:
            return
        self._asked_at = time.perf_counter()
        self._background.submit(lambda _: order(playback), self._receive, self._fail)

    def _begin(self, playback: Playback, progress: Progress) -> None:
        self._playback = playback
        self.began.emit(progress)
        self._receive(progress)

    def _receive(self, progress: Progress) -> None:
        self.progress = progress
        self.progressed.emit(progress, self._frame_seconds() if self.playing else _PHASE_SECONDS)
        if progress.over:
            self._set_playing(False)
            self.left.emit(progress)
            if progress.failure is not None:
                self.failed.emit(f"The run stopped: {progress.failure}")
        elif self._steps:
            self._play_on()
        elif self.playing:
            self._pace()

    def _pace(self) -> None:
        seconds = self._frame_seconds()
        due = self._asked_at + (max(seconds, _SHORTEST_FRAME) if seconds else 0.0)
        self._pacer.start(max(round((due - time.perf_counter()) * 1000), _DRAWING_MILLISECONDS))

    def _fail(self, reason: str) -> None:
        self.stop()
        self._set_playing(False)
        self.failed.emit(f"This cannot run: {reason}")

    def _set_playing(self, playing: bool) -> None:
        if playing != self.playing:
            self.playing = playing
            self.playing_changed.emit(playing)
