"""Convergence and diversity of all the lanes, against evaluations."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from swarmscope.core.arrays import Floats
from swarmscope.gui.base.theme import look
from swarmscope.gui.plots.chart import Chart, Line
from swarmscope.gui.plots.scale_chooser import ConvergenceScale, ScaleChooser
from swarmscope.gui.race.colours import lane_colour
from swarmscope.gui.widgets.boxes import column, row
from swarmscope.gui.widgets.labels import label
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.race import RaceProgress

_MOST_POINTS = 128  # of a diversity curve

_Curve = tuple[Floats, Floats]


class RacePlots(QObject):
    """Draws a curve per lane in each of two charts."""

    clicked = Signal(object)  # at this many evaluations

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.convergence, self.diversity = Chart("Convergence"), Chart("Diversity")
        self.diversity.setToolTip("The mean distance of the agents from their centroid.")
        self.y_axis, self.diversity_axis = ConvergenceScale(), ScaleChooser("Diversity scale")
        self.panes = (
            self._pane(self.convergence, self.y_axis),
            self._pane(self.diversity, self.diversity_axis),
        )
        self._progress: RaceProgress | None = None
        self._latest: dict[int, tuple[Progress, _Curve]] = {}  # by lane
        self.earlier: dict[int, _Curve] = {}  # from before the lane's Python file was saved
        look.changed.connect(self._redraw)

    def show_progress(self, progress: RaceProgress) -> None:
        self.show_convergence(progress)
        self.show_diversity(progress)

    def show_convergence(self, progress: RaceProgress) -> None:
        self._progress, problem = progress, progress.problem
        self.y_axis.show_problem(problem)
        best = []
        for lane, (counts, values) in enumerate(progress.convergence):
            best.append(Line(counts, self.y_axis.plotted(problem, values), lane_colour(lane)))
            if (run := progress.lanes[lane]) is not None:
                self._remember(lane, run, (counts, values))
        faint = [
            Line(counts, self.y_axis.plotted(problem, values), lane_colour(lane), 1.6, opacity=0.4)
            for lane, (counts, values) in self.earlier.items()
            if lane < len(progress.lanes)
        ]
        _draw(self.convergence, faint + best, self.y_axis, progress.budget)
        infeasible = all(each.violation for each in progress.standings if not each.failure)
        self.convergence.set_note(
            "Nothing feasible yet" if problem.constraints and infeasible else ""
        )

    def show_diversity(self, progress: RaceProgress) -> None:
        lines = []
        for lane, run in enumerate(progress.lanes):
            if run is not None:
                count = len(run.curves.evaluations)
                rows = np.append(np.arange(0, count - 1, count // _MOST_POINTS + 1), count - 1)
                x, y = run.curves.evaluations[rows], run.curves.diversity[rows]
                lines.append(Line(x, y, lane_colour(lane), 1.5))
        _draw(self.diversity, lines, self.diversity_axis, progress.budget)

    def _remember(self, lane: int, run: Progress, curve: _Curve) -> None:
        last, last_curve = self._latest.get(lane, (run, curve))
        if replace(last.scene, parameters=run.scene.parameters) != run.scene:
            self.earlier.pop(lane, None)
        elif last.code != run.code:
            self.earlier[lane] = last_curve
        self._latest[lane] = run, curve

    def _pane(self, chart: Chart, scale: ScaleChooser) -> QWidget:
        chart.clicked.connect(lambda x: self.clicked.emit(max(round(x), 0)))
        scale.currentIndexChanged.connect(self._redraw)
        pane, name = QWidget(), label(chart.accessibleName(), "heading")
        title = row(None, name, scale, margins=(8, 0, 12, 0), stretch=name)
        column(pane, title, chart, margins=(0, 2, 0, 0), spacing=0, stretch=chart)
        return pane

    def _redraw(self) -> None:
        if self._progress is not None:
            self.show_progress(self._progress)


def _draw(chart: Chart, lines: list[Line], scale: ScaleChooser, budget: int) -> None:
    chart.draw(lines, (), x_name="evaluations", x_limit=budget, logarithmic=scale.logarithmic)
