"""Keeps a tab's player in step with the scene model."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

from swarmscope.gui.controls.player import BasePlayer
from swarmscope.scenes.model import SceneEvent, SceneModel

S = TypeVar("S")

_SETTLE_MILLISECONDS = 40  # a dragged control restarts the run at most this often


class Controller(QObject, Generic[S]):
    """Loads `wanted()` when the model calls for it. Out of sight, it waits until it is shown."""

    def __init__(
        self,
        model: SceneModel,
        player: BasePlayer[S, Any, Any],
        wanted: Callable[[], S],
        goal: Callable[[], int | None] = lambda: None,
        active: bool = False,
    ) -> None:
        super().__init__(player)
        self._model, self._player, self._wanted, self._goal = model, player, wanted, goal
        self._is_active = active
        self.is_current = False  # whether the player has the model's scene
        self._restarter = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        # Only a run that the user paused is followed by one that waits.
        self._restarter.timeout.connect(lambda: self.load(player.playing or player.at_end))
        model.listen(self._on_opened, SceneEvent.OPENED)
        model.listen(self.restart_soon, SceneEvent.EDITED)

    @property
    def settled(self) -> bool:
        return not self._restarter.isActive() and self._player.idle

    def set_active(self, active: bool) -> None:
        self._is_active = active
        self._restarter.stop()
        if not active:
            self._player.pause()
        elif not self.is_current or self._wanted() != self._player.scene:
            self.load(play=False)

    def load(self, play: bool) -> None:
        wanted = self._wanted()  # which may edit the model, as a race does to find its rivals
        self._restarter.stop()
        self.is_current = True
        self._player.load(wanted, play, None if play else self._goal())

    def restart_soon(self) -> None:
        self.is_current = False
        if self._is_active and not self._restarter.isActive():
            self._restarter.start()

    def stop(self) -> None:
        self.set_active(False)
        self._player.stop()

    def _on_opened(self) -> None:
        self.is_current = False
        if self._is_active:
            self.load(self._model.opened_to_play)
