"""How a cost and a constraint violation become the one score that algorithms compare."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError, known_name, real_number
from swarmscope.core.swarm import Swarm

Rule: TypeAlias = Literal["deb", "death", "static", "epsilon"]
RULES: tuple[Rule, ...] = get_args(Rule)

# Deb's rules need every infeasible score above every feasible one, for costs of any size. Costs
# are kept exactly up to _LARGE and compressed above it; the infeasible band starts beyond them
# and ends far enough below the largest float that algorithms can still add scores.
_LARGE = 1e280
_INFEASIBLE = 1e283
_LOG_OFFSET = 746.0  # lifts the log of the smallest positive float above 1
_LARGEST_FLOAT = np.finfo(float).max

# Of the epsilon rule.
_FIRST_QUANTILE = 0.2  # of the first population's violations
_END = 0.8  # the share of the run after which nothing is overlooked
_POWER = 5


@dataclass(frozen=True)
class ConstraintHandling:
    """What an algorithm is told about infeasible points. The reported best follows Deb's rules."""

    rule: Rule = "deb"
    penalty: float = 1e6  # per unit of total violation, under the static rule

    def __post_init__(self) -> None:
        known_name("constraint_handling", self.rule, RULES)
        object.__setattr__(self, "penalty", real_number("penalty", self.penalty))
        if self.penalty <= 0:
            raise InputError(f"penalty must be above 0, not {self.penalty:g}")

    def scores(self, costs: Floats, violations: Floats) -> Floats:
        if self.rule == "static":
            return np.fmin(costs + self.penalty * violations, np.inf)  # NaN becomes inf
        # Under the death penalty every violation counts alike.
        return deb_scores(costs, np.sign(violations) if self.rule == "death" else violations)


DEBS_RULES = ConstraintHandling()


def deb_scores(costs: Floats, violations: Floats) -> Floats:
    """Feasible points rank by cost, ahead of infeasible ones, which rank by total violation."""
    infeasible = _INFEASIBLE * (_LOG_OFFSET + np.log(np.minimum(violations, _LARGEST_FLOAT)))
    if costs[costs.argmax()] <= _LARGE:  # the usual case; argmax would also find a NaN
        return np.where(violations, infeasible, costs)
    compressed = _LARGE * (1 + np.log(np.clip(costs, _LARGE, _LARGEST_FLOAT) / _LARGE))
    feasible = np.where(costs > _LARGE, compressed, costs)
    return np.where(np.isnan(costs), np.inf, np.where(violations, infeasible, feasible))


def moderate_score(score: float, is_banded: bool) -> float:
    """In the same order, but finite and small enough for foreign code to square and subtract.

    `is_banded` says that infeasible points lie in the band of Deb's rules.
    """
    exact = 1e12 if is_banded else 1e100
    if abs(score) <= exact:
        return score
    if score == math.inf:
        return 1e6 * exact
    if is_banded and score >= _INFEASIBLE:
        log_violation = score / _INFEASIBLE - _LOG_OFFSET
        return 1e3 * exact * (1 + float(np.logaddexp(0, log_violation)))
    return math.copysign(exact * (1 + math.log(min(abs(score), _LARGEST_FLOAT) / exact)), score)


class Allowance:
    """The epsilon rule: Deb's rules, with a violation overlooked that shrinks to 0 over the run."""

    def __init__(self, maximize: bool) -> None:
        self.size = np.inf
        self.leader: Swarm | None = None  # the one point with the best score
        self._first: float | None = None
        self._sense = -1.0 if maximize else 1.0

    def score(self, swarm: Swarm) -> None:
        """Fill in its scores, in place."""
        if self._first is None:
            finite = swarm.violations[np.isfinite(swarm.violations)]
            self.size = float(np.quantile(finite, _FIRST_QUANTILE)) if len(finite) else 0.0
            self._first = self.size
        excess = np.where(swarm.violations <= self.size, 0.0, swarm.violations)
        swarm.scores[:] = deb_scores(self._sense * swarm.values, excess)
        if self.leader is None or swarm.scores.min() < self.leader.scores[0]:
            self.leader = swarm.take(np.array([swarm.best]))

    def shrink(self, progress: float, kept: Iterable[Swarm]) -> None:
        """Go by the share of the run that is over, and score anew what the algorithm has kept."""
        if self._first and self.size and self.leader:
            # An extension sets the progress back, but the allowance never grows again.
            self.size = min(self.size, self._first * max(1 - progress / _END, 0.0) ** _POWER)
            for swarm in (self.leader, *kept):
                if len(swarm):
                    self.score(swarm)
