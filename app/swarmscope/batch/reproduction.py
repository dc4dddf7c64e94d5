"""The page "Do the papers reproduce?": their figures beside ours, without and with a shift."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from swarmscope.analysis.audit import ERROR_FLOOR
from swarmscope.analysis.statistics.cells import cell_summaries
from swarmscope.analysis.statistics.wording import counted
from swarmscope.analysis.summary import figure_of
from swarmscope.core.design import describe_design
from swarmscope.core.number_text import show_number
from swarmscope.problems import get_problem
from swarmscope.problems.engineering.reported import COBSA_DESIGNS
from swarmscope.study.presets import preset_table
from swarmscope.study.results import Results
from swarmscope.study.study_file import study_from_table

SHIFT = 1
ERROR_TOLERANCE, COUNT_TOLERANCE = 10, 1.5
BIS_SOLVED = 21  # of its 40 functions; that paper prints only counts
_INTRODUCTION = f"""\
This page is the output of `swarmscope reproduce --out DIR`. It runs each paper's own algorithms as
that paper's preset does, and again with every optimum moved (`shift = {SHIFT}`), which changes
neither the optimal value nor the landscape's shape. A figure agrees with the paper's when their
errors are within a factor of {ERROR_TOLERANCE}, either way, or their counts of evaluations within
{COUNT_TOLERANCE}. One that does not is in italics. An error below 1e-8 counts as 1e-8, and
as solved. A moved optimum lies further from a random start, so any algorithm loses a little."""
_REMARKS = {
    "bis": "Ours is a reconstruction, and the paper prints only counts.",
    "cuckoo": "The starred problems are those that fit the paper's figures, not those it states.",
    "cobsa": "The paper's figures for BSA on F8 and F16 fit 10 variables.",
}
_STATISTICS = {
    "mean": "Mean best value",
    "median": "Median best value",
    "evaluations_to_target": "Mean evaluations until success, over the successful ones",
}
_DESIGNS = """\
The designs that the CoBSA paper reports, as printed, put into the standard formulas. A constraint
holds with no tolerance, so rounding in print could explain a tiny violation."""


class Paper(NamedTuple):
    """A paper to reproduce: its preset, its own algorithms and the statistic that it prints."""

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


class ReproducedFigure(NamedTuple):
    """A paper's figure on one problem, beside ours without and with a shift."""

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
    """An engineering design from a paper, with its true cost and the constraints it breaks."""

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
    entries = [entry for entry in study.problems if entry.label in figures or not study.published]
    problems = [entry.choice.to_table() | {"label": entry.label} for entry in entries]
    table["problems"] = problems + [
        problem | {"label": f"{problem['label']}, moved", "shift": SHIFT} for problem in problems
    ]
    if paper.statistic == "evaluations_to_target":
        table["target"] = study.success_error  # every optimum there is zero
    return table


def reproduced_figures(paper: Paper, results: Results, algorithm: str) -> list[ReproducedFigure]:
    """Of a finished `reproduction_study`."""
    row, cells = results.algorithms.index(algorithm), cell_summaries(results)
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
            found.append(ReproducedFigure(facts.label, baseline, tolerance, figure, ours, moved))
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


def reproduction_page(studies: Mapping[Paper, Results]) -> str:
    summary = [
        _tally(algorithm, reproduced_figures(paper, results, algorithm))
        for paper, results in studies.items()
        for algorithm in paper.algorithms
    ]
    blocks = [
        "# Do the papers reproduce?",
        textwrap.fill(_INTRODUCTION, 100),
        _table(("Algorithm", "Functions", "As in the paper", "Optimum moved"), summary),
        *(block for paper, results in studies.items() for block in _section(paper, results)),
        "## Engineering designs",
        _DESIGNS,
        _claims_table(),
    ]
    return "\n\n".join(blocks) + "\n"


def _tally(algorithm: str, rows: list[ReproducedFigure]) -> Sequence[str]:
    if _has_figures(rows):
        counts = sum(r.agrees(r.ours) for r in rows), sum(r.agrees(r.moved) for r in rows)
        ours, moved = (f"{count} agree" for count in counts)
    else:
        counts = sum(r.solves(r.ours) for r in rows), sum(r.solves(r.moved) for r in rows)
        ours, moved = f"{counts[0]} solved; the paper has {BIS_SOLVED}", f"{counts[1]} solved"
    return f"`{algorithm}`", str(len(rows)), ours, moved


def _section(paper: Paper, results: Results) -> Iterator[str]:
    study = results.study
    assert study is not None
    yield f"## {study.title.partition(':')[0]}"
    stopping = study.problems[0].stopping
    length = f"{stopping.budget:,} evaluations" if stopping.budget else ""
    length = length or f"{stopping.iterations:,} iterations"
    dimension = max(entry.dimension for entry in study.problems)
    protocol = (
        f"{counted(study.runs, 'run')} of {length}, in {dimension}-D unless a function has its own"
    )
    remark = _REMARKS.get(paper.preset, "")
    yield textwrap.fill(f"{_STATISTICS[paper.statistic]} of {protocol}. {remark}", 100)
    for algorithm in paper.algorithms:
        rows = reproduced_figures(paper, results, algorithm)
        if _has_figures(rows):
            header: Sequence[str] = (f"`{algorithm}` on", "Paper", "Ours", "Optimum moved")
            cells = [(_number(r.published), _judged(r, r.ours), _judged(r, r.moved)) for r in rows]
        else:
            header = (f"`{algorithm}` on", "Optimum", "Ours", "Optimum moved")
            cells = [(_number(r.baseline), _number(r.ours), _number(r.moved)) for r in rows]
        names = (row.problem.replace("*", r"\*") for row in rows)
        yield _table(header, ((name, *rest) for name, rest in zip(names, cells, strict=True)))


def _claims_table() -> str:
    rows = [
        (
            f"`{claim.design}`",
            *(show_number(each, 8) for each in (claim.claimed_cost, claim.cost)),
            show_number(claim.best_known or math.nan, 8),
            "; ".join(f"{name} by {show_number(by, 2)}" for name, by in claim.violated.items())
            or "none: it is feasible",
        )
        for claim in checked_claims()
    ]
    return _table(("Design", "Claimed cost", "Its cost", "Best known", "Violations"), rows)


def _has_figures(rows: list[ReproducedFigure]) -> bool:
    return not math.isnan(rows[0].published)


def _judged(row: ReproducedFigure, figure: float) -> str:
    return _number(figure) if row.agrees(figure) else f"*{_number(figure)}*"


def _number(figure: float) -> str:
    return show_number(figure, 3 if abs(figure) < 1e-3 else 4) if math.isfinite(figure) else "none"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)
