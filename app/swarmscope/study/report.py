"""Every table that can be made from results, in reading order."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from swarmscope.study import summary
from swarmscope.study.results import Results
from swarmscope.study.statistics.cells import failed_runs
from swarmscope.study.statistics.ranks import mean_ranks, rank_matrix
from swarmscope.study.table import Table


@dataclass(frozen=True)
class TableKind:
    title: str
    build: Callable[[Results, int], Table]  # the int is the index of the reference algorithm
    applies: Callable[[Results], bool] = lambda results: True
    needs_reference: bool = False


def _plain(build: Callable[[Results], Table]) -> Callable[[Results, int], Table]:
    return lambda results, reference: build(results)


def _has_failures(results: Results) -> bool:
    return bool(failed_runs(results.runs).any())


TABLES = {
    "overview": TableKind("Overview", _plain(summary.overview_table)),
    "summary": TableKind("Summary", _plain(summary.summary_table)),
    "failures": TableKind("Failures", _plain(summary.failures_table), _has_failures),
    "runs": TableKind("Runs", _plain(summary.runs_table)),
}


def default_reference(results: Results) -> int:
    """The algorithm with the best mean rank; failing that, the one with the most problems."""
    ranks = mean_ranks(results)
    if not np.isnan(ranks).all():
        return int(np.nanargmin(ranks))
    return int(np.isnan(rank_matrix(results)).sum(axis=0).argmin()) if len(ranks) else 0


def report_tables(results: Results, reference: int | None = None) -> list[Table]:
    if reference is None:
        reference = default_reference(results)
    return [kind.build(results, reference) for kind in TABLES.values() if kind.applies(results)]
