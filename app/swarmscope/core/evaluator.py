"""The one gate between an optimizer and its problem."""

import math
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError
from swarmscope.core.global_draws import GlobalDraws
from swarmscope.core.problem import Problem, undefined_as_violated
from swarmscope.core.returned import CONSTRAINT
from swarmscope.core.scoring import DEBS_RULES, Allowance, ConstraintHandling, deb_scores
from swarmscope.core.stopping import Stopping
from swarmscope.core.swarm import SCORE, VALUE, VIOLATION, Swarm
from swarmscope.core.trace import Trace

Measures: TypeAlias = tuple[Floats, Floats | None]  # the objective, and any constraints
Figures: TypeAlias = tuple[float, ...]  # one point's score, value and violation

_FLOAT = np.dtype(float)
_INFINITY = np.array(np.inf)  # numpy takes an array faster than a float
_NO_VIOLATION = np.zeros(1)
_OVERRUN_LIMIT = 100_000  # calls past the budget; a phase with the most agents makes fewer


def _nowhere(designs: Floats) -> Iterable[list[float]]:
    return ()


class Evaluator:
    """Evaluates an algorithm's points, minding the budget, bounds, constraints and the best.

    Call it with floating-point warnings off, as `Run` does.
    """

    def __init__(
        self,
        problem: Problem,
        stopping: Stopping,
        noise_rng: Generator,
        handling: ConstraintHandling = DEBS_RULES,
    ) -> None:
        if problem.skip_infeasible and handling.rule in ("static", "epsilon"):
            raise InputError(
                f"constraint_handling {handling.rule} needs the objective at infeasible points, "
                "so it cannot go with skip_infeasible"
            )
        self.problem = problem
        self.stopping = stopping
        self.handling = handling
        self.evaluations = 0
        self.best_position = np.full(problem.dimension, np.nan)  # as the algorithm sees it
        self.best_design = self.best_position  # the same point in the terms of the bounds
        self.best_value = math.nan
        self.best_violation = 0.0
        self.reached_target = False
        # Called before each point of a non-vectorized objective; it may raise to end a slow run.
        self.checkpoint: Callable[[], None] = lambda: None
        self.trace: Trace | None = None
        self.on_batch: Callable[[Floats], None] | None = None  # is shown every evaluated batch
        self.on_outcome: Callable[[Swarm], None] | None = None  # and then what was found there
        self.global_draws: GlobalDraws | None = None
        # Gives `Problem.measure` of leading points from other processes, and leaves the rest.
        self.elsewhere: Callable[[Floats], Iterable[list[float]]] = _nowhere
        # A batch puts its own here, to gather several runs' points into one call.
        self.measure_at_once: Callable[[Floats], Measures] = problem.measure_at_once
        self.initial: Floats | None = None  # the user's, which a logarithm must not round
        self.extensions = 0
        is_relaxed = handling.rule == "epsilon" and problem.constraints
        self.allowance = Allowance(problem.maximize) if is_relaxed else None
        self._is_plain = problem.vectorized and not problem.constraints and problem.noise is None
        self._best_merit = math.inf
        self._noise_rng = noise_rng
        self._overruns = 0

    @property
    def done(self) -> bool:
        return self.reached_target or self.evaluations == self.stopping.budget

    @property
    def lacks_value(self) -> bool:
        return self.evaluations > 0 and math.isnan(self.best_value)

    @property
    def leading_position(self) -> Floats:
        """The point to steer by: the best, or under the epsilon rule the best as it sees them."""
        leader = self.allowance and self.allowance.leader
        return leader.positions[0] if leader else self.best_position

    def __call__(self, points: Floats) -> Swarm:
        """Clip (n, D) points to the box, in place, and evaluate the leading rows that fit."""
        self._check(points)
        self.problem.box.clip(points)
        budget = self.stopping.budget
        count = len(points) if budget is None else min(len(points), budget - self.evaluations)
        outcomes = np.zeros((3, len(points)))
        if count < len(points):
            outcomes[:, count:] = ((np.inf,), (np.nan,), (np.nan,))
            self._overruns += 1
            if self._overruns > _OVERRUN_LIMIT:
                raise InputError("the budget is spent, but iterate() goes on without a yield")
        if count:
            designs = self._designs(points[:count])
            if self.on_batch is not None:
                self.on_batch(designs)
            if self.problem.vectorized:
                self._record(designs, *self._measure(designs), outcomes[:, :count])
                if self.global_draws is not None:
                    self.global_draws.share()
            else:
                self._evaluate_in_turn(designs, outcomes)
        batch = Swarm(points, outcomes, count)
        if self.on_outcome is not None:
            self.on_outcome(batch)
        return batch

    def one(self, point: Floats) -> Figures | None:
        """As a call with this one point, at a fraction of the cost. None if the budget is spent."""
        spent = self.evaluations
        is_watched = self.on_batch or self.on_outcome or self.global_draws
        if is_watched or not self._is_plain or spent == self.stopping.budget:
            batch = self(point[None])
            return tuple(batch.outcomes[:, 0].tolist()) if batch.evaluated else None
        designs = self._designs(self.problem.box.clip(point)[None])
        values, _ = self._measure(designs)
        value = values.item()
        score = math.inf if math.isnan(value) else -value if self.problem.maximize else value
        if score < self._best_merit or spent == 0:
            self._keep_best(score, 0, designs, values, _NO_VIOLATION)
        self.evaluations += 1
        return score, value, 0.0

    def extend(self, evaluations: int) -> None:
        """Allow so many more evaluations, in place of whichever limit ended the run."""
        self.stopping = Stopping(budget=self.evaluations + evaluations)
        self.reached_target = False
        self.extensions += 1

    def _check(self, points: Floats) -> None:
        """An algorithm of the user's may pass anything."""
        if not isinstance(points, np.ndarray) or points.dtype != _FLOAT:
            given = getattr(points, "dtype", type(points).__name__)
            raise InputError(f"evaluate() takes a numpy array of float64, not {given}")
        if points.shape[1:] != self.best_position.shape:
            raise InputError(
                f"evaluate() takes a point per row, shape (n, {self.problem.dimension}), "
                f"not {points.shape}"
            )

    def _designs(self, points: Floats) -> Floats:
        space = self.problem.space
        designs = space.designs(points)
        if self.initial is not None and not space.is_plain:
            for given in self.initial[self.evaluations :]:
                designs[(points == space.to_search(given)).all(axis=1)] = space.snap(given)
        return designs

    def _measure(self, designs: Floats) -> Measures:
        measured = list(self.elsewhere(designs))
        return self._columns(measured) if measured else self.measure_at_once(designs)

    def _columns(self, measured: list[list[float]]) -> Measures:
        table = CONSTRAINT.table(measured)
        g = undefined_as_violated(table[:, 1:]) if self.problem.constraints else None
        return table[:, 0], g

    def _evaluate_in_turn(self, designs: Floats, outcomes: Floats) -> None:
        """Point by point, so that what came before an exception or an interrupt still counts."""
        measured: list[list[float]] = []
        measure, draws = self.problem.measure, self.global_draws
        try:
            measured.extend(self.elsewhere(designs))
            for design in designs[len(measured) :]:
                self.checkpoint()
                measured.append(measure(design))
                if draws is not None:
                    draws.share()
        finally:
            if measured:
                self._record(designs, *self._columns(measured), outcomes[:, : len(measured)])

    def _record(
        self, designs: Floats, values: Floats, constraint_values: Floats | None, outcomes: Floats
    ) -> None:
        """Fill `outcomes`, count the evaluations and keep the best."""
        if self.problem.noise is not None:
            values = values + self.problem.noise(self._noise_rng, len(values))
        outcomes[VALUE] = values
        costs = -values if self.problem.maximize else values
        if constraint_values is None:
            merits = np.fmin(costs, _INFINITY, out=outcomes[SCORE])  # NaN becomes inf
        else:
            excess = np.maximum(constraint_values, 0.0)
            np.maximum.reduce(excess, axis=1, initial=0.0, out=outcomes[VIOLATION])
            totals = np.add.reduce(excess, axis=1)
            merits = deb_scores(costs, totals)  # they decide the best under every rule
            if self.handling.rule == "deb":
                outcomes[SCORE] = merits
            elif self.allowance is not None:
                searched = self.problem.space.to_search(designs)
                self.allowance.score(Swarm(searched, outcomes, len(values)))
            else:
                outcomes[SCORE] = self.handling.scores(costs, totals)

        row = int(merits.argmin())
        if (merit := merits.item(row)) < self._best_merit or self.evaluations == 0:
            self._keep_best(merit, row, designs, values, outcomes[VIOLATION])
        self.evaluations += len(values)

    def _keep_best(
        self, merit: float, row: int, designs: Floats, values: Floats, violations: Floats
    ) -> None:
        self._best_merit = merit
        self.best_design = designs[row].copy()
        self.best_position = self.problem.space.to_search(self.best_design)
        self.best_value = values.item(row)
        # A point without a value is no solution, whatever constraints it meets.
        self.best_violation = math.inf if math.isnan(self.best_value) else violations.item(row)
        self.reached_target = self._best_meets_target()
        if self.trace is not None:
            self.trace.note_values(self.evaluations, values, violations)

    def _best_meets_target(self) -> bool:
        target = self.stopping.target
        if target is None or self.best_violation > 0:
            return False
        return self.best_value >= target if self.problem.maximize else self.best_value <= target
