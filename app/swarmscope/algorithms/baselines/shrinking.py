"""A population that shrinks in a straight line over a run, and how long that run will be."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from swarmscope.core.stopping import Stopping

FINAL_SIZE = 4  # the fewest from which a mutant can be made


class Stage(NamedTuple):
    """Where a run stands between two iterations."""

    iterations: int
    evaluations: int
    size: int


@dataclass(frozen=True)
class Shrinking:
    """The sizes of a run from `first_size` down to FINAL_SIZE."""

    first_size: int
    stopping: Stopping

    def share_spent(self, stage: Stage) -> float:
        """Of the budget or of the iterations, whichever is nearer its end."""
        budget, iterations = self.stopping.budget, self.stopping.iterations
        return max(
            stage.evaluations / budget if budget else 0.0,
            stage.iterations / iterations if iterations else float(iterations == 0),
        )

    def next_size(self, stage: Stage) -> int:
        """Halves round up. A run that is given more evaluations does not grow again."""
        exact = self.first_size + (FINAL_SIZE - self.first_size) * self.share_spent(stage)
        return min(max(int(exact + 0.5), FINAL_SIZE), stage.size)

    def end(self, stage: Stage) -> Stage:
        """After the last iteration, paid in full. Bisection keeps a vast budget quick to plan."""
        counts = range(self.stopping.iterations or self.stopping.budget or 0)
        while self.share_spent(stage) < 1:
            count = bisect_left(counts, True, lo=1, key=partial(self._changes_within, stage))
            stage = _played(stage, count)
            stage = stage._replace(size=self.next_size(stage))
        return stage

    def _changes_within(self, stage: Stage, iterations: int) -> bool:
        later = _played(stage, iterations)
        return self.next_size(later) < stage.size or self.share_spent(later) >= 1


def _played(stage: Stage, iterations: int) -> Stage:
    evaluations = stage.evaluations + iterations * stage.size
    return Stage(stage.iterations + iterations, evaluations, stage.size)
