"""The page "Do the papers reproduce?", as Markdown."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence

from swarmscope.analysis.statistics.wording import counted
from swarmscope.batch.reproduction import (
    BIS_SOLVED,
    COUNT_TOLERANCE,
    ERROR_TOLERANCE,
    SHIFT,
    Comparison,
    Paper,
    checked_claims,
    comparisons,
)
from swarmscope.core.number_text import show_number
from swarmscope.study.results import Results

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


def reproduction_page(studies: Mapping[Paper, Results]) -> str:
    summary = [
        _tally(algorithm, comparisons(paper, results, algorithm))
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


def _tally(algorithm: str, rows: list[Comparison]) -> Sequence[str]:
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
    dimension = max(case.dimension for case in study.problems)
    protocol = (
        f"{counted(study.runs, 'run')} of {length}, in {dimension}-D unless a function has its own"
    )
    remark = _REMARKS.get(paper.preset, "")
    yield textwrap.fill(f"{_STATISTICS[paper.statistic]} of {protocol}. {remark}", 100)
    for algorithm in paper.algorithms:
        rows = comparisons(paper, results, algorithm)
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


def _has_figures(rows: list[Comparison]) -> bool:
    return not math.isnan(rows[0].published)


def _judged(row: Comparison, figure: float) -> str:
    return _number(figure) if row.agrees(figure) else f"*{_number(figure)}*"


def _number(figure: float) -> str:
    return show_number(figure, 3 if abs(figure) < 1e-3 else 4) if math.isfinite(figure) else "none"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)
