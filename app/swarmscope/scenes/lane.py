"""One lane of a race: a playback steered by evaluations, which knows its best after any of them."""

import math
from array import array
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.history import History
from swarmscope.core.problem import Problem
from swarmscope.core.scoring import deb_scores
from swarmscope.core.trace import Trace
from swarmscope.scenes.playback import Playback
from swarmscope.scenes.scene import Scene

_CURVE_POINTS = 200


class Best(NamedTuple):
    """The best point of a lane so far, in figures."""

    merit: float = math.inf  # lower is better, in Deb's order
    value: float = math.nan
    violation: float = 0.0  # summed over the constraints, as that order has it


class Improvements(Trace):
    """Every evaluation that beat all before it, feasible or not."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, success_error=0.0, planned_evaluations=1)
        self.batch = np.empty((0, problem.dimension))  # the points being evaluated
        self._noted = 0
        self._counts = array("q")
        self._bests = array("d")  # the fields of a Best for each count

    def __deepcopy__(self, memo: object) -> "Improvements":
        """A replay sets the same records, so every snapshot of the run shares these."""
        return self

    def note_values(self, spent: int, values: Floats, violations: Floats) -> None:
        if spent < self._noted:
            return
        self._noted, record = spent + len(values), self.best_after(spent)
        costs, totals = self._sense * values, violations
        if violations.any() and (record.violation or record.merit == math.inf):
            # The evaluator passes on only the largest violation of each point.
            excess = self._problem.constraint_values(self.batch[: len(values)])
            totals = np.add.reduce(np.maximum(excess, 0.0), axis=1)
        merits = deb_scores(costs, totals) if self._problem.constraints else np.fmin(costs, np.inf)
        beats = merits < np.minimum.accumulate(np.append(record.merit, merits))[:-1]
        beats[0] |= spent == 0
        for row in np.flatnonzero(beats).tolist():
            self._counts.append(spent + row + 1)
            self._bests.extend((merits[row], values[row], totals[row]))

    def best_after(self, evaluations: int) -> Best:
        end = 3 * bisect_right(self._counts, evaluations)
        return Best(*self._bests[end - 3 : end]) if end else Best()

    def curve(self, evaluations: int) -> tuple[Floats, Floats]:
        """The best value as steps that end at `evaluations`; NaN while nothing is feasible."""
        count = bisect_right(self._counts, evaluations)
        if count == 0:
            return np.zeros(1), np.full(1, np.nan)
        counts = np.array(self._counts[:count], dtype=float)
        marks = np.linspace(counts[0], evaluations, _CURVE_POINTS)
        rows = np.unique(np.searchsorted(counts, marks, side="right") - 1)
        _, values, violations = np.reshape(self._bests[: 3 * count], (-1, 3))[rows].T
        corners = np.append(counts[rows].repeat(2)[1:], evaluations)
        return corners, np.where(violations, np.nan, values).repeat(2)


class Lane(Playback):
    """A playback that goes to a number of evaluations rather than to an iteration."""

    _before_last_phase: int  # evaluations

    def __init__(self, scene: Scene, checkpoint: Callable[[], None]) -> None:
        super().__init__(scene, checkpoint)
        self.population = self._run.optimizer.size

    @property
    def iteration_cost(self) -> int:
        return self._run.optimizer.iteration_cost

    @property
    def evaluations(self) -> int:
        return self._run.evaluator.evaluations

    @property
    def over(self) -> bool:
        return self._over

    def reach(self, evaluations: float) -> None:
        """Stand at the first phase that has used so many, or else at the end."""
        earlier = [m for m in self._bookmarks if m.optimizer.evaluate.evaluations < evaluations]
        is_shortcut = earlier and earlier[-1].optimizer.iteration > self.moment.iteration
        if is_shortcut or evaluations <= self._before_last_phase:
            self._resume_from(earlier[-1] if earlier else None)
        while not self._over and self.evaluations < evaluations:
            self._before_last_phase = self.evaluations
            self._advance()

    def _take_up(self, history: History, seconds: float) -> None:
        super()._take_up(history, seconds)
        if not hasattr(self, "improvements"):
            self.improvements = Improvements(self._run.problem)
        self._before_last_phase = 0
        self._run.evaluator.trace = self.improvements
        self._run.evaluator.on_batch = self._witness

    def _witness(self, points: Floats) -> None:
        self.improvements.batch = points
        self._history.visit(points)
