"""Run an algorithm on a problem, to the end or one phase at a time."""

from collections.abc import Iterator
from typing import Any

from swarmscope.algorithms import get_algorithm
from swarmscope.core.frame import Frame
from swarmscope.core.problem import Problem
from swarmscope.core.result import Result
from swarmscope.core.run import Run
from swarmscope.core.stopping import Stopping


def minimize(
    problem: Problem,
    algorithm: str,
    *,
    budget: int | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> Result:
    """Optimize `problem` until the first of `budget`, `iterations` and `target` is reached.

    Further keywords set the algorithm's parameters. Without a seed one is drawn, and
    `Result.seed` repeats the run.
    """
    stopping = Stopping(budget, iterations, target)
    return Run(problem, get_algorithm(algorithm), parameters, stopping, seed).finish()


def steps(
    problem: Problem,
    algorithm: str,
    *,
    budget: int | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> Iterator[Frame]:
    """The run that `minimize` makes, as a Frame per phase. The first is the initial population."""
    stopping = Stopping(budget, iterations, target)
    return Run(problem, get_algorithm(algorithm), parameters, stopping, seed).frames()
