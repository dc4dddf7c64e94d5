"""Views set up off screen, with the run that is to be shown on them."""

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt
from PySide6.QtWidgets import QWidget

from swarmscope.core.checks import InputError, known_name
from swarmscope.core.result import Result
from swarmscope.gui.background import Background, Checkpoint
from swarmscope.gui.landscape.canvas import Canvas
from swarmscope.gui.landscape.view import LandscapeView
from swarmscope.gui.race.arena import Arena
from swarmscope.gui.recording.storyboard import Shot, most_narrated, storyboard
from swarmscope.gui.window import DEFAULT_SIZE, Window
from swarmscope.study.playback import Moment, Playback, Progress
from swarmscope.study.scene import Scene

P = TypeVar("P")

_LANDSCAPE_SIZE = (900, 720)
PLOT_SIZE = (720, 450)
_PATIENCE_SECONDS = 60.0
_QUIET_SECONDS = 0.35  # longer than any dock puts off its drawing
_END = Moment(2**62)


def view_name(title: str) -> str:
    return "-".join(title.lower().split())


class Stage(ABC, Generic[P]):
    """The methods that take a checkpoint may run on a worker, and touch no widget."""

    subject: QWidget
    outcome: Any  # how things stood at the last goal
    maps: Canvas | Arena | None = None  # what holds the camera and the terrain
    canvases: Sequence[Canvas] = ()
    inks: Sequence[str] = ()  # colours that the theme does not name

    @abstractmethod
    def plan(self, pictures: int, checkpoint: Checkpoint) -> list[Shot[Any]]: ...

    @abstractmethod
    def play_to(self, goal: Any, checkpoint: Checkpoint) -> P:
        """A `goal` of None is the end."""

    @abstractmethod
    def show(self, progress: P, narrated: bool) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    def _present(self, subject: QWidget, size: tuple[int, int]) -> None:
        self.subject = subject
        subject.setParent(None)
        subject.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        subject.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        subject.setFixedSize(*size)
        subject.show()

    @staticmethod
    def _lay_out() -> None:
        for _ in range(3):  # a new size passes up and down a few nested layouts
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


class RunStage(Stage[Progress]):
    outcome: Result
    _playback: Playback | None = None

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._begun = False

    def plan(self, pictures: int, checkpoint: Checkpoint) -> list[Shot[Any]]:
        """It plays the run once to learn its length."""
        rehearsal, most = Playback(self._scene, checkpoint), most_narrated(pictures, whole_run=True)
        phases: list[Moment | None] = []
        while not (progress := _checked(rehearsal.play(phases=1))).over and len(phases) < most:
            phases.append(progress.moment)
        if progress.over:
            return storyboard(phases, [], None, pictures)
        last = _checked(rehearsal.seek(_END)).moment.iteration
        del phases[max(most_narrated(pictures, whole_run=False), 1) :]
        told = max((moment.iteration for moment in phases if moment), default=-1)
        shots: list[Shot[Any]] = storyboard(phases, range(told + 1, last), None, pictures)
        return [shot if shot.narrated else shot._replace(goal=Moment(shot.goal)) for shot in shots]

    def play_to(self, goal: Moment | None, checkpoint: Checkpoint) -> Progress:
        if self._playback is None:
            self._playback = Playback(self._scene, checkpoint)
            self._playback.play(phases=1)
        progress = _checked(self._playback.seek(_END if goal is None else goal))
        self.outcome = progress.result
        return progress

    def _tell_place(self, landscape: LandscapeView, progress: Progress) -> None:
        frame = progress.frame
        landscape.caption.say(f"Iteration {frame.iteration:,}: {frame.evaluations:,} evaluations")


class LandscapeStage(RunStage):
    def __init__(self, scene: Scene, size: tuple[int, int] | None = None) -> None:
        super().__init__(scene)
        self.landscape = LandscapeView()
        self.maps = canvas = self.landscape.canvas
        self.canvases, canvas.filmed = [canvas], True
        self._present(self.landscape, size or _LANDSCAPE_SIZE)

    def show(self, progress: Progress, narrated: bool) -> None:
        if not self._begun:
            self._begun = True
            self.landscape.begin(progress)
        self.landscape.show_progress(progress, 1.0)
        if not narrated:
            self._tell_place(self.landscape, progress)
        self._lay_out()

    def close(self) -> None:
        self.landscape.close()
        self.landscape.deleteLater()


class WindowStage(RunStage):
    """The whole window, or one of its docks alone. It turns the event loop while a dock works."""

    def __init__(self, scene: Scene, view: str, size: tuple[int, int] | None = None) -> None:
        super().__init__(scene)
        window_size = size or (DEFAULT_SIZE.width(), DEFAULT_SIZE.height())
        self._window = window = Window(QSize(*window_size))
        live = window.live
        live.panel.set_scene(scene)
        live.landscape.canvas.filmed = True
        charts = {"convergence": live.plots.convergence, "diversity": live.plots.diversity}
        extras = {view_name(title): title for title in live.docks.extras}
        known_name("view", view, ["landscape", "window", *charts, *extras])
        self._is_extra = view in extras
        if view == "window":
            self.maps, self.canvases = live.landscape.canvas, [live.landscape.canvas]
            self._present(window, window_size)
        else:
            subject = live.docks.show(extras[view]) if self._is_extra else charts[view]
            self._present(subject, size or PLOT_SIZE)

    def show(self, progress: Progress, narrated: bool) -> None:
        live = self._window.live
        live.player.scene, live.player.progress = progress.scene, progress
        if not self._begun:
            self._begun = True
            live.begin(progress)
        if progress.over:
            live.record(progress)
        live.show_progress(progress, 1.0)
        if not narrated:
            self._tell_place(live.landscape, progress)
        QCoreApplication.processEvents()
        self._lay_out()
        if self._is_extra:
            self._wait_for_subject()

    def close(self) -> None:
        self._window.live.stop()
        for widget in {self.subject, self._window}:
            widget.close()

    def _wait_for_subject(self) -> None:
        now = busy_at = time.perf_counter()
        deadline = now + _PATIENCE_SECONDS
        while (now := time.perf_counter()) < min(busy_at + _QUIET_SECONDS, deadline):
            time.sleep(0.005)
            QCoreApplication.processEvents()
            if any(worker.busy for worker in self.subject.findChildren(Background)):
                busy_at = now


def _checked(progress: Progress) -> Progress:
    if progress.failure is not None:
        raise InputError(f"the run stopped: {progress.failure}")
    return progress
