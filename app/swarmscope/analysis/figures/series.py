"""The numbers behind the curves: quartiles over runs, and the share of targets reached."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from swarmscope.analysis.statistics.quartiles import quartiles
from swarmscope.core.arrays import Floats
from swarmscope.study.results import ProblemFacts, Results

ERROR_TARGETS = 10.0 ** (np.arange(10, -41, -1) / 5)  # 100 down to 1e-8, as on the COCO platform
_BAND_POINTS = 240
_EFFORTS = 10.0 ** (np.arange(0, 601) / 50)  # evaluations per variable


class Band(NamedTuple):
    """The quartiles of some runs at each count of evaluations."""

    evaluations: Floats
    lower: Floats
    median: Floats
    upper: Floats


class Ecdf(NamedTuple):
    """The share of error targets that each algorithm has reached at each effort."""

    efforts: Floats  # evaluations per variable
    shares: dict[int, Floats]  # by algorithm
    problem_count: int


def measured(facts: ProblemFacts, values: Floats) -> Floats:
    """Errors where the optimum is known, else the values themselves."""
    if facts.optimum is None:
        return values
    return facts.optimum - values if facts.maximize else values - facts.optimum


def is_higher_better(facts: ProblemFacts) -> bool:
    """Of what `measured` returns."""
    return facts.maximize and facts.optimum is None


def convergence_band(results: Results, algorithm: int, problem: int) -> Band | None:
    """None without curves."""
    details, facts = results.details(algorithm, problem), results.problems[problem]
    runs = results.cell(algorithm, problem)
    curves = [
        (details[run].evaluations, details[run].best)
        for run in runs["run"][~runs["failed"]].tolist()
        if run in details
    ]
    curves += [(np.empty(0), np.empty(0))] * int(runs["failed"].sum())
    if not curves:
        return None
    last = np.nanmax([1, *runs["evaluations"]])
    worst = -np.inf if is_higher_better(facts) else np.inf
    return _band([(at, measured(facts, best)) for at, best in curves], 1, last, worst)


def diversity_band(results: Results, algorithm: int, problem: int) -> Band | None:
    details = results.details(algorithm, problem).values()
    curves = [(run.diversity_evaluations, run.diversity) for run in details if len(run.diversity)]
    if not curves:
        return None
    return _band(curves, max(at[0] for at, _ in curves), max(at[-1] for at, _ in curves), np.inf)


def runtime_ecdf(results: Results) -> Ecdf:
    """Over the problems that all of our algorithms have met, each with the same weight."""
    ours = range(len(results.study.algorithms) if results.study else 0)
    totals = np.zeros((len(ours), len(_EFFORTS)))
    count, longest = 0, 1.0
    for problem, facts in enumerate(results.problems):
        cells = [results.cell(algorithm, problem) for algorithm in ours]
        if facts.optimum is None or not cells or not all(map(len, cells)):
            continue
        count += 1
        dimension = facts.dimension or 1
        for algorithm, runs in enumerate(cells):
            longest = np.nanmax([longest, *runs["evaluations"] / dimension])
            details = results.details(algorithm, problem)
            for run in runs["run"][~runs["failed"]].tolist():
                if detail := details.get(run):
                    errors = measured(facts, detail.best)
                    reached = _held(detail.evaluations / dimension, errors, _EFFORTS, np.inf)
                    passed = np.searchsorted(-ERROR_TARGETS, -reached, side="right")
                    totals[algorithm] += passed / len(ERROR_TARGETS) / len(runs)
    end = max(2, int(np.searchsorted(_EFFORTS, longest)) + 1)
    return Ecdf(_EFFORTS[:end], dict(enumerate(totals[:, :end] / max(count, 1))), count)


def _band(curves: Sequence[tuple[Floats, Floats]], first: float, last: float, worst: float) -> Band:
    grid = np.unique(np.linspace(first, last, _BAND_POINTS).round())
    return Band(grid, *quartiles(np.array([_held(*curve, grid, worst) for curve in curves])))


def _held(evaluations: Floats, values: Floats, grid: Floats, worst: float) -> Floats:
    """The latest value at each point of the grid; `worst` before the first."""
    known = np.concatenate([[worst], np.where(np.isnan(values), worst, values)])
    return known[np.searchsorted(evaluations, grid, side="right")]
