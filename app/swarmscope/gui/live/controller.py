"""Keeps the run in step with the panel, and the panel in step with the run."""

from PySide6.QtCore import QObject, QTimer

from swarmscope.core.parameters import Value
from swarmscope.gui.controls.player import Player
from swarmscope.gui.setup.panel import SetupPanel
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.scene import Scene

_SETTLE_MILLISECONDS = 40  # a dragged control restarts the run at most this often


class LiveController(QObject):
    def __init__(self, parent: QObject, panel: SetupPanel, player: Player) -> None:
        super().__init__(parent)
        self._panel, self._player = panel, player
        self._parameters: dict[str, Value] | None = None  # the run's, as last seen
        self._asked: dict[str, Value] = {}  # changes that the run has yet to confirm
        self._restarter = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._restarter.timeout.connect(self._follow_panel)
        panel.changed.connect(self._restart_soon)
        panel.algorithm.tuned.connect(self._tune)
        player.progressed.connect(self._follow_run)

    @property
    def settled(self) -> bool:
        return not self._restarter.isActive() and self._player.idle

    def open(self, scene: Scene, play: bool, iteration: int | None = None) -> None:
        """Play `scene` exactly, with any changes that were made during its run."""
        self._panel.set_scene(scene)
        self._load(scene, play, iteration)

    def restart(self) -> None:
        """From the start, with what the panel now shows."""
        self._load(self._panel.scene(), self._player.playing)

    def stop(self) -> None:
        self._restarter.stop()
        self._player.stop()

    def _load(self, scene: Scene, play: bool, goal: int | None = None) -> None:
        self._restarter.stop()
        self._parameters, self._asked = None, {}
        self._player.load(scene, play, goal)

    def _restart_soon(self) -> None:
        if not self._restarter.isActive():
            self._restarter.start()

    def _follow_panel(self) -> None:
        player, scene = self._player, self._panel.scene()
        if scene != player.scene:
            # Only a run that the user paused is followed by one that waits.
            self._load(scene, play=player.playing or player.at_end)

    def _tune(self, name: str, value: Value) -> None:
        progress = self._player.progress
        under_way = progress is not None and progress.moment.iteration > 0 and not progress.over
        if under_way and not self._restarter.isActive():
            self._asked[name] = value
            self._player.change(name, value)
        else:
            self._restart_soon()

    def _follow_run(self, progress: Progress) -> None:
        """In a replay or a rewind, the sliders move as they once did."""
        previous, self._parameters = self._parameters, progress.parameters
        if self._asked:
            self._asked = {n: v for n, v in self._asked.items() if progress.parameters[n] != v}
        elif previous not in (None, progress.parameters) and not self._restarter.isActive():
            self._panel.algorithm.show_values(progress.parameters)
