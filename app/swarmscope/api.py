"""Run an algorithm on a problem, to the end or one phase at a time."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from numpy.typing import ArrayLike

from swarmscope.algorithms import get_algorithm
from swarmscope.algorithms.adoption import Algorithm
from swarmscope.core.frame import Frame
from swarmscope.core.problem import Problem
from swarmscope.core.result import Result
from swarmscope.core.run import Run
from swarmscope.core.scoring import DEBS_RULES, ConstraintHandling, Rule
from swarmscope.core.steering import Steering
from swarmscope.core.stopping import Stopping


def minimize(
    problem: Problem,
    algorithm: str | Algorithm,
    *,
    budget: int | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    constraint_handling: Rule = DEBS_RULES.rule,
    penalty: float = DEBS_RULES.penalty,
    initial: ArrayLike | None = None,
    start_box: ArrayLike | None = None,
    changes: Iterable[tuple[int, str, Any]] = (),
    extensions: Iterable[int] = (),
    **parameters: Any,
) -> Result:
    """Optimize `problem` until the first of `budget`, `iterations` and `target` is reached.

    `algorithm` is an id, "file.py:ClassName" or a class, and further keywords set its parameters.
    Without a seed one is drawn, and `Result.seed` repeats the run. `constraint_handling` is "deb",
    "death", "static", which adds `penalty` times the total violation, or "epsilon", which suits
    equations. An exception that ends the run carries the best so far as `partial_result`.

    `initial` points join the first population, and the rest of it is scattered in `start_box`.
    `changes` lists (iteration, parameter, value). Each of `extensions` adds so many evaluations
    when the run would have ended.
    """
    stopping = Stopping(budget, iterations, target)
    handling = ConstraintHandling(constraint_handling, penalty)
    steering = Steering.of(initial, start_box, changes, extensions)
    run = Run(problem, get_algorithm(algorithm), parameters, stopping, seed, handling, steering)
    try:
        return run.finish()
    except BaseException as error:  # Ctrl+C too
        _attach(run.result(), error)
        raise


def steps(
    problem: Problem,
    algorithm: str | Algorithm,
    *,
    budget: int | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    constraint_handling: Rule = DEBS_RULES.rule,
    penalty: float = DEBS_RULES.penalty,
    initial: ArrayLike | None = None,
    start_box: ArrayLike | None = None,
    changes: Iterable[tuple[int, str, Any]] = (),
    extensions: Iterable[int] = (),
    **parameters: Any,
) -> Iterator[Frame]:
    """The run that `minimize` makes, as a Frame per phase. The first is the initial population."""
    stopping = Stopping(budget, iterations, target)
    handling = ConstraintHandling(constraint_handling, penalty)
    steering = Steering.of(initial, start_box, changes, extensions)
    return Run(
        problem, get_algorithm(algorithm), parameters, stopping, seed, handling, steering
    ).frames()


def _attach(result: Result, error: BaseException) -> None:
    with suppress(AttributeError):  # a frozen exception takes no attribute
        error.partial_result = result if result.nfev else None  # type: ignore[attr-defined]
        if result.nfev:
            error.add_note(
                f"The best of {result.nfev} evaluations, {result.fun:.10g}"
                f"{'' if result.feasible else ' (infeasible)'}, "
                "is kept as this exception's partial_result."
            )
