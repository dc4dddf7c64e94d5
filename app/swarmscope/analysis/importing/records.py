"""Runs as a file lists them, and how they become `Results`."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from swarmscope.analysis.importing.sheet import Sheet
from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError
from swarmscope.study.results import RUN, ProblemFacts, Results, Runs

MAX_ALGORITHMS = 1_000
MAX_PROBLEMS = 10_000
MAX_RUN = 2**31 - 2


@dataclass
class Records:
    """Every list and array has an item per run."""

    sheet: Sheet
    rows: list[int]
    algorithms: list[str]
    problems: list[str]
    dimensions: list[int | None]
    numbers: list[int | None]
    runs: Runs  # still without their three keys
    errors_only: bool = False
    maximize: list[bool] | None = None
    constrained: list[bool] | None = None
    optima: Floats | None = None
    reasons: list[str] = field(default_factory=list)


def blank_runs(count: int) -> Runs:
    runs = np.zeros(count, RUN)
    for name in ("best", "error", "evaluations", "evaluations_to_target", "seconds"):
        runs[name] = np.nan
    runs["seed"], runs["feasible"] = -1, True
    return runs


def results_of(records: Records, title: str, maximize: bool) -> Results:
    runs = records.runs
    labels = records.problems
    algorithms, runs["algorithm"] = _indexed(records.algorithms)
    problems, runs["problem"] = _indexed(list(zip(labels, records.dimensions, strict=True)))
    if len(algorithms) > MAX_ALGORITHMS or len(problems) > MAX_PROBLEMS:
        raise InputError(
            f"{records.sheet.name} is beyond the limit of {MAX_ALGORITHMS:,} algorithms "
            f"or {MAX_PROBLEMS:,} problems"
        )
    runs["run"] = _run_numbers(records)
    runs["feasible"] &= ~runs["failed"]
    if records.errors_only:
        runs["best"] = runs["error"]
    firsts = np.unique(runs["problem"], return_index=True)[1].tolist()
    constrained = set(runs["problem"][~runs["feasible"] & ~runs["failed"]].tolist())
    facts = []
    for index, first in enumerate(firsts):
        upwards = records.maximize[first] if records.maximize else maximize
        known = records.optima is not None and np.isfinite(records.optima[first])
        optimum = float(records.optima[first]) if records.optima is not None and known else None
        if records.errors_only:
            upwards, optimum = False, 0.0
        limited = index in constrained or bool(records.constrained and records.constrained[first])
        facts.append(
            ProblemFacts(labels[first], records.dimensions[first], upwards, optimum, limited)
        )
    fill_errors(runs, facts)
    failures, source = {}, records.sheet.name
    for index in np.flatnonzero(runs["failed"]).tolist():
        keys = runs[["algorithm", "problem", "run"]][index].tolist()
        failures[keys] = (records.reasons and records.reasons[index]) or f"failed in {source}"
    names = tuple(map(str, algorithms))
    return Results(names, tuple(facts), runs, title=title, failures=failures)


def signs_and_optima(runs: Runs, problems: Sequence[ProblemFacts]) -> tuple[Floats, Floats]:
    """For each run, what makes its error: sign * (best - optimum)."""
    signs = np.array([-1.0 if problem.maximize else 1.0 for problem in problems])
    optima = np.array([problem.optimum for problem in problems], dtype=float)
    return signs[runs["problem"]], optima[runs["problem"]]


def fill_errors(runs: Runs, problems: Sequence[ProblemFacts]) -> None:
    signs, optima = signs_and_optima(runs, problems)
    lacking = np.isnan(runs["error"]) & runs["feasible"]
    runs["error"][lacking] = (signs * (runs["best"] - optima))[lacking]


def _indexed(items: Sequence[Hashable]) -> tuple[list[Hashable], list[int]]:
    indices = {item: index for index, item in enumerate(dict.fromkeys(items))}
    return list(indices), [indices[item] for item in items]


def _run_numbers(records: Records) -> list[int]:
    cells = zip(records.runs["algorithm"].tolist(), records.runs["problem"].tolist(), strict=True)
    offset = 1 if 0 in records.numbers else 0
    counts: Counter[tuple[int, int]] = Counter()
    seen: dict[tuple[tuple[int, int], int], int] = {}
    for index, (cell, given) in enumerate(zip(cells, records.numbers, strict=True)):
        counts[cell] += 1
        number = counts[cell] if given is None else given + offset
        if (earlier := seen.setdefault((cell, number), index)) != index:
            raise InputError(
                f"{records.sheet.name}, row {records.rows[index] + 1}: run {number - offset} of "
                f"{records.algorithms[index]} on {records.problems[index]} is also in row "
                f"{records.rows[earlier] + 1}; keep one row for each run"
            )
    return [number for _, number in seen]
