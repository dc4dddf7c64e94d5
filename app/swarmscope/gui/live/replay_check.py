"""Tells when a replay is not the run that it was meant to show."""

import math

from PySide6.QtCore import QObject, Signal

from swarmscope.core.number_text import show_number
from swarmscope.gui.controls.player import Player
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.scene import Scene

_ROUNDING = 1e-9  # relative


class ReplayCheck(QObject):
    """Compares the end of a replay with the stored result."""

    differs = Signal(str)

    def __init__(self, parent: QObject, player: Player) -> None:
        super().__init__(parent)
        self._expected: tuple[Scene, float] | None = None
        player.left.connect(self._compare)

    def expect(self, scene: Scene, best: float) -> None:
        """A `best` of NaN is no result to compare with."""
        self._expected = None if math.isnan(best) else (scene, best)

    def _compare(self, progress: Progress) -> None:
        if self._expected is None or not progress.over or progress.failure:
            return
        (scene, stored), found = self._expected, progress.result.fun
        is_same = math.isclose(found, stored, rel_tol=_ROUNDING)
        if progress.scene == scene and not is_same:
            files = " or ".join(file.name for file in scene.code_files())
            cause = f"{files}, or a file that it reads," if files else "the software or the data"
            digits = 12 if show_number(found) == show_number(stored) else 6
            self.differs.emit(
                f"The result differs from the stored run: this replay ends at "
                f"{show_number(found, digits)}, and that ended at {show_number(stored, digits)}. "
                f"It may be that {cause} has changed since."
            )
