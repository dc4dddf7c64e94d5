"""The curves of a watched run, in bounded memory."""

from typing import NamedTuple

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.frame import diversity
from swarmscope.core.run import Run

_CAPACITY = 512  # about a sample per pixel of a plot


class Curves(NamedTuple):
    iterations: Floats  # fractional inside an iteration
    evaluations: Floats
    best: Floats  # NaN while nothing is feasible
    mean: Floats  # over the agents with a finite value
    diversity: Floats


class History:
    """Samples a run after each round of its phases. When full, it drops every other sample."""

    def __init__(self) -> None:
        self._samples: list[tuple[float, ...]] = []
        self._rounds = 0
        self._stride = 1

    def observe(self, run: Run) -> None:
        """Call after every phase."""
        if run.optimizer.iteration == 0:
            self._samples, self._rounds = [_sample(run)], 0
        elif run.phase_number % len(run.optimizer.current_phases) == 0:
            self._rounds += 1
            if self._rounds % self._stride == 0:
                self._samples.append(_sample(run))
            if len(self._samples) > _CAPACITY:
                self._samples = self._samples[::2]
                self._stride *= 2

    def curves(self, run: Run) -> Curves:
        """The samples, ending at the run's present state."""
        present = _sample(run)
        earlier = [sample for sample in self._samples if sample[0] < present[0]]
        return Curves(*np.array([*earlier, present]).T)


def _sample(run: Run) -> tuple[float, ...]:
    optimizer, evaluator = run.optimizer, run.evaluator
    unplayed = 0 if run.between_iterations else 1 - run.phase_number / optimizer.iteration_length
    values = optimizer.swarm.values
    finite = values[np.isfinite(values)]
    with np.errstate(all="ignore"):
        return (
            optimizer.iteration - unplayed,
            evaluator.evaluations,
            evaluator.best_value if evaluator.best_violation == 0 else np.nan,
            finite.mean() if len(finite) else np.nan,
            diversity(run.problem.snap(optimizer.swarm.positions)),
        )
