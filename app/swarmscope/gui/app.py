"""Opening the window."""

import gc
import os
import signal

from PySide6.QtCore import QSize

from swarmscope.gui.application import application
from swarmscope.gui.background import end_all_threads
from swarmscope.gui.preferences import Preferences, settings_folder
from swarmscope.gui.theme import look
from swarmscope.gui.window import DEFAULT_SIZE, Window
from swarmscope.study.scene import FIRST_LAUNCH

_PATIENCE_SECONDS = 2.0


def open_window(*, algorithm: str | None, problem: str | None, play: bool) -> int:
    """Show the window until it is closed, and return the exit status."""
    app = application()
    preferences = Preferences(settings_folder() / "settings.json")
    window = launch(preferences, algorithm, problem, play)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    gc.freeze()  # what exists now lasts, and scanning it again would stall a frame
    status = app.exec()
    preferences.save(window)
    if not end_all_threads(_PATIENCE_SECONDS):
        os._exit(status)  # an objective that never returns must not keep the app alive
    return status


def launch(
    preferences: Preferences, algorithm: str | None, problem: str | None, play: bool
) -> Window:
    """The window as it was left, with any choices from the command line."""
    if preferences.theme_mode() != look.mode:
        look.apply(preferences.theme_mode())
    remembered = preferences.scene()
    scene = (remembered or FIRST_LAUNCH).choosing(algorithm, problem)
    window = Window(_opening_size())
    preferences.restore(window)
    window.show()
    window.live.open_scene(scene, play=play or remembered is None)
    return window


def _opening_size() -> QSize:
    room = application().primaryScreen().availableSize()
    return (room * 0.85).expandedTo(DEFAULT_SIZE).boundedTo(room)
