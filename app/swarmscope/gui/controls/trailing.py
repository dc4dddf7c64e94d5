"""Keeps costly views out of the map's way while a run plays."""

from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtCore import QTimer

from swarmscope.gui.controls.player import BasePlayer

R = TypeVar("R")
R_contra = TypeVar("R_contra", contravariant=True)

_LAG_MILLISECONDS = 120
_EARLY_MILLISECONDS = 50


class View(Protocol[R_contra]):
    """Shows how far a run or a race has come."""

    def show_progress(self, progress: R_contra) -> None: ...


class Trailing(Generic[R]):
    """Passes on the latest report: a moment later while playing, and otherwise at once."""

    def __init__(self, player: BasePlayer[Any, Any, Any], *views: View[R]) -> None:
        self._player, self._views = player, views
        self._waiting: R | None = None
        self._lag = QTimer(player, singleShot=True, interval=_LAG_MILLISECONDS)
        self._lag.timeout.connect(self.catch_up)
        player.playing_changed.connect(self.catch_up)

    def show_progress(self, progress: R) -> None:
        self._waiting = progress
        # A report means that the worker is resting, so painting now need not share the interpreter.
        is_due = self._lag.isActive() and self._lag.remainingTime() < _EARLY_MILLISECONDS
        if is_due or not self._player.playing:
            self.catch_up()
        elif not self._lag.isActive():
            self._lag.start()

    def catch_up(self) -> None:
        self._lag.stop()
        progress, self._waiting = self._waiting, None
        if progress is not None:
            for view in self._views:
                view.show_progress(progress)
