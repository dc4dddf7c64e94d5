"""The record of a watched run, in bounded memory."""

import copy
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from swarmscope.core.arrays import Floats, Ints
from swarmscope.core.frame import diversity
from swarmscope.core.run import Run

T = TypeVar("T")

_MOST_SAMPLES = 512  # about one per pixel of a plot
_MOST_COORDINATES = 500_000  # kept of the positions, and again of the evaluated points


class Curves(NamedTuple):
    """The series that the plots draw, with one value per sample of a run."""

    iterations: Floats  # fractional inside an iteration
    evaluations: Floats
    best: Floats  # NaN while nothing is feasible
    mean: Floats  # over the agents with a finite value
    diversity: Floats
    spread: Floats  # the mean absolute distance from the median, over agents and variables


class Places(NamedTuple):
    """Where the agents were at one moment. Agents may have left or joined since."""

    identities: Ints
    positions: Floats


class ThinnedSeries(Generic[T]):
    """Every `stride`-th item of a series. When full, it drops every other one."""

    def __init__(self, capacity: int) -> None:
        self.items: tuple[T, ...] = ()
        self.stride = 1
        self._capacity = max(capacity, 2)
        self._offered = 0

    def wants_next(self) -> bool:
        """Counts one item of the series, and tells whether to `keep` it."""
        self._offered += 1
        return (self._offered - 1) % self.stride == 0

    def keep(self, item: T) -> None:
        self.items += (item,)
        if len(self.items) > self._capacity:
            self.items, self.stride = self.items[::2], 2 * self.stride


class History:
    """The curves and positions of a watched run, sampled after each round of its phases."""

    def __init__(self, run: Run) -> None:
        capacity = _MOST_COORDINATES // (run.optimizer.size * run.problem.dimension)
        self._samples: ThinnedSeries[tuple[float, ...]] = ThinnedSeries(_MOST_SAMPLES)
        self.places: ThinnedSeries[Places] = ThinnedSeries(min(capacity, _MOST_SAMPLES))
        self.visits: ThinnedSeries[Floats] = ThinnedSeries(min(capacity, 4 * _MOST_SAMPLES))

    def copy(self) -> "History":
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(series) for name, series in vars(self).items()})
        return twin

    def observe(self, run: Run) -> None:
        """Call after every phase."""
        optimizer = run.optimizer
        if optimizer.iteration:
            ends_round = run.phase_number % len(optimizer.current_phases) == 0
        else:
            ends_round = run.phase_number == 1
        if ends_round and self._samples.wants_next():
            self._samples.keep(_sample(run))
        if ends_round and self.places.wants_next():
            self.places.keep(Places(optimizer.identities.copy(), optimizer.swarm.positions.copy()))

    def visit(self, points: Floats) -> None:
        """Call with every batch of evaluated points."""
        if self.visits.wants_next():
            self.visits.keep(points.copy())

    def curves(self, run: Run) -> Curves:
        """The samples, ending at the run's present state."""
        present = _sample(run)
        earlier = [sample for sample in self._samples.items if sample[0] < present[0]]
        return Curves(*np.array([*earlier, present]).T)


def _sample(run: Run) -> tuple[float, ...]:
    optimizer, evaluator = run.optimizer, run.evaluator
    midway = optimizer.iteration and not run.between_iterations
    unplayed = 1 - run.phase_number / optimizer.iteration_length if midway else 0
    values, positions = optimizer.swarm.values, run.problem.space.designs(optimizer.swarm.positions)
    finite = values[np.isfinite(values)]
    # Either middle value gives the same sum of distances as the median does.
    middle = np.sort(positions, axis=0)[len(positions) // 2]
    with np.errstate(all="ignore"):
        return (
            optimizer.iteration - unplayed,
            evaluator.evaluations,
            evaluator.best_value if evaluator.best_violation == 0 else np.nan,
            finite.mean() if len(finite) else np.nan,
            diversity(positions),
            np.abs(positions - middle).mean(),
        )
