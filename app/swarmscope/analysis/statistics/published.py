"""A paper's figures beside ours."""

import math

from swarmscope.analysis.statistics.cells import Outcome, outcomes
from swarmscope.analysis.statistics.wording import listed, sentences
from swarmscope.study.results import Results
from swarmscope.study.table import Cell, Table, known


def published_table(results: Results) -> Table:
    cells = {
        (results.algorithms[algorithm], facts.label, facts.dimension): outcome
        for facts, by_algorithm in zip(results.problems, outcomes(results), strict=True)
        for algorithm, outcome in by_algorithm.items()
    }
    rows: list[list[Cell]] = []
    for figure in results.published:
        cell = cells.get((figure.algorithm, figure.problem, figure.dimension))
        ours = figure_of(cell, figure.statistic) if cell else math.nan
        labels = figure.problem, figure.dimension, figure.algorithm, figure.statistic
        counts = (cell.runs, cell.feasible) if cell else (0, 0)
        rows.append([*labels, figure.value, known(ours), *counts])
    study = results.study
    missing = study.missing_rivals if study else ()
    explanation = sentences(
        "The figure printed in the paper, beside ours from the feasible runs."
        if rows
        else "The paper prints no figure for these algorithms and problems.",
        study.note if study else "",
        f"The paper also compares with {listed(missing, len(missing))}, which SwarmScope lacks."
        if missing
        else "",
    )
    header = ("problem", "dimension", "algorithm", "statistic")
    return Table(
        "published",
        "Published figures",
        explanation,
        (*header, "published", "ours", "runs", "feasible_runs"),
        rows,
        label_columns=len(header),
    )


def figure_of(cell: Outcome, statistic: str) -> float:
    return {
        "mean": cell.value.mean,
        "median": cell.value.median,
        "best": cell.best,
        "evaluations_to_target": cell.evaluations_to_target,
    }[statistic]
