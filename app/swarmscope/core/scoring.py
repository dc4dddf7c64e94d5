"""How a cost and a constraint violation become the one score that algorithms compare."""

import numpy as np

from swarmscope.core.arrays import Floats

# Deb's rules need every infeasible score above every feasible one, for costs of any size. Costs
# are kept exactly up to _LARGE and compressed above it; the infeasible band starts beyond them
# and ends far enough below the largest float that algorithms can still add scores.
_LARGE = 1e280
_INFEASIBLE = 1e283
_LOG_OFFSET = 746.0  # lifts the log of the smallest positive float above 1
_LARGEST_FLOAT = np.finfo(float).max


def deb_scores(costs: Floats, violations: Floats) -> Floats:
    """Feasible points rank by cost, ahead of infeasible ones, which rank by total violation."""
    compressed = _LARGE * (1 + np.log(np.clip(costs, _LARGE, _LARGEST_FLOAT) / _LARGE))
    feasible = np.where(costs > _LARGE, compressed, costs)
    infeasible = _INFEASIBLE * (_LOG_OFFSET + np.log(np.minimum(violations, _LARGEST_FLOAT)))
    return np.where(np.isnan(costs), np.inf, np.where(violations > 0, infeasible, feasible))
