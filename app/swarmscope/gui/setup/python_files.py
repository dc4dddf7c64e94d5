"""Opening a user's Python file of problems or algorithms, once they agree to run it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from swarmscope.algorithms.plugins import algorithms_in_file
from swarmscope.core.checks import InputError
from swarmscope.gui.base.background import Background
from swarmscope.gui.widgets.dialogs import ask_open_path, confirm
from swarmscope.problems.choice import ProblemChoice
from swarmscope.problems.python_file import problems_in_file
from swarmscope.scenes.loaded import load_algorithm

Taker = Callable[[str | None, str | None], None]  # of an algorithm's id and a problem's


def may_run(parent: QWidget, files: Sequence[Path]) -> bool:
    listed = "\n".join(map(str, files))
    question = (
        f"This runs the Python code in\n\n{listed}\n\n"
        "Code can do anything that you can. Run it only if you trust it. Go on?"
    )
    return not files or confirm(parent, "Run Python code", question)


class PythonOpener(QObject):
    """Runs a Python file off the GUI thread, and hands its algorithm and problem to `take`."""

    refused = Signal(str)

    def __init__(self, parent: QWidget, take: Taker) -> None:
        super().__init__(parent)
        self._parent, self._take = parent, take
        self._background = Background(self)

    def ask_for_file(self, take: Taker | None = None) -> None:
        if path := ask_open_path(self._parent, "Open a problem or an algorithm", "Python (*.py)"):
            self.open(path, take)

    def open(self, path: Path, take: Taker | None = None) -> None:
        if may_run(self._parent, [path]):
            self.stop()
            choose = partial(self._choose, take or self._take)
            self._background.submit(lambda _: _contents(path), choose, self.refused.emit)

    def stop(self) -> None:
        self._background.cancel()

    def _choose(self, take: Taker, contents: tuple[list[str], list[str]]) -> None:
        self.stop()
        algorithms, problems = contents
        problem = next(iter(problems), None)
        if len(problems) > 1:
            names = [each.rpartition(":")[2] for each in problems]
            name, agreed = QInputDialog.getItem(
                self._parent, "Open a problem", "The file has several:", names, editable=False
            )
            problem = problems[names.index(name)] if agreed else None
        try:
            take(next(iter(algorithms), None), problem)
        except InputError as error:
            self.refused.emit(str(error))


def _contents(path: Path) -> tuple[list[str], list[str]]:
    if not (algorithms := algorithms_in_file(path)):
        return [], problems_in_file(path)  # which says what a file should define
    for algorithm in algorithms:
        load_algorithm(algorithm)
    try:
        problems = problems_in_file(path)
    except InputError:
        return algorithms, []
    return algorithms, list(filter(_builds, problems))


def _builds(problem: str) -> bool:
    """An optimizer's helper looks like a function of x, but has no bounds."""
    try:
        ProblemChoice(problem).build()
    except InputError as error:
        return "needs bounds" not in str(error)  # any other mistake is shown when it runs
    return True
