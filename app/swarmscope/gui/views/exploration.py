"""Exploration against exploitation.

The measure is that of Hussain, Salleh, Cheng and Shi, Neural Computing and Applications 31 (2019).
"""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from swarmscope.core.arrays import Floats
from swarmscope.gui.base.theme import look
from swarmscope.gui.plots.chart import Chart, Line
from swarmscope.gui.views.throttle import Throttle
from swarmscope.gui.widgets.boxes import column
from swarmscope.gui.widgets.labels import label
from swarmscope.scenes.playback import Progress


def exploration_percent(spread: Floats) -> Floats:
    """The spread over its greatest so far. A swarm that was never apart has not explored."""
    widest = spread.max()
    return 100 * (spread / widest) if 0 < widest < np.inf else np.zeros_like(spread)


class Exploration(QWidget):
    """A chart of how much the swarm explores and exploits over the run."""

    iteration_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Exploration")
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.summary = label(wrap=True)
        self.summary.setTextFormat(Qt.TextFormat.RichText)
        self.summary.setContentsMargins(8, 4, 8, 0)
        self.chart = Chart("Exploration and exploitation, in percent")
        self.chart.setToolTip("Exploration is the swarm's spread as a percentage of its widest.")
        self.chart.clicked.connect(lambda x: self.iteration_clicked.emit(max(round(x), 0)))
        column(self, self.summary, self.chart, spacing=0, stretch=self.chart)
        self._progress: Progress | None = None
        self._throttle = Throttle(self, self._draw)
        look.changed.connect(self._throttle.request)

    def show_progress(self, progress: Progress) -> None:
        self._progress = progress
        self._throttle.request()

    def stop(self) -> None:
        self._throttle.stop()

    def _draw(self) -> None:
        if (progress := self._progress) is None:
            return
        theme, x = look.theme, progress.curves.iterations
        percent = exploration_percent(progress.curves.spread)
        self.chart.draw(
            [Line(x, percent, theme.accent), Line(x, 100 - percent, theme.second)],
            (),
            x_name="iterations",
            x_limit=progress.planned_iterations,
            logarithmic=False,
        )
        overall = round(percent.mean())
        self.summary.setText(
            f"{'Whole run' if progress.over else 'So far'}: "
            f"<b style='color:{theme.accent}'>{overall}% exploration</b>, "
            f"<b style='color:{theme.second}'>{100 - overall}% exploitation</b>"
        )
