"""Errors that nothing expected: each goes to a log file, and is shown with details to copy."""

import faulthandler
import platform
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import TextIO

import PySide6
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
)

import swarmscope
from swarmscope.gui.widgets.boxes import column
from swarmscope.gui.widgets.labels import label

_LARGEST_LOG = 1_000_000  # bytes; a fuller log is set aside at the next launch


class ErrorLog(QObject):
    """An error that repeats, as one in painting would, is told once."""

    _happened = Signal(str)

    def __init__(self, log_path: Path) -> None:
        super().__init__()
        self.dialog: ErrorDialog | None = None
        self._log_path = log_path
        self._log = _open_log(log_path)
        self._seen: set[tuple[object, ...]] = set()
        self._hooks_before = sys.excepthook, threading.excepthook
        # Queued, as the error may come from another thread or from the middle of a painting.
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> "ErrorLog":
        sys.excepthook = self.report
        threading.excepthook = lambda hit: self.report(*hit[:3])
        self._logs_crashes = self._log is not None and not faulthandler.is_enabled()
        if self._log is not None and self._logs_crashes:
            faulthandler.enable(self._log)
        return self

    def __exit__(self, *_: object) -> None:
        sys.excepthook, threading.excepthook = self._hooks_before
        if self._logs_crashes:
            faulthandler.disable()
        if self._log is not None:
            with suppress(OSError):
                self._log.close()

    def report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        origin = (kind, *((step.filename, step.lineno) for step in traceback.extract_tb(trace)))
        if origin in self._seen:
            return
        self._seen.add(origin)
        details = _heading() + "".join(traceback.format_exception(kind, error, trace))
        for stream in filter(None, (self._log, sys.stderr)):
            with suppress(OSError):
                print(details, file=stream, flush=True)
        self._happened.emit(details)

    def _show(self, details: str) -> None:
        if self.dialog is None or not self.dialog.isVisible():
            self.dialog = ErrorDialog(None if self._log is None else self._log_path)
            self.dialog.open()
        self.dialog.details.appendPlainText(details)


class ErrorDialog(QDialog):
    """Shows the details of an unexpected error."""

    def __init__(self, log_path: Path | None) -> None:
        super().__init__(QApplication.activeWindow())
        self.setWindowTitle("Unexpected error")
        self.resize(760, 440)
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy = buttons.addButton("Copy the details", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(
            lambda: QGuiApplication.clipboard().setText(self.details.toPlainText())
        )
        buttons.rejected.connect(self.reject)
        advice = "You can go on working. If the window misbehaves, save your scene and restart."
        kept = f" The details are also in {log_path}." if log_path else ""
        heading = label("SwarmScope met an error that it did not expect.", "heading")
        parts = heading, label(advice + kept, wrap=True), self.details, buttons
        column(self, *parts, margins=None, stretch=self.details)


def _heading() -> str:
    return (
        f"{time.strftime('%Y-%m-%d %H:%M:%S')}  SwarmScope {swarmscope.__version__}, "
        f"Python {platform.python_version()}, Qt {PySide6.__version__}, {platform.platform()}\n"
    )


def _open_log(path: Path) -> TextIO | None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        return path.open("a", encoding="utf-8", errors="backslashreplace")
    except OSError:
        return None
