"""Each paper's figures beside ours, with the optimum where the paper has it and moved."""

import math
from typing import Any, NamedTuple

from swarmscope.analysis.audit import ERROR_FLOOR
from swarmscope.analysis.statistics.cells import outcomes
from swarmscope.analysis.statistics.published import figure_of
from swarmscope.core.design import describe_design
from swarmscope.problems import get_problem
from swarmscope.problems.engineering.reported import COBSA_DESIGNS
from swarmscope.study.presets import preset_table
from swarmscope.study.results import Results
from swarmscope.study.study_file import study_from_table

SHIFT = 1
ERROR_TOLERANCE, COUNT_TOLERANCE = 10, 1.5
BIS_SOLVED = 21  # of its 40 functions; that paper prints only counts


class Paper(NamedTuple):
    preset: str
    algorithms: tuple[str, ...]
    statistic: str
    runs: int  # fewer than in the papers, so that all five take minutes


PAPERS = (
    Paper("border-collie", ("border-collie",), "mean", 20),
    Paper("bis", ("bis",), "median", 3),
    Paper("cuckoo", ("cuckoo", "cv1", "cv2", "cv3"), "mean", 20),
    Paper("cobsa", ("cobsa", "bsa"), "mean", 20),
    Paper("spbo", ("spbo",), "evaluations_to_target", 20),
)


class Comparison(NamedTuple):
    problem: str
    baseline: float  # a figure less this is an error, or a count of evaluations
    tolerance: float  # the factor by which two of those may differ and still agree
    published: float  # NaN if the paper prints none
    ours: float
    moved: float

    def solves(self, figure: float) -> bool:
        return figure - self.baseline <= ERROR_FLOOR

    def agrees(self, figure: float) -> bool:
        if math.isnan(figure):
            return False
        errors = [max(each - self.baseline, ERROR_FLOOR) for each in (figure, self.published)]
        return max(errors) <= self.tolerance * min(errors)


class CheckedClaim(NamedTuple):
    design: str
    claimed_cost: float
    cost: float
    best_known: float | None
    violated: dict[str, float]  # by how much, for each constraint that is


def reproduction_study(paper: Paper, runs: int | None = None) -> dict[str, Any]:
    """The paper's preset without the rivals, and with a shifted twin of each problem."""
    table = preset_table(paper.preset)
    table |= {
        "algorithms": [each for each in table["algorithms"] if _id(each) in paper.algorithms],
        "runs": runs or paper.runs,
    }
    study = study_from_table(table)
    figures = {each.problem for each in study.published if each.statistic == paper.statistic}
    cases = [case for case in study.problems if case.label in figures or not study.published]
    problems = [case.choice.to_table() | {"label": case.label} for case in cases]
    table["problems"] = problems + [
        problem | {"label": f"{problem['label']}, moved", "shift": SHIFT} for problem in problems
    ]
    if paper.statistic == "evaluations_to_target":
        table["target"] = study.success_error  # every optimum there is zero
    return table


def comparisons(paper: Paper, results: Results, algorithm: str) -> list[Comparison]:
    """Of a finished `reproduction_study`."""
    row, cells = results.algorithms.index(algorithm), outcomes(results)
    half = len(results.problems) // 2
    published = {
        each.problem: each.value
        for each in results.published
        if (each.algorithm, each.statistic) == (algorithm, paper.statistic)
    }
    found = []
    for facts, *twins in zip(results.problems[:half], cells[:half], cells[half:], strict=True):
        if facts.label in published or not published:
            ours, moved = (figure_of(each[row], paper.statistic) for each in twins)
            optimum = -math.inf if facts.optimum is None else facts.optimum
            is_count = paper.statistic == "evaluations_to_target"
            baseline, tolerance = (0, COUNT_TOLERANCE) if is_count else (optimum, ERROR_TOLERANCE)
            figure = published.get(facts.label, math.nan)
            found.append(Comparison(facts.label, baseline, tolerance, figure, ours, moved))
    return found


def checked_claims() -> list[CheckedClaim]:
    checked = []
    for design, (x, claimed_cost) in COBSA_DESIGNS.items():
        problem = get_problem(design)
        constraints = describe_design(problem, x).constraints
        violated = {each.name: -each.margin for each in constraints if not each.holds}
        checked.append(
            CheckedClaim(design, claimed_cost, float(problem(x)), problem.optimum, violated)
        )
    return checked


def _id(entry: str | dict[str, Any]) -> str:
    return entry if isinstance(entry, str) else entry["id"]
