"""The QApplication, set up to share the interpreter with worker threads."""

import gc
import sys

from PySide6.QtCore import QTimer, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from swarmscope.gui.theme import look
from swarmscope.gui.widgets.keyboard import FocusKeys
from swarmscope.resources import resource_path

_SWITCH_SECONDS = 0.0002  # at Python's 5 ms, a busy worker makes every paint wait many turns
_SMALLEST_POINT_SIZE = 9.5


def application(offscreen: bool = False) -> QApplication:
    """The one application, made and styled on first use."""
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        app = QApplication(["swarmscope", *(["-platform", "offscreen"] if offscreen else [])])
        qInstallMessageHandler(_report)
    if app.findChild(FocusKeys) is None:
        _style(app)
        FocusKeys(app)
        sys.setswitchinterval(_SWITCH_SECONDS)
        _collect_garbage_on_this_thread(app)
    return app


def _report(kind: object, context: object, message: str) -> None:
    """Qt's warnings, less the one that its offscreen platform gives for every window."""
    if "propagateSizeHints" not in message and sys.stderr is not None:
        print(message, file=sys.stderr)


def _style(app: QApplication) -> None:
    app.setApplicationName("SwarmScope")
    app.setStyle("Fusion")
    font = app.font()
    font.setPointSizeF(max(font.pointSizeF(), _SMALLEST_POINT_SIZE))
    app.setFont(font)
    app.setDesktopFileName("swarmscope")
    app.setWindowIcon(QIcon(str(resource_path("icon.svg"))))
    app.styleHints().colorSchemeChanged.connect(lambda: look.apply(look.mode))
    look.apply(look.mode)


def _collect_garbage_on_this_thread(app: QApplication) -> None:
    """Left to itself, the collector may run in a worker and destroy a widget there, a crash."""

    def collect() -> None:
        counts = gc.get_count()
        gc.collect(2 if counts[2] > 10 else 1 if counts[1] > 10 else 0)

    gc.disable()
    timer = QTimer(app, interval=500)
    timer.timeout.connect(collect)
    timer.start()
