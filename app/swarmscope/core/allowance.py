"""The epsilon rule: Deb's rules, with a violation overlooked that shrinks to 0 over the run."""

from collections.abc import Iterable

import numpy as np

from swarmscope.core.scoring import deb_scores
from swarmscope.core.swarm import Swarm

_FIRST_QUANTILE = 0.2  # of the first population's violations
_END = 0.8  # the share of the run after which nothing is overlooked
_POWER = 5


class Allowance:
    """Gives an equation a band that a swarm can travel along, and then closes it."""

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
