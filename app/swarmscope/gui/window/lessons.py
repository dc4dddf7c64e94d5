"""The Lessons menu and its keys. All else is loaded when a lesson opens."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from swarmscope.core.checks import InputError
from swarmscope.files.writing import write_text
from swarmscope.gui.setup.python_files import may_run
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.dialogs import ask_open_path, ask_save_path
from swarmscope.gui.window.presentation import Presentation
from swarmscope.gui.window.tabs import TabbedWindow
from swarmscope.scenes.model import SceneState

if TYPE_CHECKING:
    from swarmscope.gui.window.lesson_layout import LessonLayout
    from swarmscope.gui.window.lesson_panel import LessonPanel
    from swarmscope.scenes.lessons import Lesson

_FILTER = "Lessons (*.toml)"


class Lessons(QObject):
    """Opens a lesson, sets each step's scene in the model, and restores the user's afterwards."""

    def __init__(self, window: TabbedWindow, presentation: Presentation) -> None:
        super().__init__(window)
        self._window, self._presentation = window, presentation
        self._users_state: SceneState | None = None
        self.lesson: Lesson | None = None
        self.index = 0
        self.panel: LessonPanel | None = None
        self._layout: LessonLayout | None = None
        self.next = Command(
            self, "Next lesson step", "Ctrl+Down", run=lambda: self.go_to(self.index + 1)
        )
        self.previous = Command(
            self, "Previous lesson step", "Ctrl+Up", run=lambda: self.go_to(self.index - 1)
        )
        # On many clickers, the button that blanks a slide sends a full stop.
        self.reveal = Command(self, "Show the answer", ".")
        self.reveal.setCheckable(True)
        self.close = Command(self, "Close the lesson", "Ctrl+W", run=self.end)
        self.open_file = Command(self, "Open a lesson…", run=self._ask_to_open)
        self.save_copy = Command(self, "Save a copy to edit…", run=self._ask_to_save)
        self.menu = QMenu("&Lessons", window)
        for group in (
            [self.next, self.previous, self.reveal, self.close],
            [self.open_file, self.save_copy],
        ):
            self.menu.addSeparator()
            self.menu.addActions(group)
        self.menu.aboutToShow.connect(self._list_titles)
        self._listed = False
        self._enable()

    def open(self, source: str | Path) -> bool:
        """A lesson's id or file. It asks before running code, and tells what is wrong."""
        from swarmscope.scenes.lessons import read_lesson

        try:
            lesson = read_lesson(source)
        except InputError as error:
            self._window.show_live()
            self._window.live.notice.tell(str(error))
            return False
        if agreed := may_run(self._window, lesson.code_files()):
            self.lesson = lesson
            self.go_to(0)
        return agreed

    def go_to(self, index: int) -> None:
        if self.lesson is None or not 0 <= index < len(self.lesson.steps):
            return
        panel, layout = self._built()
        self.index = index
        self.reveal.setChecked(False)
        self._enable()
        panel.show_step(self.lesson, index)
        model, step = self._window.model, self.lesson.steps[index]
        self._users_state = self._users_state or model.state
        view = {
            "iteration": step.iteration or 0,
            "speed": step.speed,
            "follow": step.follow,
            "follow_race": step.follow,
        }
        try:
            layout.show_panel()
            model.open_step(self.lesson.title, step.title, step.scenes, step.labels, **view)
            layout.arrange(step)
        except InputError as error:
            panel.notice.tell(f"step {index + 1}: {error}")

    def end(self) -> None:
        if self.lesson is not None and self._layout is not None:
            self.lesson = None
            self._enable()
            self._layout.end()
            self._restore_scene()

    def put_back(self) -> None:
        """The user's scene and layout, at once."""
        self._restore_scene()
        if self._layout is not None:
            self._layout.put_back()

    def _restore_scene(self) -> None:
        state, self._users_state = self._users_state, None
        if state is not None:
            with suppress(InputError):  # their Python file may have been broken meanwhile
                self._window.model.restore(state)

    def _built(self) -> tuple["LessonPanel", "LessonLayout"]:
        if self.panel is None or self._layout is None:
            from swarmscope.gui.window.lesson_layout import LessonLayout
            from swarmscope.gui.window.lesson_panel import LessonPanel

            self.panel = LessonPanel(self.previous, self.next, self.reveal, self.close)
            self._layout = LessonLayout(self._window, self._presentation, self.panel)
        return self.panel, self._layout

    def _enable(self) -> None:
        steps = () if self.lesson is None else self.lesson.steps
        self.previous.setEnabled(bool(steps) and self.index > 0)
        self.next.setEnabled(self.index + 1 < len(steps))
        self.reveal.setEnabled(bool(steps and steps[self.index].answer))
        for command in (self.close, self.save_copy):
            command.setEnabled(bool(steps))

    def _list_titles(self) -> None:
        from swarmscope.scenes.lessons import lesson_titles

        if not self._listed:
            self._listed, first = True, self.menu.actions()[0]
            for lesson_id, title in lesson_titles().items():
                command = Command(self, title, run=partial(self.open, lesson_id))
                self.menu.insertAction(first, command)

    def _ask_to_open(self) -> None:
        if path := ask_open_path(self._window, "Open a lesson", _FILTER):
            self.open(path)

    def _ask_to_save(self) -> None:
        if self.lesson is None or self.panel is None:
            return
        if path := ask_save_path(self._window, "Save a copy to edit", "my-lesson.toml", _FILTER):
            try:
                write_text(path, self.lesson.text)
            except InputError as error:
                self.panel.notice.tell(str(error))
