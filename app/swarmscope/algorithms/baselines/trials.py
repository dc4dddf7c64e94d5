"""For algorithms whose agents act in turn, each seeing what those before it have gained."""

import numpy as np
from numpy.random import Generator

from swarmscope.algorithms.explaining import highlights
from swarmscope.core import marks
from swarmscope.core.arrays import Floats, Ints
from swarmscope.core.evaluator import Evaluator
from swarmscope.core.swarm import SCORE, Swarm


def partners_of(rng: Generator, rows: Ints, size: int) -> Ints:
    """For each of `rows`, any other of the `size` rows."""
    return (rows + rng.integers(1, size, len(rows))) % size


class TrialRound:
    """Trial points that are evaluated one at a time, kept if better, and noted for drawing."""

    def __init__(self, swarm: Swarm, evaluate: Evaluator) -> None:
        self._swarm, self._evaluate = swarm, evaluate
        self._starts: list[Floats] = []  # of those kept
        self._tries: list[Floats] = []
        self._kept: list[bool] = []

    def offer(self, row: int, point: Floats) -> bool:
        """Evaluate the point, and move the agent there if it is strictly better."""
        swarm, outcome = self._swarm, self._evaluate.one(point)
        if outcome is None:
            return False
        better: bool = outcome[SCORE] < swarm.scores.item(row)
        self._tries.append(point)
        self._kept.append(better)
        if better:
            self._starts.append(swarm.positions[row].copy())
            swarm.positions[row], swarm.outcomes[:, row] = point, outcome
        return better

    def marks(self, label: str) -> highlights.Shown:
        """The moves that were made, and the outcome of every try."""
        shape = (-1, self._swarm.positions.shape[1])
        starts, tries = np.reshape(self._starts, shape), np.reshape(self._tries, shape)
        kept = np.array(self._kept, dtype=bool)
        yield from highlights.a_few(marks.arrows(label, starts, tries[kept]))
        yield from highlights.outcome_in_turn(tries, kept, self._swarm.positions)
