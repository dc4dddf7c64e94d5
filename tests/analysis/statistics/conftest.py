import numpy as np
import pytest

from swarmscope.study.results import RUN, ProblemFacts, Results


def _run(algorithm, problem, number, outcome, optimum):
    failed, feasible = outcome == "failed", not isinstance(outcome, str | tuple)
    best, violation = (outcome, 0) if feasible else (np.nan, np.nan) if failed else outcome
    error = np.nan if optimum is None else best - optimum
    keys = (algorithm, problem, number, -1)
    return (*keys, best, error, violation, feasible, failed, 100, np.nan, np.nan)


@pytest.fixture
def results_of():
    """From problems x algorithms x runs. A run is a value, (value, violation) or "failed"."""

    def build(table, maximize=False, optimum=None, names=None, **more):
        table = table.tolist() if isinstance(table, np.ndarray) else table
        runs = [
            _run(algorithm, problem, number, outcome, optimum)
            for problem, cells in enumerate(table)
            for algorithm, cell in enumerate(cells)
            for number, outcome in enumerate(cell if isinstance(cell, list) else [cell], 1)
        ]
        problems = [ProblemFacts(f"p{i}", 2, maximize, optimum) for i in range(len(table))]
        algorithms = tuple(names or "ABCDEFGHIJ"[: len(table[0])])
        return Results(algorithms, tuple(problems), np.array(runs, RUN), **more)

    return build


@pytest.fixture
def records():
    return lambda table: [dict(zip(table.header, row, strict=True)) for row in table.rows]
