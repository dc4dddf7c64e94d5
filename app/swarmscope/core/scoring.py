"""How a cost and a constraint violation become the one score that algorithms compare."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError, known_name, real_number

Rule: TypeAlias = Literal["deb", "death", "static", "epsilon"]
RULES: tuple[Rule, ...] = get_args(Rule)

# Deb's rules need every infeasible score above every feasible one, for costs of any size. Costs
# are kept exactly up to _LARGE and compressed above it; the infeasible band starts beyond them
# and ends far enough below the largest float that algorithms can still add scores.
_LARGE = 1e280
_INFEASIBLE = 1e283
_LOG_OFFSET = 746.0  # lifts the log of the smallest positive float above 1
_LARGEST_FLOAT = np.finfo(float).max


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
