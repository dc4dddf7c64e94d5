"""Convergence and diversity of the run in play, beside earlier runs."""

from collections.abc import Sequence

from PySide6.QtCore import QObject

from swarmscope.core.arrays import Floats
from swarmscope.gui.plots.chart import Chart, Line
from swarmscope.gui.theme import look
from swarmscope.gui.widgets.fields import Chooser
from swarmscope.study.playback import Progress
from swarmscope.study.run_log import LoggedRun

_MOST_MARKERS = 8
_RUN_COLOURS = ("#009e73", "#cc79a7", "#d55e00", "#8c6fd6", "#b59a00", "#3aa6c9", "#8a949e")


def run_colour(number: int) -> str:
    return _RUN_COLOURS[(number - 1) % len(_RUN_COLOURS)]


class RunPlots(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.convergence = Chart("Convergence")
        self.diversity = Chart("Diversity")
        self.diversity.setToolTip("The mean distance of the agents from their centroid.")
        self.x_axis = Chooser(
            "Convergence x axis", [("Evaluations", "evaluations"), ("Iterations", "iterations")]
        )
        self.y_axis = Chooser(
            "Convergence scale", [("Log", "log"), ("Linear", "linear"), ("Log error", "error")]
        )
        self.y_axis.setToolTip("Log error shows the distance from the optimal value, if known.")
        self.diversity_axis = Chooser("Diversity scale", [("Log", "log"), ("Linear", "linear")])
        for chooser in (self.x_axis, self.y_axis, self.diversity_axis):
            chooser.currentIndexChanged.connect(self._redraw_all)
        look.changed.connect(self._redraw_all)
        self._progress: Progress | None = None
        self._earlier: Sequence[LoggedRun] = ()
        self._earlier_best: list[Line] = []
        self._earlier_diversity: list[Line] = []

    def compare_with(self, earlier: Sequence[LoggedRun]) -> None:
        self._earlier = earlier
        self._redraw_all()

    def show_progress(self, progress: Progress) -> None:
        self._progress = progress
        theme, curves, x_name = look.theme, progress.curves, self.x_axis.value
        x = getattr(curves, x_name)
        by_evaluations = x_name == "evaluations"
        self.convergence.draw(
            [
                Line(x, self._plotted(progress, curves.best), theme.accent, name="best"),
                Line(x, self._plotted(progress, curves.mean), theme.second, 1, name="mean"),
            ],
            self._earlier_best,
            x_name=x_name,
            x_limit=progress.planned_evaluations if by_evaluations else progress.planned_iterations,
            logarithmic=self.y_axis.value != "linear",
        )
        self.convergence.set_note("" if progress.frame.feasible else "Nothing feasible yet")
        self.diversity.draw(
            [Line(curves.iterations, curves.diversity, theme.accent)],
            self._earlier_diversity,
            x_name="iterations",
            x_limit=progress.planned_iterations,
            logarithmic=self.diversity_axis.value == "log",
        )
        milestones = progress.frame.milestones[-_MOST_MARKERS:]
        by_iteration = [(float(each.iteration - 1), each.text) for each in milestones]
        by_count = [(float(each.evaluations), each.text) for each in milestones]
        self.convergence.set_markers(by_count if by_evaluations else by_iteration)
        self.diversity.set_markers([(place, "") for place, _ in by_iteration])

    def _plotted(self, run: Progress | LoggedRun, values: Floats) -> Floats:
        problem = run.problem
        if self.y_axis.value != "error" or problem.optimum is None:
            return values
        return problem.optimum - values if problem.maximize else values - problem.optimum

    def _redraw_all(self) -> None:
        def faint(run: LoggedRun, x: Floats, y: Floats) -> Line:
            return Line(x, y, run_colour(run.number), width=1.6, opacity=0.45)

        self._earlier_best = [
            faint(run, getattr(run.curves, self.x_axis.value), self._plotted(run, run.curves.best))
            for run in self._earlier
        ]
        self._earlier_diversity = [
            faint(run, run.curves.iterations, run.curves.diversity) for run in self._earlier
        ]
        if self._progress is not None:
            self.show_progress(self._progress)
