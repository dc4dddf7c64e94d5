"""How long an evaluation takes, judged from the calls that a run makes anyway."""

from statistics import median_low
from time import perf_counter
from typing import Any

from swarmscope.core.problem import Problem

SLOW_SECONDS = 0.005  # from here on, evaluations are spent only when the user asks
_MOST_LAPS = 200


class Stopwatch:
    """Times the first calls of a problem's objective and constraints, which it wraps in place."""

    def __init__(self, problem: Problem) -> None:
        self._laps: list[list[float]] = []  # of each function, in seconds per point
        self._vectorized = problem.vectorized
        problem.function = self._timed(problem.function)
        problem.constraints = tuple(map(self._timed, problem.constraints))

    @property
    def seconds(self) -> float:
        """By the median, for the first call may load a library and any may meet a pause."""
        return sum(median_low(laps) for laps in self._laps if laps)

    def _timed(self, function: Any) -> Any:
        laps: list[float] = []
        self._laps.append(laps)

        def call(x: Any) -> Any:
            started = perf_counter()
            found = function(x)
            if len(laps) < _MOST_LAPS:
                laps.append(
                    (perf_counter() - started) / (max(len(x), 1) if self._vectorized else 1)
                )
            return found

        return call
