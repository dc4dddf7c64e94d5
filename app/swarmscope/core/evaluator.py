"""The one gate between an optimizer and its problem."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from swarmscope.core.arrays import Floats
from swarmscope.core.problem import Problem
from swarmscope.core.scoring import deb_scores
from swarmscope.core.stopping import Stopping
from swarmscope.core.swarm import SCORE, VALUE, VIOLATION, Swarm


class Evaluator:
    """Owns the budget, the bounds, discrete variables, NaN, the sense, constraints and the best.

    Call it with floating-point warnings off, as `Run` does.
    """

    def __init__(self, problem: Problem, stopping: Stopping, noise_rng: Generator) -> None:
        self.problem = problem
        self.stopping = stopping
        self.evaluations = 0
        self.best_position = np.full(problem.dimension, np.nan)
        self.best_value = math.nan
        self.best_violation = 0.0
        self.reached_target = False
        # Called before each point of a non-vectorized objective; it may raise to end a slow run.
        self.checkpoint: Callable[[], None] = lambda: None
        self._best_score = math.inf
        self._noise_rng = noise_rng

    @property
    def done(self) -> bool:
        return self.reached_target or self.evaluations == self.stopping.budget

    def __call__(self, points: Floats) -> Swarm:
        """Clip (n, D) points to the box, in place, and evaluate the leading rows that fit."""
        self.problem.box.clip(points)
        budget = self.stopping.budget
        count = len(points) if budget is None else min(len(points), budget - self.evaluations)
        outcomes = np.zeros((3, len(points)))
        if count < len(points):
            outcomes[:, count:] = ((np.inf,), (np.nan,), (np.nan,))
        if count:
            designs = self.problem.snap(points[:count])
            if self.problem.vectorized:
                self._record(designs, *self._measure(designs), outcomes[:, :count])
            else:
                self._evaluate_in_turn(designs, outcomes)
        return Swarm(points, outcomes, count)

    def _measure(self, designs: Floats) -> tuple[Floats, Floats | None]:
        values = self.problem.values(designs)
        return values, self.problem.constraint_values(designs) if self.problem.constraints else None

    def _evaluate_in_turn(self, designs: Floats, outcomes: Floats) -> None:
        """Point by point, so that what came before an exception or an interrupt still counts."""
        measured = []
        try:
            for row in range(len(designs)):
                self.checkpoint()
                measured.append(self._measure(designs[row : row + 1]))
        finally:
            if measured:
                values, constraint_rows = zip(*measured, strict=True)
                table = np.vstack(constraint_rows) if self.problem.constraints else None
                self._record(designs, np.concatenate(values), table, outcomes[:, : len(values)])

    def _record(
        self, designs: Floats, values: Floats, constraint_values: Floats | None, outcomes: Floats
    ) -> None:
        """Fill `outcomes`, count the evaluations and keep the best."""
        if self.problem.noise is not None:
            values = values + self.problem.noise(self._noise_rng, len(values))
        outcomes[VALUE] = values
        costs = -values if self.problem.maximize else values
        if constraint_values is None:
            scores = np.fmin(costs, np.inf, out=outcomes[SCORE])  # NaN becomes inf
        else:
            excess = np.maximum(constraint_values, 0.0)
            outcomes[VIOLATION] = excess.max(axis=1)
            scores = outcomes[SCORE] = deb_scores(costs, excess.sum(axis=1))

        row = scores.argmin()
        if scores[row] < self._best_score or self.evaluations == 0:
            self._best_score = scores[row]
            self.best_position = designs[row].copy()
            self.best_value = float(values[row])
            self.best_violation = float(outcomes[VIOLATION, row])
            self.reached_target = self._best_meets_target()
        self.evaluations += len(values)

    def _best_meets_target(self) -> bool:
        target = self.stopping.target
        if target is None or self.best_violation > 0:
            return False
        return self.best_value >= target if self.problem.maximize else self.best_value <= target
