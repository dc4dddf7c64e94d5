"""Carries out a lesson's step: sets its scene, takes a choice or a try, and judges the run."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from swarmscope.core.checks import InputError
from swarmscope.gui.base.background import Background
from swarmscope.gui.controls.player import BasePlayer
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.window.lesson_task_view import TaskView
from swarmscope.gui.window.tabs import TabbedWindow
from swarmscope.scenes.lessons import Lesson, LessonStep
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.race import RaceProgress
from swarmscope.scenes.tasks import Goal, Prediction
from swarmscope.scenes.verdict import Verdict, judge


class TaskRunner(QObject):
    """Knows how far students have come with the step on show."""

    changed = Signal()
    explained = Signal(bool)  # whether the step's answer fits the run that was judged
    refused = Signal(str)

    def __init__(self, window: TabbedWindow, attempt: Command) -> None:
        super().__init__(window)
        self._window, self._model = window, window.model
        self._background = Background(self)
        self._player: BasePlayer[Any, Any, Any] | None = None
        self._lesson: Lesson
        self._index = 0
        self.task: Prediction | Goal | None = None
        self._marked: int | None = None  # the choice or the notch that a clicker has come to
        self._choice: int | None = None
        self.is_done = self.is_tried = False
        self.view = TaskView(attempt)
        self.view.chosen.connect(self.choose)
        self.view.slider.valueChanged.connect(self._mark)

    @property
    def is_waiting(self) -> bool:
        """For a choice, or for another try."""
        return self.task is not None and self._choice is None and not self.is_done

    def begin(self, lesson: Lesson, index: int) -> None:
        self.end()
        self._lesson, self._index = lesson, index
        step = self._step
        self.task = step.task
        self.view.show_task(step.task)
        self._show_mark(step.task.start if isinstance(step.task, Goal) else None)
        self._set_scene(speed=step.speed, follow=step.follow, follow_race=step.follow)

    def watch(self, player: BasePlayer[Any, Any, Any]) -> None:
        self._player = player
        player.left.connect(self._judge)

    def end(self) -> None:
        self._background.cancel()
        if self._player is not None:
            self._player.left.disconnect(self._judge)
        self._player = self.task = self._marked = self._choice = None
        self.is_done = self.is_tried = False

    def move(self, by: int) -> None:
        """To the next choice or notch, or the one before."""
        if isinstance(self.task, Goal):
            self.view.slider.setValue(self.view.slider.value() + by)
        elif self.task is not None:
            start = min(-by, 0) if self._marked is None else self._marked
            self._mark((start + by) % len(self.task.choices))

    def choose(self, choice: int) -> None:
        is_offered = isinstance(self.task, Prediction) and choice < len(self.task.choices)
        if is_offered and self.is_waiting:
            self._choice = choice
            self._mark(choice)
            self.attempt()

    def attempt(self) -> None:
        """Run the marked choice, or the scene as the slider has it."""
        if self._marked is None:
            self.move(1)
        elif isinstance(self.task, Prediction) and self.is_waiting:
            self.choose(self._marked)
        elif self._player is not None:
            self._window.race() if len(self._step.scenes) > 1 else self._window.show_live()
            if isinstance(self.task, Goal):
                self._set_scene(play=True)
            else:
                self._player.play()

    @property
    def _step(self) -> LessonStep:
        return self._lesson.steps[self._index]

    def _mark(self, index: int) -> None:
        self._show_mark(index)
        if isinstance(self.task, Goal):
            self._set_scene()
        self.changed.emit()

    def _show_mark(self, index: int | None) -> None:
        self._marked = index
        if isinstance(self.task, Prediction):
            self.view.show_choices(self.task, {} if index is None else {index: "marked"})
        elif self.task is not None and index is not None:
            self.view.show_notch(self.task, index)

    def _set_scene(self, play: bool = False, **view: Any) -> None:
        step = self._step
        name, scenes = step.title, step.scenes
        if isinstance(self.task, Goal) and self._marked is not None:
            name, scenes = self.view.setting.text(), self.task.notches[self._marked].scenes
        self._background.cancel()
        self.view.tell("")
        try:
            self._model.open_step(
                self._lesson.title,
                name,
                scenes,
                step.labels,
                play,
                iteration=step.iteration or 0,
                **view,
            )
        except InputError as error:
            self.refused.emit(str(error))

    def _judge(self, progress: Progress | RaceProgress) -> None:
        """On a worker, as a condition may need an earlier moment or another step's run."""
        if self.task is not None and progress.over:
            job = partial(judge, self._lesson, self._index, progress, self._choice)
            self._background.submit(job, self._announce, self.refused.emit)

    def _announce(self, verdict: Verdict) -> None:
        self.view.tell(verdict.words, verdict.readings, verdict.state)
        if isinstance(self.task, Prediction) and verdict.is_final:
            picked = {} if self._choice is None else {self._choice: "wrong"}
            self.view.show_choices(self.task, picked | dict.fromkeys(verdict.right, "right"))
        self.is_done, self.is_tried = self.is_done or verdict.is_final, True
        self.changed.emit()
        self.explained.emit(verdict.is_explained)
