"""Opening the window."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent

from swarmscope.core.checks import InputError
from swarmscope.gui.base.application import application
from swarmscope.gui.base.background import end_all_threads
from swarmscope.gui.base.theme import look
from swarmscope.gui.setup.python_files import may_run
from swarmscope.gui.window.error_log import ErrorLog
from swarmscope.gui.window.main_window import DEFAULT_SIZE, Window
from swarmscope.gui.window.preferences import Preferences, settings_folder
from swarmscope.scenes.scene import FIRST_LAUNCH, Scene

_PATIENCE_SECONDS = 2.0
_LAUNCH_MILLISECONDS = 5000


class FinderFiles(QObject):
    """Opens the files that macOS sends, but not the command's arguments, which it sends too."""

    def __init__(
        self, parent: QObject, open_file: Callable[[Path], None], arguments: Sequence[str]
    ) -> None:
        super().__init__(parent)
        self._open_file = open_file
        self._arguments = set(map(os.path.realpath, arguments))
        QTimer.singleShot(_LAUNCH_MILLISECONDS, self, lambda: self._arguments.clear())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        if os.path.realpath(event.file()) not in self._arguments:
            self._open_file(Path(event.file()))
        return True


def open_window(
    algorithm: str | None,
    problem: str | None,
    play: bool,
    scene: Scene | None = None,
    trusted: bool = False,
    document: Path | None = None,
) -> int:
    """Show the window until it is closed, and return the exit status."""
    app = application()
    with ErrorLog(settings_folder() / "errors.log") as error_log:
        preferences = Preferences(settings_folder() / "settings.json")
        try:
            window = launch(preferences, algorithm, problem, play, scene, trusted, document)
        except Exception as error:
            error_log.report(type(error), error, error.__traceback__)
            app.exec()  # until its dialog is closed
            return 1
        if sys.platform == "darwin":  # Finder sends a file to the application as an event
            app.installEventFilter(
                FinderFiles(window, window.documents.open_soon, sys.orig_argv + sys.argv)
            )
        signal.signal(signal.SIGINT, lambda *_: window.close())
        gc.freeze()  # what exists now lasts, and scanning it again would stall a frame
        status = app.exec()
        preferences.save(window)
    if not end_all_threads(_PATIENCE_SECONDS):
        os._exit(status)  # an objective that never returns must not keep the app alive
    return status


def launch(
    preferences: Preferences,
    algorithm: str | None,
    problem: str | None,
    play: bool,
    given: Scene | None = None,
    trusted: bool = False,
    document: Path | None = None,
) -> Window:
    """The window as it was left, with any choices from the command line."""
    if preferences.theme_mode() != look.mode:
        look.apply(preferences.theme_mode())
    remembered = given or preferences.scene()
    scene = (remembered or FIRST_LAUNCH).choosing(algorithm, problem)
    # Files named on the command line are meant to run; those named in a scene are not yet.
    asked_for = FIRST_LAUNCH.choosing(algorithm, problem)
    allowed = (scene if trusted else asked_for).code_files()
    remembered_files = [path for path in scene.code_files() if path not in allowed]
    window = Window(_opening_size())
    preferences.restore(window)
    window.show()
    once = Qt.ConnectionType.SingleShotConnection
    if document is not None:  # once the first run is there, as its start would clear any notice
        window.live.player.began.connect(lambda _: window.documents.open_soon(document), once)
    try:
        if remembered_files:
            window.live.open_scene(asked_for, play=False)  # something to see behind the question
        if may_run(window, remembered_files):
            window.live.open_scene(scene, play=play or remembered is None)
    except InputError as error:
        window.live.open_scene(asked_for, play)
        window.live.player.began.connect(partial(_tell, window, str(error)), once)
    return window


def _tell(window: Window, reason: str, _: object) -> None:
    window.live.notice.tell(f"The scene cannot be opened: {reason}")


def _opening_size() -> QSize:
    room = application().primaryScreen().availableSize()
    return (room * 0.85).expandedTo(DEFAULT_SIZE).boundedTo(room)
