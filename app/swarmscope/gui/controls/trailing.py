"""Keeps costly views out of the map's way while a run plays."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QTimer

from swarmscope.gui.controls.player import BasePlayer

R = TypeVar("R")

_LAG_MILLISECONDS = 70
_EARLY_MILLISECONDS = 35


class Trailing(Generic[R]):
    """Shows the latest report in several views: in turns while playing, and otherwise at once."""

    def __init__(self, player: BasePlayer[Any, Any, Any], *views: Callable[[R], None]) -> None:
        self._player, self._views = player, views
        self._behind: dict[Callable[[R], None], R] = {}  # the longest waiting first
        self._lag = QTimer(player, singleShot=True, interval=_LAG_MILLISECONDS)
        self._lag.timeout.connect(self._show_next)
        player.playing_changed.connect(self.catch_up)

    def show_progress(self, progress: R) -> None:
        self._behind.update(dict.fromkeys(self._views, progress))
        if not self._player.playing:
            self.catch_up()
        elif not self._lag.isActive():
            self._lag.start()
        elif self._lag.remainingTime() < _EARLY_MILLISECONDS:
            self._show_next()  # the worker is resting, so this need not share the interpreter

    def catch_up(self) -> None:
        while self._behind:
            self._show_next()

    def _show_next(self) -> None:
        view = next(iter(self._behind))
        progress = self._behind.pop(view)
        self._lag.start() if self._behind else self._lag.stop()
        view(progress)
